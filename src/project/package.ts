import { basename, relative } from "node:path";
import type { Target } from "../model/target.js";
import { inNodeModules, posix } from "../util/files.js";
import { describedName, readManifest } from "../util/manifest.js";
import { type Label, readLabel } from "./label.js";
import type { Project } from "./project.js";

/** A package that was found, and how to speak of it. */
export interface Package {
  target: Target;
  /** Its published name, which for an npm alias differs from the one that is imported. */
  name: string;
  version: string;
  description?: string;
  /** Its README, where that is no file. */
  readme?: string;
  /** Its @types package and version. */
  typesFrom?: string;
  /** The start of a query that finds it again: `zod`, `npm:debug@4.4.0`. */
  prefix: string;
  /** The folder in it that the query named, whose source modules the answer covers. */
  folder?: string;
  /** Whether `prefix.symbol` could be read as another package, so that paths need `::`. */
  isAmbiguous?(symbol: string): boolean;
  /** For the one item at a place in a file, the query for a path from it. */
  pathOf?(names: string[]): string;
}

export interface Folders {
  dir?: string;
  typesDir?: string;
  confine?: string;
}

export function toPackage(
  name: string,
  folders: Folders,
  project: Pick<Project, "nodeTypes" | "conditions" | "settings">,
): Package {
  // `@types/react` is asked for by that name, and imported as `react`.
  const imported = describedName(name);
  const { dir, typesDir } = imported === name ? folders : { dir: undefined, typesDir: folders.dir };
  const own = dir ? readLabel(dir) : undefined;
  const types = typesDir ? readLabel(typesDir) : undefined;
  const manifest: Label = own ?? types ?? {};
  const { confine } = folders;
  const local = dir !== undefined && !confine && !inNodeModules(dir);
  const { nodeTypes, conditions, settings } = project;
  return {
    target: { type: "package", name: imported, dir, typesDir, local, confine, nodeTypes, conditions, settings },
    name: manifest.name ?? name,
    version: manifest.version ?? "",
    description: own?.description,
    typesFrom: own && types ? `${types.name} ${types.version}` : undefined,
    prefix: name,
  };
}

/** A path as a query: relative to where the user is, and marked as a file. */
export function fileQuery(cwd: string, path: string): string {
  const below = posix(relative(cwd, path));
  return /^(?:\.\.(?:\/|$)|[A-Za-z]:)/.test(below) ? below : `./${below}`;
}

/** A package found by its folder. One with no name is known by its path. */
export function folderPackage(dir: string, project: Project): Package {
  const name = readManifest(dir)?.name;
  const found = toPackage(name ?? basename(dir), { dir }, project);
  if (name && dir === project.dir) return found;
  return { ...found, prefix: fileQuery(project.cwd, dir), isAmbiguous: () => true };
}

/** The same package, with each of its files as a module. */
export function asFiles(found: Package, cwd: string): Package {
  const prefix = fileQuery(cwd, found.target.dir!).replace(/\/$/, "");
  return { ...found, target: { ...found.target, type: "files" }, prefix, isAmbiguous: () => true };
}
