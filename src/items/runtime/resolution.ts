import { isBuiltin } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { type Options, exports as resolveExports, imports as resolveImports } from "resolve.exports";
import type { Target } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { firstDefined } from "../../util/collections.js";
import { ancestors } from "../../util/files.js";
import { type Manifest, splitSpecifier } from "../../util/manifest.js";

type Loader = "import" | "require";
type MapLookup = (manifest: object, key: string, options: Options) => ReturnType<typeof resolveImports>;

const NODE_CONDITIONS = ["node", "module-sync"];
/** A user who names one of these asks for the build of another platform than Node.js. */
const OTHER_PLATFORMS = ["browser", "react-native", "worker", "workerd", "edge-light"];
const ENDINGS = ["", ".js", ".json", ".node"];

/** Finds files as Node.js does, by `exports` and `main`. Only in a project that is bundled does `module` count. */
export class NodeResolver {
  private readonly conditions: string[];

  constructor(
    private readonly target: Target,
    private readonly files: TrackedFiles,
  ) {
    const named = target.conditions.filter((name) => name !== "import" && name !== "require" && name !== "types");
    const isElsewhere = named.some((name) => OTHER_PLATFORMS.includes(name));
    this.conditions = isElsewhere ? named : [...named, ...NODE_CONDITIONS];
  }

  /** The file behind one of the target's subpaths. */
  entry(subpath: string): string | undefined {
    const { type, dir, conditions } = this.target;
    if (!dir) return undefined;
    if (type === "files") return this.asFile(resolve(dir, subpath));
    if (type !== "package") return undefined;
    const { module, exports } = this.files.manifest(dir) ?? {};
    const isBundled = conditions.includes("import") && !conditions.includes("node");
    const forBundlers =
      isBundled && !subpath && !exports && typeof module === "string" ? this.asFile(join(dir, module)) : undefined;
    return forBundlers ?? this.inPackage(dir, subpath, conditions.includes("require") ? "require" : "import");
  }

  resolve(specifier: string, importer: string, loader: Loader): string | undefined {
    if (isBuiltin(specifier)) return undefined;
    if (/^[./]/.test(specifier)) return this.asFileOrFolder(resolve(dirname(importer), specifier));
    if (specifier.startsWith("#")) return this.inImportsMap(specifier, importer, loader);
    const [name, subpath] = splitSpecifier(specifier);
    const dir = this.packageDir(name, importer);
    return dir && this.inPackage(dir, subpath, loader);
  }

  /** The nearest package.json, which decides a file's format and holds its `imports` map. */
  scopeOf(file: string): { dir: string; manifest: Manifest & { type?: unknown } } | undefined {
    for (const dir of ancestors(dirname(file))) {
      if (basename(dir) === "node_modules") break;
      const manifest = this.files.manifest(dir);
      if (manifest) return { dir, manifest };
    }
    return undefined;
  }

  private packageDir(name: string, importer: string): string | undefined {
    const scope = this.scopeOf(importer);
    if (scope?.manifest.name === name && scope.manifest.exports) return scope.dir;
    const candidates = ancestors(dirname(importer)).map((dir) => join(dir, "node_modules", name));
    const found = candidates.find(this.files.directoryExists);
    return found && this.files.realpath(found);
  }

  private inPackage(dir: string, subpath: string, loader: Loader): string | undefined {
    const exports = this.files.manifest(dir)?.exports;
    if (exports === undefined || exports === null) {
      return subpath ? this.asFileOrFolder(join(dir, subpath)) : this.asFolder(dir);
    }
    const [file] = this.lookUp(resolveExports, { exports }, subpath ? `./${subpath}` : ".", loader);
    // What a map gives is taken as it is, with no ending added.
    return file && this.files.fileExists(join(dir, file)) ? this.files.realpath(join(dir, file)) : undefined;
  }

  private inImportsMap(specifier: string, importer: string, loader: Loader): string | undefined {
    const scope = this.scopeOf(importer);
    if (!scope) return undefined;
    const [mapped] = this.lookUp(resolveImports, scope.manifest, specifier, loader);
    if (!mapped || mapped.startsWith("#")) return undefined;
    return this.resolve(mapped, join(scope.dir, "package.json"), loader);
  }

  private lookUp(inMap: MapLookup, manifest: object, key: string, loader: Loader): string[] {
    try {
      return inMap({ ...manifest, name: "" }, key, { unsafe: true, conditions: [...this.conditions, loader] }) ?? [];
    } catch {
      // It throws for a key that the map lacks.
      return [];
    }
  }

  private asFileOrFolder(path: string): string | undefined {
    return this.asFile(path) ?? this.asFolder(path);
  }

  private asFolder(dir: string): string | undefined {
    const main = this.files.manifest(dir)?.main;
    const stems = main ? [main, join(main, "index"), "index"] : ["index"];
    return firstDefined(stems, (stem) => this.asFile(join(dir, stem)));
  }

  private asFile(path: string): string | undefined {
    const found = ENDINGS.map((ending) => path + ending).find(this.files.fileExists);
    return found && this.files.realpath(found);
  }
}
