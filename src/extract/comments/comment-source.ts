import { ast } from "../compiler/native.js";

const COMMENT = /\/\/[^\n]*|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\//g;
const ABOUT_FILE = /^[\s/*]*@(?:module\s*(?:\S+\s*)?(?:\*\/)?$|packageDocumentation|file(?:overview)?\b|overview\b)/im;
const LEGAL = /@license\b|@copyright\b|^[\s/*]*Copyright\b|\bCopyright (?:\(c\)|©|\d{4})/im;
/** Such a comment stands alone, although a declaration follows it. */
const DEFINITION = /^[\s/*]*@(?:typedef|callback|import|jsx\w*)\b/m;
const BAR = /[|&]$/;

function holdsValue(node: ast.Node): boolean {
  return (
    ast.isVariableStatement(node) ||
    ast.isVariableDeclaration(node) ||
    ast.isExpressionStatement(node) ||
    ast.isExportAssignment(node) ||
    ast.isPropertyAssignment(node) ||
    ast.isPropertyDeclaration(node) ||
    ast.isParenthesizedExpression(node) ||
    (ast.isBinaryExpression(node) && node.operatorToken.kind === ast.SyntaxKind.EqualsToken)
  );
}

function sharesCommentOfParent(node: ast.Node): boolean {
  const { parent } = node;
  if (!parent || ast.isParameterDeclaration(node)) return false;
  if (ast.isVariableDeclarationList(parent)) return parent.declarations[0] === node;
  if (ast.isModuleDeclaration(parent) || ast.isNamespaceExport(node)) return true;
  return (ast.isExpression(node) || ast.isVariableDeclarationList(node)) && holdsValue(parent);
}

/** The node before which a declaration's comment is written. */
function commentHost(node: ast.Node): ast.Node {
  return sharesCommentOfParent(node) ? commentHost(node.parent) : node;
}

/** The white space and comments that follow a position. */
export function triviaAt(text: string, position: number): string {
  let end = position;
  for (;;) {
    while (text.charCodeAt(end) <= 32) end++;
    if (text[end] !== "/" || (text[end + 1] !== "*" && text[end + 1] !== "/")) return text.slice(position, end);
    const closer = text[end + 1] === "*" ? "*/" : "\n";
    const closed = text.indexOf(closer, end + 2);
    end = closed < 0 ? text.length : closed + closer.length;
  }
}

function docCommentsAt(text: string, position: number): string[] {
  const trivia = triviaAt(text, position === 0 && text.startsWith("#!") ? text.indexOf("\n") : position);
  if (!trivia.includes("/**")) return [];
  const isTrailing = (match: RegExpExecArray): boolean =>
    /[;,]/.test(text[position - 1] ?? "") &&
    !trivia.slice(0, match.index + match[0].length).includes("\n") &&
    trivia.includes("\n");
  const comments = [...trivia.matchAll(COMMENT)].filter(
    (match) => /^\/\*\*(?![*/])/.test(match[0]) && !isTrailing(match),
  );
  return comments.map(([comment]) => comment);
}

function fileComment({ text }: ast.SourceFile): string | undefined {
  const comments = docCommentsAt(text, 0);
  const marked = comments.find((comment) => ABOUT_FILE.test(comment));
  const startsWithImport = text.startsWith("import", triviaAt(text, 0).length);
  const free = startsWithImport ? comments : comments.slice(0, -1);
  return marked ?? free.find((comment) => !LEGAL.test(comment) && !DEFINITION.test(comment));
}

/** The comment of one choice of a union, which stands before or after the bar that leads it. */
export function choiceComment(union: ast.UnionTypeNode, at: number): string | undefined {
  const { text } = union.getSourceFile();
  const { pos } = union.types[at]!;
  const beforeBar = at > 0 ? union.types[at - 1]!.end : union.pos;
  const hasBar = BAR.test(text.slice(beforeBar, pos));
  return docCommentsAt(text, pos).at(-1) ?? (hasBar ? docCommentsAt(text, beforeBar).at(-1) : undefined);
}

/** The doc comment of a declaration, as written. */
export function rawCommentOf(node: ast.Node): string | undefined {
  if (ast.isSourceFile(node)) return fileComment(node);
  if (node.pos < 0) return undefined;
  const { text } = node.getSourceFile();
  const host = commentHost(node);
  const comment =
    docCommentsAt(text, node.pos).at(-1) ?? (host === node ? undefined : docCommentsAt(text, host.pos).at(-1));
  if (comment === undefined || ast.isModuleDeclaration(node)) return comment;
  const isHeader = host.pos === 0 && (ABOUT_FILE.test(comment) || LEGAL.test(comment));
  if (isHeader && !/@(?:param|returns?)\b/.test(comment)) return undefined;
  return !node.getSourceFile().isDeclarationFile && DEFINITION.test(comment) ? undefined : comment;
}
