import { type Type, TypeFlags } from "../compiler/native.js";
import type { Graph } from "../describe/graph.js";
import { builtInOf } from "../describe/object-types.js";

/** The versions that the source and the target of a question belong to. */
interface Sides {
  from: Graph;
  to: Graph;
}

/** Each primitive type, with the flags of the types that are assignable to it. */
const PRIMITIVES: [TypeFlags, TypeFlags][] = [
  [TypeFlags.String, TypeFlags.StringLike],
  [TypeFlags.Number, TypeFlags.NumberLike],
  [TypeFlags.BigInt, TypeFlags.BigIntLike],
  [TypeFlags.ESSymbol, TypeFlags.ESSymbolLike],
  [TypeFlags.Void, TypeFlags.VoidLike],
  [TypeFlags.Undefined, TypeFlags.Undefined],
  [TypeFlags.Null, TypeFlags.Null],
  [TypeFlags.NonPrimitive, TypeFlags.Object | TypeFlags.NonPrimitive],
];

/** The checker's word, on types in which it would overlook nothing that counts as a change. */
export function isAssignable({ from, to }: Sides, source: Type, target: Type): boolean {
  const areBothShapes = source.isObjectType() && target.isObjectType() && !builtInOf(target);
  return from.checker === to.checker && !areBothShapes && from.checker.isTypeAssignableTo(source, target);
}

/** This needs no common checker, which versions that declare globals lack. */
export function fitsPrimitive(sides: Sides, source: Type, target: Type): boolean {
  if (target.isLiteralType()) {
    const isEnum = (target.flags & TypeFlags.EnumLike) !== 0;
    return !isEnum && source.isLiteralType() && source.value === target.value;
  }
  const primitive = PRIMITIVES.find(([flag]) => target.flags & flag);
  if (primitive) return (source.flags & primitive[1]) !== 0;
  return sides.from.text.printed(source) === sides.to.text.printed(target) || isAssignable(sides, source, target);
}
