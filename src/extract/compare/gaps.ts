import type { Gap } from "../../model/item.js";
import type { TsSymbol } from "../compiler/native.js";
import { Draft, type Part } from "../describe/draft.js";
import { walkFoundations } from "../describe/foundations.js";
import type { Graph } from "../describe/graph.js";

/** The names that an item builds on and that lead nowhere, so that its members are not all known. */
export function gapsOf(graph: Graph, symbols: TsSymbol[], part?: Part): Gap[] {
  const draft = new Draft(graph, -1, { name: "", symbols, part }, false);
  walkFoundations(draft, []);
  return draft.item.gaps ?? [];
}
