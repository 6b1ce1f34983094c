import { resolve } from "node:path";
import type { TypesOrigin } from "../model/item.js";
import type { Target } from "../model/target.js";
import { DEFAULT_CONDITIONS } from "../project/conditions.js";
import { PlainEntries } from "../project/plain-entries.js";
import { SourceEntries } from "../project/source-entry.js";
import { cached } from "../util/collections.js";
import { DECLARATION_FILE, JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { isInside, posix } from "../util/files.js";
import type { Host } from "./host.js";
import { ModuleKind, type RawCompilerOptions } from "./native.js";
import { resolutionOptions } from "./options.js";
import { type Format, resolveInPackage } from "./resolution.js";

export type PackageFolders = Pick<Target, "dir" | "typesDir" | "local">;

export interface EntryPoint {
  file: string;
  origin: TypesOrigin;
}

/** Maps subpaths to files, by the compiler's own resolution. */
export class EntryPoints {
  readonly sources: SourceEntries;
  readonly plain: PlainEntries;
  readonly conditions: string[];
  readonly options: RawCompilerOptions;
  /** The format that the project imports in, then the other. */
  readonly formats: [Format, Format];
  private readonly found = new Map<string, EntryPoint | undefined>();

  constructor(
    readonly target: Target,
    readonly files: Host,
  ) {
    this.sources = new SourceEntries(files, files.configs);
    const conditions = target.conditions.length > 0 ? target.conditions : DEFAULT_CONDITIONS;
    const { ESNext, CommonJS } = ModuleKind;
    this.conditions = conditions.filter((condition) => condition !== "import");
    this.plain = new PlainEntries(files, this.conditions);
    this.formats = conditions.includes("require") ? [CommonJS, ESNext] : [ESNext, CommonJS];
    this.options = resolutionOptions(target);
  }

  find(subpath: string, folders: PackageFolders = this.target): EntryPoint | undefined {
    const key = `${folders === this.target} ${folders.dir ?? folders.typesDir} ${subpath}`;
    return cached(this.found, key, () => this.look(subpath, folders));
  }

  private look(subpath: string, folders: PackageFolders): EntryPoint | undefined {
    const { dir, local } = folders;
    if (folders === this.target && this.target.type === "files") {
      const file = posix(resolve(dir!, subpath));
      return this.files.fileExists(file) ? { file, origin: "source" } : undefined;
    }
    const source = local && dir ? this.sources.find(dir, subpath, this.conditions) : undefined;
    if (source) return { file: source, origin: "source" };
    const found = this.withTypes(subpath, folders);
    return found && local && !DECLARATION_FILE.test(found.file) ? { ...found, origin: "source" } : found;
  }

  /** A package's own types, else those of its @types package, else its JavaScript. */
  private withTypes(subpath: string, folders: PackageFolders): EntryPoint | undefined {
    const { dir, typesDir } = folders;
    // Asking the compiler whether an untyped package types each of a thousand subpaths after all would take seconds.
    const isDescribed = subpath !== "" && typesDir !== undefined && this.find("", folders)?.origin === "types";
    const plain = isDescribed && this.plain.declared(typesDir, subpath);
    if (plain && !(dir && this.plain.declared(dir, subpath))) return { file: plain, origin: "types" };
    const own = dir === undefined ? undefined : this.inFolder(dir, subpath);
    if (own?.origin === "own" || !typesDir) return own;
    const described = this.inFolder(typesDir, subpath);
    return described && described.origin !== "javascript" ? { ...described, origin: "types" } : own;
  }

  private inFolder(dir: string, subpath: string): EntryPoint | undefined {
    // What `node10` cannot reach is still shown, by the exports map that it does not read.
    const isLegacy = this.target.settings?.resolution === "legacy";
    const declared =
      (isLegacy ? this.plain.declaredBesideExports(dir, subpath) : undefined) ?? this.plain.declared(dir, subpath);
    if (declared) return { file: declared, origin: "own" };
    if (this.plain.isClosed(dir, subpath)) return undefined;
    const untyped = this.plain.untyped(dir, subpath);
    return untyped ? { file: untyped, origin: "javascript" } : this.byCompiler(dir, subpath);
  }

  private byCompiler(dir: string, subpath: string): EntryPoint | undefined {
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
