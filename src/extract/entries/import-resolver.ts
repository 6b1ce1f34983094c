import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import ts from "typescript";
import { splitSpecifier } from "../../resolve/project/manifest.js";
import { workspaceMembers } from "../../resolve/project/workspace.js";
import { findWorkspaceRoot, PNPM_WORKSPACE } from "../../resolve/project/workspace-root.js";
import { cached } from "../../util/collections.js";
import { ancestors, inNodeModules, isInside } from "../../util/files.js";
import { type EntryPoints, JAVASCRIPT_FILE, type PackageFolders } from "./entry-points.js";

/** Resolves the imports between files. It prefers a local package's source to its build. */
export class ImportResolver {
  /** Whether any file asked for a Node.js module. */
  needsNode = false;
  private readonly settings = new Map<unknown, [ts.CompilerOptions, ts.ModuleResolutionCache]>();
  private readonly folders = new Map<string, PackageFolders>();
  private members?: Map<string, string>;

  constructor(private readonly entries: EntryPoints) {}

  resolve(specifier: string, importer: string, format?: ts.ResolutionMode): string | undefined {
    if (isBuiltin(specifier)) {
      this.needsNode = true;
      return undefined;
    }
    const { files, target, conditions } = this.entries;
    const [options, cache] = this.settingsFor(importer);
    const attempt = (mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
      ts.resolveModuleName(specifier, importer, options, files, cache, undefined, mode).resolvedModule;
    const asked = conditions.includes("require") ? ts.ModuleKind.CommonJS : format;
    const found = attempt(asked) ?? attempt(asked === ts.ModuleKind.CommonJS ? undefined : ts.ModuleKind.CommonJS);
    if (/^[./#]/.test(specifier)) return found?.resolvedFileName;

    const [name, subpath] = splitSpecifier(specifier);
    const viaPaths = found && !found.isExternalLibraryImport && name !== target.name;
    const local = viaPaths || inNodeModules(importer) ? undefined : this.localPackage(name, importer);
    const file = (local && this.entries.find(subpath, local)?.file) ?? found?.resolvedFileName;
    if (!file || !JAVASCRIPT_FILE.test(file) || !inNodeModules(file)) return file;
    // Another package's JavaScript is read only for the documented package's own, which may re-export it.
    return JAVASCRIPT_FILE.test(importer) && target.dir && isInside(target.dir, importer) ? file : undefined;
  }

  private settingsFor(importer: string): [ts.CompilerOptions, ts.ModuleResolutionCache] {
    const config = this.entries.target.local ? this.entries.tsconfigs.owning(importer) : undefined;
    return cached(this.settings, config?.file, () => {
      const base = this.entries.options;
      const customConditions = [...(base.customConditions ?? []), ...(config?.options.customConditions ?? [])];
      const options = { ...config?.options, ...base, customConditions };
      return [options, ts.createModuleResolutionCache("/", (name) => name, options)];
    });
  }

  /** The members of the workspace, with stamps on what would tell of a new one. */
  private workspace(from: string): Map<string, string> {
    const { files } = this.entries;
    const root = findWorkspaceRoot(from);
    if (!root) return new Map();
    const members = workspaceMembers(root);
    for (const file of ["package.json", PNPM_WORKSPACE]) files.readFile(join(root, file));
    for (const dir of members.values()) if (dir !== root) files.walk(dirname(dir), "d", () => false);
    return members;
  }

  /** The folder of a package that is linked, a workspace member, or the documented one itself. */
  private localPackage(name: string, importer: string): PackageFolders | undefined {
    const { files, target } = this.entries;
    const links = ancestors(dirname(importer)).map((dir) => join(dir, "node_modules", name));
    const link = name === target.name ? target.dir : links.find((dir) => files.manifest(dir));
    if (!link) this.members ??= this.workspace(target.dir ?? dirname(importer));
    const dir = link ? files.realpath(link) : this.members?.get(name);
    return dir && !inNodeModules(dir) ? cached(this.folders, dir, () => ({ dir, local: true })) : undefined;
  }
}
