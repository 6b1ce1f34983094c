import { notFound } from "../../model/errors.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import type { IndexEntry } from "../scope.js";
import type { Session } from "../session.js";
import { best, lookUpExport, type Match } from "../stages.js";
import type { ModuleReading } from "../syntax.js";
import { findInModule } from "./in-package.js";

/** A module of Node.js, or an item in one. */
export async function findInNode(session: Session, readings: ModuleReading[]): Promise<Match> {
  const scope = await session.builtIn("node");
  for (const { subpath, path } of readings) {
    const module = scope.module(subpath);
    if (module) return findInModule(session, module, path);
  }
  const { didYouMean, nearest } = await import("../suggest.js");
  const near = nearest(readings[0]!.subpath, scope.modules(), ({ subpath }) => subpath).map(({ path }) => path);
  throw notFound(
    `Node.js has no module ${readings[0]!.subpath}`,
    `${didYouMean(near)}List them with: tsgrox node: -k module`,
  );
}

/** A top-level export of those Node.js modules that `takes` accepts. */
export async function findNodeExport(
  session: Session,
  path: string[],
  takes: (module: IndexEntry) => boolean,
): Promise<Match | undefined> {
  const look = async (nodeTypes: string): Promise<Match | undefined> =>
    lookUpExport((await session.builtIn("node", nodeTypes)).modules().filter(takes), path);
  // The shipped index tells at no cost whether the project's own @types/node is worth indexing.
  return (await look(BUNDLED_NODE_TYPES)) && look(session.project.nodeTypes);
}

/** A global of the language, the web or Node.js. */
export async function findGlobal(session: Session, path: string[]): Promise<Match | undefined> {
  const standard = lookUpExport((await session.builtIn("globals")).modules(), path);
  if (standard?.stage === "exact") return standard;
  return best([standard, await findNodeExport(session, path, ({ subpath }) => !subpath)]);
}

/** What follows `globalThis.`, by all five stages. */
export async function findUnderGlobalThis(session: Session, path: string[]): Promise<Match> {
  const [module] = (await session.builtIn("globals")).modules();
  const global = path.length > 0 ? await findGlobal(session, path) : undefined;
  return global ?? findInModule(session, module!, path);
}
