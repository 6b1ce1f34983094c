import { dirname, join } from "node:path";
import { installedRoot, posix } from "../util/files.js";
import type { Host } from "./host.js";
import type { ModuleKind, RawCompilerOptions } from "./native.js";
export type Format = ModuleKind.ESNext | ModuleKind.CommonJS;

/** The file that the compiler resolves an import in the folder `from` to. */
export function resolveByCompiler(
  specifier: string,
  from: string,
  how: { format: Format; options: RawCompilerOptions },
  files: Host,
): string | undefined {
  const resolver = files.compiler.resolver(how.options);
  const found = files.compiler.reading(files, () => resolver.resolveModuleName(specifier, from, how.format));
  return found.resolvedModule?.resolvedFileName;
}

/** How the compiler is to be asked for the package in `dir`, wherever that is and whatever it is called. */
function requestFor(dir: string, subpath: string, files: Host): [specifier: string, from: string] {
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
  files: Host,
): string | undefined {
  // A file that comes to be in one of these folders may be the one that is asked for.
  for (const folder of [dir, dirname(join(dir, subpath || "index")), join(dir, subpath)]) files.stampFolder(folder);
  const file = resolveByCompiler(...requestFor(posix(dir), subpath, files), how, files);
  if (file) files.stampFolder(dirname(file));
  return file && files.fileExists(file) ? file : undefined;
}
