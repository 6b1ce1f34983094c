import { resolve } from "node:path";
import type { TypesOrigin } from "../../model/item.js";
import type { Target } from "../../model/job.js";
import { DEFAULT_CONDITIONS } from "../../resolve/project/conditions.js";
import { Tsconfigs } from "../../resolve/project/tsconfig.js";
import { DECLARATION_FILE, JAVASCRIPT_FILE } from "../../store/stamps.js";
import { cached } from "../../util/collections.js";
import { isInside, posix } from "../../util/files.js";
import { Disk } from "../compiler/disk.js";
import { ModuleKind, ModuleResolutionKind, type RawCompilerOptions } from "../compiler/native.js";
import { withDisk } from "../compiler/process.js";
import {
  type Format,
  hasVersionedTypes,
  plainlyDeclared,
  resolveInPackage,
  resolverFor,
} from "../compiler/resolution.js";
import type { TrackedFiles } from "../tracked-files.js";
import { exportTargets } from "./export-targets.js";
import { SourceEntries } from "./source-entry.js";

export type PackageFolders = Pick<Target, "dir" | "typesDir" | "local">;

export interface EntryPoint {
  file: string;
  origin: TypesOrigin;
}

/** Maps subpaths to files, by the compiler's own resolution. */
export class EntryPoints {
  readonly tsconfigs: Tsconfigs;
  readonly sources: SourceEntries;
  readonly conditions: string[];
  readonly options: RawCompilerOptions;
  /** The format that the project imports in, then the other. */
  readonly formats: [Format, Format];
  private readonly found = new Map<string, EntryPoint | undefined>();

  constructor(
    readonly target: Target,
    readonly files: TrackedFiles,
  ) {
    this.tsconfigs = new Tsconfigs(files);
    this.sources = new SourceEntries(files, this.tsconfigs);
    const conditions = target.conditions.length > 0 ? target.conditions : DEFAULT_CONDITIONS;
    const { ESNext, CommonJS } = ModuleKind;
    this.conditions = conditions.filter((condition) => condition !== "import");
    this.formats = conditions.includes("require") ? [CommonJS, ESNext] : [ESNext, CommonJS];
    this.options = {
      module: ModuleKind.Preserve,
      moduleResolution: ModuleResolutionKind.Bundler,
      customConditions: this.conditions.filter((condition) => condition !== "require"),
      allowJs: true,
      resolveJsonModule: false,
    };
  }

  find(subpath: string, folders: PackageFolders = this.target): EntryPoint | undefined {
    const key = `${folders === this.target} ${folders.dir ?? folders.typesDir} ${subpath}`;
    return cached(this.found, key, () => this.look(subpath, folders));
  }

  /** The file that `name` stands for in the `types` of a tsconfig. */
  typeReference(name: string, config: string): string | undefined {
    const resolver = resolverFor(this.options);
    const found = withDisk(new Disk(this.files), () => resolver.resolveTypeReferenceDirective(name, config));
    return found.resolvedTypeReferenceDirective?.resolvedFileName;
  }

  private look(subpath: string, folders: PackageFolders): EntryPoint | undefined {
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
    const { dir, typesDir } = folders;
    // Asking the compiler whether an untyped package types each of a thousand subpaths after all would take seconds.
    const isDescribed = subpath !== "" && typesDir !== undefined && this.find("", folders)?.origin === "types";
    const isAlsoOwn = isDescribed && dir !== undefined && plainlyDeclared(dir, subpath, this.conditions, this.files);
    const plain = isDescribed && !isAlsoOwn && plainlyDeclared(typesDir, subpath, this.conditions, this.files);
    if (plain) return { file: this.files.realpath(plain), origin: "types" };
    const own = dir === undefined ? undefined : this.inFolder(dir, subpath);
    if (own?.origin === "own" || !typesDir) return own;
    const described = this.inFolder(typesDir, subpath);
    return described && described.origin !== "javascript" ? { ...described, origin: "types" } : own;
  }

  /** Whether `exports` shuts a subpath under every condition that would be tried, as `"./internal/*": null` does. */
  private isClosed(dir: string, subpath: string): boolean {
    const manifest = this.files.manifest(dir);
    if (!subpath || !manifest?.exports || hasVersionedTypes(manifest)) return false;
    const tried = ["import", "require"].map((format) => ["types", "node", format, ...this.conditions]);
    return tried.every((conditions) => exportTargets(manifest, subpath, conditions).length === 0);
  }

  private inFolder(dir: string, subpath: string): EntryPoint | undefined {
    const plain = plainlyDeclared(dir, subpath, this.conditions, this.files);
    if (plain) return { file: this.files.realpath(plain), origin: "own" };
    if (this.isClosed(dir, subpath)) return undefined;
    const attempt = (format: Format, more?: RawCompilerOptions): EntryPoint | undefined => {
      const file = resolveInPackage(dir, subpath, { format, options: { ...this.options, ...more } }, this.files);
      if (!file) return undefined;
      if (JAVASCRIPT_FILE.test(file)) return { file, origin: "javascript" };
      return { file, origin: file.includes("/node_modules/@types/") && !isInside(dir, file) ? "types" : "own" };
    };
    const [asked, other] = this.formats;
    const forNode = { customConditions: [...this.options.customConditions!, "node"] };
    const first = attempt(asked) ?? attempt(other) ?? attempt(asked, forNode);
    if (first?.origin !== "javascript") return first;
    // Some packages type only their other format, or name their types beside `exports` rather than in it.
    const others = [attempt(other), attempt(asked, { resolvePackageJsonExports: false })];
    return others.find((entry) => entry && entry.origin !== "javascript") ?? first;
  }
}
