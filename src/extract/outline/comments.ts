import ts from "typescript";
import { docCommentsAt, fileComment, isHeader, marksInternal } from "../comments/comment-text.js";
import { type Declaration, hasModifier } from "./symbols.js";

/** The node before which a declaration's comment is written, and at which its lines are counted. */
export function hostOf({ node, variables }: Declaration): ts.Node {
  return variables?.declarationList.declarations[0] === node ? variables : node;
}

/** The doc comment of a declaration, as written. */
export function commentOf(declaration: Declaration): string | undefined {
  const { node, scope } = declaration;
  const { text } = scope.file;
  if (ts.isSourceFile(node)) return fileComment(text);
  const { pos } = hostOf(declaration);
  const comment = docCommentsAt(text, pos).at(-1);
  const isOfFile = comment !== undefined && pos === 0 && !ts.isModuleDeclaration(node) && isHeader(comment);
  return isOfFile ? undefined : comment;
}

function isHidden(declaration: Declaration): boolean {
  const { node } = declaration;
  if (ts.isSourceFile(node)) return false;
  const name = (node as ts.NamedDeclaration).name;
  if (name && ts.isPrivateIdentifier(name)) return true;
  if (hasModifier(node, ts.SyntaxKind.PrivateKeyword) || hasModifier(node, ts.SyntaxKind.ProtectedKeyword)) return true;
  return mayMarkInternal(declaration.scope.file) && marksInternal(commentOf(declaration) ?? "");
}

const marking = new WeakMap<ts.SourceFile, boolean>();

/** Most files have no such tag, and then none of their comments need be looked at. */
function mayMarkInternal(file: ts.SourceFile): boolean {
  if (!marking.has(file)) marking.set(file, /@(?:internal|private)/.test(file.text));
  return marking.get(file)!;
}

/** An item is hidden only if all of its declarations are private, protected or internal. */
export function isShown(declarations: Declaration[]): boolean {
  return declarations.length === 0 || !declarations.every(isHidden);
}
