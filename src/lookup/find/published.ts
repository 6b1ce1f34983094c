import { command } from "../../model/command.js";
import { failure, isNotFound, notFound, TsgroxError } from "../../model/errors.js";
import type { Package } from "../../project/package.js";
import { NotCached, Unreachable } from "../../registry/faults.js";
import { fetchedPackage, requestedPackage } from "../../registry/fetched.js";
import { FetchRefused } from "../../registry/settings/unfollowed.js";
import { describedName, typesNameOf } from "../../util/manifest.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import type { NamedQuery, Reading } from "../syntax.js";
import { findAcrossModules, withModuleThatHasIt } from "./across-modules.js";

/** Endings that belong to a package's name, as in `fuse.js`, far more often than they name an export. */
const NAME_ENDING = /\.(?:js|ts|io|css|gl|macro)$/;

async function installedAt(session: Session, name: string, spec: string): Promise<Package | undefined> {
  const isExact = /^\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/.test(spec);
  // A tag is the registry's to resolve.
  if (/^[a-uwyzA-Z]/.test(spec)) return undefined;
  const satisfies = isExact ? (version: string): boolean => version === spec : (await import("semver")).satisfies;
  return session.locator.matching(name, (version) => satisfies(version, spec));
}

async function projectsCopy(session: Session, name: string, spec: string | undefined): Promise<Package> {
  const installed = spec === undefined ? undefined : await installedAt(session, name, spec);
  const found = installed ?? (await requestedPackage({ type: "locked", name, spec }, session));
  // Under an alias it has another name than the one that it is imported by.
  return { ...found, target: { ...found.target, name: describedName(name) } };
}

/** The version pins printed paths to this answer. `npm:` keeps them from an installed copy that may be patched. */
function withPinnedPaths(found: Package, name: string, registry: boolean): Package {
  const prefix = `${registry ? "npm:" : ""}${name}@${found.version}`;
  return { ...found, prefix, isAmbiguous: (symbol) => /[-+]/.test(found.version) || /^\d/.test(symbol) };
}

/** A package at a version, range or tag. An installed or locked one serves if it fits, unless `npm:` was asked for. */
export async function packageAt(
  session: Session,
  name: string,
  spec: string | undefined,
  registry: boolean,
): Promise<Package> {
  const found = await (registry
    ? fetchedPackage({ name, spec: spec ?? "latest" }, session)
    : projectsCopy(session, name, spec));
  return withPinnedPaths(found, name, registry);
}

/** Types may be published for what is no package: estree, geojson. */
async function findInTypesOnly(
  session: Session,
  { registry, settled }: NamedQuery,
  reading: Reading | undefined,
): Promise<Match | undefined> {
  if (!reading || reading.name.startsWith("@") || reading.version) return undefined;
  const { name, modules } = reading;
  const found = await orMiss(requestedPackage({ type: "types-only", name, isLockIgnored: registry }, session));
  if (found instanceof TsgroxError) return undefined;
  return findAcrossModules(session, withPinnedPaths(found, typesNameOf(name), registry), modules, settled);
}

function likeliestFirst({ readings, settled, registry, words }: NamedQuery): Reading[] {
  // npm refuses capitals in new names, so `useQuery` is never sent to it unasked.
  const possible = readings.filter(({ name }, at) => !/[A-Z]/.test(name) || (at === 0 && (registry || !words)));
  if (settled) return possible.toReversed();
  const hasEnding = ({ name }: Reading): boolean => NAME_ENDING.test(name);
  return [...possible.filter(hasEnding), ...possible.filter((reading) => !hasEnding(reading))];
}

async function missingEverywhere(
  session: Session,
  words: string[],
  last: TsgroxError | undefined,
): Promise<TsgroxError> {
  const { didYouMean, nearest } = await import("../suggest.js");
  const { findBare } = await import("./bare.js");
  const owners =
    words.length > 1 && !words[0]!.includes("-") ? (await findBare(session, words.slice(0, 1)))?.entries : undefined;
  const module = owners?.length === 1 ? owners[0]!.parent! : undefined;
  if (module) {
    const miss = await (await import("../not-found.js")).explainMiss(session, module, words);
    return withModuleThatHasIt(session, miss, [await session.otherModules(module.scope.owner)], words);
  }
  const globals = (await session.publicCatalog(session.builtIn("globals")))
    .modules()[0]!
    .members()
    .map(({ name }) => name);
  const near = nearest(
    words[0]!,
    [...session.locator.directNames(), ...session.knownNames(), ...globals],
    (name) => name,
  );
  const where = last ? `, and ${last.message}` : "";
  const cause = `no package or export ${words.join(".")} in this project, its dependencies or the built-ins${where}`;
  return notFound(
    cause,
    `${didYouMean([...new Set(near)])}Name the package, as in zod.string, add -p for what is not exported, or search with: ${command("-S", words.at(-1)!)}`,
  );
}

/** A miss is returned, so that the next reading can be tried. Any other failure is thrown. */
async function orMiss<T>(work: Promise<T>): Promise<T | TsgroxError> {
  try {
    return await work;
  } catch (error) {
    if (isNotFound(error) || error instanceof NotCached) return error;
    throw error;
  }
}

/** Tries a query's readings at the registry, and last the first of them as a package that is types alone. */
async function findAtRegistry(session: Session, query: NamedQuery): Promise<Match> {
  const { registry, settled, words } = query;
  const readings = likeliestFirst(query);
  let noItem: TsgroxError | undefined;
  let noPackage: TsgroxError | undefined;
  for (const { name, version, modules } of readings) {
    const owner = await orMiss(packageAt(session, name, version, registry));
    if (owner instanceof TsgroxError) {
      noPackage ??= owner;
      continue;
    }
    const match = await orMiss(findAcrossModules(session, owner, modules, settled));
    if (!(match instanceof TsgroxError)) return match;
    noItem ??= match;
    // A misspelt export must not lead to whoever published a package under that spelling.
    if (!settled) break;
  }
  if (noItem) throw noItem;
  const typesOnly = await findInTypesOnly(session, query, readings[0]);
  if (typesOnly) return typesOnly;
  throw words ? await missingEverywhere(session, words, noPackage) : noPackage;
}

/** With no registry to ask, a name may still be a slip for one that is here. That it is none stays unknown. */
export async function findPublished(session: Session, query: NamedQuery): Promise<Match> {
  try {
    return await findAtRegistry(session, query);
  } catch (error) {
    if (!query.words || !(error instanceof Unreachable || error instanceof FetchRefused)) throw error;
    const here = await missingEverywhere(session, query.words, undefined);
    throw failure(`${here.message}, and ${error.message}`, [here.remedy, error.remedy].filter(Boolean).join("\n"));
  }
}
