import { basename, dirname, join, resolve } from "node:path";
import { failure } from "../model/errors.js";
import type { Options } from "../model/options.js";
import type { PackageSettings } from "../model/target.js";
import { fromWorkingFolder } from "../util/environment.js";
import { ancestors, isDirectory, isFile, realPath } from "../util/files.js";
import { BUNDLED_NODE_TYPES } from "../util/install.js";
import { dependenciesOf, type Manifest, readManifest } from "../util/manifest.js";
import { findInstalled } from "./installed.js";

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
  settings?: PackageSettings;
}

interface PackageFolder {
  dir: string;
  manifest: Manifest;
}

/** `{ "type": "module" }` in a build's folder sets the format of its files, and makes no package. */
function setsOnlyFormat(manifest: Manifest): boolean {
  const fields = Object.entries(manifest).filter(([, value]) => value !== undefined);
  return fields.length === 1 && manifest.type !== undefined;
}

/** The nearest package.json. One that only sets a format counts only where there is no other. */
export function nearestPackage(from: string): PackageFolder | undefined {
  let formatOnly: PackageFolder | undefined;
  for (const dir of ancestors(from)) {
    const manifest = readManifest(dir);
    if (!manifest) continue;
    if (!setsOnlyFormat(manifest)) return { dir, manifest };
    formatOnly ??= { dir, manifest };
  }
  return formatOnly;
}

function namedPackage(path: string): PackageFolder {
  const dir = isFile(path) && basename(path) === "package.json" ? dirname(path) : path;
  const manifest = isDirectory(dir) ? readManifest(dir) : undefined;
  if (manifest) return { dir: realPath(dir), manifest };
  throw failure(`--manifest-path: no package.json at ${path}`, "Give a package.json, or the folder that holds one.");
}

export function findProject(options: Options): Project {
  const cwd = realPath(fromWorkingFolder(options.cwd ?? "."));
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
