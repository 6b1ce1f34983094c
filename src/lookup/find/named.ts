import { isIdentifier } from "../../model/describe.js";
import { isNotFound, type TsgroxError } from "../../model/errors.js";
import { GLOBAL_PREFIX, isNodeModule } from "../../project/builtins.js";
import { describedName } from "../../util/manifest.js";
import { SOURCES } from "../locator.js";
import { MissingItem } from "../missing-item.js";
import type { Session } from "../session.js";
import type { Match } from "../stages.js";
import type { ModuleReading, NamedQuery, Reading } from "../syntax.js";
import { findAcrossModules } from "./across-modules.js";
import { findGlobal, findInNode, findUnderGlobalThis } from "./built-in.js";

function asNodeModule({ name, modules }: Reading): ModuleReading[] {
  const readings = modules.map(({ subpath, path }) => ({ subpath: subpath ? `${name}/${subpath}` : name, path }));
  return readings.filter(({ subpath }) => isNodeModule(subpath));
}

/** A package that lacks the item adds to `misses`, and the next one is tried. */
async function attempt(finding: Promise<Match>, misses: TsgroxError[]): Promise<Match | undefined> {
  try {
    return await finding;
  } catch (error) {
    if (!isNotFound(error)) throw error;
    misses.push(error);
    return undefined;
  }
}

/** The readings in the order to try them. With `::`, the others count only if the longest finds no package. */
function rounds({ readings, settled }: NamedQuery): Reading[][] {
  const longestFirst = readings.toReversed();
  const [whole, ...shorter] = longestFirst;
  if (!settled || !whole) return [longestFirst];
  return whole.modules.every(({ path }) => path.length === 0) ? [[whole]] : [[whole], shorter];
}

async function findInSources(
  session: Session,
  readings: Reading[],
  settled: boolean,
  misses: TsgroxError[],
): Promise<Match | undefined> {
  for (const source of SOURCES) {
    for (const { name, modules } of readings) {
      const owner = await session.locator.find(name, source);
      const match = owner && (await attempt(findAcrossModules(session, owner, modules, settled), misses));
      if (!match) continue;
      if (isNodeModule(name)) session.reporter.note(`this is the npm package ${name}; Node's own is node:${name}`);
      return match;
    }
  }
  return undefined;
}

/** Tries a query's readings on this machine, nearest source first. */
async function findNearby(session: Session, query: NamedQuery, misses: TsgroxError[]): Promise<Match | undefined> {
  for (const readings of rounds(query)) {
    const match = await findInSources(session, readings, query.settled, misses);
    if (match) return match;
    if (misses.length > 0) break;
  }
  const inNode = query.readings.flatMap(asNodeModule);
  return inNode.length > 0 ? attempt(findInNode(session, inNode), misses) : undefined;
}

async function findPublished(session: Session, query: NamedQuery): Promise<Match> {
  return (await import("./published.js")).findPublished(session, query);
}

/** A package here lacks the item. The query may yet mean a global, or with `a.b::c` a package that is not here. */
async function findDespiteMiss(session: Session, query: NamedQuery, miss: TsgroxError): Promise<Match> {
  const { words, readings, settled } = query;
  const global = words && isNodeModule(words[0]!) ? await findGlobal(session, words) : undefined;
  if (global?.stage === "exact") return global;
  if (!settled || readings.length < 2 || /[A-Z]/.test(readings.at(-1)!.name)) throw miss;
  return findPublished(session, query).catch(() => Promise.reject(miss));
}

async function findAsSymbol(session: Session, { words, readings, settled }: NamedQuery): Promise<Match | undefined> {
  const [first = ""] = words ?? [];
  if (!words || first.includes("-") || (settled && words.length === readings.length)) return undefined;
  const match = await (await import("./bare.js")).findBare(session, words);
  const mayHidePackage =
    match && words.length === 1 && /^[a-z]+$/.test(first) && !match.entries[0]?.scope.owner.target.local;
  if (mayHidePackage) session.reporter.note(`for a package called ${first}, use npm:${first}`);
  return match;
}

/** A package or symbol on this machine, for a name that must not go to the registry. */
export async function findUnpublished(session: Session, query: NamedQuery): Promise<Match | undefined> {
  const misses: TsgroxError[] = [];
  const nearby = await findNearby(session, query, misses);
  if (!nearby && misses[0]) throw misses[0];
  return nearby ?? findAsSymbol(session, query);
}

/** Only a package's own page pays for a look through the project's exports. */
async function withOwnNamesake(session: Session, { words }: NamedQuery, match: Match): Promise<Match> {
  const [name, member] = words ?? [];
  const isPage = name && !member && isIdentifier(name) && session.options.search === undefined && !session.options.diff;
  if (isPage && !match.entries[0]?.scope.owner.target.local)
    await (await import("./bare.js")).noteOwnNamesake(session, name);
  return match;
}

/** A query that starts with a name: of a package nearby, else of a symbol or an ambient module, else of a published package. */
export async function findNamed(session: Session, query: NamedQuery, text: string): Promise<Match> {
  const {
    words,
    readings: [shortest],
  } = query;
  if (query.registry || shortest?.version !== undefined) return findPublished(session, query);
  if (words?.[0] === GLOBAL_PREFIX) return findUnderGlobalThis(session, words.slice(1));
  if (shortest && describedName(shortest.name) === "node") return findInNode(session, shortest.modules);

  const misses: TsgroxError[] = [];
  const nearby = await findNearby(session, query, misses);
  if (nearby) return withOwnNamesake(session, query, nearby);
  if (misses[0] instanceof MissingItem) return findDespiteMiss(session, query, misses[0]);
  const asSymbol = misses[0] ? undefined : await findAsSymbol(session, query);
  const found = asSymbol ?? (await (await import("./ambient.js")).findInAmbientModule(session, text));
  return found ?? (misses[0] ? findDespiteMiss(session, query, misses[0]) : findPublished(session, query));
}
