import { SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import { type Export, exportsOf } from "../../items/checker/exports.js";
import type { Graph } from "../../items/checker/graph.js";
import { declaredName } from "../../items/checker/syntax.js";
import { cached } from "../../util/collections.js";
import { existsAtRunTime } from "./bindings.js";
import type { Mention, Mentions } from "./mentions.js";
import { type Direction, reversed } from "./references.js";
import type { Version } from "./versions.js";

/** For each way that a type's values pass, how many types lie between it and an exported value. */
export interface Reach extends Partial<Record<Direction, number>> {
  /** The same distance, for the nearest function that returns it. */
  returned?: number;
  /** Set where the package gives it to a callback that users write. */
  isGivenToCallback?: boolean;
  /** The function or class that takes it as an argument. */
  takenBy?: string;
  /** The module of the nearest export that leads to it. */
  subpath?: string;
}

/** One way by which the walk from the exports comes to a type. */
export interface Visit extends Pick<Reach, "takenBy" | "subpath"> {
  symbol: TsSymbol;
  direction: Direction;
  distance: number;
  /** Set on an exported value, and on the types that are part of its own. */
  exportedAs?: string;
  /** Absent for an exported value. */
  via?: Mention;
}

interface ExportedValue {
  symbol: TsSymbol;
  name: string;
  runs: boolean;
}

/** A package's root is its main way in, so what only its subpaths export starts this far off. */
const SUBPATH_DISTANCE = 3;

/** The values among `exports` and in their namespaces. A class counts even where it is exported only as a type. */
function valuesOf(graph: Graph, exports: Export[], seen: Set<TsSymbol>): ExportedValue[] {
  return exports.flatMap(({ symbols, form }) =>
    symbols.flatMap((symbol) => {
      const runs = existsAtRunTime(form);
      // An enum's values pass wherever it is named, as those of a union do.
      const isValue = symbol.flags & (runs ? Flags.Value & ~Flags.Enum : Flags.Class);
      if (!isValue || seen.has(symbol) || graph.isPlatform(symbol) || !graph.isShown(symbol)) return [];
      seen.add(symbol);
      const inner = symbol.flags & Flags.ValueModule ? valuesOf(graph, exportsOf(graph, symbol), seen) : [];
      return [{ symbol, name: declaredName(symbol) ?? "", runs }, ...inner];
    }),
  );
}

/** Short names come first, so that options are said to be for `useQuery` and not for `usePrefetchQuery`. */
export function exportVisits({ graph, modules }: Version): Visit[] {
  const seen = new Set<TsSymbol>();
  return modules.flatMap(({ subpath, exports }, at) => {
    const start = at === 0 ? 0 : SUBPATH_DISTANCE;
    const values = valuesOf(graph, exports(), seen).sort((a, b) => a.name.length - b.name.length);
    return values.map(({ symbol, name, runs }): Visit => {
      if (!runs) return { symbol, direction: "out", distance: start + 1, subpath };
      return { symbol, direction: "out", distance: start, subpath, exportedAs: name || undefined };
    });
  });
}

function directionThrough({ direction }: Visit, mention: Mention): Direction {
  const { flags } = mention.symbol;
  // Code that passes a class's instance to the package got it from there, and did not write its methods.
  if (flags & Flags.Class || !(flags & Flags.Type)) return "out";
  return mention.direction === "out" ? direction : reversed(direction);
}

function nextVisit(visit: Visit, via: Mention): Visit {
  const { symbol, steps } = via;
  const next = { symbol, via, direction: directionThrough(visit, via), distance: visit.distance + steps };
  if (steps === 0) return { ...visit, ...next };
  return { ...next, subpath: visit.subpath, takenBy: steps === 1 ? visit.exportedAs : undefined };
}

/** Records how a visit reached a type. Returns whether it is the first to do so in its direction. */
function noteVisit(reach: Reach, { direction, distance, via, takenBy }: Visit): boolean {
  if (direction === "out" && via?.isResult) reach.returned ??= distance;
  if (direction === "out" && via?.direction === "in") reach.isGivenToCallback = true;
  if (reach[direction] !== undefined) return false;
  reach[direction] = distance;
  if (direction === "in" && (reach.out ?? distance) >= distance) reach.takenBy = takenBy;
  return true;
}

/** Follows the types that `starts` name, nearest first, leaving out the visits for which `isSkipped` holds. */
export function reachFrom(
  starts: Visit[],
  mentions: Mentions,
  isSkipped: (visit: Visit) => boolean,
): Map<TsSymbol, Reach> {
  const reached = new Map<TsSymbol, Reach>();
  const byDistance: Visit[][] = [];
  const postpone = (visit: Visit): void => {
    byDistance[visit.distance] ??= [];
    byDistance[visit.distance]!.push(visit);
  };
  const enter = (visit: Visit): void => {
    if (isSkipped(visit)) return;
    const { symbol, distance } = visit;
    const reach = cached(reached, symbol, (): Reach => ({ subpath: visit.subpath }));
    if (!noteVisit(reach, visit)) return;
    for (const mention of mentions.of(symbol)) {
      const next = nextVisit(visit, mention);
      if (next.distance === distance) enter(next);
      else postpone(next);
    }
  };
  starts.forEach(postpone);
  for (const visits of byDistance) visits?.forEach(enter);
  return reached;
}
