import { notFound } from "../../model/errors.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import { readManifest } from "../../util/manifest.js";
import { nodeSubpaths } from "../built-in-modules.js";
import type { Modules } from "../index-jobs.js";
import { moduleAlong } from "../loose-stages.js";
import { type IndexEntry, isDeclaredByNode, modulePath } from "../scope.js";
import type { Session } from "../session.js";
import { best, lookUpExport, type Match } from "../stages.js";
import { formatPath, type ModuleReading } from "../syntax.js";
import { findInModule } from "./in-package.js";

/** A module of Node.js, or an item in one. */
export async function findInNode(session: Session, readings: ModuleReading[]): Promise<Match> {
  const node = session.builtIn("node");
  for (const { subpath, path } of readings) {
    const module = await moduleAlong(session, node.owner, subpath, path);
    if (module) return findInModule(session, module, path);
  }
  const { didYouMean, nearest } = await import("../suggest.js");
  const { subpath } = readings[0]!;
  const near = nearest(subpath, await nodeSubpaths(session, node.owner), (name) => name);
  const types = `@types/node ${readManifest(node.owner.target.nodeTypes)?.version ?? ""}`.trim();
  throw notFound(
    `Node.js has no module ${subpath} (${types})`,
    `${didYouMean(near.map((name) => modulePath(node.owner, name)))}List them with: tsgrox node: -k module`,
  );
}

/** The shipped catalog tells at no cost which modules of a built-in are worth asking the compiler about. */
async function findInShipped(
  session: Session,
  type: "globals" | "node",
  path: string[],
  takes: (module: IndexEntry) => boolean,
): Promise<Match | undefined> {
  // The catalog of the globals is shipped for any project, and its entries then lead to the project's own types.
  const shipped = await session.publicCatalog(session.builtIn(type, type === "node" ? BUNDLED_NODE_TYPES : undefined));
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

/** Without the web's types, a global such as `ReadableStream` is the class of a Node.js module, which has more members. */
async function findInNodeVersion(session: Session, path: string[]): Promise<Match | undefined> {
  if (path.length < 2) return undefined;
  const shared = await findInShipped(session, "globals", path.slice(0, 1), () => true);
  if (shared?.stage !== "exact" || !shared.entries.some(isDeclaredByNode)) return undefined;
  const match = await findNodeExport(session, path, ({ subpath }) => subpath !== "");
  if (match?.stage !== "exact") return undefined;
  session.reporter.note(`the web's ${path[0]} has no ${formatPath(path.slice(1))}, so this is that of Node.js`);
  return match;
}

/** What follows `globalThis.`, by all five stages. */
export async function findUnderGlobalThis(session: Session, path: string[]): Promise<Match> {
  const global = path.length > 0 ? await findGlobal(session, path) : undefined;
  if (global?.stage === "exact") return global;
  const ofNode = await findInNodeVersion(session, path);
  if (ofNode) return ofNode;
  const module = await moduleAlong(session, session.builtIn("globals").owner, "", path);
  return findInModule(session, module!, path).catch((error: unknown) => global ?? Promise.reject(error));
}
