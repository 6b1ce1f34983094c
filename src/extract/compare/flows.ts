import { cached } from "../../util/collections.js";
import { ast, SymbolFlags as Flags, type TsSymbol } from "../compiler/native.js";
import { type Export, exportsOf } from "../describe/exports.js";
import type { Graph } from "../describe/graph.js";
import { declarationsOf, declaredName } from "../describe/syntax.js";
import { type Direction, type References, reversed } from "./references.js";
import type { Version } from "./versions.js";

/** For each way that a type's values pass, how many types lie between it and an exported value. */
export interface Flow extends Partial<Record<Direction, number>> {
  /** The function or class that takes it as an argument. */
  takenBy?: string;
  /** The module of the nearest export that leads to it. */
  subpath?: string;
}

interface Visit extends Pick<Flow, "takenBy" | "subpath"> {
  symbol: TsSymbol;
  direction: Direction;
  /** Set on an exported value, and on the types that are part of its own. */
  exportedAs?: string;
}

/** A package's root is its main way in, so what only its subpaths export starts this far off. */
const SUBPATH_DISTANCE = 3;

/**
 * How far a name in a declaration leads from it. A base type or a part of an alias has the members of the type that
 * names it, and so is no further away. A class's methods are a step beyond its constructor.
 */
function stepsTo(node: ast.Node, declaration: ast.Node): number {
  const isApart = (above: ast.Node): boolean =>
    ast.isTypeElement(above) ||
    ast.isClassElement(above) ||
    ast.isFunctionLike(above) ||
    ast.isTypeParameterDeclaration(above);
  if (!isApart(ast.findAncestor(node, (above) => isApart(above) || above === declaration)!)) return 0;
  const member = ast.findAncestor(node, (above) => above.parent === declaration);
  return member && ast.isMethodDeclaration(member) ? 2 : 1;
}

/** The values among `exports` and in their namespaces. A class that is exported only as a type is handed out somehow. */
function valuesOf(graph: Graph, exports: Export[], seen: Set<TsSymbol>): { symbol: TsSymbol; runs: boolean }[] {
  return exports.flatMap(({ symbols, form }) =>
    symbols.flatMap((symbol) => {
      const runs = form !== "type" && form !== "default-type";
      // An enum's values pass wherever it is named, as those of a union do.
      const isValue = symbol.flags & (runs ? Flags.Value & ~Flags.Enum : Flags.Class);
      if (!isValue || seen.has(symbol) || graph.isPlatform(symbol)) return [];
      seen.add(symbol);
      const inner = symbol.flags & Flags.ValueModule ? valuesOf(graph, exportsOf(graph, symbol), seen) : [];
      return [{ symbol, runs }, ...inner];
    }),
  );
}

function addVisit(levels: Visit[][], distance: number, visit: Visit): void {
  levels[distance] ??= [];
  levels[distance].push(visit);
}

/** The exported values, by distance. Of several that take one type, the one with the plainest name speaks for it. */
function startsOf({ graph, modules }: Version): Visit[][] {
  const levels: Visit[][] = [];
  const seen = new Set<TsSymbol>();
  for (const [at, { subpath, exports }] of modules.entries()) {
    const named = valuesOf(graph, exports(), seen).map((value) => ({
      ...value,
      name: declaredName(value.symbol) ?? "",
    }));
    for (const { symbol, runs, name } of named.sort((a, b) => a.name.length - b.name.length)) {
      const distance = (at === 0 ? 0 : SUBPATH_DISTANCE) + Number(!runs);
      addVisit(levels, distance, { symbol, direction: "out", subpath, exportedAs: (runs && name) || undefined });
    }
  }
  return levels;
}

function visitsFrom(graph: Graph, references: References, visit: Visit): [steps: number, Visit][] {
  const { symbol, direction, subpath, exportedAs } = visit;
  const declarations = declarationsOf([symbol]).filter(
    (node) => !ast.isSourceFile(node) && !ast.isModuleDeclaration(node),
  );
  return declarations.flatMap((declaration) =>
    references.in(declaration).flatMap(({ node, symbol: named }) => {
      if (!named || named.flags & Flags.TypeParameter || graph.isPlatform(named)) return [];
      return references.directionsOf(node, declaration).map((inner): [number, Visit] => {
        const steps = Math.max(stepsTo(node, declaration), Number(inner === "in"));
        if (steps === 0) return [0, { ...visit, symbol: named }];
        const next = { symbol: named, direction: inner === "out" ? direction : reversed(direction), subpath };
        return [steps, { ...next, takenBy: steps === 1 ? exportedAs : undefined }];
      });
    }),
  );
}

/**
 * Follows the types that a version's exported values name, nearest first. A new required member breaks the code that
 * makes a type's values, and a wider member the code that reads them, so what a change breaks depends on this.
 */
export function findFlows(version: Version, references: References): Map<TsSymbol, Flow> {
  const flows = new Map<TsSymbol, Flow>();
  const levels = startsOf(version);
  const enter = (visit: Visit, distance: number): void => {
    const { symbol, subpath, takenBy } = visit;
    // Code that passes a class's instance to the package got it from there, and did not write its methods.
    const direction = symbol.flags & Flags.Class || !(symbol.flags & Flags.Type) ? "out" : visit.direction;
    const flow = cached(flows, symbol, (): Flow => ({ subpath }));
    if (flow[direction] !== undefined) return;
    flow[direction] = distance;
    if (direction === "in" && (flow.out ?? distance) >= distance) flow.takenBy = takenBy;
    for (const [steps, next] of visitsFrom(version.graph, references, { ...visit, direction })) {
      if (steps === 0) enter(next, distance);
      else addVisit(levels, distance + steps, next);
    }
  };
  for (const [distance, visits = []] of levels.entries()) for (const visit of visits) enter(visit, distance);
  return flows;
}
