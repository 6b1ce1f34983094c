import { basename, dirname, join, resolve } from "node:path";
import { failure } from "../../model/errors.js";
import type { Options } from "../../model/options.js";
import { ancestors, isDirectory, isFile, realPath } from "../../util/files.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import { findInstalled } from "./installed.js";
import { dependenciesOf, type Manifest, readManifest } from "./manifest.js";

/** Where a query is asked from. */
export interface Project {
  cwd: string;
  /** The folder of the package.json, or `cwd` outside a project. */
  dir: string;
  manifest?: Manifest;
  dependencies: Map<string, string>;
  nodeTypes: string;
  /** The export conditions in force. Empty for the default. */
  conditions: string[];
}

/** The nearest package.json, passing over those that only set a folder's module format. */
export function nearestPackage(from: string): { dir: string; manifest: Manifest } | undefined {
  let marker: { dir: string; manifest: Manifest } | undefined;
  for (const dir of ancestors(from)) {
    const manifest = readManifest(dir);
    if (!manifest) continue;
    const fields = Object.entries(manifest).flatMap(([field, value]) => (value === undefined ? [] : [field]));
    if (fields.join() !== "type") return { dir, manifest };
    marker ??= { dir, manifest };
  }
  return marker;
}

function namedPackage(path: string): { dir: string; manifest: Manifest } {
  const dir = isFile(path) && basename(path) === "package.json" ? dirname(path) : path;
  const manifest = isDirectory(dir) ? readManifest(dir) : undefined;
  if (manifest) return { dir: realPath(dir), manifest };
  throw failure(`--manifest-path: no package.json at ${path}`, "Give a package.json, or the folder that holds one.");
}

export function findProject(options: Options): Project {
  const cwd = realPath(resolve(options.cwd ?? "."));
  const found =
    options.manifestPath === undefined ? nearestPackage(cwd) : namedPackage(resolve(cwd, options.manifestPath));
  const dir = found?.dir ?? cwd;
  return {
    cwd,
    dir,
    manifest: found?.manifest,
    dependencies: dependenciesOf(found?.manifest ?? {}),
    nodeTypes: findInstalled("@types/node", dir) ?? BUNDLED_NODE_TYPES,
    conditions: [],
  };
}

/** The folder whose settings apply: that of the package.json, else that of a tsconfig that stands alone. */
export function settingsFolder({ manifest, dir }: Project): string | undefined {
  return manifest ? dir : ancestors(dir).find((above) => isFile(join(above, "tsconfig.json")));
}
