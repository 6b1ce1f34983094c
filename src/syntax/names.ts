import type { Node } from "oxc-parser";
import { nodesIn } from "./parse.js";

/** What a name, or a pattern such as `{ a, b }`, spells. */
function spelledBy(name: Node): string[] {
  if (name.type === "Literal") return [String(name.value)];
  if (name.type === "Identifier" || name.type === "PrivateIdentifier") return [name.name];
  return nodesIn([name]).flatMap((part) => (part.type === "Identifier" ? part.name : []));
}

/** The names that a statement or a declaration brings in. */
export function declaredBy(node: Node): string[] {
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(declaredBy);
  if (node.type === "ExportSpecifier") return spelledBy(node.exported);
  if (node.type === "ExportAllDeclaration" && node.exported) return spelledBy(node.exported);
  if (node.type === "TSModuleDeclaration" && (node.global || node.id.type === "Literal")) return [];
  return "id" in node && node.id ? spelledBy(node.id) : [];
}

/** The name of a member. A well-known symbol is `[Symbol.iterator]`, as in a path. */
function memberNamedBy(node: Node): string[] {
  if (node.type === "TSParameterProperty") return spelledBy(node.parameter);
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression")
    return spelledBy(node.left.property);
  if (!("key" in node)) return [];
  return node.key.type === "MemberExpression" ? [`[${spelledBy(node.key).join(".")}]`] : spelledBy(node.key);
}

/** The names that any of these nodes declares, and if asked, those of members too. */
export function namesOf(nodes: Node[], withMembers: boolean): string[] {
  return [...new Set([...nodes.flatMap(declaredBy), ...(withMembers ? nodes.flatMap(memberNamedBy) : [])])];
}
