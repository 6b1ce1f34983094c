import ts from "typescript";
import { type IndexData, type Item, type Kind, type ModuleInfo, NAME } from "../model/item.js";
import type { IndexJob } from "../model/job.js";
import { cached, firstDefined, uniqueBy } from "../util/collections.js";
import { fileItems } from "./catalog.js";
import { describeItem } from "./describe-item.js";
import type { EntryPoints } from "./entries/entry-points.js";
import { exportMembers } from "./exports.js";
import { Graph } from "./graph.js";
import { loadModules, type Module } from "./modules.js";
import { isLibFile, Packages } from "./packages.js";
import { declarationsOf } from "./symbols.js";
import { TypeText } from "./type-text.js";

const MODULE_SIGNATURES: Item["signatures"] = [{ text: `module ${NAME}`, kind: "module" }];
const MOST_EAGER_NAMESPACES = 16;
const AS_EXPORT: Partial<Record<Kind, Kind>> = { method: "function", property: "const" };

function publicNames(modules: Module[]): Map<ts.Symbol, string[]> {
  const names = new Map<ts.Symbol, string[]>();
  for (const { name, symbols, form } of modules.flatMap(({ exports }) => exports)) {
    // Chunks export under one or two letters, which are no better than the declared name.
    if (name === "default" || name.length <= 2 || form === "none") continue;
    for (const symbol of symbols) cached(names, symbol, () => []).push(name);
  }
  return names;
}

function markHome(graph: Graph, modules: Module[], job: IndexJob): void {
  for (const { nodes, exports } of modules) {
    const exported = exports.filter(
      ({ form }) => (form !== "none" && form !== "global") || job.target.type !== "package",
    );
    for (const node of [...nodes, ...declarationsOf(exported.flatMap(({ symbols }) => symbols))]) {
      const file = node.getSourceFile();
      if (!isLibFile(file) || job.target.type === "globals") graph.home.add(graph.packages.numberOf(file));
    }
  }
}

/** Picks the `export * as` namespaces to leave for later, and returns their names. */
function defer(graph: Graph, modules: Module[], { expand = [] }: IndexJob): string[] | undefined {
  const exports = modules.length === 1 ? modules[0]!.exports : [];
  const namespaces = exports.filter(
    ({ symbols }) => symbols.length === 1 && symbols[0]!.declarations?.every(ts.isSourceFile),
  );
  if (expand === "all" || namespaces.length <= MOST_EAGER_NAMESPACES) return undefined;
  const expanded = namespaces.filter(({ name }) => expand.includes(name)).map(({ symbols }) => symbols[0]);
  const deferred = namespaces.filter(({ symbols }) => !expanded.includes(symbols[0]));
  for (const { symbols } of deferred) graph.deferred.add(symbols[0]!);
  return deferred.map(({ name }) => name);
}

function moduleItem(graph: Graph, { subpath, nodes, exports }: Module): Item {
  const doc = firstDefined(nodes, (node) => graph.docOf(node));
  return {
    name: subpath,
    kinds: ["module"],
    signatures: MODULE_SIGNATURES,
    docs: doc ? [doc] : [],
    members: exportMembers(
      graph,
      uniqueBy(exports, ({ name }) => name),
      0,
    ),
    locations: nodes.map((node) => graph.packages.locate(node)),
  };
}

/** Fills in what only the finished items can tell about each member. */
function completeMembers(items: Item[]): void {
  for (const item of items) {
    const isInstance = (member: Item["members"][number]): boolean =>
      !member.static && AS_EXPORT[items[member.id]!.kinds[0]!] !== undefined;
    const outer = new Set(item.members.filter((member) => !isInstance(member)).map(({ name }) => name));
    for (const member of item.members) {
      const [kind = "const"] = items[member.id]!.kinds;
      const isCallable = items[member.id]!.kinds.includes("method");
      member.kind = item.kinds[0] === "module" && AS_EXPORT[kind] ? (isCallable ? "function" : "const") : kind;
      if (item.kinds[0] !== "module" && isInstance(member) && outer.has(member.name)) member.prototype = true;
    }
  }
}

/** A package with no root export still gets a root, to list its subpaths under. */
function emptyIndex(job: IndexJob): IndexData {
  const root: Item = {
    name: "",
    kinds: ["module"],
    signatures: MODULE_SIGNATURES,
    docs: [],
    members: [],
    locations: [],
  };
  const modules: ModuleInfo[] = job.subpaths.includes("") ? [{ subpath: "", id: 0, origin: "own", missing: true }] : [];
  return { modules, packages: [], items: [root], placements: [], catalog: [], uses: new Map() };
}

/** Files in, items out. */
export function buildIndex(job: IndexJob, entries: EntryPoints): IndexData {
  const loaded = loadModules(job, entries);
  if (!loaded) return emptyIndex(job);
  const checker = loaded.program.getTypeChecker();
  const packages = new Packages(entries.files);
  const graph = new Graph(checker, new TypeText(checker, publicNames(loaded.modules)), packages, job.private);
  markHome(graph, loaded.modules, job);
  const deferred = defer(graph, loaded.modules, job);

  const moduleItems = loaded.modules.map((module) => moduleItem(graph, module));
  const { items } = graph;
  for (const [id, subject] of graph.pending()) items[id] = describeItem(graph, id, subject);
  const modules = loaded.modules.map(
    ({ subpath, origin, unresolved }, at): ModuleInfo => ({
      subpath,
      origin,
      unresolved,
      deferred,
      id: items.push(moduleItems[at]!) - 1,
    }),
  );
  completeMembers(items);

  const packageOf = (item: Item): number => item.locations[0]?.package ?? -1;
  const isNear = (item: Item): boolean => item.locations.length === 0 || graph.home.has(packageOf(item));
  const isBuiltIn = (item: Item): boolean => !isNear(item) && packages.list[packageOf(item)]?.name === "typescript";
  return { modules, packages: packages.list, items, uses: graph.uses, ...fileItems(items, modules, isNear, isBuiltIn) };
}
