import { dirname, join } from "node:path";
import type { Manifest } from "../../resolve/project/manifest.js";
import { DECLARATION_FILE, JAVASCRIPT_FILE } from "../../store/stamps.js";
import { cached } from "../../util/collections.js";
import { installedRoot, posix } from "../../util/files.js";
import { exportTargets } from "../entries/export-targets.js";
import type { TrackedFiles } from "../tracked-files.js";
import { Disk } from "./disk.js";
import type { ModuleKind, ModuleResolver, RawCompilerOptions } from "./native.js";
import { compiler, withDisk } from "./process.js";

export type Format = ModuleKind.ESNext | ModuleKind.CommonJS;

const resolvers = new WeakMap<object, Map<string, ModuleResolver>>();
const versioned = new WeakMap<object, boolean>();

/** The compiler's module resolution under some options. It keeps nothing between requests. */
export function resolverFor(options: RawCompilerOptions): ModuleResolver {
  const api = compiler();
  const known = cached(resolvers as Map<object, Map<string, ModuleResolver>>, api, () => new Map());
  return cached(known, JSON.stringify(options), () => api.createModuleResolver(options));
}

/** Whether a package picks its types by the compiler's version, which only the compiler can follow. */
export function hasVersionedTypes(manifest: Manifest): boolean {
  const { exports, typesVersions } = manifest;
  return cached(versioned as Map<object, boolean>, manifest, () =>
    exports ? JSON.stringify(exports).includes('"types@') : typesVersions !== undefined,
  );
}

/**
 * The declaration file that a manifest names outright for a subpath. Most do, and the compiler would read the manifest
 * anew for each of hundreds of subpaths. Undefined where only the compiler can tell.
 */
export function plainlyDeclared(
  dir: string,
  subpath: string,
  conditions: string[],
  files: TrackedFiles,
): string | undefined {
  const manifest = files.manifest(dir);
  if (!manifest) return undefined;
  const { exports, types, typings, main } = manifest;
  if (hasVersionedTypes(manifest)) return undefined;
  const unmapped = subpath ? `${subpath}.js` : (typings ?? types ?? main ?? "index.js");
  const [named] = exports ? exportTargets(manifest, subpath, ["types", ...conditions]) : [unmapped];
  if (!named || named.includes("..") || !(DECLARATION_FILE.test(named) || JAVASCRIPT_FILE.test(named)))
    return undefined;
  const file = posix(join(dir, named.replace(/\.([cm]?)jsx?$/, ".d.$1ts")));
  const isShadowed = !DECLARATION_FILE.test(named) && files.fileExists(file.replace(/\.d\.(?=[cm]?ts$)/, "."));
  return !isShadowed && files.fileExists(file) ? file : undefined;
}

/** How the compiler is to be asked for the package in `dir`, wherever that is and whatever it is called. */
function requestFor(dir: string, subpath: string, files: TrackedFiles): [specifier: string, from: string] {
  const below = subpath ? `/${subpath}` : "";
  if (installedRoot(`${dir}/`) === dir) {
    const at = dir.lastIndexOf("/node_modules/");
    return [dir.slice(at + "/node_modules/".length) + below, dir.slice(0, at) || "/"];
  }
  // A package with an exports map can import itself by its name.
  const { name, exports } = files.manifest(dir) ?? {};
  return [(name && exports ? name : ".") + below, dir];
}

/** The file that the compiler resolves a subpath of the package in `dir` to. It may lie in an @types package. */
export function resolveInPackage(
  dir: string,
  subpath: string,
  how: { format: Format; options: RawCompilerOptions },
  files: TrackedFiles,
): string | undefined {
  const [specifier, from] = requestFor(posix(dir), subpath, files);
  // A file that comes to be in one of these folders may be the one that is asked for.
  for (const folder of [dir, dirname(join(dir, subpath || "index")), join(dir, subpath)]) files.stampFolder(folder);
  const resolver = resolverFor(how.options);
  const file = withDisk(new Disk(files), () => resolver.resolveModuleName(specifier, from, how.format)).resolvedModule
    ?.resolvedFileName;
  if (file) files.stampFolder(dirname(file));
  return file && files.fileExists(file) ? file : undefined;
}
