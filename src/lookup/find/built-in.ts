import { notFound } from "../../model/errors.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import type { Modules } from "../index-jobs.js";
import { moduleAlong } from "../loose-stages.js";
import type { IndexEntry } from "../scope.js";
import type { Session } from "../session.js";
import { best, lookUpExport, type Match } from "../stages.js";
import type { ModuleReading } from "../syntax.js";
import { findInModule } from "./in-package.js";

/** A module of Node.js, or an item in one. */
export async function findInNode(session: Session, readings: ModuleReading[]): Promise<Match> {
  const node = session.builtIn("node");
  for (const { subpath, path } of readings) {
    const module = await moduleAlong(session, node.owner, subpath, path);
    if (module) return findInModule(session, module, path);
  }
  const { didYouMean, nearest } = await import("../suggest.js");
  const modules = (await session.catalog(node)).modules();
  const near = nearest(readings[0]!.subpath, modules, ({ subpath }) => subpath).map(({ path }) => path);
  throw notFound(
    `Node.js has no module ${readings[0]!.subpath}`,
    `${didYouMean(near)}List them with: tsgrox node: -k module`,
  );
}

/** The shipped catalog tells at no cost which modules of a built-in are worth asking the compiler about. */
async function findInShipped(
  session: Session,
  type: "globals" | "node",
  path: string[],
  takes: (module: IndexEntry) => boolean,
): Promise<Match | undefined> {
  const shipped = await session.catalog(session.builtIn(type, BUNDLED_NODE_TYPES));
  const named = lookUpExport(shipped.modules().filter(takes), path.slice(0, 1));
  if (!named || (path.length === 1 && type === "globals")) return named;
  const modules: Modules = {
    ...session.builtIn(type),
    subpaths: [...new Set(named.entries.map(({ subpath }) => subpath))],
  };
  return lookUpExport((await session.along(modules, path)).modules(), path);
}

/** A top-level export of those Node.js modules that `takes` accepts. */
export function findNodeExport(
  session: Session,
  path: string[],
  takes: (module: IndexEntry) => boolean,
): Promise<Match | undefined> {
  return findInShipped(session, "node", path, takes);
}

/** A global of the language, the web or Node.js. */
export async function findGlobal(session: Session, path: string[]): Promise<Match | undefined> {
  const standard = await findInShipped(session, "globals", path, () => true);
  if (standard?.stage === "exact") return standard;
  return best([standard, await findNodeExport(session, path, ({ subpath }) => !subpath)]);
}

/** What follows `globalThis.`, by all five stages. */
export async function findUnderGlobalThis(session: Session, path: string[]): Promise<Match> {
  const global = path.length > 0 ? await findGlobal(session, path) : undefined;
  if (global?.stage === "exact") return global;
  const module = await moduleAlong(session, session.builtIn("globals").owner, "", path);
  return findInModule(session, module!, path).catch((error: unknown) => global ?? Promise.reject(error));
}
