import { SymbolFlags, type TsSymbol, type Type } from "../../compiler/native.js";
import { walkFoundations } from "../../items/checker/foundations.js";
import type { Graph } from "../../items/checker/graph.js";
import { Draft } from "../../items/checker/graph.js";
import type { Part } from "../../items/checker/subject.js";
import type { Gap } from "../../model/item.js";
import { cached } from "../../util/collections.js";

/** The names that an item builds on and that lead nowhere, so that its members are not all known. */
export function gapsOf(graph: Graph, symbols: TsSymbol[], part?: Part): Gap[] {
  const draft = new Draft(graph, -1, { name: "", symbols, part }, false);
  walkFoundations(draft, []);
  return draft.item.gaps ?? [];
}

const known = new WeakMap<Type, boolean>();

/** Whether a type is unresolved, or is made from one that is, as `Omit<Missing, "a">` is. */
export function hasGaps(graph: Graph, type: Type): boolean {
  return cached(known as Map<Type, boolean>, type, () => {
    if (type.isErrorType() || type.getAliasTypeArguments().some((each) => each.isErrorType())) return true;
    const named = [type.getAliasSymbol(), type.getSymbol()].filter((symbol) => symbol !== undefined);
    return named.some((symbol) => symbol.flags & SymbolFlags.Type && gapsOf(graph, [symbol]).length > 0);
  });
}
