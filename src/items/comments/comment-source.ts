import { ast } from "../../compiler/native.js";
import { docCommentsAt, fileComment, isDefinition, isHeader } from "./comment-text.js";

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
  if (ast.isSourceFile(node)) return fileComment(node.text);
  if (node.pos < 0) return undefined;
  const { text } = node.getSourceFile();
  const host = commentHost(node);
  const comment =
    docCommentsAt(text, node.pos).at(-1) ?? (host === node ? undefined : docCommentsAt(text, host.pos).at(-1));
  if (comment === undefined || ast.isModuleDeclaration(node)) return comment;
  if (host.pos === 0 && isHeader(comment)) return undefined;
  return !node.getSourceFile().isDeclarationFile && isDefinition(comment) ? undefined : comment;
}
