import { SymbolFlags as Flags } from "../../compiler/native.js";
import { exportsOf } from "../../items/checker/exports.js";
import type { Graph } from "../../items/checker/graph.js";
import { type Module, unresolvedStars } from "../../items/indexing/modules.js";
import type { Gap } from "../../model/item.js";
import { type Binding, exportedBindings, memberBindings, symbolOf } from "./bindings.js";
import { type Both, mapBoth, NEW, OLD } from "./both.js";
import type { ApiPosition } from "./findings.js";
import type { Flow } from "./flows.js";
import { membersOf } from "./shapes.js";
import { fatal, harmless } from "./verdict.js";
import type { Version } from "./versions.js";
import { exportsAsChildren, type Walk } from "./walk.js";

export const EXPORTED: Flow = { out: 0 };

/** The `export * from` statements of a module that lead nowhere. */
export function starGaps({ graph }: Version, { symbol }: Module): Gap[] {
  return symbol ? unresolvedStars(graph, symbol).map((from) => ({ name: "*", from })) : [];
}

/** `chalk.hex` is the same path whether `export =` offers it or a default export does. */
function withDefaultMembers(graph: Graph, bindings: Binding[], others: Binding[]): Binding[] {
  const value = bindings.find(({ name }) => name === "default");
  const symbol = value && symbolOf(value, Flags.Value);
  if (!symbol || symbol.flags & Flags.Class) return bindings;
  const isMissing = ({ name }: Binding): boolean =>
    others.some((other) => other.name === name && symbolOf(other, Flags.ClassMember)) &&
    !bindings.some((binding) => binding.name === name);
  if (!others.some(isMissing)) return bindings;
  const inNamespace = symbol.flags & Flags.Module ? exportedBindings(graph, exportsOf(graph, symbol)) : [];
  const members = memberBindings(graph, membersOf(graph, graph.ask.typeOf(symbol)), value, false);
  return [...bindings, ...[...inNamespace, ...members].filter(isMissing)];
}

function placeOf({ subpath }: Module): ApiPosition {
  return { subpath, path: [], flow: EXPORTED };
}

function matchModule(walk: Walk, versions: Both<Version>, modules: Both<Module>): void {
  const [olds, news] = mapBoth(modules, (module, side) => exportedBindings(versions[side].graph, module.exports()));
  const bindings: Both<Binding[]> = [
    withDefaultMembers(versions[OLD].graph, olds, news),
    withDefaultMembers(versions[NEW].graph, news, olds),
  ];
  const gaps = (): Both<Gap[]> => mapBoth(modules, (module, side) => starGaps(versions[side], module));
  const place = placeOf(modules[OLD]);
  walk.findings.add("changed", place, walk.match(exportsAsChildren(bindings, gaps), place));
}

/** Pairs the modules of two versions by subpath, and then their exports by name. */
export function matchModules(walk: Walk, versions: Both<Version>): void {
  const unmatched = new Map(versions[NEW].modules.map((module) => [module.subpath, module]));
  for (const old of versions[OLD].modules) {
    const now = unmatched.get(old.subpath);
    unmatched.delete(old.subpath);
    if (now) matchModule(walk, versions, [old, now]);
    else walk.findings.add("removed", placeOf(old), [fatal("removed")]);
  }
  for (const now of unmatched.values()) walk.findings.add("added", placeOf(now), [harmless("added")]);
}
