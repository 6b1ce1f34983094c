import { type Type, TypeFlags } from "../../compiler/native.js";
import { builtInOf } from "../../items/checker/object-types.js";
import type { Relation } from "./relation.js";
import { defaultOf, isComputed } from "./shapes.js";
import type { Truth } from "./truth.js";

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

/** Asks the checker, except about two object types: there it would overlook an optional member that was removed. */
export function isAssignable({ from, to }: Relation, source: Type, target: Type): boolean {
  const areBothShapes = source.isObjectType() && target.isObjectType() && !builtInOf(target);
  return from.checker === to.checker && !areBothShapes && from.checker.isTypeAssignableTo(source, target);
}

/** A name that neither version resolves is taken to mean the same in both. */
export function fitsUnresolved(source: Type, target: Type): Truth {
  if (!source.isErrorType() || !target.isErrorType()) return undefined;
  return source.getAliasSymbol()?.name === target.getAliasSymbol()?.name ? true : undefined;
}

function isAny(type: Type | undefined): boolean {
  return type !== undefined && (type.flags & TypeFlags.Any) !== 0;
}

/** Nothing stops compiling because a type became `any`, while code that relied on `any` may. */
export function fitsAny({ exact, isFromOld }: Relation, source: Type, target: Type): Truth {
  if (isAny(source) && isAny(target)) return true;
  if (exact) return false;
  const newer = isFromOld ? target : source;
  // Code that gives no type argument still gets `any` from `T = any`.
  if (isAny(newer) || isAny(defaultOf(newer))) return true;
  if (isComputed(newer)) return undefined;
  return isFromOld && (newer.flags & TypeFlags.Unknown) !== 0;
}

/** Versions that declare globals have a checker each, so this decides by flags and text where it can. */
export function fitsPrimitive(relation: Relation, source: Type, target: Type): boolean {
  if (target.isLiteralType()) {
    const isEnum = (target.flags & TypeFlags.EnumLike) !== 0;
    return !isEnum && source.isLiteralType() && source.value === target.value;
  }
  const primitive = PRIMITIVES.find(([flag]) => target.flags & flag);
  if (primitive) return (source.flags & primitive[1]) !== 0;
  return (
    relation.from.text.printed(source) === relation.to.text.printed(target) || isAssignable(relation, source, target)
  );
}
