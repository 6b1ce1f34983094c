import type { TsSymbol, Type } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { declarationKey } from "../../items/checker/syntax.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import { hasMembers, membersOf } from "./shapes.js";

type Members = Map<string, TsSymbol>;

/** The members that each variant has from one declaration, as `A` gives them to `A & (B | C)`. */
function sharedBy([first, ...others]: Members[]): Members {
  const isShared = ([name, symbol]: [string, TsSymbol]): boolean =>
    others.every((other) => other.has(name) && declarationKey(other.get(name)!) === declarationKey(symbol));
  return new Map([...first!].filter(isShared));
}

/**
 * The members that stand beside a union of objects, and so can be compared one by one. One that only moved into the
 * variants or out of them is left out. Undefined unless both types are objects, and one is a union of them.
 */
export function membersBesideUnion(graphs: Both<Graph>, types: Both<Type>): Both<Members> | undefined {
  const variants = mapBoth(types, presentChoices);
  const areObjects = variants.every((some) => some.length > 0 && some.every(hasMembers));
  const hasCommonPart = (some: readonly Type[]): boolean =>
    some.length > 1 && some.every((variant) => variant.isIntersectionType());
  if (!areObjects || !variants.some(hasCommonPart)) return undefined;
  const members = mapBoth(variants, (some, side) => some.map((variant) => membersOf(graphs[side], variant)));
  const shared = mapBoth(members, sharedBy);
  return mapBoth(shared, (own, side) => {
    const other = side === OLD ? NEW : OLD;
    const hasMoved = (name: string): boolean =>
      !shared[other].has(name) && members[other].some((variant) => variant.has(name));
    return new Map([...own].filter(([name]) => !hasMoved(name)));
  });
}
