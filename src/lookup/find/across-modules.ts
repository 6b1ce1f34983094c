import { isNotFound, notFound, type TsgroxError } from "../../model/errors.js";
import type { Package } from "../../project/package.js";
import type { Modules } from "../index-jobs.js";
import { moduleAlong } from "../loose-stages.js";
import { MissingItem } from "../missing-item.js";
import type { Session } from "../session.js";
import { best, lookUpExactly, lookUpExport, type Match } from "../stages.js";
import type { ModuleReading } from "../syntax.js";
import { findExport, findInPackage } from "./in-package.js";

const MOST_SUGGESTIONS = 5;

/** A top-level export of any of several packages' modules, with `exact` in that very case. */
export async function findExportIn(
  session: Session,
  groups: Modules[],
  path: string[],
  exact = false,
): Promise<Match | undefined> {
  return best(await Promise.all(groups.map((modules) => findExport(session, modules, path, exact))));
}

/** The item that `path` names once its first names, which may be those of a wrong module, are left out. */
async function findElsewhere(session: Session, groups: Modules[], path: string[]): Promise<Match | undefined> {
  for (let from = 0; from < path.length; from++) {
    const match = await findExportIn(session, groups, path.slice(from), true);
    if (match) return match;
    // A name that some module exports is an item that lacks a member, and no wrong module.
    if (await findExportIn(session, groups, [path[from]!], true)) return undefined;
  }
  return undefined;
}

function isExport({ module, path }: MissingItem): boolean {
  return lookUpExport([module], path.slice(0, 1))?.stage === "exact";
}

function suggesting(miss: TsgroxError, { entries }: Match, path: string[]): TsgroxError {
  const earlier = miss.remedy ?? "";
  const paths = entries.slice(0, MOST_SUGGESTIONS).map(({ path }) => path);
  // The same names in another module are another type, which the one that was asked about is not.
  if (miss instanceof MissingItem && isExport(miss) && entries.every(({ names }) => names.join() === path.join())) {
    const remedy = `Only its namesake in another module has it: ${paths.join(", ")}\n${earlier}`;
    return new MissingItem(miss.module, miss.path, miss.message, remedy);
  }
  if (paths.every((each) => earlier.includes(each))) return miss;
  const [line = "", near] = /^Did you mean: (.*)\n/.exec(earlier) ?? [];
  const all = new Set([...paths, ...(near?.split(", ") ?? [])]);
  const remedy = `Did you mean: ${[...all].slice(0, MOST_SUGGESTIONS).join(", ")}\n${earlier.slice(line.length)}`;
  if (miss instanceof MissingItem) return new MissingItem(miss.module, miss.path, miss.message, remedy);
  return notFound(miss.message, remedy);
}

export async function withModuleThatHasIt(
  session: Session,
  miss: TsgroxError,
  groups: Modules[],
  path: string[],
): Promise<TsgroxError> {
  const elsewhere = isNotFound(miss) ? await findElsewhere(session, groups, path) : undefined;
  return elsewhere ? suggesting(miss, elsewhere, path) : miss;
}

/** Where `finding` fails, its error names the module among `groups` that does have the item. */
export async function withSuggestions(
  session: Session,
  finding: Promise<Match>,
  groups: () => Promise<Modules[]>,
  path: string[],
): Promise<Match> {
  try {
    return await finding;
  } catch (error) {
    // To --diff, an item that this version lacks is no mistake.
    if (!isNotFound(error) || path.length === 0 || session.options.diff !== undefined) throw error;
    throw await withModuleThatHasIt(session, error, await groups(), path);
  }
}

/** Reads `hono::jsx::dom::render` as `hono/jsx/dom.render`, where the module that it starts at has no such path. */
async function throughSubpaths(
  session: Session,
  owner: Package,
  { subpath, path }: ModuleReading,
): Promise<ModuleReading[]> {
  if (path.length === 0) return [];
  const module = await moduleAlong(session, owner, subpath, path);
  if (module && lookUpExactly(module, path).length > 0) return [];
  const others = await session.otherModules(owner);
  if (others.owner !== owner) return [];
  const deeper = path.map((_name, at) => ({
    subpath: [subpath, ...path.slice(0, at + 1)].filter(Boolean).join("/"),
    path: path.slice(at + 1),
  }));
  const offered = deeper.filter((reading) => others.subpaths.includes(reading.subpath));
  // `hono::cors` is the function in hono/cors, as `hono.cors` is.
  const isExport = offered.length > 0 && path.length === 1 && (await findExport(session, others, path, true));
  return isExport ? [] : offered.reverse();
}

/** With -p, a name that a library does not export is looked for in its inner modules. */
async function findInner(
  session: Session,
  owner: Package,
  { subpath, path }: ModuleReading,
): Promise<Match | undefined> {
  if (!session.options.private || subpath || path.length === 0) return undefined;
  return findExportIn(session, await session.innerModules(owner), path);
}

/** Looks in a package. `settled` says that the query has `::`, which may stand for the slash of a subpath. */
export async function findAcrossModules(
  session: Session,
  owner: Package,
  readings: ModuleReading[],
  settled: boolean,
): Promise<Match> {
  const first = readings[0]!;
  const deeper = settled ? await throughSubpaths(session, owner, first) : [];
  const finding = findInPackage(session, owner, deeper.length > 0 ? deeper : readings).catch(async (error: unknown) => {
    const inner = isNotFound(error) ? await findInner(session, owner, first) : undefined;
    return inner ?? Promise.reject(error);
  });
  // The root and the other modules are kept apart, since other lookups have scanned them so.
  const groups = async (): Promise<Modules[]> => [
    { owner, subpaths: [""] },
    await session.otherModules(owner),
    ...(await session.innerModules(owner)),
  ];
  return withSuggestions(session, finding, groups, first.path);
}
