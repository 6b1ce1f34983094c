import { dirname, join } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";
import { cached } from "../util/collections.js";
import { installedRoot, posix } from "../util/files.js";
import { Disk } from "./disk.js";
import type { ModuleKind, ModuleResolver, RawCompilerOptions } from "./native.js";
import { compiler, withDisk } from "./process.js";

export type Format = ModuleKind.ESNext | ModuleKind.CommonJS;

const resolvers = new WeakMap<object, Map<string, ModuleResolver>>();

/** The compiler's module resolution under some options. It keeps nothing between requests. */
export function resolverFor(options: RawCompilerOptions): ModuleResolver {
  const api = compiler();
  const known = cached(resolvers as Map<object, Map<string, ModuleResolver>>, api, () => new Map());
  return cached(known, JSON.stringify(options), () => api.createModuleResolver(options));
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
