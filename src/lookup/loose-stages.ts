import type { Extent } from "../model/extent.js";
import { inAnyCase } from "../model/path.js";
import type { Package } from "../project/package.js";
import { lowest } from "../util/collections.js";
import { catalogWith } from "./built-in-modules.js";
import { IndexEntry } from "./scope.js";
import type { Session } from "./session.js";
import { distinct, itemsCalled, type Match, nonEmpty, walk } from "./stages.js";

/** Each start of a suffix costs a question to the compiler. */
const MOST_STARTS = 24;

/** A module, in an index of what lies along `path` in it. */
export async function moduleAlong(
  session: Session,
  owner: Package,
  subpath: string,
  path: string[],
): Promise<IndexEntry | undefined> {
  return (await session.along({ owner, subpaths: [subpath] }, path)).module(subpath);
}

export function topOf(entry: IndexEntry): IndexEntry {
  return entry.parent?.parent ? topOf(entry.parent) : entry;
}

/** `entry` in an index that goes on along `rest` from it. A type that nothing exports is reached by its route. */
async function reach(
  session: Session,
  entry: IndexEntry,
  rest: string[],
  extent: Extent,
): Promise<IndexEntry | undefined> {
  const { subpath } = entry;
  const [first, ...below] = entry.address[1];
  const route = first === undefined ? undefined : topOf(entry).route;
  const path = [...(route ? [...route, ...below] : entry.address[1]), ...rest];
  const modules = { owner: entry.scope.owner, subpaths: [subpath] };
  const scope = await (extent === "path" ? session.along(modules, path) : session.index(modules, extent, path));
  const module = scope.module(subpath);
  if (!module || !route) return module && scope.at([module.address[0], entry.address[1]]);
  const type = scope.at([module.address[0], route]);
  return type && walk([new IndexEntry(scope, [module.address[0], [first!]], type.member, module, route)], below)[0];
}

/** The same entry in an index of all that is below it. */
export async function reindexed(session: Session, entry: IndexEntry, extent: Extent): Promise<IndexEntry> {
  return (await reach(session, entry, [], extent)) ?? entry;
}

/** An entry with all that its view shows. One from a catalog has only its line. */
export function inDetail(session: Session, entry: IndexEntry): Promise<IndexEntry> | IndexEntry {
  const { extent, path } = entry.scope;
  // An alias's defaults are looked up by its exact name.
  const isExact = path.every((name) => name === "prototype" || entry.address[1].includes(name) || topOf(entry).route);
  if (extent === "exports") return entry.viewed();
  return extent === "path" && isExact ? entry : reindexed(session, entry, "path");
}

async function follow(session: Session, starts: IndexEntry[], rest: string[]): Promise<IndexEntry[]> {
  if (rest.length === 0) return starts;
  const reached: IndexEntry[] = [];
  for (const start of distinct(starts).slice(0, MOST_STARTS))
    reached.push(...[(await reach(session, start, rest, "path")) ?? []].flat());
  return nonEmpty(walk(reached, rest)) ?? walk(reached, rest, inAnyCase);
}

/** The third and fourth stages: paths that end in `path`. With one name in it, that is the name stage. */
export async function lookUpInCatalog(
  session: Session,
  module: IndexEntry,
  path: string[],
): Promise<Match | undefined> {
  const [first, ...rest] = path;
  const starts = itemsCalled(module, first!);
  const exact = starts.filter(({ name }) => name === first);
  const found =
    nonEmpty(await follow(session, exact, rest)) ??
    (await follow(
      session,
      starts.filter((start) => !exact.includes(start)),
      rest,
    ));
  const entries = nonEmpty(distinct(lowest(found, (entry) => Number(!entry.exported))));
  return entries && { stage: rest.length > 0 ? "suffix" : "name", entries };
}

/** The module in a catalog of its items. */
export async function inCatalog(
  session: Session,
  { scope: { owner }, subpath }: IndexEntry,
): Promise<IndexEntry | undefined> {
  return (await catalogWith(session, owner, [subpath])).module(subpath);
}

/** What the path finds that no export does exactly. `inOtherCase` is what it finds among the exports in another case. */
export async function lookUpLoosely(
  session: Session,
  module: IndexEntry,
  path: string[],
  inOtherCase: Match | undefined,
): Promise<Match | undefined> {
  const [first, ...rest] = path;
  if (inOtherCase?.entries.some((entry) => topOf(entry).name === first)) return inOtherCase;
  const whole = await inCatalog(session, module);
  if (!whole) return inOtherCase;
  const unexported = whole.scope
    .children(whole.address[0], first!)
    .filter((child) => !child.exported && child.name === first);
  const entries = nonEmpty(await follow(session, unexported, rest));
  if (entries) return { stage: "exact", entries };
  return inOtherCase ?? lookUpInCatalog(session, whole, path);
}
