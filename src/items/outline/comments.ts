import { docCommentsAt, fileComment, isHeader, marksInternal } from "../comments/comment-text.js";
import type { Declaration, Scope } from "./symbols.js";

/** The doc comment that follows a position. */
export function commentAt({ file }: Scope, pos: number): string | undefined {
  return docCommentsAt(file.text, pos).at(-1);
}

/** The doc comment of a declaration, as written. */
export function commentOf({ node, scope }: Declaration): string | undefined {
  if (node.form === "file") return fileComment(scope.file.text);
  const comment = commentAt(scope, node.pos);
  const isOfFile = comment !== undefined && node.pos === 0 && !node.body && isHeader(comment);
  return isOfFile ? undefined : comment;
}

function isHidden(declaration: Declaration): boolean {
  const { node, scope } = declaration;
  if (node.form === "file") return false;
  const isPrivateName =
    node.name?.startsWith("#") && !/["']/.test(scope.file.text[scope.file.text.indexOf(node.name, node.pos) - 1]!);
  if (isPrivateName || node.modifiers.includes("private") || node.modifiers.includes("protected")) return true;
  return scope.file.marksInternal && marksInternal(commentOf(declaration) ?? "");
}

/** An item is hidden only if all of its declarations are private, protected or internal. */
export function isShown(declarations: Declaration[]): boolean {
  return declarations.length === 0 || !declarations.every(isHidden);
}
