import ts from "typescript";
import { uniqueBy } from "../../util/collections.js";
import type { Names } from "./names.js";
import type { Shapes } from "./shapes.js";
import type { Declaration, Named } from "./symbols.js";

/** The members of some types and of all their bases. One that overrides another comes first. */
function membersWithInherited(shapes: Shapes, names: Names, value: Named): Named[] {
  const types = new Set([value]);
  for (const type of types) {
    names.complete(type.name, false);
    for (const base of shapes.basesOf(type)) types.add(base);
  }
  const all = [...types].flatMap((type) => shapes.membersOf(type));
  const ofInstances = all.filter(
    ({ name, member }) => !member!.isStatic && name !== "constructor" && !name.startsWith("["),
  );
  return uniqueBy(ofInstances, ({ name }) => name);
}

/** Whether a variable's members are just those of the object literals, classes and interfaces that its type names. */
function isSpelledOut(shapes: Shapes, { node, scope }: Declaration): boolean {
  const { type } = node as ts.VariableDeclaration;
  if (!type || ts.isUnionTypeNode(type)) return false;
  return shapes.piecesOf(type, scope).every((piece) => {
    if (ts.isTypeLiteralNode(piece) || ts.isFunctionTypeNode(piece)) return true;
    const [named] = ts.isTypeReferenceNode(piece) && !piece.typeArguments ? shapes.named(piece, scope) : [];
    return named?.declarations.every(({ node: each }) => !ts.isTypeAliasDeclaration(each)) ?? false;
  });
}

/** The properties of an `export =` value. Undefined where only the checker can tell them. */
export function propertiesOf(shapes: Shapes, names: Names, value: Named): Named[] | undefined {
  const variables = value.declarations.filter(({ node }) => ts.isVariableDeclaration(node));
  if (!variables.every((variable) => isSpelledOut(shapes, variable))) return undefined;
  return variables.length > 0 ? membersWithInherited(shapes, names, { ...value, declarations: variables }) : [];
}
