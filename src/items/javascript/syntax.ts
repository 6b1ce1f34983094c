import ts from "typescript";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";

export function inJavaScript(node: ts.Node): boolean {
  return JAVASCRIPT_FILE.test(node.getSourceFile().fileName);
}

/** The name that users see: without the `$1` by which a bundler tells two declarations apart. */
export function plainName(name: string): string {
  return name.replace(/(?<=.)\$\d+$/, "");
}

export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

export function quotedIfNeeded(name: string): string {
  return isIdentifierName(name) ? name : JSON.stringify(name);
}

/** What stands between the braces of an import or export. */
export function renaming(from: string, to: string): string {
  return from === to ? from : `${quotedIfNeeded(from)} as ${quotedIfNeeded(to)}`;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** Whether an expression is the `exports` or `module.exports` of CommonJS. */
export function isExportsObject(node: ts.Node): boolean {
  return /^(?:module\.)?exports$/.test(node.getText());
}

export function hasModifier(node: ts.Node, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0;
}

/** The statement around a declaration, which is what a reader wants to see. */
export function statementOf(node: ts.Node): ts.Node {
  const { parent } = node;
  if (!parent) return node;
  if (ts.isVariableDeclarationList(parent)) return parent.declarations.length === 1 ? parent.parent : node;
  return isAssignment(parent) || ts.isExpressionStatement(parent) ? statementOf(parent) : node;
}

export function linesOf(node: ts.Node): { first: number; last: number } {
  const file = node.getSourceFile();
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
  return { first: lineAt(ts.isSourceFile(node) ? 0 : node.getStart(file)), last: lineAt(Math.max(0, node.end - 1)) };
}

export function parseFile(
  file: string,
  text: string,
  options: ts.CreateSourceFileOptions = { languageVersion: ts.ScriptTarget.ESNext },
  withParents = true,
): ts.SourceFile {
  // The compiler needs comments only for the types in JavaScript.
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  return ts.createSourceFile(file, text, { ...options, jsDocParsingMode }, withParents);
}
