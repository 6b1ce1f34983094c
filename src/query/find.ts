import { resolve } from "node:path";
import { failure, isNotFound, notFound, type TsgroxError } from "../model/errors.js";
import { GLOBAL_PREFIX, isNodeModule } from "../resolve/builtins.js";
import { SOURCES } from "../resolve/locator.js";
import { describedName } from "../resolve/manifest.js";
import type { Package } from "../resolve/package.js";
import { isFile } from "../util/files.js";
import { locateFile } from "./find-file.js";
import { findInModule, findInPackage } from "./find-in-package.js";
import type { Session } from "./session.js";
import { lookUp, type Match } from "./stages.js";
import { type ModuleReading, type NamedQuery, parseQuery, type Reading } from "./syntax.js";

async function findInNode(session: Session, readings: ModuleReading[]): Promise<Match> {
  const scope = await session.builtIn("node");
  for (const { subpath, path } of readings) {
    const module = scope.module(subpath);
    if (module) return findInModule(session, module, path);
  }
  const { didYouMean, nearest } = await import("./suggest.js");
  const near = nearest(readings[0]!.subpath, scope.modules(), ({ subpath }) => subpath).map(({ path }) => path);
  throw notFound(
    `Node.js has no module ${readings[0]!.subpath}`,
    `${didYouMean(near)}List them with: tsgrox node: -k module`,
  );
}

function asNodeModule({ name, modules }: Reading): ModuleReading[] {
  const readings = modules.map(({ subpath, path }) => ({ subpath: subpath ? `${name}/${subpath}` : name, path }));
  return readings.filter(({ subpath }) => isNodeModule(subpath));
}

async function findGlobalOrFail(session: Session, path: string[]): Promise<Match> {
  const [module] = (await session.builtIn("globals")).modules();
  const exact = lookUp(module!, path);
  if (exact?.stage === "exact") return exact;
  return (await (await import("./find-bare.js")).findGlobal(session, path)) ?? findInModule(session, module!, path);
}

/** Tries a query's readings on this machine, nearest source first. */
async function findNearby(session: Session, query: NamedQuery, misses: TsgroxError[]): Promise<Match | undefined> {
  const attempt = (finding: Promise<Match>): Promise<Match | undefined> =>
    finding.catch((error: unknown) => {
      if (!isNotFound(error)) throw error;
      return void misses.push(error);
    });
  const longestFirst = query.readings.toReversed();
  const [whole, ...shorter] = longestFirst;
  const isWholeOnly = query.settled && whole?.modules.every(({ path }) => path.length === 0);
  const groups = query.settled && whole ? [[whole], isWholeOnly ? [] : shorter] : [longestFirst];
  for (const readings of groups) {
    for (const source of SOURCES) {
      for (const reading of readings) {
        const owner = await session.locator.find(reading.name, source);
        const match = owner && (await attempt(findInPackage(session, owner, reading.modules)));
        if (!match) continue;
        if (isNodeModule(reading.name))
          session.reporter.note(`this is the npm package ${reading.name}; Node's own is node:${reading.name}`);
        return match;
      }
    }
    if (misses.length > 0) break;
  }
  const inNode = query.readings.flatMap(asNodeModule);
  return inNode.length > 0 ? attempt(findInNode(session, inNode)) : undefined;
}

async function findNamed(session: Session, query: NamedQuery): Promise<Match> {
  const { words, readings } = query;
  const isPinned = query.registry || readings[0]?.version !== undefined;
  const fromRegistry = async (): Promise<Match> => (await import("./find-published.js")).findPublished(session, query);
  if (isPinned) return fromRegistry();
  if (words?.[0] === GLOBAL_PREFIX) return findGlobalOrFail(session, words.slice(1));
  if (readings[0] && describedName(readings[0].name) === "node") return findInNode(session, readings[0].modules);

  const misses: TsgroxError[] = [];
  const nearby = await findNearby(session, query, misses);
  if (nearby) return nearby;
  if (misses[0]) {
    // `console.table` and `crypto.getRandomValues` may mean the global, and `a.b::c` a package that is not here.
    const global =
      words && isNodeModule(words[0]!) ? await (await import("./find-bare.js")).findGlobal(session, words) : undefined;
    if (global?.stage === "exact") return global;
    const isOtherPackage = query.settled && readings.length > 1 && !/[A-Z]/.test(readings.at(-1)!.name);
    return isOtherPackage ? fromRegistry().catch(() => Promise.reject(misses[0])) : Promise.reject(misses[0]);
  }

  const isSymbol = words && !words[0]!.includes("-") && !(query.settled && words.length === readings.length);
  const bare = isSymbol ? await (await import("./find-bare.js")).findBare(session, words) : undefined;
  if (bare && !bare.entries[0]?.scope.owner.target.local && words?.length === 1 && /^[a-z]+$/.test(words[0]!))
    session.reporter.note(`for a package called ${words[0]}, use npm:${words[0]}`);
  return bare ?? fromRegistry();
}

/** `src/util.ts` is a file, although it lacks the `./`. */
function withFileMark(session: Session, text: string): string {
  const file = /^\w[^:#@]*?\.[cm]?[jt]sx?(?=$|::|[.#])/.exec(text)?.[0];
  return file && !session.project.dependencies.has(file) && isFile(resolve(session.project.cwd, file))
    ? `./${text}`
    : text;
}

export function currentPackage(session: Session): Package {
  const current = session.locator.current();
  if (current) return current;
  throw failure(
    `no package.json in ${session.project.cwd} or above it`,
    "Name a package, as in tsgrox zod, or use --manifest-path.",
  );
}

/** Query text in, matching entries out. */
export async function find(session: Session, text: string): Promise<Match> {
  const query = parseQuery(withFileMark(session, text));
  switch (query.type) {
    case "current":
      return findInPackage(session, currentPackage(session), [{ subpath: "", path: [] }]);
    case "file":
      return findInPackage(session, ...locateFile(session, query.modules));
    case "node":
      return findInNode(session, query.modules);
    case "named":
      return findNamed(session, query);
  }
}
