import { isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import type { AbsentImport } from "../model/item.js";
import type { Surroundings } from "../model/target.js";
import { aliasTargets } from "../project/aliases.js";
import { ignoresTypesVersions } from "../project/plain-entries.js";
import { importTargets } from "../project/subpath-imports.js";
import { aliasesOf } from "../project/tsconfig.js";
import { readWorkspace } from "../project/workspace-members.js";
import { findWorkspaceRoot, foldersByName } from "../project/workspace-root.js";
import { declareComponent } from "../syntax/component-file.js";
import { cached, firstDefined } from "../util/collections.js";
import { COMPONENT_FILE, DECLARATION_FILE, JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { ancestors, inNodeModules, installedRoot, isDirectory, posix } from "../util/files.js";
import { splitSpecifier, typesNameOf } from "../util/manifest.js";
import type { Disk } from "./disk.js";
import type { EntryPoints, PackageFolders } from "./entry-points.js";
import { ModuleKind, type ModuleResolver, type ResolveModuleNameCallbackOptions } from "./native.js";
import { compiler, withDisk } from "./process.js";
import { type Format, resolverFor } from "./resolution.js";

/** What a relative import may stand for, in the compiler's order, by the extension that it is written with. */
const ENDINGS: Record<string, string[]> = {
  js: [".ts", ".tsx", ".d.ts", ".js", ".jsx"],
  mjs: [".mts", ".d.mts", ".mjs"],
  cjs: [".cts", ".d.cts", ".cjs"],
};

/** Resolves the imports between files. It prefers a local package's source to its build. */
export class ImportResolver {
  /** The imports of packages, in local source, that led nowhere, by the specifier that is written. */
  readonly absent = new Map<string, AbsentImport>();
  private readonly known = new Map<string, string | undefined>();
  /** The snapshot that the compiler is loading, which has read most manifests already. */
  private loading?: ResolveModuleNameCallbackOptions["snapshot"];
  private members?: Map<string, string>;

  constructor(
    private readonly entries: EntryPoints,
    private readonly disk: Disk,
    private readonly fetched: Surroundings["fetched"] = {},
  ) {}

  /** This resolver, for the compiler to call while it loads a program. */
  forProgram(): ModuleResolver {
    return compiler().createModuleResolver(this.entries.options, {
      resolveModuleName: (specifier, dir, mode, { snapshot }) => {
        this.loading = snapshot;
        const format = mode === ModuleKind.CommonJS ? mode : undefined;
        const resolvedFileName = this.resolve(specifier, dir, format);
        return resolvedFileName === undefined ? undefined : { resolvedFileName };
      },
    });
  }

  /** The file that an import in the folder `from` leads to. */
  resolve(specifier: string, from: string, format: Format = this.entries.formats[0]): string | undefined {
    if (isBuiltin(specifier)) return undefined;
    const isPath = /^(?:\.{1,2}(?:\/|$)|\/|[A-Za-z]:\/)/.test(specifier);
    if (!isPath) {
      // A name means the same throughout an installed package.
      const place = (!specifier.startsWith("#") && installedRoot(`${from}/`)) || from;
      return cached(this.known, `${format} ${place} ${specifier}`, () => this.byName(specifier, place, format));
    }
    const path = posix(resolve(from, specifier));
    const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
    return cached(this.known, isFolder ? `${path}/` : path, () => (isFolder ? this.inFolder(path) : this.atPath(path)));
  }

  private atPath(path: string): string | undefined {
    // Declarations keep the `./a.ts` that their source imported, and mean `./a.d.ts` by it.
    const [, stem = path, format = ""] = /^(.*)\.([cm]?)[jt]sx?$/.exec(path) ?? [];
    const written = /\.[cm]?tsx?$/.test(path) ? [path] : [];
    const candidates = [...written, ...ENDINGS[`${format}js`]!.map((ending) => stem + ending)];
    const found = candidates.find((file) => this.disk.fileExists(file));
    if (found) return found;
    if (!COMPONENT_FILE.test(path) || !this.disk.fileExists(path)) return this.inFolder(path);
    const declared = declareComponent(path, this.entries.files);
    this.disk.virtual.set(declared.path, declared.text);
    return declared.path;
  }

  private inFolder(dir: string): string | undefined {
    if (!this.entries.files.directoryExists(dir)) return undefined;
    const hasManifest = this.disk.fileExists(`${dir}/package.json`);
    const named = hasManifest ? (this.plainInFolder(dir) ?? this.asCompiler(`${dir}/`, dir)) : undefined;
    return named ?? ENDINGS.js!.map((ending) => `${dir}/index${ending}`).find((file) => this.disk.fileExists(file));
  }

  /** A path to a folder goes by its manifest's `types`, and never by its `exports`. */
  private plainInFolder(dir: string): string | undefined {
    const manifest = this.entries.files.manifest(dir) ?? {};
    const { types = "" } = manifest;
    const file = DECLARATION_FILE.test(types) && ignoresTypesVersions(manifest) ? posix(join(dir, types)) : undefined;
    return file && this.disk.fileExists(file) ? file : undefined;
  }

  private byName(specifier: string, from: string, format: Format): string | undefined {
    const [name, subpath] = splitSpecifier(specifier);
    const config = this.entries.tsconfigs.owning(from);
    const aliased = config && firstDefined(aliasTargets(aliasesOf(config), specifier), (path) => this.atPath(path));
    if (aliased) return aliased;
    const imported = specifier.startsWith("#") && !inNodeModules(from) && this.ownImport(specifier, from, format);
    if (imported) return imported;
    const local = inNodeModules(from) || specifier.startsWith("#") ? undefined : this.localPackage(name, from);
    const file =
      (local && this.entries.find(subpath, local)?.file) ??
      this.plainlyInstalled(specifier, from, format) ??
      this.asCompiler(specifier, from, format) ??
      (Object.hasOwn(this.fetched!, name) ? this.entries.find(subpath, this.fetched![name])?.file : undefined);
    if (!file && !inNodeModules(from) && !specifier.startsWith("#"))
      this.absent.set(specifier, { specifier, dir: from });
    // An installed package's JavaScript has no types for those who import it.
    return file && JAVASCRIPT_FILE.test(file) && inNodeModules(file) ? undefined : file;
  }

  /** The declarations of an installed package whose manifest names them outright. That spares starting the compiler. */
  private plainlyInstalled(specifier: string, from: string, format: Format): string | undefined {
    const { files, plain, formats } = this.entries;
    if (format !== formats[0] || specifier.startsWith("#") || !inNodeModules(from)) return undefined;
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

  private asCompiler(specifier: string, from: string, format?: Format): string | undefined {
    const resolver = resolverFor(this.entries.options);
    this.entries.files.stampPackagesFrom(from);
    const attempt = (mode: Format): string | undefined =>
      withDisk(this.disk, () => resolver.resolveModuleName(specifier, from, mode, { snapshot: this.loading }))
        .resolvedModule?.resolvedFileName;
    return firstDefined(new Set(format ? [format, ...this.entries.formats] : [this.entries.formats[0]]), attempt);
  }

  /** A local package's `#import`, which may name a file that is yet to be built, or a package that is not installed. */
  private ownImport(specifier: string, from: string, format: Format): string | undefined {
    const { files, sources, conditions } = this.entries;
    const dir = ancestors(from).find((above) => files.manifest(above));
    if (!dir) return undefined;
    const active = [...conditions, format === ModuleKind.CommonJS ? "require" : "import"];
    const targets = importTargets(sources.importsOf(dir), specifier, active).filter((name) => !name.startsWith("#"));
    const file = firstDefined(targets, (target) => this.resolve(target, dir, format));
    const absent = file ? undefined : firstDefined(targets, (target) => this.absent.get(target));
    if (absent) this.absent.set(specifier, absent);
    return file;
  }

  private workspace(from: string): Map<string, string> {
    const root = findWorkspaceRoot(from);
    return foldersByName(root ? readWorkspace(root, this.entries.files) : []);
  }

  /** The folder of a package that is linked, a workspace member, or the documented one itself. */
  private localPackage(name: string, from: string): PackageFolders | undefined {
    const { files, target } = this.entries;
    const links = ancestors(from).map((dir) => join(dir, "node_modules", name));
    const link = name === target.name && target.local ? target.dir : links.find((dir) => files.manifest(dir));
    if (!link) this.members ??= this.workspace(from);
    const dir = link ? files.realpath(link) : this.members?.get(name);
    return dir && !inNodeModules(dir) ? { dir, local: true } : undefined;
  }
}
