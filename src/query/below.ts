import type { IndexEntry } from "./scope.js";
import type { Session } from "./session.js";

/** The modules that a query on `module` covers: for a package's root, all of them, in one index. */
export async function modulesBelow(session: Session, module: IndexEntry): Promise<IndexEntry[]> {
  const { scope, subpath } = module;
  if (scope.owner.target.type !== "package")
    return scope.modules().filter((other) => !subpath || `${other.subpath}/`.startsWith(`${subpath}/`));
  const all = await session.allModules(scope.owner);
  const subpaths = subpath
    ? [subpath, ...all.subpaths.filter((other) => other.startsWith(`${subpath}/`))]
    : all.subpaths;
  return (await session.open({ owner: subpath ? scope.owner : all.owner, subpaths })).modules();
}

/** The same entry in an index of its whole package, where all that refers to it is known. */
export async function inWholePackage(session: Session, entry: IndexEntry): Promise<IndexEntry> {
  const { owner } = entry.scope;
  if (owner.target.type === "globals" || owner.target.type === "node") return entry;
  const whole = await session.open(
    await session.allModules({ ...owner, target: { ...owner.target, type: "package" } }),
  );
  const module = whole.module(entry.subpath);
  return (module && whole.at([module.address[0], entry.address[1]])) ?? entry;
}

/** Every item below `starts`. An item under several paths is listed under each, and entered once. */
export function descendants(starts: IndexEntry[]): IndexEntry[] {
  const found: IndexEntry[] = [];
  const entered = new Set<number>();
  const enter = (entry: IndexEntry): void => {
    const { home } = entry.item;
    const isHome = home?.[0] === entry.address[0] && home[1].join() === entry.address[1].join();
    const homeIsListed =
      home &&
      starts.some(({ address }) => address[0] === home[0] && address[1].every((name, at) => home[1][at] === name));
    const isStart = starts.includes(entry);
    const isNamedDefault =
      entry.name === "default" &&
      home?.[1].length === 1 &&
      home[1][0] === entry.member.alias &&
      !entry.parent?.members().some(({ name }) => name === entry.member.alias);
    if (entered.has(entry.member.id) || (homeIsListed && !isHome && !isStart && !isNamedDefault)) return;
    entered.add(entry.member.id);
    for (const member of isStart ? entry.members() : entry.declaredMembers()) {
      found.push(member);
      enter(member);
    }
  };
  for (const start of starts) {
    found.push(start);
    enter(start);
  }
  return found;
}
