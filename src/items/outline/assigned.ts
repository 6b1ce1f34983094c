import { uniqueBy } from "../../util/collections.js";
import type { Names } from "./names.js";
import type { Shapes } from "./shapes.js";
import { type Declaration, type Named, ofForm } from "./symbols.js";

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
  if (!node.type || node.type.isUnion) return false;
  return shapes.piecesOf(node.type, scope).every((piece) => {
    if (piece.form === "object" || piece.form === "function") return true;
    const isPlainName = piece.form === "reference" && !piece.isQuery && !piece.typeArguments;
    const [named] = isPlainName ? shapes.named(piece, scope) : [];
    return named !== undefined && ofForm(named.declarations, "alias").length === 0;
  });
}

/** The properties of an `export =` value. Undefined where only the checker can tell them. */
export function propertiesOf(shapes: Shapes, names: Names, value: Named): Named[] | undefined {
  const variables = ofForm(value.declarations, "variable");
  if (!variables.every((variable) => isSpelledOut(shapes, variable))) return undefined;
  return variables.length > 0 ? membersWithInherited(shapes, names, { ...value, declarations: variables }) : [];
}
