import { isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import { aliasTargets, inRootDirs } from "../project/aliases.js";
import { findInstalled } from "../project/installed.js";
import { ignoresTypesVersions } from "../project/plain-entries.js";
import { importTargets } from "../project/subpath-imports.js";
import { readWorkspace } from "../project/workspace-members.js";
import { findWorkspaceRoot, foldersByName } from "../project/workspace-root.js";
import { declareComponent } from "../syntax/component-file.js";
import { cached, firstDefined } from "../util/collections.js";
import { COMPONENT_FILE, DECLARATION_FILE, JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { ancestors, inNodeModules, installedRoot, posix } from "../util/files.js";
import { splitSpecifier, typesNameOf } from "../util/manifest.js";
import { isDirectory } from "../util/stat.js";
import type { EntryPoints, PackageFolders } from "./entry-points.js";
import { ModuleKind } from "./native.js";
import { packageOptions } from "./options.js";
import { resolveByCompiler } from "./resolution.js";

/** What a relative import may stand for, in the compiler's order, by the extension that it is written with. */
const ENDINGS: Record<string, string[]> = {
  js: [".ts", ".tsx", ".d.ts", ".js", ".jsx"],
  mjs: [".mts", ".d.mts", ".mjs"],
  cjs: [".cts", ".d.cts", ".cjs"],
};
const PATH = /^(?:\.{1,2}(?:\/|$)|\/|[A-Za-z]:\/)/;

/** Resolves imports for the readers that have no program. It prefers a local package's source to its build. */
export class ImportResolver {
  /** The files that exist only in memory. Each imported component adds one. */
  readonly virtual: Map<string, string>;
  private readonly known = new Map<string, string | undefined>();
  private members?: Map<string, string>;

  constructor(
    private readonly entries: EntryPoints,
    virtual: Record<string, string> = {},
  ) {
    this.virtual = new Map(Object.entries(virtual));
  }

  /** The file that an import in the folder `from` leads to. */
  resolve(specifier: string, from: string): string | undefined {
    if (isBuiltin(specifier)) return undefined;
    if (PATH.test(specifier)) return this.byPath(specifier, from);
    // A name means the same throughout an installed package.
    const place = (!specifier.startsWith("#") && installedRoot(`${from}/`)) || from;
    return cached(this.known, `${place} ${specifier}`, () => this.byName(specifier, place));
  }

  /** The file that a path, or an alias from a tsconfig, leads to. */
  byPath(specifier: string, from: string): string | undefined {
    const aliases = this.entries.files.configs.owning(from, from)?.aliases;
    if (!PATH.test(specifier))
      return aliases && firstDefined(aliasTargets(aliases, specifier), (path) => this.byPath(path, from));
    const named = posix(resolve(from, specifier));
    const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
    const at = (path: string): string | undefined =>
      cached(this.known, isFolder ? `${path}/` : path, () => (isFolder ? this.inFolder(path) : this.atPath(path)));
    return at(named) ?? (aliases && firstDefined(inRootDirs(aliases, named), at));
  }

  /** The source behind an import of a linked package or a workspace member, or behind a local package's `#import`. */
  inLocalPackage(specifier: string, from: string): string | undefined {
    if (inNodeModules(from)) return undefined;
    if (specifier.startsWith("#")) {
      const { dir, targets } = this.mapped(specifier, from);
      return firstDefined(targets, (target) => this.byPath(target, dir) ?? this.inLocalPackage(target, dir));
    }
    const [name, subpath] = splitSpecifier(specifier);
    const folders = PATH.test(specifier) ? undefined : this.localPackage(name, from);
    return folders && this.entries.find(subpath, folders)?.file;
  }

  /** What a `#import` stands for, from `dir`: files, which may be yet to be built, and packages. */
  mapped(specifier: string, from: string): { dir: string; targets: string[] } {
    const { files, sources, conditions } = this.entries;
    const dir = specifier.startsWith("#") ? ancestors(from).find((above) => files.manifest(above)) : undefined;
    if (!dir) return { dir: from, targets: [] };
    const active = conditions.includes("require") ? conditions : [...conditions, "import"];
    return { dir, targets: importTargets(sources.importsOf(dir), specifier, active).filter((name) => name[0] !== "#") };
  }

  /** The file in memory that stands in for a single-file component. */
  component(file: string): string {
    const { path, text } = declareComponent(file, this.entries.files);
    this.virtual.set(path, text);
    return path;
  }

  private exists(file: string): boolean {
    return this.virtual.has(file) || this.entries.files.fileExists(file);
  }

  private atPath(path: string): string | undefined {
    // Declarations keep the `./a.ts` that their source imported, and mean `./a.d.ts` by it.
    const [, stem = path, format = ""] = /^(.*)\.([cm]?)[jt]sx?$/.exec(path) ?? [];
    const written = /\.(?:[cm]?tsx?|json)$/.test(path) ? [path] : [];
    const candidates = [...written, ...ENDINGS[`${format}js`]!.map((ending) => stem + ending)];
    const found = candidates.find((file) => this.exists(file));
    if (found) return found;
    return COMPONENT_FILE.test(path) && this.exists(path) ? this.component(path) : this.inFolder(path);
  }

  private inFolder(dir: string): string | undefined {
    if (!this.entries.files.directoryExists(dir)) return undefined;
    const hasManifest = this.exists(`${dir}/package.json`);
    const named = hasManifest ? (this.plainInFolder(dir) ?? this.asCompiler(`${dir}/`, dir)) : undefined;
    return named ?? ENDINGS.js!.map((ending) => `${dir}/index${ending}`).find((file) => this.exists(file));
  }

  /** A path to a folder goes by its manifest's `types`, and never by its `exports`. */
  private plainInFolder(dir: string): string | undefined {
    const manifest = this.entries.files.manifest(dir) ?? {};
    const { types = "" } = manifest;
    const file = DECLARATION_FILE.test(types) && ignoresTypesVersions(manifest) ? posix(join(dir, types)) : undefined;
    return file && this.exists(file) ? file : undefined;
  }

  private byName(specifier: string, from: string): string | undefined {
    const file =
      this.byPath(specifier, from) ??
      this.inLocalPackage(specifier, from) ??
      this.plainlyInstalled(specifier, from) ??
      this.asCompiler(specifier, from);
    // An installed package's JavaScript has no types for those who import it.
    return file && JAVASCRIPT_FILE.test(file) && inNodeModules(file) ? undefined : file;
  }

  /** The declarations of an installed package whose manifest names them outright. That spares starting the compiler. */
  private plainlyInstalled(specifier: string, from: string): string | undefined {
    const { files, plain, target } = this.entries;
    // Under `nodenext` and `node10`, the format of the importing package and the project's options both have a say.
    if (specifier.startsWith("#") || !inNodeModules(from) || target.settings?.resolution) return undefined;
    const [name, subpath] = splitSpecifier(specifier);
    files.stampPackagesFrom(from);
    const places = ancestors(from).flatMap((dir) =>
      [name, typesNameOf(name)].map((each) => join(dir, "node_modules", each)),
    );
    for (const dir of places.filter(isDirectory)) {
      const declared = plain.declared(dir, subpath);
      if (declared || !plain.untyped(dir, subpath)) return declared;
    }
    return undefined;
  }

  private asCompiler(specifier: string, from: string): string | undefined {
    const { files, formats, target } = this.entries;
    files.stampPackagesFrom(from);
    const options = packageOptions(target, undefined);
    const own =
      files.manifest(installedRoot(`${from}/`) ?? from)?.type === "module" ? ModuleKind.ESNext : ModuleKind.CommonJS;
    const format = inNodeModules(from) && options.module === ModuleKind.NodeNext ? own : formats[0];
    return resolveByCompiler(specifier, from, { format, options }, files);
  }

  /** The folder of a package that is linked, a workspace member, or the documented one itself. */
  private localPackage(name: string, from: string): PackageFolders | undefined {
    const { files, target } = this.entries;
    files.stampPackagesFrom(from);
    const own = ancestors(from).find((dir) => files.manifest(dir)?.name === name);
    const linked = (name === target.name && target.local ? target.dir : own) ?? findInstalled(name, from);
    if (!linked) this.members ??= this.workspace(from);
    const dir = linked ?? this.members?.get(name);
    return dir && !inNodeModules(dir) ? { dir: posix(dir), local: true } : undefined;
  }

  private workspace(from: string): Map<string, string> {
    const root = findWorkspaceRoot(from);
    return foldersByName(root ? readWorkspace(root, this.entries.files) : []);
  }
}
