import type { Same, Tree } from "../model/path.js";
import { exactly, inAnyCase, PathFinder } from "../model/path.js";
import { firstDefined, groupBy, lowest } from "../util/collections.js";
import type { IndexEntry } from "./scope.js";

export type Stage = "exact" | "case" | "suffix" | "name";

/** One entry is found; several are ambiguous. */
export interface Match {
  stage: Stage;
  entries: IndexEntry[];
}

export function nonEmpty<T>(values: T[]): T[] | undefined {
  return values.length > 0 ? values : undefined;
}

/** Follows paths through what an index holds of the module that `start` is in. */
function finderAt({ scope, address }: IndexEntry, same: Same): PathFinder<IndexEntry> {
  const tree: Tree<IndexEntry> = {
    exports: (name) => scope.children(address[0], name),
    members: (owner) => owner.members(),
    parts: (owner) => owner.parts(),
    mentioned: (owner) => owner.mentioned(),
  };
  return new PathFinder(tree, same);
}

/** Follows `path` down from each of `starts`. */
export function walk(starts: IndexEntry[], path: string[], same: Same = exactly): IndexEntry[] {
  return starts.flatMap((start) => finderAt(start, same).from([start], path));
}

/** In a catalog, the items of any depth that are called `name` in any case. */
export function itemsCalled(module: IndexEntry, name: string): IndexEntry[] {
  const { scope } = module;
  const all = scope.index.named(name).flatMap(({ address }) => scope.at(address) ?? []);
  // In an index of several modules, an item's home may lie in another than the one that was asked for.
  return (
    nonEmpty(all.filter(({ address }) => address[0] === module.address[0])) ??
    all.filter((entry) => !entry.exported || entry.parent?.parent)
  );
}

/** Equal for entries that are one declaration with one signature, whichever index they come from. */
export function identityOf(entry: IndexEntry): string {
  const { locations, name, signatures } = entry.item;
  const [at] = locations;
  if (!at) return entry.path;
  const info = entry.scope.index.packages[at.package]!;
  return `${info.name}@${info.version}/${at.file}:${at.first} ${name} ${signatures[0]?.text}`;
}

/** A package's export comes before a file's, and the file that declares an item before one that passes it on. */
function fileRank({ scope, subpath, item }: IndexEntry): number {
  if (scope.owner.target.type !== "files") return 0;
  return item.locations[0]?.file === subpath ? 1 : 2;
}

/** One item under several paths is one answer, under its own name and the shortest of them. */
export function distinct(entries: IndexEntry[]): IndexEntry[] {
  if (entries.length < 2) return entries;
  return [...groupBy(entries, identityOf).values()].map((same) => {
    const declared = lowest(lowest(same, fileRank), ({ member }) => Number(member.inherited ?? false));
    const shallowest = lowest(declared, ({ address }) => address[1].length);
    return lowest(shallowest, ({ path }) => path.length)[0]!;
  });
}

function firstMatch(stages: [Stage, () => IndexEntry[]][]): Match | undefined {
  return firstDefined(stages, ([stage, find]) => {
    const entries = nonEmpty(find());
    return entries && { stage, entries: distinct(entries) };
  });
}

/** The first two stages: the path as it is written, and in any case. */
export function lookUp(module: IndexEntry, path: string[]): Match | undefined {
  if (path.length === 0) return { stage: "exact", entries: [module] };
  return firstMatch([
    ["exact", () => lookUpExactly(module, path)],
    ["case", () => finderAt(module, inAnyCase).fromModule(path)],
  ]);
}

/** The first stage alone. */
export function lookUpExactly(module: IndexEntry, path: string[]): IndexEntry[] {
  return finderAt(module, exactly).fromModule(path);
}

/** The first two stages, from the top-level exports of any of `modules`. */
export function lookUpExport(modules: IndexEntry[], path: string[]): Match | undefined {
  const from = (same: Same): IndexEntry[] =>
    modules.flatMap((module) => finderAt(module, same).fromChildren(path, true));
  return firstMatch([
    ["exact", () => from(exactly)],
    ["case", () => from(inAnyCase)],
  ]);
}

/** Joins the matches of several places. An exact one wins over all that are not. */
export function best(matches: (Match | undefined)[]): Match | undefined {
  const found = lowest(
    matches.filter((match) => match !== undefined),
    ({ stage }) => Number(stage !== "exact"),
  );
  return found[0] && { stage: found[0].stage, entries: distinct(found.flatMap(({ entries }) => entries)) };
}
