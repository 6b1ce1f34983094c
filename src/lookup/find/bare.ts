import { clip } from "../../model/describe.js";
import { messageOf } from "../../model/errors.js";
import type { Package } from "../../project/package.js";
import { DamagedFile } from "../../store/records.js";
import type { Modules } from "../index-jobs.js";
import { lookUpInCatalog, topOf } from "../loose-stages.js";
import type { Session } from "../session.js";
import { best, type Match } from "../stages.js";
import { findExportIn } from "./across-modules.js";
import { findAmbientExport } from "./ambient.js";
import { findGlobal, findNodeExport } from "./built-in.js";
import { findExport, inWholeProgram } from "./in-package.js";

const SLOW_MS = 1000;

/** Runs `work` for each installed direct dependency. One that cannot be read is named, and the rest go on. */
export async function overDependencies<T>(session: Session, work: (owner: Package) => Promise<T>): Promise<T[]> {
  const absent: string[] = [];
  const results = session.locator.directNames().map(async (name) => {
    try {
      const owner = await session.locator.installedDirect(name);
      if (!owner) absent.push(name);
      return owner ? [await work(owner)] : [];
    } catch (error) {
      if (error instanceof DamagedFile) throw error;
      session.reporter.note(`passing over ${name}: ${messageOf(error)}`);
      return [];
    }
  });
  // Scanning one dependency takes a moment, and so is not announced, but dozens add up.
  let end: ((succeeded: boolean) => void) | undefined;
  const slow = setTimeout(() => {
    end = session.reporter.begin(`going through ${results.length} dependencies`, Date.now() - SLOW_MS);
  }, SLOW_MS);
  const found = (
    await Promise.all(results)
      .finally(() => clearTimeout(slow))
      .finally(() => end?.(true))
  ).flat();
  if (absent.length > 0)
    session.reporter.note(`passing over dependencies that are not installed: ${clip(absent.sort().join(", "), 200)}`);
  return found;
}

/** What `owners` offer to those who import them: their roots' exports, else those of their other modules. */
async function findOffered(
  session: Session,
  owners: Package[],
  path: string[],
  exact = false,
): Promise<Match | undefined> {
  const inOne = async (owner: Package): Promise<Match | undefined> => {
    const others = await session.otherModules(owner);
    const inRoot =
      others.owner === owner ? await findExport(session, { owner, subpaths: [""] }, path, exact) : undefined;
    return inRoot?.stage === "exact" ? inRoot : best([inRoot, await findExport(session, others, path, exact)]);
  };
  return best(await Promise.all(owners.map(inOne)));
}

async function findInner(session: Session, path: string[], exact: boolean): Promise<Match | undefined> {
  const inner = await Promise.all((await session.ownPackages()).map((owner) => session.innerModules(owner)));
  return findExportIn(session, inner.flat(), path, exact);
}

async function findOwnExport(session: Session, name: string): Promise<Match | undefined> {
  return best([
    await findOffered(session, await session.ownPackages(), [name]),
    await findInner(session, [name], true),
  ]);
}

/** A dependency's name may be that of an export of the project too, as `orm` or `stripe` often is. */
export async function noteOwnNamesake(session: Session, name: string): Promise<void> {
  const own = await findOwnExport(session, name);
  const paths = own?.stage === "exact" ? own.entries.map(({ path }) => path) : [];
  if (paths.length > 0) session.reporter.note(`this is the package ${name}; the project's own is ${paths.join(", ")}`);
}

/** From inside a member, the other members of its workspace. */
async function findInSiblings(session: Session, path: string[]): Promise<Match | undefined> {
  const own = (await session.ownPackages()).map(({ target }) => target.dir);
  const siblings = (await session.locator.members()).filter(({ target }) => !own.includes(target.dir));
  return findOffered(session, siblings, path);
}

/** The last two stages, in the project's own code alone: its members, and with -p what it does not export. */
async function findDeepInOwn(session: Session, path: string[]): Promise<Match | undefined> {
  const inGroup = async (group: Modules): Promise<Match | undefined> => {
    const offering = await session.offering(group, path[0]!, { deep: true });
    if (offering.subpaths.length === 0) return undefined;
    const modules = (await session.catalog(offering)).modules();
    return best(await Promise.all(modules.map((module) => lookUpInCatalog(session, module, path))));
  };
  return best(await Promise.all((await session.ownModules()).map(inGroup)));
}

