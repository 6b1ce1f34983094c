import ts from "typescript";
import { isAssignment } from "../javascript/assignments.js";

const COMMENT = /\/\/[^\n]*|\/\*[\s\S]*?\*\//g;
const ABOUT_FILE = /^[\s/*]*@(?:module\s*(?:\S+\s*)?(?:\*\/)?$|packageDocumentation|file(?:overview)?\b|overview\b)/im;
const LEGAL = /@license\b|@copyright\b|^[\s/*]*Copyright\b|\bCopyright (?:\(c\)|©|\d{4})/im;
/** Such a comment stands alone, although a declaration follows it. */
const DEFINITION = /^[\s/*]*@(?:typedef|callback|import|jsx\w*)\b/m;
const DIRECTIVE =
  /^\s*(?:eslint|@ts-|#(?:end)?region|biome-|prettier-|istanbul|c8 |TODO|FIXME|\S+\.[cm]?[jt]sx?$|[-=*]{3})/;

/** The node before which a declaration's comment is written. */
function commentHost(node: ts.Node): ts.Node {
  const { parent } = node;
  if (!parent || ts.isParameter(node)) return node;
  const climbs = ts.isVariableDeclarationList(parent)
    ? parent.declarations[0] === node
    : ts.isModuleDeclaration(parent) || ts.isNamespaceExport(node)
      ? true
      : ts.isExpression(node) || ts.isVariableDeclarationList(node)
        ? holdsValue(parent)
        : false;
  return climbs ? commentHost(parent) : node;
}

function holdsValue(node: ts.Node): boolean {
  return (
    ts.isVariableStatement(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isExpressionStatement(node) ||
    ts.isExportAssignment(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isParenthesizedExpression(node) ||
    isAssignment(node)
  );
}

function docCommentsBefore(node: ts.Node): string[] {
  const file = node.getSourceFile();
  const trivia = file.text.slice(node.pos, node.getStart(file));
  if (!trivia.includes("/**")) return [];
  const isTrailing = (match: RegExpExecArray): boolean =>
    /[;,]/.test(file.text[node.pos - 1] ?? "") &&
    !trivia.slice(0, match.index + match[0].length).includes("\n") &&
    trivia.includes("\n");
  const comments = [...trivia.matchAll(COMMENT)].filter(
    (match) => /^\/\*\*(?![*/])/.test(match[0]) && !isTrailing(match),
  );
  return comments.map(([text]) => text);
}

/** Older JavaScript is documented in the `//` lines right above a declaration. */
function lineComments(node: ts.Node): string | undefined {
  const file = node.getSourceFile();
  if (!(file.flags & ts.NodeFlags.JavaScriptFile)) return undefined;
  const trivia = (node.pos === 0 ? "\n" : "") + file.text.slice(node.pos, node.getStart(file));
  const lines = trivia.split("\n").slice(1, -1);
  const block = lines.slice(lines.findLastIndex((line) => !line.trimStart().startsWith("//")) + 1);
  const prose = block.map((line) => line.replace(/^\s*\/+ ?/, "")).filter((line) => !DIRECTIVE.test(line));
  return prose.length > 0 ? `/**\n * ${prose.join("\n * ").replaceAll("*/", "*\\/")}\n */` : undefined;
}

function fileComment(file: ts.SourceFile): string | undefined {
  const [first] = file.statements;
  const comments = docCommentsBefore(first ?? file.endOfFileToken);
  const marked = comments.find((comment) => ABOUT_FILE.test(comment));
  const free = first && ts.isImportDeclaration(first) ? comments : comments.slice(0, -1);
  return marked ?? free.find((comment) => !LEGAL.test(comment) && !DEFINITION.test(comment));
}

/** A `@typedef`, `@callback` or `@property` has its text inside a comment that may define several. */
function jsdocTagComment(tag: ts.JSDocTag): string | undefined {
  const block = tag.parent;
  const definitions = ts.isJSDoc(block)
    ? block.tags?.filter((t) => ts.isJSDocTypedefTag(t) || ts.isJSDocCallbackTag(t))
    : [];
  const shared = ts.isJSDoc(block) && definitions?.length === 1 ? ts.getTextOfJSDocComment(block.comment) : undefined;
  const own = ts.getTextOfJSDocComment(tag.comment)?.replace(/^-\s*/, "");
  const text = [shared, own].filter(Boolean).join("\n\n");
  return text ? `/**\n * ${text.replaceAll("\n", "\n * ")}\n */` : undefined;
}

/** The doc comment of a declaration, as written. */
export function rawCommentOf(node: ts.Node): string | undefined {
  if (ts.isSourceFile(node)) return fileComment(node);
  if (ts.isJSDocSignature(node)) {
    return ts.isJSDocOverloadTag(node.parent) ? node.parent.parent.getText() : undefined;
  }
  if (node.kind >= ts.SyntaxKind.FirstJSDocTagNode && node.kind <= ts.SyntaxKind.LastJSDocTagNode) {
    return jsdocTagComment(node as ts.JSDocTag);
  }
  if (node.pos < 0) return undefined;
  const host = commentHost(node);
  const comment =
    docCommentsBefore(node).at(-1) ??
    (host === node ? undefined : docCommentsBefore(host).at(-1)) ??
    lineComments(host);
  if (comment === undefined || ts.isModuleDeclaration(node)) return comment;
  const isHeader = host.pos === 0 && (ABOUT_FILE.test(comment) || LEGAL.test(comment));
  const describesCode = /@(?:param|returns?)\b/.test(comment);
  return DEFINITION.test(comment) || (isHeader && !describesCode) ? undefined : comment;
}
