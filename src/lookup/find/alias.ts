import { resolve } from "node:path";
import { isNotFound, notFound, type TsgroxError } from "../../model/errors.js";
import type { PathAliases } from "../../model/job.js";
import { aliasTargets, claims, hasPattern } from "../../project/aliases.js";
import { DEFAULT_CONDITIONS } from "../../project/conditions.js";
import { importTargets } from "../../project/subpath-imports.js";
import { firstDefined } from "../../util/collections.js";
import { inNodeModules, installedRoot, isInside } from "../../util/files.js";
import { describedName, splitSpecifier } from "../../util/manifest.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import { formatPath, type ModuleReading, parseQuery } from "../syntax.js";
import { withSuggestions } from "./across-modules.js";
import { findInAmbientModule } from "./ambient.js";
import { findInNode } from "./built-in.js";
import { type DiskPath, findAtPlace, longestFirst, noSuchFile, placeAt } from "./file.js";
import { findNamed, findUnpublished } from "./named.js";

function importsOf({ project, imports }: Session, specifier: string): string[] {
  const conditions = project.conditions.length > 0 ? project.conditions : DEFAULT_CONDITIONS;
  return specifier.startsWith("#") ? importTargets(imports, specifier, conditions) : [];
}

/** The files, folders and packages that the project's tsconfig and package.json give a specifier. */
function targetsOf(session: Session, specifier: string): { paths: string[]; packages: string[] } {
  const { project, aliases } = session;
  const imported = importsOf(session, specifier);
  const own = imported.filter((target) => target.startsWith(".")).map((target) => resolve(project.dir, target));
  const mappedBy = (sets: PathAliases[]): string[] =>
    [specifier, `${specifier}/`].flatMap((each) => sets.flatMap((set) => aliasTargets(set, each)));
  const installed = mappedBy(aliases.filter((set) => hasPattern(set, specifier))).flatMap(installedSpecifier);
  // An alias that only pins a package to one copy, or to its types, is no other name for it.
  const isRenaming = (target: string): boolean =>
    describedName(splitSpecifier(target)[0]) !== splitSpecifier(specifier)[0];
  return {
    paths: [...mappedBy(aliases).filter((path) => !inNodeModules(path)), ...own],
    packages: [...imported.filter((target) => !target.startsWith(".")), ...installed.filter(isRenaming)],
  };
}

/** `"react": ["./node_modules/preact/compat"]` makes `react` a name for `preact/compat`. */
function installedSpecifier(path: string): string[] {
  if (!installedRoot(`${path}/`)) return [];
  const specifier = path.split("/node_modules/").at(-1)!;
  return [specifier.replace(/\/$/, "")];
}

function placeOf(session: Session, readings: ModuleReading[]): DiskPath | undefined {
  const places = readings.flatMap(({ subpath, path }) =>
    targetsOf(session, subpath).paths.flatMap((target) => placeAt(resolve(target), path) ?? []),
  );
  return places.find(({ file }) => file) ?? places[0];
}

/** The package that an alias is another name for, as a query. */
function packageQueryOf(session: Session, readings: ModuleReading[]): string | undefined {
  return firstDefined(readings.toReversed(), ({ subpath, path }) => {
    const [specifier] = targetsOf(session, subpath).packages;
    return specifier && [specifier, formatPath(path)].filter(Boolean).join("::");
  });
}

/** Monorepos give their members aliases under their own names, and those are better shown as packages. */
async function namesOwnPackage(session: Session, specifier: string, { file, folder }: DiskPath): Promise<boolean> {
  const [name] = splitSpecifier(specifier);
  const owner = (await session.locator.find(name, "current")) ?? (await session.locator.find(name, "workspace"));
  return owner !== undefined && isInside(owner.target.dir!, file ?? folder!);
}

/** What the query finds as a package's or a symbol's name, without the registry. */
async function findByName(session: Session, text: string): Promise<Match | undefined> {
  if (!/^(?:@[\w-][^/]*\/)?[\w-]/.test(text)) return undefined;
  const query = parseQuery(text);
  const match = query.type === "named" ? await findUnpublished(session, query) : undefined;
  return match?.entries[0]?.info.missing ? undefined : match;
}

/** The first way that gives a match. Where none does, the first miss says why. */
async function firstFound(ways: (() => Promise<Match | undefined>)[], otherwise: TsgroxError): Promise<Match> {
  let miss: TsgroxError | undefined;
  for (const way of ways) {
    try {
      const match = await way();
      if (match) return match;
    } catch (error) {
      if (!isNotFound(error)) throw error;
      miss ??= error;
    }
  }
  throw miss ?? otherwise;
}

function noSuchAlias(session: Session, specifier: string): TsgroxError {
  const isKnown = session.aliases.some((set) => claims(set, specifier)) || importsOf(session, specifier).length > 0;
  if (!isKnown) {
    return notFound(
      `${specifier} is neither among the paths of this project's tsconfig nor the imports of its package.json`,
      "Run it from the package that has the alias, or name the file.",
    );
  }
  const { message, remedy } = noSuchFile(`${specifier}, which is an alias in this project`);
  const toRegistry = /^(?:@\w[^/]*\/)?\w/.test(specifier) ? `\nFor the registry's package, use npm:${specifier}` : "";
  return notFound(message, remedy + toRegistry);
}

async function waysToFind(
  session: Session,
  text: string,
  readings: ModuleReading[],
): Promise<(() => Promise<Match | undefined>)[]> {
  const byName = (): Promise<Match | undefined> => findByName(session, text);
  const place = placeOf(session, readings);
  if (!place) return [byName];
  const atPlace = (): Promise<Match> => findAtPlace(session, place);
  const { subpath } = readings.at(-1)!;
  // Under `baseUrl` alone, `Button` and `Button.props` are symbols far more often than they are src/Button.tsx.
  const isSymbol = /^[A-Z][^/]*$/.test(text) && !session.aliases.some((set) => hasPattern(set, subpath));
  // The compiler passes over a folder with no index, and goes on to node_modules.
  const isNameFirst = isSymbol || !place.file || (await namesOwnPackage(session, subpath, place));
  return isNameFirst ? [byName, atPlace] : [atPlace, byName];
}

/** A query that starts with one of the project's aliases. Its name is never sent to a registry. */
export async function findAliased(session: Session, text: string, asRead: ModuleReading[]): Promise<Match> {
  const readings = longestFirst(asRead);
  const renamed = placeOf(session, readings) ? undefined : packageQueryOf(session, readings);
  const query = renamed === undefined ? undefined : parseQuery(renamed);
  if (query?.type === "named") return findNamed(session, query, renamed!);
  if (query?.type === "node") return findInNode(session, query.modules);
  const { subpath, path } = readings.at(-1)!;
  const ways = [...(await waysToFind(session, text, readings)), () => findInAmbientModule(session, text)];
  const finding = firstFound(ways, noSuchAlias(session, subpath));
  return withSuggestions(session, finding, () => session.ownModules(), path);
}
