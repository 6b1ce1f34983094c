import { clip } from "../../model/describe.js";
import { failure, notFound, type TsgroxError } from "../../model/errors.js";
import type { Package } from "../../resolve/project/package.js";
import { type IndexEntry, modulePath } from "../scope.js";
import type { Modules, Session } from "../session.js";
import { distinct, lookUp, lookUpExactly, lookUpExport, type Match } from "../stages.js";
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
  return lookUpExport((await session.openFor(offering, path[0])).modules(), path);
}

function isEmpty(module: IndexEntry): boolean {
  return module.item.members.length === 0;
}

export function nothingToShow(module: IndexEntry): TsgroxError {
  const { origin, missing } = module.scope.index.modules[module.address[0]]!;
  const { local } = module.scope.owner.target;
  const why = missing
    ? local
      ? "it has no entry point and no source files"
      : "its package.json leads to no JavaScript or types"
    : origin === "javascript"
      ? "it has no types, and its JavaScript has no exports that can be read without running it"
      : "it exports nothing";
  const other = local
    ? "name a dependency, or add -p for what is not exported"
    : origin === "javascript"
      ? "install its @types package"
      : "query a file in it as a subpath";
  return failure(
    `nothing to show for ${module.path}: ${why}`,
    `Try tsgrox ${module.scope.owner.prefix} --readme, or ${other}.`,
  );
}

async function missingSubpath(session: Session, owner: Package, subpath: string): Promise<TsgroxError> {
  const { didYouMean, nearest } = await import("../suggest.js");
  const near = nearest(subpath, (await session.layout(owner)).subpaths, (name) => name).map((name) =>
    modulePath(owner, name),
  );
  const cause = `${owner.name} ${owner.version} does not export a module ${modulePath(owner, subpath)}`;
  return notFound(cause, `${didYouMean(near)}List its subpaths with: tsgrox ${owner.prefix} -k module`);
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
      const module = (await session.openFor({ owner, subpaths: [subpath] }, path[0])).module(subpath);
      if (module && (group.length === 1 || path.length === 0 || lookUpExactly(module, path).length > 0))
        return [module, path];
      first ??= module && [module, path];
    }
    if (first) return first;
  }
  throw await missingSubpath(session, owner, readings[0]!.subpath);
}

/** Where a path leaves the package through a built-in type, as `options.signal.aborted` does. */
async function throughBuiltIn(session: Session, module: IndexEntry, path: string[]): Promise<Match | undefined> {
  for (let length = path.length - 1; length > 0; length--) {
    const type = lookUp(module, path.slice(0, length))?.entries[0]?.item.globalType;
    if (type) return lookUpExport((await session.builtIn("globals")).modules(), [type, ...path.slice(length)]);
  }
  return undefined;
}

export async function findInModule(session: Session, module: IndexEntry, path: string[]): Promise<Match> {
  const match = lookUp(module, path);
  const { unresolved = [] } = module.scope.index.modules[module.address[0]]!;
  if (unresolved.length > 0 && (!match || path.length === 0)) {
    const names = clip(unresolved.join(", "), 200);
    session.reporter.note(
      `warning: ${module.path} re-exports from ${names}, which is not installed or has no types, so those exports are missing`,
    );
  }
  const isPlain = match?.stage === "exact" && match.entries.every((entry) => entry.exported);
  if (match && isPlain) return match;

  const { owner, index } = module.scope;
  const startsAtExport = lookUpExport([module], path.slice(0, 1)) !== undefined;
  if (index.modules[0]?.deferred && (!startsAtExport || match?.entries.some((entry) => !entry.exported))) {
    const whole = await session.open({ owner, subpaths: [module.subpath] });
    return findInModule(session, whole.module(module.subpath)!, path);
  }

  // An export of a subpath is a better answer than a loose match in the root.
  const others = module.subpath || (match && startsAtExport) ? undefined : await session.otherModules(owner);
  const elsewhere = others && (await findExport(session, others, path));
  const isBetter = elsewhere && (!match || (elsewhere.stage === "exact" && match.stage !== "case"));
  const nested =
    isBetter && match && match.stage !== "exact"
      ? match.entries.filter((entry) => entry.exported && entry.parent?.kind === "namespace")
      : [];
  const found = isBetter
    ? { ...elsewhere, entries: distinct([...nested, ...elsewhere.entries]) }
    : (match ?? (await throughBuiltIn(session, module, path)));
  if (found) return found;
  if (isEmpty(module) && !others?.subpaths.length && module.package.origin !== "source") throw nothingToShow(module);
  throw (await import("../suggest.js")).missingItem(module, path);
}

export async function findInPackage(session: Session, owner: Package, readings: ModuleReading[]): Promise<Match> {
  return findInModule(session, ...(await openModule(session, owner, readings)));
}
