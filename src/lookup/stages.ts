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
const inAnyCase: Same = (a, b) => a.toLowerCase() === b.toLowerCase();

function some<T>(values: T[]): T[] | undefined {
  return values.length > 0 ? values : undefined;
}

function step(entry: IndexEntry, name: string, onPrototype: boolean, same: Same): IndexEntry[] {
  const named = (children: IndexEntry[]): IndexEntry[] | undefined =>
    some(children.filter((child) => same(child.name, name)));
  const members = named(entry.members().filter(({ member }) => (onPrototype ? !member.static : !member.prototype)));
  if (members) return members;
  // `z.string().min` goes on in what the call returns.
  const { returnId } = entry.item;
  const returned = returnId === undefined ? undefined : named(entry.scope.homeOf(returnId)?.members() ?? []);
  // Only by its exact name: `useQuery.options` does not ask for a type called `Options`.
  const mentioned = entry.mentioned().filter((type) => type.name === name);
  return (
    some(mentioned.map((type) => (type.item.home?.[1].length === 1 && entry.scope.at(type.item.home)) || type)) ??
    returned ??
    []
  );
}

/** Follows `path` down from each of `starts`. */
function walk(starts: IndexEntry[], path: string[], same: Same = exactly): IndexEntry[] {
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
  return walk(
    owner.members().filter(({ name, member }) => same(name, path[0]!) && !member.prototype),
    path.slice(1),
    same,
  );
}

function byPath(module: IndexEntry, path: string[], same: Same): IndexEntry[] {
  return (
    some(fromChildren(module, path, true, same)) ??
    some(throughDefault(module, path, same)) ??
    fromChildren(module, path, false, same)
  );
}

/** Paths that end in `path`. With one name in it, this is the name stage. */
function bySuffix(module: IndexEntry, [first, ...rest]: string[]): IndexEntry[] {
  const { scope } = module;
  const all = scope.index.named(first!).flatMap(({ address }) => scope.at(address) ?? []);
  // In an index of several modules, an item's home may lie in another than the one that was asked for.
  const starts =
    some(all.filter(({ address }) => address[0] === module.address[0])) ??
    all.filter((entry) => !entry.exported || entry.parent?.parent);
  const found =
    some(
      walk(
        starts.filter(({ name }) => name === first),
        rest,
      ),
    ) ?? walk(starts, rest, inAnyCase);
  return lowest(found, (entry) => Number(!entry.exported));
}

/** One item under several paths is one answer, under its own name and the shortest of them. */
export function distinct(entries: IndexEntry[]): IndexEntry[] {
  const identity = (entry: IndexEntry): string => {
    const { locations, name } = entry.item;
    const [at] = locations;
    const info = at && entry.scope.index.packages[at.package]!;
    return at
      ? `${info?.name}@${info?.version}/${at.file}:${at.first} ${name} ${entry.item.signatures[0]?.text}`
      : entry.path;
  };
  const cost = (entry: IndexEntry): number =>
    Number(entry.member.inherited ?? 0) * 1e6 + entry.address[1].length * 1e4 + entry.path.length;
  if (entries.length < 2) return entries;
  return [...groupBy(entries, identity).values()].map((same) => lowest(same, cost)[0]!);
}

function firstMatch(stages: [Stage, () => IndexEntry[]][]): Match | undefined {
  return firstDefined(stages, ([stage, find]) => {
    const entries = some(find());
    return entries && { stage, entries: distinct(entries) };
  });
}

/** The first of four stages to match. The fifth, not found, is the caller's to report. */
export function lookUp(module: IndexEntry, path: string[]): Match | undefined {
  if (path.length === 0) return { stage: "exact", entries: [module] };
  return firstMatch([
    ["exact", () => byPath(module, path, exactly)],
    ["case", () => byPath(module, path, inAnyCase)],
    [path.length > 1 ? "suffix" : "name", () => bySuffix(module, path)],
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
