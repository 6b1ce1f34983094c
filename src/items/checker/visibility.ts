import { ast } from "../../compiler/native.js";
import type { Item } from "../../model/item.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { marksInternal } from "../comments/comment-text.js";
import { fieldsOf, hasModifier } from "./syntax.js";

type Visibility = Item["visibility"];

/** A member is asked about once for each type that inherits it. */
const known = new WeakMap<ast.Node, Visibility>();

function visibilityOf(declaration: ast.Node): Visibility {
  if (ast.isSourceFile(declaration)) return undefined;
  const { name } = fieldsOf(declaration);
  if (hasModifier(declaration, ast.ModifierFlags.Private) || (name && ast.isPrivateIdentifier(name))) return "private";
  if (hasModifier(declaration, ast.ModifierFlags.Protected)) return "protected";
  return marksInternal(rawCommentOf(declaration) ?? "") ? "internal" : undefined;
}

/** An item is hidden only if all of its declarations are. */
export function commonVisibility(declarations: readonly ast.Node[]): Visibility {
  let common: Visibility;
  for (const declaration of declarations) {
    if (!known.has(declaration)) known.set(declaration, visibilityOf(declaration));
    common = known.get(declaration);
    if (!common) break;
  }
  return common;
}
