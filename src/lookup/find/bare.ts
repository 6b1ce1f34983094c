import { clip } from "../../model/describe.js";
import { messageOf } from "../../model/errors.js";
import type { Package } from "../../resolve/project/package.js";
import { DamagedFile } from "../../store/records.js";
import { lookUpInCatalog } from "../loose-stages.js";
import type { IndexEntry } from "../scope.js";
import type { Modules, Session } from "../session.js";
import { best, type Match } from "../stages.js";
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

async function findInCurrent(session: Session, path: string[]): Promise<Match | undefined> {
  const current = session.locator.current();
  if (!current) return undefined;
  const modules = await session.allModules(current);
  const inRoot =
    modules.owner === current ? await findExport(session, { owner: current, subpaths: [""] }, path) : undefined;
  return inRoot?.stage === "exact"
    ? inRoot
    : best([inRoot, await findExport(session, await session.otherModules(current), path)]);
}

/** The last two stages, in the current package alone: its members, and with -p what it does not export. */
async function findDeepInCurrent(session: Session, path: string[]): Promise<Match | undefined> {
  const current = session.locator.current();
  const offering = current && (await session.offering(await session.allModules(current), path[0]!, { deep: true }));
  if (!offering?.subpaths.length) return undefined;
  const modules = (await session.catalog(offering)).modules();
  return best(await Promise.all(modules.map((module) => lookUpInCatalog(session, module, path))));
}

function isOfLanguage({ stage, entries }: Match): boolean {
  const top = (entry: IndexEntry): IndexEntry => (entry.parent?.parent ? top(entry.parent) : entry);
  return stage === "exact" && entries.every((entry) => /lib\.es/.test(top(entry).item.locations[0]?.file ?? ""));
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

/** A symbol with no package named: in the current package, then in the direct dependencies and built-ins. */
export async function findBare(session: Session, path: string[]): Promise<Match | undefined> {
  const own = await findInCurrent(session, path);
  if (own?.stage === "exact") return own;
  const global = await findGlobal(session, path);
  // `Partial` and `Array.map` mean the language's, although libraries have those names too.
  if (global && isOfLanguage(global)) return global;
  if (own && global?.stage !== "exact") return own;

  const inModules =
    global?.stage === "exact" ? undefined : await findNodeExport(session, path, ({ subpath }) => subpath !== "");
  return (
    (await findInDependencies(session, path, async (owner) => ({ owner, subpaths: [""] }), [global, inModules])) ??
    (await findInDependencies(session, path, (owner) => session.otherModules(owner), [])) ??
    (await findDeepInCurrent(session, path)) ??
    findNodeExport(session, path, () => true)
  );
}
