import { basename, dirname, join, relative } from "node:path";
import type { Links } from "../model/change.js";
import { ancestors, inNodeModules, isInside, posix, readText } from "../util/files.js";
import { hashText } from "../util/hash.js";
import { isFile } from "../util/stat.js";
import { areaDir } from "./cache-dir.js";
// Yarn Plug'n'Play keeps packages in archives, which the compiler cannot read. So the cache has a mirror of such a
// project's folders, with the node_modules that each would have.

export const PNP_FILE = ".pnp.cjs";
/** In a mirror, the links that its project's workspaces would have in their node_modules. It is written last. */
export const LINKS_FILE = "links.json";

export function pnpRootOf(dir: string): string | undefined {
  return inNodeModules(dir) ? undefined : ancestors(dir).find((above) => isFile(join(above, PNP_FILE)));
}

/** It lies among the indexes, since it too can be made again. */
export function mirrorOf(root: string): string {
  return join(areaDir("indexes"), `pnp-${hashText(posix(root)).toString(36)}`);
}

function mirroredModules(root: string, dir: string): string {
  return join(mirrorOf(root), relative(root, dir), "node_modules");
}

/** The folders in which an import in `from` looks for a package, nearest first. Plug'n'Play looks in none above it. */
export function modulesFolders(from: string): string[] {
  const root = pnpRootOf(from);
  const folders = ancestors(from).filter((dir) => basename(dir) !== "node_modules" && !/^@/.test(basename(dir)));
  if (!root) return folders.map((dir) => join(dir, "node_modules"));
  // A folder below the root that is no workspace may be a project of its own.
  const own = (dir: string): string[] => (dir === root ? [] : [join(dir, "node_modules")]);
  return folders.filter((dir) => isInside(root, dir)).flatMap((dir) => [mirroredModules(root, dir), ...own(dir)]);
}

/** The node_modules that the compiler is to see in the Plug'n'Play project around a file, if there is one. */
export function mirrorLinks(file: string | undefined): Links {
  const root = file === undefined ? undefined : pnpRootOf(dirname(file));
  return JSON.parse((root && readText(join(mirrorOf(root), LINKS_FILE))) ?? "{}");
}