function isOfLanguage({ stage, entries }: Match): boolean {
  return stage === "exact" && entries.every((entry) => /lib\.es/.test(topOf(entry).item.locations[0]?.file ?? ""));
}

/** Indexing is costly, so names that differ in case are followed up only when none matches as it is. */
async function findInDependencies(
  session: Session,
  path: string[],
  modulesOf: (owner: Package) => Promise<Modules>,
  rivals: (Match | undefined)[],
): Promise<Match | undefined> {
  const look = async (exact: boolean): Promise<Match | undefined> =>
    best([
      ...(await overDependencies(session, async (owner) => findExport(session, await modulesOf(owner), path, exact))),
      ...rivals,
    ]);
  const found = await look(true);
  return found?.stage === "exact" ? found : look(false);
}

/** The project's own export is what the query means, so no other package is asked for a member that it lacks. */
async function missInOwn(session: Session, path: string[]): Promise<undefined> {
  if (path.length < 2) return undefined;
  const own = await findOwnExport(session, path[0]!);
  if (own?.stage !== "exact" || own.entries.length > 1) return undefined;
  throw await (await import("../not-found.js")).explainMiss(session, own.entries[0]!.parent!, path);
}

/** A member that some file of the project's program adds to a global, or to a dependency's export. */
async function findAdded(session: Session, path: string[]): Promise<Match | undefined> {
  if (path.length < 2 || !session.facts.hasProgram) return undefined;
  const start = path.slice(0, 1);
  const inRoots = await overDependencies(session, (owner) =>
    findExport(session, { owner, subpaths: [""] }, start, true),
  );
  const owners = best([await findGlobal(session, start), ...inRoots])?.entries ?? [];
  return best(await Promise.all(owners.map(({ parent }) => inWholeProgram({ session, module: parent!, path }))));
}

/** A dependency's subpaths, unless its root has the first name: `ZodError.errors` is not that of zod/v3. */
async function subpathsFor(session: Session, owner: Package, path: string[]): Promise<Modules> {
  const inRoot = path.length > 1 && (await findExport(session, { owner, subpaths: [""] }, path.slice(0, 1), true));
  return inRoot ? { owner, subpaths: [] } : session.otherModules(owner);
}

/** A symbol with no package named: in the project's own code, then in the direct dependencies and built-ins. */
export async function findBare(session: Session, path: string[]): Promise<Match | undefined> {
  const owners = await session.ownPackages();
  const exported = await findOffered(session, owners, path, true);
  if (exported?.stage === "exact") return exported;
  const global = await findGlobal(session, path);
  // `Partial` and `Array.map` mean the language's, although libraries have those names too.
  if (global && isOfLanguage(global)) return global;
  const inner = await findInner(session, path, true);
  if (inner?.stage === "exact") return inner;
  const own = global?.stage === "exact" ? undefined : await findOffered(session, owners, path);
  if (own) return (await findAmbientExport(session, path)) ?? own;
  const inModules =
    global?.stage === "exact" ? undefined : await findNodeExport(session, path, ({ subpath }) => subpath !== "");
  const inRoots = await findInDependencies(session, path, async (owner) => ({ owner, subpaths: [""] }), [
    global,
    inModules,
  ]);
  if (inRoots?.stage === "exact") return inRoots;
  const furtherPlaces = [
    // SvelteKit's `page` is that of $app/state, and not the type `Page`.
    async () => inRoots && ((await findAmbientExport(session, path)) ?? inRoots),
    () => missInOwn(session, path),
    () => findInDependencies(session, path, (owner) => subpathsFor(session, owner, path), []),
    () => findAmbientExport(session, path),
    () => findAdded(session, path),
    () => findInSiblings(session, path),
    () => findInner(session, path, false),
    () => findDeepInOwn(session, path),
    () => findNodeExport(session, path, () => true),
  ];
  for (const look of furtherPlaces) {
    const match = await look();
    if (match) return match;
  }
  return undefined;
}
