import { dirname, join, relative } from "node:path";
import { subset, validRange } from "semver";
import { exportsByKey, exportTargets } from "../../project/export-targets.js";
import type { Package } from "../../project/package.js";
import { firstDefined } from "../../util/collections.js";
import { JAVASCRIPT_FILE, TYPESCRIPT_FILE } from "../../util/file-kinds.js";
import { ancestors, isDirectory, isFile, isInside, listDirectory, posix } from "../../util/files.js";
import { isRecord, type Manifest, readManifest } from "../../util/manifest.js";

/** The versions of Node.js in which `require` loads an ES module. */
export const REQUIRES_ESM = "^20.19 || >=22.12";

const NOT_FOR_IMPORT = /^(?:\.|node_modules$|tests?$|__\w+__$|examples?$|bin$)/;

/** What `require` finds: CommonJS, an ES module, a module that only `import` can reach, or no code at all. */
export type Required = "commonjs" | "esm" | "refused" | "nothing";

/** A working tree counts as it would be published. */
export function manifestOf({ target }: Package): Manifest {
  const manifest = readManifest(target.dir ?? target.typesDir!) ?? {};
  const { publishConfig } = manifest as { publishConfig?: unknown };
  return target.local && isRecord(publishConfig) ? { ...manifest, ...publishConfig } : manifest;
}

function hasExports({ exports }: Manifest): boolean {
  return exports !== undefined && exports !== null;
}

function formatOf(dir: string, file: string): Required {
  // What source will be built into cannot be told.
  if (TYPESCRIPT_FILE.test(file)) return "nothing";
  if (/\.(?:cjs|json|node)$/.test(file)) return "commonjs";
  if (file.endsWith(".mjs")) return "esm";
  const path = join(dir, file);
  const folders = ancestors(isDirectory(path) ? path : dirname(path)).filter((each) => isInside(dir, each));
  return firstDefined(folders, readManifest)?.type === "module" ? "esm" : "commonjs";
}

/** It goes by the manifest, since a working tree may not have been built. */
export function requireOf(version: Package, subpath: string): Required {
  const { dir, local } = version.target;
  if (!dir) return "nothing";
  const manifest = manifestOf(version);
  if (!hasExports(manifest)) {
    const isTypesOnly = !subpath && !manifest.main && manifest.type !== "module" && !isFile(join(dir, "index.js"));
    return isTypesOnly ? "nothing" : formatOf(dir, subpath || manifest.main || "index.js");
  }
  const [required] = exportTargets(manifest, subpath, ["node", "require"]);
  const [imported] = exportTargets(manifest, subpath, ["node", "import"]);
  if (!required) return imported && !TYPESCRIPT_FILE.test(imported) ? "refused" : "nothing";
  // The build of a package with two formats also writes the package.json that marks its CommonJS.
  const isUnbuiltTwin = local && required !== imported && !isFile(join(dir, required));
  return isUnbuiltTwin ? "commonjs" : formatOf(dir, required);
}

/** What `require` finds now, if it used to find CommonJS and no longer does. */
export function lostCommonJs(before: Package, after: Package, subpath: string): "esm" | "refused" | undefined {
  const now = requireOf(after, subpath);
  return (now === "esm" || now === "refused") && requireOf(before, subpath) === "commonjs" ? now : undefined;
}

function conditionsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(conditionsIn);
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    ...(key.startsWith(".") ? [] : [key]),
    ...conditionsIn(inner),
  ]);
}

/** Tells whether a subpath may be imported, under any condition. */
export function opensOf(version: Package): (subpath: string) => boolean {
  const manifest = manifestOf(version);
  if (!hasExports(manifest)) return () => true;
  const conditions = [...new Set(conditionsIn(manifest.exports))];
  return (subpath) => exportTargets(manifest, subpath, conditions).length > 0;
}

/** The modules of a package with no exports map, other than its root. Those at its top come first. */
function deepImports(dir: string, main: string): string[] {
  const folders = [dir];
  const found: string[] = [];
  for (const folder of folders) {
    for (const entry of listDirectory(folder).filter(({ name }) => !NOT_FOR_IMPORT.test(name))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) folders.push(path);
      else if (JAVASCRIPT_FILE.test(path)) found.push(posix(relative(dir, path)));
    }
  }
  const root = posix(join(main)).replace(JAVASCRIPT_FILE, "");
  return found.filter((file) => ![root, `${root}/index`].includes(file.replace(JAVASCRIPT_FILE, "")));
}

/** The subpaths that could be imported, and that the new version's exports map keeps out. */
export function closedSubpaths(before: Package, after: Package): string[] {
  const [old, { dir }] = [manifestOf(before), before.target];
  if (!dir || !hasExports(manifestOf(after))) return [];
  const [wasOpen, isOpen] = [opensOf(before), opensOf(after)];
  if (hasExports(old)) {
    const keys = exportsByKey(old).map(([key]) => key);
    // The manifest of a subpath is there for older tools, and not to be imported.
    const isModule = (key: string): boolean => key !== "" && !/\/(?:package\.json)?$/.test(key);
    return keys.filter((key) => isModule(key) && wasOpen(key) && !isOpen(key));
  }
  const stemOf = (file: string): string => file.replace(/(?:\/index)?\.js$/, "");
  const files = deepImports(dir, old.main ?? "index.js");
  return files.filter((file) => !isOpen(file) && !isOpen(stemOf(file))).map(stemOf);
}

/** A range that a version asks for, where the version before it asked for less. */
export interface Demand {
  name: string;
  range: string;
  was?: string;
}

/** Ranges that semver cannot read, such as `workspace:*`, are passed over. */
function narrowed(before: unknown, after: unknown): Demand[] {
  const rangesOf = (field: unknown): [string, string][] =>
    Object.entries(isRecord(field) ? field : {}).map(([name, range]) => [name, String(range)]);
  const olds = new Map(rangesOf(before));
  return rangesOf(after).flatMap(([name, range]) => {
    const was = olds.get(name);
    const isNarrower = validRange(range) && validRange(was ?? "*") && !subset(was ?? "*", range);
    return isNarrower && was !== range ? [{ name, range, was }] : [];
  });
}

export function higherEngines(before: Package, after: Package): Demand[] {
  return narrowed(manifestOf(before).engines, manifestOf(after).engines);
}

export function isRequiredPeer({ peerDependencies, peerDependenciesMeta }: Manifest, name: string): boolean {
  return peerDependencies?.[name] !== undefined && !peerDependenciesMeta?.[name]?.optional;
}

/** The peers that must now be installed, and those whose range has narrowed. */
export function stricterPeers(before: Package, after: Package): Demand[] {
  const [old, now] = [manifestOf(before), manifestOf(after)];
  const required = Object.entries(now.peerDependencies ?? {})
    .filter(([name]) => isRequiredPeer(now, name) && !isRequiredPeer(old, name))
    .map(([name, range]) => ({ name, range }));
  const narrower = narrowed(old.peerDependencies, now.peerDependencies).filter(({ was }) => was !== undefined);
  return [...required, ...narrower.filter(({ name }) => !required.some((each) => each.name === name))];
}

export function engineName(engine: string): string {
  return engine === "node" ? "Node.js" : engine;
}
