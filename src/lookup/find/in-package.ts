import { command } from "../../model/command.js";
import { clip } from "../../model/describe.js";
import { failure, notFound, type TsgroxError } from "../../model/errors.js";
import type { Package } from "../../project/package.js";
import type { Modules } from "../index-jobs.js";
import { lookUpLoosely, moduleAlong } from "../loose-stages.js";
import { type IndexEntry, modulePath } from "../scope.js";
import type { Session } from "../session.js";
import { distinct, identityOf, lookUp, lookUpExactly, lookUpExport, type Match } from "../stages.js";
import type { ModuleReading } from "../syntax.js";

/** Looks for a top-level export in those of `modules` whose syntax offers the name, with `exact` in that very case. */
export async function findExport(
  session: Session,
  modules: Modules,
  path: string[],
  exact = false,
): Promise<Match | undefined> {
  const offering = await session.offering(modules, path[0]!, { deep: session.options.private, exact });
  if (offering.subpaths.length === 0) return undefined;
  const found = (await session.along(offering, path)).modules();
  return lookUpExport(
    found.filter(({ subpath }) => offering.subpaths.includes(subpath)),
    path,
  );
}

function isEmpty(module: IndexEntry): boolean {
  return module.item.members.length === 0;
}

function whyEmpty({ info, scope }: IndexEntry): string {
  if (info.missing && scope.owner.target.local) return "it has no entry point and no source files";
  if (info.missing) return "its package.json leads to no JavaScript or types";
  if (info.origin !== "javascript") return "it exports nothing";
  return "it has no types, and its JavaScript has no exports that can be read without running it";
}

function wayOutOfEmpty({ info, scope }: IndexEntry): string {
  if (scope.owner.target.local) return "name a dependency, or add -p for what is not exported";
  return info.origin === "javascript" ? "install its @types package" : "query a file in it as a subpath";
}

export function nothingToShow(module: IndexEntry): TsgroxError {
  return failure(
    `nothing to show for ${module.path}: ${whyEmpty(module)}`,
    `Try ${command(module.scope.owner.prefix, "--readme")}, or ${wayOutOfEmpty(module)}.`,
  );
}

async function missingSubpath(session: Session, owner: Package, subpath: string): Promise<TsgroxError> {
  const { didYouMean, nearest } = await import("../suggest.js");
  const near = nearest(subpath, (await session.layout(owner)).subpaths, (name) => name).map((name) =>
    modulePath(owner, name),
  );
  const cause = `${`${owner.name} ${owner.version}`.trim()} does not export a module ${modulePath(owner, subpath)}`;
  return notFound(cause, `${didYouMean(near)}List its subpaths with: ${command(owner.prefix, "-k", "module")}`);
}

/** A search of an installed module needs only its catalog, so the module is taken from there and not described. */
async function moduleFor(
  session: Session,
  owner: Package,
  { subpath, path }: ModuleReading,
): Promise<IndexEntry | undefined> {
  const isSearched = session.options.search !== undefined && path.length === 0;
  if (!isSearched || owner.target.type !== "package" || owner.target.local)
    return moduleAlong(session, owner, subpath, path);
  return (await session.catalog(await session.modulesFrom(owner, subpath))).module(subpath);
}

/** The first reading whose module has the path, else the first whose module exists. */
async function openModule(
  session: Session,
  owner: Package,
  readings: ModuleReading[],
): Promise<[IndexEntry, string[]]> {
  // People leave out the extension that an exports pattern asks for.
  const lenient = readings.flatMap(({ subpath, path }) => (subpath ? [{ subpath: `${subpath}.js`, path }] : []));
  for (const group of [readings, lenient]) {
    let first: [IndexEntry, string[]] | undefined;
    for (const { subpath, path } of group) {
      const module = await moduleFor(session, owner, { subpath, path });
      if (module && (group.length === 1 || path.length === 0 || lookUpExactly(module, path).length > 0))
        return [module, path];
      first ??= module && [module, path];
    }
    if (first) return first;
  }
  throw await missingSubpath(session, owner, readings[0]!.subpath);
}

/** A path, and the module that it is looked for in, from an index along that path. */
interface Search {
  session: Session;
  module: IndexEntry;
  path: string[];
}

function onlyExact(match: Match | undefined): Match | undefined {
  return match?.stage === "exact" ? match : undefined;
}

async function asWritten(search: Search): Promise<Match | undefined> {
  return onlyExact(lookUp(search.module, search.path)) ?? onlyExact(await throughBuiltIn(search));
}

