import { basename, dirname, join, resolve } from "node:path";
import { failure } from "../model/errors.js";
import type { Options, Reporter } from "../model/options.js";
import { ancestors, inNodeModules, isFile, isInside, realPath } from "../util/files.js";

/** Where a call is answered from. Local files in its query are resolved against `cwd`. */
export type ProjectChoice = Pick<Options, "cwd" | "manifestPath">;

function hasManifest(dir: string): boolean {
  return isFile(join(dir, "package.json"));
}

function isInProject(dir: string): boolean {
  return ancestors(dir).some(hasManifest);
}

/** The project that a manifest path names. A relative path is tried from each of `bases`. */
export function namedPlace(manifestPath: string, bases: string[]): ProjectChoice {
  const paths = [...new Set(bases.map((base) => resolve(base, manifestPath)))];
  const dir = paths.map((path) => (basename(path) === "package.json" ? dirname(path) : path)).find(hasManifest);
  if (dir) return { cwd: dir, manifestPath: dir };
  throw failure(
    `no package.json at ${paths.join(" or ")}`,
    "Give manifestPath a package.json, or the folder that holds one.",
  );
}

/** A client that starts the server in one package of a monorepo means that package, and not the root above it. */
function isPackageOfRoots(dir: string, roots: string[]): boolean {
  return hasManifest(dir) && !inNodeModules(dir) && roots.some((root) => isInside(realPath(root), dir));
}

/** The project among the client's roots. Without roots, it is the one in which the server was started. */
export function defaultPlace(roots: string[], reporter: Reporter): ProjectChoice {
  const started = process.cwd();
  const folders = roots.length > 0 ? roots : [started];
  const projects = folders.filter(isInProject);
  const cwd = isPackageOfRoots(started, roots) ? started : projects[0];
  if (cwd === undefined) {
    reporter.note(
      `no project: there is no package.json in or above ${folders.join(" or ")}, so versions may not be the ones you use. ` +
        "Pass manifestPath to name the project.",
    );
    return { cwd: folders[0] };
  }
  const others = projects.filter((root) => !isInside(realPath(root), realPath(cwd)));
  if (others.length > 0) reporter.note(`answering for ${cwd}; pass manifestPath for ${others.join(" or ")}`);
  return { cwd };
}
