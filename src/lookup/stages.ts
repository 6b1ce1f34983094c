import { firstDefined, groupBy, lowest } from "../util/collections.js";
import type { IndexEntry } from "./scope.js";

type Same = (a: string, b: string) => boolean;

export type Stage = "exact" | "case" | "suffix" | "name";

/** One entry is found; several are ambiguous. */
export interface Match {
  stage: Stage;
  entries: IndexEntry[];
}

const exactly: Same = (a, b) => a === b;
export const inAnyCase: Same = (a, b) => a.toLowerCase() === b.toLowerCase();

export function some<T>(values: T[]): T[] | undefined {
  return values.length > 0 ? values : undefined;
}

/** A type that a signature names is found at its export where it has one. */
function mentionedAs(entry: IndexEntry, name: string): IndexEntry[] {
  const exported = entry.scope
    .children(entry.address[0], name)
    .filter((child) => child.name === name && child.exported);
  return entry
    .mentioned()
    .filter((type) => type.name === name)
    .map((type) => exported.find(({ member }) => member.id === type.member.id) ?? type);
}

/** `z.string().min` goes on in what the call returns, and `Button.variant` in the props. */
function throughParts(entry: IndexEntry, name: string, same: Same): IndexEntry[] | undefined {
  return firstDefined(entry.parts(), (part) => some(step(part, name, false, same)));
}

function step(entry: IndexEntry, name: string, onPrototype: boolean, same: Same): IndexEntry[] {
  const members = entry.members().filter(({ member }) => (onPrototype ? !member.static : !member.prototype));
  return (
    some(members.filter((member) => same(member.name, name))) ??
    // These only by their exact names: `useQuery.options` does not ask for a type called `Options`.
    some(entry.parts().filter((part) => part.name === name)) ??
    some(mentionedAs(entry, name)) ??
    throughParts(entry, name, same) ??
    []
  );
}

/** Follows `path` down from each of `starts`. */
export function walk(starts: IndexEntry[], path: string[], same: Same = exactly): IndexEntry[] {
  let entries = starts;
  for (const [at, name] of path.entries()) {
    if (name === "prototype") continue;
    entries = entries.flatMap((entry) => step(entry, name, path[at - 1] === "prototype", same));
  }
  return entries;
}

function fromChildren(module: IndexEntry, [first, ...rest]: string[], exported: boolean, same: Same): IndexEntry[] {
  const starts = module.scope.children(module.address[0], first!);
  return walk(
    starts.filter((child) => child.exported === exported && same(child.name, first!)),
    rest,
    same,
  );
}

/** `axios.get` and `koa.use` are members of what the module exports by default. */
function throughDefault(module: IndexEntry, path: string[], same: Same): IndexEntry[] {
  const [value] = fromChildren(module, ["default"], true, exactly);
  if (!value) return [];
  const owner =
    (value.kind === "class" && value.member.alias && fromChildren(module, [value.member.alias], true, exactly)[0]) ||
    value;
  const members = step(owner, path[0]!, false, same).filter(({ member }) => member.form !== "none");
  return walk(members, path.slice(1), same);
}

function byPath(module: IndexEntry, path: string[], same: Same): IndexEntry[] {
  return (
    some(fromChildren(module, path, true, same)) ??
    some(throughDefault(module, path, same)) ??
    fromChildren(module, path, false, same)
  );
}

/** In a catalog, the items of any depth that are called `name` in any case. */
export function itemsCalled(module: IndexEntry, name: string): IndexEntry[] {
  const { scope } = module;
  const all = scope.index.named(name).flatMap(({ address }) => scope.at(address) ?? []);
  // In an index of several modules, an item's home may lie in another than the one that was asked for.
  return (
    some(all.filter(({ address }) => address[0] === module.address[0])) ??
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
    const entries = some(find());
    return entries && { stage, entries: distinct(entries) };
  });
}

/** The first two stages: the path as it is written, and in any case. */
export function lookUp(module: IndexEntry, path: string[]): Match | undefined {
  if (path.length === 0) return { stage: "exact", entries: [module] };
  return firstMatch([
    ["exact", () => byPath(module, path, exactly)],
    ["case", () => byPath(module, path, inAnyCase)],
  ]);
}

/** The first stage alone. */
export function lookUpExactly(module: IndexEntry, path: string[]): IndexEntry[] {
  return byPath(module, path, exactly);
}

/** The first two stages, from the top-level exports of any of `modules`. */
export function lookUpExport(modules: IndexEntry[], path: string[]): Match | undefined {
  const from = (same: Same): IndexEntry[] => modules.flatMap((module) => fromChildren(module, path, true, same));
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
