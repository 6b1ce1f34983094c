import { join, resolve } from "node:path";
import ts from "typescript";
import type { TypesOrigin } from "../../model/item.js";
import type { Target } from "../../model/job.js";
import { DECLARATION_FILE } from "../../store/stamps.js";
import { cached, firstDefined } from "../../util/collections.js";
import { posix } from "../../util/files.js";
import { JAVASCRIPT_ONLY } from "../javascript/internals.js";
import { TrackedFiles } from "../tracked-files.js";
import { SourceEntries } from "./source-entry.js";
import { Tsconfigs } from "./tsconfig.js";

export type PackageFolders = Pick<Target, "dir" | "typesDir" | "local">;

export interface EntryPoint {
  file: string;
  origin: TypesOrigin;
}

export const JAVASCRIPT_FILE = /\.[cm]?jsx?$/;

const MOUNT = "/tsgrox-mount";
const PACKAGE = `${MOUNT}/node_modules/package`;
const TYPES = `${MOUNT}/node_modules/@types/package`;
const FORMATS = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const;

interface Mount {
  host: ts.ModuleResolutionHost;
  cache: ts.ModuleResolutionCache;
  unmount(path: string): string | undefined;
}

/** Maps subpaths to files, by the compiler's own resolution. */
export class EntryPoints {
  readonly tsconfigs: Tsconfigs;
  readonly sources: SourceEntries;
  readonly conditions: string[];
  readonly options: ts.CompilerOptions;
  private readonly mounts = new Map<PackageFolders, Mount>();

  /** With `runtime`, subpaths and imports lead to the JavaScript and not to its types. */
  constructor(
    readonly target: Target,
    readonly files: TrackedFiles = new TrackedFiles(target.confine),
    readonly runtime = false,
  ) {
    this.tsconfigs = new Tsconfigs(this.files);
    this.sources = new SourceEntries(this.files, this.tsconfigs);
    const namesPlatform = target.conditions.some((condition) => condition !== "require" && condition !== "import");
    this.conditions = namesPlatform ? target.conditions : [...target.conditions, "node"];
    this.options = {
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      customConditions: this.conditions.filter((condition) => condition !== "require"),
      allowJs: true,
      resolveJsonModule: false,
      ...(runtime ? JAVASCRIPT_ONLY : {}),
    };
  }

  find(subpath: string, folders: PackageFolders = this.target): EntryPoint | undefined {
    const { dir, local } = folders;
    if (folders === this.target && this.target.type === "files") {
      const file = posix(resolve(dir!, subpath));
      return this.files.fileExists(file) ? { file, origin: "source" } : undefined;
    }
    const source = local && dir ? this.sources.find(dir, subpath, this.conditions) : undefined;
    if (source) return { file: source, origin: "source" };
    const found = this.asCompiler(subpath, folders);
    return found && local && !DECLARATION_FILE.test(found.file) ? { ...found, origin: "source" } : found;
  }

  private asCompiler(subpath: string, folders: PackageFolders): EntryPoint | undefined {
    const mount = cached(this.mounts, folders, () => this.mount(folders));
    const attempt = (format: ts.ResolutionMode, options = this.options): EntryPoint | undefined => {
      const cache = options === this.options ? mount.cache : undefined;
      const specifier = subpath ? `package/${subpath}` : "package";
      const importer = join(MOUNT, "index.ts");
      const mounted = ts.resolveModuleName(specifier, importer, options, mount.host, cache, undefined, format)
        .resolvedModule?.resolvedFileName;
      const path = mounted && mount.unmount(mounted);
      if (!path) return undefined;
      const origin = JAVASCRIPT_FILE.test(path) ? "javascript" : mounted.startsWith(`${TYPES}/`) ? "types" : "own";
      return { file: this.files.realpath(path), origin };
    };
    const formats = this.conditions.includes("require") ? FORMATS.toReversed() : FORMATS;
    const first = firstDefined(formats, attempt);
    if (first?.origin !== "javascript" || this.runtime) return first;
    // Some packages type only their other format, or name their types beside `exports` rather than in it.
    const others = [attempt(formats[1]), attempt(undefined, { ...this.options, resolvePackageJsonExports: false })];
    return others.find((other) => other && other.origin !== "javascript") ?? first;
  }

  /** Shows the compiler a node_modules that holds this package alone, wherever it is and whatever it is called. */
  private mount({ dir, typesDir }: PackageFolders): Mount {
    const unmount = (path: string): string | undefined => {
      if (dir && `${path}/`.startsWith(`${PACKAGE}/`)) return posix(dir) + path.slice(PACKAGE.length);
      if (typesDir && `${path}/`.startsWith(`${TYPES}/`)) return posix(typesDir) + path.slice(TYPES.length);
      return undefined;
    };
    const through =
      <T>(read: (path: string) => T, otherwise: (path: string) => T) =>
      (path: string): T => {
        const real = unmount(path);
        return real === undefined ? otherwise(path) : read(real);
      };
    const host: ts.ModuleResolutionHost = {
      fileExists: through(this.files.fileExists, () => false),
      readFile: through(this.files.readFile, () => undefined),
      directoryExists: through(this.files.directoryExists, (path) => TYPES.startsWith(path)),
    };
    return { host, unmount, cache: ts.createModuleResolutionCache(MOUNT, (name) => name, this.options) };
  }
}
