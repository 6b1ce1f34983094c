import type { PackageInfo } from "../model/item.js";
import type { Replacement } from "../model/mend.js";
import { uniqueBy } from "../util/collections.js";
import { inNodeModules } from "../util/files.js";
import type { IndexEntry } from "./scope.js";
import type { Session } from "./session.js";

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

/** What took the place of `name`, which `owner` lacks. `present` are the names that it has, and `members` their entries. */
export async function successorsOf(
  session: Session,
  owner: IndexEntry,
  name: string,
  present: string[],
  members: IndexEntry[] = [],
): Promise<Replacement> {
  // A comparison goes on to look for the name in the other version.
  if (session.options.diff !== undefined) return { quotes: [], stated: [], guesses: [] };
  const gone = { name, present, owners: [owner.item.name, ...owner.names], packages: packagesOf(owner, members) };
  return session.store.value({ type: "replacement", ...gone }, owner.path);
}