/** Where a path leaves the package through a built-in type, as `options.signal.aborted` does. */
async function throughBuiltIn({ session, module, path }: Search): Promise<Match | undefined> {
  for (let length = path.length - 1; length > 0; length--) {
    const [entry] = lookUp(module, path.slice(0, length))?.entries ?? [];
    const result = entry?.parts().find(({ name }) => name === "returns");
    const type = entry?.item.globalType ?? result?.item.globalType;
    if (!type) continue;
    const rest = [type, "prototype", ...path.slice(length)];
    return lookUpExport((await session.along({ ...session.builtIn("globals"), subpaths: [""] }, rest)).modules(), rest);
  }
  return undefined;
}

/** A default export also goes by the name that its import line gives it, as in `express.express.json`. */
async function byImportName({ session, module, path: [first, ...rest] }: Search): Promise<Match | undefined> {
  if (!lookUpExactly(module, ["default"]).some(({ member }) => member.alias === first)) return undefined;
  const path = ["default", ...rest];
  return lookUp((await moduleAlong(session, module.scope.owner, module.subpath, path))!, path);
}

/** A type that a subpath only mentions is found at the package's root, where that exports it. */
async function atRoot({ session, module, path }: Search, loose: Match | undefined): Promise<Match | undefined> {
  const [entry, other] = loose?.entries ?? [];
  const { owner } = module.scope;
  if (!entry || other || entry.exported || owner.target.type !== "package") return undefined;
  const match = await findExport(session, { owner, subpaths: [""] }, path, true);
  return match?.entries.some((each) => identityOf(each) === identityOf(entry)) ? match : undefined;
}

/** In any case, as a suffix, or by the last name. An export of a subpath is a better answer than any of these. */
async function loosely({ session, module, path }: Search): Promise<Match | undefined> {
  const loose = await lookUpLoosely(session, module, path, lookUp(module, path));
  const start = lookUpExport([module], path.slice(0, 1));
  if (module.subpath) return (await atRoot({ session, module, path }, loose)) ?? loose;
  // What the root's own export lacks, its namesake in zod/v3 must not answer for.
  if (start?.stage === "exact" || (loose && start)) return loose;
  const elsewhere = await findExport(session, await session.otherModules(module.scope.owner), path);
  if (!elsewhere || !loose) return elsewhere ?? loose;
  if (elsewhere.stage !== "exact" || loose.stage === "case") return loose;
  const isNested = (entry: IndexEntry): boolean => entry.exported && entry.parent?.kind === "namespace";
  const nested = loose.stage === "exact" ? [] : loose.entries.filter(isNested);
  return { ...elsewhere, entries: distinct([...nested, ...elsewhere.entries]) };
}

/** A package is read with the plugins that a scan finds. The project's whole program may have more. */
export async function inWholeProgram({ session, module, path }: Search): Promise<Match | undefined> {
  const { owner } = module.scope;
  if (owner.target.local || owner.target.confine || session.options.diff !== undefined) return undefined;
  const blocks = (await session.program()).blocks.filter(({ by }) => by !== owner.target.name);
  if (blocks.length === 0) return undefined;
  session.takeBlocks(blocks);
  return lookUp((await moduleAlong(session, owner, module.subpath, path))!, path);
}

/** The ways to find a path in a module. The first that gives a match answers. */
const STAGES = [asWritten, loosely, throughBuiltIn, byImportName, inWholeProgram];

function warnOfMissingExports({ reporter }: Session, module: IndexEntry): void {
  const { unresolved = [] } = module.info;
  if (unresolved.length === 0) return;
  const names = clip(unresolved.join(", "), 200);
  reporter.note(
    `warning: ${module.path} re-exports from ${names}, which is not installed or has no types, so those exports are missing`,
  );
}

/** `module` comes from an index along `path`. Where no stage finds that, the error says what is near. */
export async function findInModule(session: Session, module: IndexEntry, path: string[]): Promise<Match> {
  if (path.length === 0) warnOfMissingExports(session, module);
  for (const stage of STAGES) {
    const match = await stage({ session, module, path });
    if (match) return match;
  }
  const { explainMiss } = await import("../not-found.js");
  // Describing all exports takes time, and a module that has the first name is not empty.
  if (lookUpExport([module], path.slice(0, 1))) throw await explainMiss(session, module, path);
  const whole = (await moduleAlong(session, module.scope.owner, module.subpath, []))!;
  const hasOthers = !module.subpath && (await session.otherModules(module.scope.owner)).subpaths.length > 0;
  const isExpectedEmpty = hasOthers || whole.package.origin === "source" || whole.info.unresolved?.length;
  if (isEmpty(whole) && !isExpectedEmpty) throw nothingToShow(whole);
  throw await explainMiss(session, whole, path);
}

export async function findInPackage(session: Session, owner: Package, readings: ModuleReading[]): Promise<Match> {
  return findInModule(session, ...(await openModule(session, owner, readings)));
}
