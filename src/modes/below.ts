import { catalogWith, nodeSubpaths } from "../lookup/built-in-modules.js";
import { modulesInFolder } from "../lookup/find/file.js";
import type { Modules } from "../lookup/index-jobs.js";
import { reindexed } from "../lookup/loose-stages.js";
import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import { identityOf } from "../lookup/stages.js";
import type { Extent } from "../model/extent.js";
import { includes } from "../model/extent.js";
import type { Address } from "../model/item.js";
import type { Package } from "../project/package.js";
import { groupBy } from "../util/collections.js";

/** The modules that a query on `module` covers: for a package's root, all of them, in one index. */
export async function modulesBelow(session: Session, module: IndexEntry, extent: Extent): Promise<IndexEntry[]> {
  const { subpath } = module;
  const { owner } = module.scope;
  const isBelow = (other: string): boolean => !subpath || `${other}/`.startsWith(`${subpath}/`);
  if (owner.folder !== undefined) return (await session.index(await modulesInFolder(session, owner), extent)).modules();
  if (owner.target.type === "files" || owner.target.type === "ambient")
    return (await session.index({ owner, subpaths: [subpath] }, extent)).modules();
  if (owner.target.type === "package")
    return (await session.index(await session.modulesFrom(owner, subpath), extent)).modules();
  // No subpath stands for all modules of a built-in, or of TypeDoc's JSON.
  const subpaths = owner.target.type === "node" && subpath ? (await nodeSubpaths(session, owner)).filter(isBelow) : [];
  const scope = await (!includes(extent, "mentions")
    ? catalogWith(session, owner, subpaths)
    : session.index({ owner, subpaths }, extent));
  return scope.modules().filter((other) => isBelow(other.subpath));
}

/** `entry` in an index of all that is below it, or for a module, the modules that it covers. */
async function startsBelow(session: Session, entry: IndexEntry, extent: Extent): Promise<IndexEntry[]> {
  return entry.kind === "module" ? modulesBelow(session, entry, extent) : [await reindexed(session, entry, extent)];
}

/** The same entry in an index of its whole package, where all that refers to it is known. */
export async function inWholePackage(session: Session, entry: IndexEntry, extent: Extent): Promise<IndexEntry> {
  const { owner } = entry.scope;
  if (owner.target.type === "ambient") return reindexed(session, entry, extent);
  const hasOneIndex = ["globals", "node", "typedoc"].includes(owner.target.type);
  const modules = hasOneIndex
    ? { owner, subpaths: [] }
    : await session.allModules({ ...owner, target: { ...owner.target, type: "package" } });
  const whole = await session.index(modules, extent);
  const module = whole.module(entry.subpath);
  return (module && whole.at([module.address[0], entry.address[1]])) ?? reindexed(session, entry, extent);
}

function startsWith(address: Address, [module, path]: Address): boolean {
  return address[0] === module && path.every((name, at) => address[1][at] === name);
}

/** Whether this is the path that the item is filed under. A default export is filed under its declared name. */
function isAtHome({ address, item: { home }, scope }: IndexEntry): boolean {
  if (!home || home[1].length !== address[1].length) return false;
  if (startsWith(home, address)) return true;
  const [first = "", ...rest] = home[1];
  const isAlias = scope
    .children(home[0], first)
    .some(({ name, member }) => name === first && member.name === "default");
  return isAlias && startsWith(address, [home[0], ["default", ...rest]]);
}

/** What an `export =` value offers is listed with its module already. */
function withoutExports(members: IndexEntry[], { name, parent }: IndexEntry): IndexEntry[] {
  if (name !== "default" || !parent) return members;
  const exported = new Set(parent.members().map(({ member }) => `${member.name} ${member.id}`));
  return members.filter(({ member }) => !exported.has(`${member.name} ${member.id}`));
}

/** Every item below `starts`. An item under several paths is listed under each that `isListed` takes, and entered once. */
export function descendants(starts: IndexEntry[], isListed: (entry: IndexEntry) => boolean = () => true): IndexEntry[] {
  const found: IndexEntry[] = [];
  const entered = new Set<number>();
  const startsByModule = groupBy(starts, ({ address }) => address[0]);
  const enter = (entry: IndexEntry, members: IndexEntry[]): void => {
    entered.add(entry.member.id);
    for (const member of members.filter(isListed)) {
      found.push(member);
      const { home } = member.item;
      const isEnteredAtHome = home && startsByModule.get(home[0])?.some(({ address }) => startsWith(home, address));
      if (entered.has(member.member.id) || (isEnteredAtHome && !isAtHome(member))) continue;
      enter(member, withoutExports(member.declaredMembers(), member));
    }
  };
  for (const start of starts) {
    found.push(start);
    enter(start, start.members());
  }
  return found;
}

/** A file that passes on what another declares does not list it again. */
function isInOwnFile(entry: IndexEntry): boolean {
  const { parent, item, scope, subpath } = entry;
  if (parent?.kind !== "module" && parent?.kind !== "namespace") return true;
  // JavaScript modules each have their own copy of what they take from another, so only its place tells.
  const file = item.locations[0]?.file ?? subpath;
  const isAnothers = entry.kind !== "namespace" && file !== subpath && scope.module(file) !== undefined;
  return !isAnothers && (!item.home || isAtHome(entry));
}

async function modulesIn(session: Session, modules: Modules, extent: Extent): Promise<IndexEntry[]> {
  return (await session.index(modules, extent)).modules();
}

/** With -p, a library's exports are followed by all else that its source declares, each once and under its own file. */
async function itemsOfPackage(session: Session, owner: Package, extent: Extent): Promise<IndexEntry[]> {
  const all = await session.allModules(owner);
  const offered = await modulesIn(session, all, extent);
  if (!session.options.private) return descendants(offered);
  if (all.owner !== owner) return descendants(offered, isInOwnFile);
  const [inner] = await session.innerModules(owner);
  if (!inner) return descendants(offered);
  const exported = descendants(offered, (entry) => entry.exported);
  const listed = new Set(exported.map(identityOf));
  const isNew = (entry: IndexEntry): boolean => isInOwnFile(entry) && !listed.has(identityOf(entry));
  return [...exported, ...descendants(await modulesIn(session, inner, extent), isNew)];
}

/** What -r lists. The root of a workspace covers its members. */
export async function itemsBelow(session: Session, entry: IndexEntry, extent: Extent): Promise<IndexEntry[]> {
  const { owner } = entry.scope;
  const isPackageRoot = entry.kind === "module" && entry.subpath === "" && owner.target.type === "package";
  if (!isPackageRoot) {
    const starts = await startsBelow(session, entry, extent);
    return entry.kind === "module" && owner.folder !== undefined
      ? descendants(starts, isInOwnFile)
      : descendants(starts);
  }
  const owners = [owner, ...(await session.membersOf(owner))];
  return (await Promise.all(owners.map((each) => itemsOfPackage(session, each, extent)))).flat();
}
