import { deprecationOf } from "../model/describe.js";
import type { PackageInfo } from "../model/item.js";
import { quoteText } from "../model/mend.js";
import { uniqueBy } from "../util/collections.js";
import { inNodeModules } from "../util/files.js";
import type { IndexEntry } from "./scope.js";
import type { Session } from "./session.js";
import { lookUpExactly } from "./stages.js";

const MOST_NAMESAKES = 3;

/** What the error about a name that is gone can add. */
export interface Successors {
  lines: string[];
  /** The names that a text gives in its place, or else that are like it. */
  stated: string[];
  guesses: string[];
}

/** The installed packages whose texts may tell: the one that was asked, and those that declare what `owner` has. */
function packagesOf({ scope, item }: IndexEntry, members: IndexEntry[]): PackageInfo[] {
  const { name, version, target } = scope.owner;
  const locations = [item, ...members.map((member) => member.item)].flatMap(({ locations }) => locations.slice(0, 1));
  const declaring = locations.map((location) => scope.index.packages[location.package]!);
  const all = [...(target.dir ? [{ name, version, dir: target.dir }] : []), ...declaring];
  const isPublished = ({ name, dir }: PackageInfo): boolean =>
    inNodeModules(dir) && name !== "typescript" && !name.startsWith("@types/");
  return uniqueBy(all.filter(isPublished), ({ dir }) => dir);
}

/** A package may keep its former API under a subpath, where the same path still leads somewhere. */
async function namesakes(session: Session, { scope, subpath }: IndexEntry, path: string[]): Promise<string[]> {
  const { owner } = scope;
  if (subpath || owner.target.type !== "package" || owner.target.local || path.length < 2) return [];
  const offering = await session.offering(await session.otherModules(owner), path[0]!, { exact: true });
  const modules = offering.subpaths.length > 0 ? (await session.along(offering, path)).modules() : [];
  const found = modules.flatMap((module) => lookUpExactly(module, path)).slice(0, MOST_NAMESAKES);
  return found.map(({ path, item, member }) => {
    const advice = deprecationOf(item, member)?.replace(/\s+/g, " ");
    return `Another module has it, for its own types: ${path}${advice ? `, deprecated: "${advice}"` : ""}`;
  });
}

/** What took the place of `name`, which `owner` lacks. `present` are the names that it has. */
export async function successorsOf(
  session: Session,
  owner: IndexEntry,
  { name, path, present, members }: { name: string; path: string[]; present: string[]; members: IndexEntry[] },
): Promise<Successors> {
  // A comparison goes on to look for the name in the other version.
  if (session.options.diff !== undefined) return { lines: [], stated: [], guesses: [] };
  const gone = { name, present, owners: [owner.item.name, ...owner.names], packages: packagesOf(owner, members) };
  const { quotes, stated, guesses } = await session.store.value({ type: "replacement", ...gone }, owner.path);
  const elsewhere = stated.length > 0 ? [] : await namesakes(session, owner, path);
  return { lines: [...quotes.map(quoteText), ...elsewhere], stated, guesses };
}
