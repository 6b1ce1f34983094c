import { Fingerprints } from "../../compiler/fingerprints.js";
import type { TsSymbol } from "../../compiler/native.js";
import type { LoadedProgram } from "../../compiler/program.js";
import type { Item, ModuleInfo } from "../../model/item.js";
import type { FileCatalogStep } from "../../model/job.js";
import { readStep, saveStep } from "../../store/steps.js";
import { groupBy, lowest } from "../../util/collections.js";
import { hashText } from "../../util/hash.js";
import type { Graph } from "../checker/graph.js";
import type { Locations } from "../locations.js";
import { ItemCrawler } from "./all-items.js";
import { fileItems } from "./catalog.js";
import { type Described, traitsOf, wholeModule } from "./fill.js";
import type { Module } from "./modules.js";
import type { Root } from "./roots.js";

// The catalog of a project's source is joined from one part for each file, so that an edit leaves most of them as they are.

interface Row {
  item: Item;
  isMember: boolean;
  isNear: boolean;
  isBuiltIn: boolean;
  text: string;
}

/** What one file exports. Ids and package numbers count within it, and the module's own item comes last. */
interface FileCatalog {
  fingerprint: string | undefined;
  rows: Row[];
  /** The files that hold its declarations, each with the number of its package. */
  files: [string, number][];
}

export interface Sources {
  loaded: LoadedProgram;
  graph: Graph;
  modules: Module[];
  roots: Root[];
  /** An empty graph on the same checker. */
  newGraph(): Graph;
}

/** `homes` has the module that declares and exports a symbol. Only that one lists the symbol's members. */
function describeFile(graph: Graph, module: Module, homes: Map<TsSymbol, Module>): Omit<FileCatalog, "fingerprint"> {
  const { item } = wholeModule(graph, module);
  const crawler = new ItemCrawler(
    graph,
    ({ subject }) =>
      !subject.member &&
      subject.symbols.length > 0 &&
      subject.symbols.every((symbol) => (homes.get(symbol) ?? module) !== module),
  );
  crawler.crawl([item], item.members, item.members);
  const { isNear, isBuiltIn, textOf } = traitsOf(graph, crawler);
  const rows = graph.drafts.map(({ id, item: described, subject }) => ({
    item: described,
    isMember: subject.member !== undefined,
    isNear: isNear(id),
    isBuiltIn: isBuiltIn(id),
    text: textOf(id),
  }));
  return {
    rows: [...rows, { item, isMember: false, isNear: true, isBuiltIn: false, text: "" }],
    files: [...graph.places.byFile].map(([file, place]) => [file, place.package]),
  };
}

function fileCatalogs({ loaded, graph: { job }, modules, roots, newGraph }: Sources): FileCatalog[] {
  const fileOf = new Map(roots.map(({ subpath, file }) => [subpath, file]));
  const listed = new Set(fileOf.values());
  const homes = new Map<TsSymbol, Module>();
  for (const module of modules) {
    const exported = module.exports().flatMap(({ symbols }) => symbols);
    for (const symbol of exported)
      if (symbol.declarations[0]?.path === module.symbol?.declarations[0]?.path && symbol !== module.symbol)
        homes.set(symbol, module);
  }
  const fingerprints = new Fingerprints(loaded, (file) => String(listed.has(file)));
  const asked = hashText(JSON.stringify({ ...job, subpaths: [] }));
  return modules.map((module) => {
    const file = fileOf.get(module.subpath)!;
    const step: FileCatalogStep = { type: "file", file, asked };
    const fingerprint = fingerprints.of(file);
    const known = fingerprint === undefined ? undefined : readStep<FileCatalog>(step);
    if (known && known.fingerprint === fingerprint) return known;
    const described = { fingerprint, ...describeFile(newGraph(), module, homes) };
    // The fingerprint stands in for stamps. It is taken from the texts that the compiler itself read.
    saveStep(step, new Map(), described);
    return JSON.parse(JSON.stringify(described)) as FileCatalog;
  });
}

function renumber(item: Item, newId: (id: number) => number): void {
  for (const link of [...item.members, ...(item.mentions ?? []), ...(item.supertypes ?? [])])
    if (link.id !== undefined) link.id = newId(link.id);
  if (item.typeId !== undefined) item.typeId = newId(item.typeId);
}

/** Lays the parts end to end. Returns the id of each one's module. */
function concatenate(parts: FileCatalog[], rows: Row[], places: Locations): number[] {
  return parts.map((part) => {
    const offset = rows.length;
    const packages = new Map(part.files.map(([file, number]) => [number, places.packageOf(file)]));
    for (const row of part.rows) {
      renumber(row.item, (id) => id + offset);
      for (const location of row.item.locations) location.package = packages.get(location.package)!;
      rows.push(row);
    }
    return rows.length - 1;
  });
}

/** Several files may come across one declaration. All then refer to the copy that was described most fully. */
function mergeCopies(rows: Row[]): void {
  const identityOf = (id: number): string | number => {
    const { item, isMember } = rows[id]!;
    const inner = isMember ? item.members.map(({ name }) => name) : [];
    return item.locations.length === 0
      ? id
      : JSON.stringify([item.locations[0], item.name, item.owner, item.signatures.map(({ text }) => text), inner]);
  };
  const sizeOf = ({ item }: Row): number =>
    item.members.length + (item.mentions?.length ?? 0) + Number(item.typeId !== undefined);
  const kept: number[] = [];
  for (const copies of groupBy(rows.keys(), identityOf).values()) {
    const [fullest] = lowest(copies, (id) => -sizeOf(rows[id]!));
    for (const id of copies) kept[id] = fullest!;
  }
  for (const { item } of rows) renumber(item, (id) => kept[id]!);
}

/** A catalog of source files, for which only those are described again that a change may have reached. */
export function catalogByFile(sources: Sources): Described {
  const { modules, graph } = sources;
  const rows: Row[] = [];
  const ids = concatenate(fileCatalogs(sources), rows, graph.places);
  mergeCopies(rows);
  const items = rows.map(({ item }) => item);
  const infos = modules.map(({ subpath, origin }, at): ModuleInfo => ({ subpath, origin, id: ids[at]! }));
  const filed = fileItems(items, infos, {
    isNear: (id) => rows[id]!.isNear,
    isBuiltIn: (id) => rows[id]!.isBuiltIn,
    textOf: (id) => rows[id]!.text,
  });
  return { modules: infos, packages: graph.places.packages, items, uses: new Map(), ends: [], ...filed };
}
