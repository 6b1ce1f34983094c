import { SymbolFlags, type TsSymbol, type Type } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import type { Direction } from "./references.js";
import type { Relation } from "./relation.js";
import { defaultOf, nameOf, typeParametersOf } from "./shapes.js";
import { all, type Truth } from "./truth.js";

/** A named type with the type arguments that it was given. */
export interface Instance {
  generic: TsSymbol;
  typeArguments: readonly Type[];
}

export function objectInstance({ checker }: Graph, type: Type): Instance {
  return { generic: type.getSymbol()!, typeArguments: type.isTypeReference() ? checker.getTypeArguments(type) : [] };
}

/** The alias or the interface by which a type is written. */
export function namedInstance(graph: Graph, type: Type): Instance | undefined {
  const alias = type.getAliasSymbol();
  if (alias) return { generic: alias, typeArguments: type.getAliasTypeArguments() };
  const symbol = type.isObjectType() ? type.getSymbol() : undefined;
  return symbol && symbol.flags & SymbolFlags.Interface ? objectInstance(graph, type) : undefined;
}

/** Where each of `own` is found among `others`: by name if all are still there, since they may have been reordered. */
function positionsAmong(own: readonly Type[], others: readonly Type[]): number[] {
  const names = others.map(nameOf);
  const byName = own.map((parameter) => names.indexOf(nameOf(parameter)));
  const isRenamed = byName.filter((at) => at >= 0).length < Math.min(own.length, others.length);
  return isRenamed ? own.map((_parameter, at) => at) : byName;
}

/**
 * Whether one version of a named type fits the other, going by their arguments. A type parameter that was added,
 * removed, moved or given another default is reported on the type itself, and so not on each mention of it.
 */
export function fitsArguments(relation: Relation, source: Instance, target: Instance): Truth {
  if (source.typeArguments.length === 0 || target.typeArguments.length === 0) return true;
  const [own, others] = [
    typeParametersOf(relation.from, source.generic),
    typeParametersOf(relation.to, target.generic),
  ];
  const positions = positionsAmong(own, others);
  return all(source.typeArguments, (given, at) => {
    const position = positions[at] ?? at;
    const expected = target.typeArguments[position];
    if (!expected || relation.isSame(given, expected)) return true;
    if (given === defaultOf(own[at]) && expected === defaultOf(others[position])) return true;
    const passes = (direction: Direction): Truth =>
      direction === "out" ? relation.fits(given, expected) : relation.back.fits(expected, given);
    return all(relation.references.varianceOf(source.generic, at), passes);
  });
}
