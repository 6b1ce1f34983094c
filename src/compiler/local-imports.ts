import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { AbsentImport } from "../model/item.js";
import type { Surroundings } from "../model/target.js";
import { findInstalled } from "../project/installed.js";
import { specifiersIn } from "../syntax/specifiers.js";
import { JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { inNodeModules } from "../util/files.js";
import { splitSpecifier, typesNameOf } from "../util/manifest.js";
import type { EntryPoints } from "./entry-points.js";
import { ImportResolver } from "./import-resolver.js";
import type { Tsconfig } from "./tsconfigs.js";

/** An import that we resolve in the compiler's place. */
interface Resolution {
  moduleName: string;
  containingDirectory: string;
  result: { resolvedFileName: string };
}

/**
 * Follows the imports of local source before the compiler does. It stamps each place where one is looked for, and
 * resolves those that the compiler cannot: to a workspace member's source, a fetched dependency, or a component.
 */
export class LocalImports {
  readonly resolutions: Resolution[] = [];
  /** The imports of packages that are not installed, by the specifier that is written. */
  readonly absent = new Map<string, AbsentImport>();
  readonly resolver: ImportResolver;
  private readonly seen = new Set<string>();

  /** `config` is the one whose options the program has. */
  constructor(
    private readonly entries: EntryPoints,
    private readonly config: Tsconfig | undefined,
    private readonly fetched: Surroundings["fetched"] = {},
    virtual: Record<string, string> = {},
  ) {
    this.resolver = new ImportResolver(entries, virtual);
    if (config) this.stampTypes(config);
  }

  follow(roots: readonly string[]): void {
    const files = new Set(roots);
    for (const file of files) {
      if (inNodeModules(file) || this.seen.has(file)) continue;
      this.seen.add(file);
      const text = this.resolver.virtual.get(file) ?? this.entries.files.readFile(file) ?? "";
      const { config } = this;
      // A member's files have a tsconfig of their own, under which the compiler does not read them here.
      const isForeign =
        this.entries.files.configs.owning(file)?.file !== config?.file && !config?.rootFiles.includes(file);
      for (const specifier of specifiersIn(text).filter((each) => !isBuiltin(each))) {
        const imported = this.resolve(specifier, dirname(file), isForeign);
        if (imported) files.add(imported);
      }
    }
  }

  /** A library's TypeScript may hand on JavaScript that its tsconfig does not allow, and that is shown all the same. */
  reachesJavaScript(): boolean {
    return [...this.seen].some((file) => JAVASCRIPT_FILE.test(file));
  }

  private resolve(specifier: string, from: string, isForeign: boolean): string | undefined {
    const byPath = this.resolver.byPath(specifier, from);
    if (byPath && !isForeign && !this.resolver.virtual.has(byPath)) return byPath;
    const file = byPath ?? (specifier.startsWith(".") ? undefined : this.inPackage(specifier, from));
    if (file)
      this.resolutions.push({ moduleName: specifier, containingDirectory: from, result: { resolvedFileName: file } });
    return file;
  }

  /** Undefined for an installed package, which is the compiler's to resolve. */
  private inPackage(written: string, from: string): string | undefined {
    const { entries, fetched, resolver } = this;
    const local = resolver.inLocalPackage(written, from);
    const specifier = resolver.mapped(written, from).targets.find((target) => !target.startsWith(".")) ?? written;
    if (local || specifier.startsWith("#")) return local;
    const [name, subpath] = splitSpecifier(specifier);
    entries.files.stampPackagesFrom(from);
    if (Object.hasOwn(fetched!, name)) {
      const entry = entries.find(subpath, fetched![name]);
      return entry?.origin === "javascript" ? undefined : entry?.file;
    }
    const installed = findInstalled(name, from) ?? findInstalled(typesNameOf(name), from);
    // A generator may yet write the subpath, as Prisma's does.
    if (installed) entries.files.stampFolder(dirname(join(installed, subpath || "index")));
    else this.absent.set(written, { specifier, dir: from });
    return undefined;
  }

  /** What `types` names may be yet to be installed or generated. */
  private stampTypes({ file, options: { types = [], typeRoots = [] } }: Tsconfig): void {
    const { files } = this.entries;
    files.stampPackagesFrom(dirname(file));
    for (const root of typeRoots) files.stampFolder(root);
    for (const name of types.filter((each) => each.startsWith("."))) this.resolver.byPath(name, dirname(file));
  }
}
