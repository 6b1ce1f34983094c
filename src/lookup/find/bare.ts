import { clip } from "../../model/describe.js";
import { messageOf } from "../../model/errors.js";
import type { Package } from "../../project/package.js";
import { DamagedFile } from "../../store/records.js";
import type { Modules } from "../index-jobs.js";
import { lookUpInCatalog, topOf } from "../loose-stages.js";
import type { Session } from "../session.js";
import { best, type Match } from "../stages.js";
import { findExportIn } from "./across-modules.js";
import { findGlobal, findNodeExport } from "./built-in.js";
import { findExport } from "./in-package.js";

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
async function findOffered(session: Session, owners: Package[], path: string[]): Promise<Match | undefined> {
  const inOne = async (owner: Package): Promise<Match | undefined> => {
    const others = await session.otherModules(owner);
    const inRoot = others.owner === owner ? await findExport(session, { owner, subpaths: [""] }, path) : undefined;
    return inRoot?.stage === "exact" ? inRoot : best([inRoot, await findExport(session, others, path)]);
  };
  return best(await Promise.all(owners.map(inOne)));
}

async function findInner(session: Session, path: string[], exact: boolean): Promise<Match | undefined> {
  const inner = await Promise.all((await session.ownPackages()).map((owner) => session.innerModules(owner)));
  return findExportIn(session, inner.flat(), path, exact);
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

/** A symbol with no package named: in the project's own code, then in the direct dependencies and built-ins. */
export async function findBare(session: Session, path: string[]): Promise<Match | undefined> {
  const own = await findOffered(session, await session.ownPackages(), path);
  if (own?.stage === "exact") return own;
  const global = await findGlobal(session, path);
  // `Partial` and `Array.map` mean the language's, although libraries have those names too.
  if (global && isOfLanguage(global)) return global;
  const inner = await findInner(session, path, true);
  if (inner?.stage === "exact") return inner;
  if (own && global?.stage !== "exact") return own;

  const inModules =
    global?.stage === "exact" ? undefined : await findNodeExport(session, path, ({ subpath }) => subpath !== "");
  return (
    (await findInDependencies(session, path, async (owner) => ({ owner, subpaths: [""] }), [global, inModules])) ??
    (await findInDependencies(session, path, (owner) => session.otherModules(owner), [])) ??
    (await findInSiblings(session, path)) ??
    (await findInner(session, path, false)) ??
    (await findDeepInOwn(session, path)) ??
    findNodeExport(session, path, () => true)
  );
}
