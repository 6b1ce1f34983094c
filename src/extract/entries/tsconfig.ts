import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { DECLARATION_FILE } from "../../store/stamps.js";
import { cached, firstDefined } from "../../util/collections.js";
import { ancestors, inNodeModules, isInside, posix } from "../../util/files.js";
import type { TrackedFiles } from "../tracked-files.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.build.json"];
const OUTPUT_DIR = /(?:^|\/)(?:dist|build|out|coverage|target|tmp)$/;

export interface Config {
  file: string;
  options: ts.CompilerOptions;
  /** Absolute `files` and `include` patterns, as far as their first wildcard. */
  roots: string[];
}

/** A local package's compiler settings. They are read as data: errors and unknown options are passed over. */
export class Tsconfigs {
  private readonly byDir = new Map<string, Config[]>();

  constructor(private readonly files: TrackedFiles) {}

  /** The configs in or above `dir`, and those that they reference. */
  around(dir: string): Config[] {
    return cached(this.byDir, dir, () => {
      const nearest = firstDefined(ancestors(dir), (above) => {
        const found = CONFIG_NAMES.map((name) => posix(join(above, name))).filter(this.files.fileExists);
        return found.length > 0 ? found : undefined;
      });
      const seen = new Set<string>();
      return (nearest ?? []).flatMap((file) => this.load(file, seen));
    });
  }

  /** The config that compiles `file`. A solution-style one leaves that to its references. */
  owning(file: string): Config | undefined {
    if (inNodeModules(file)) return undefined;
    const configs = this.around(dirname(file));
    return configs.find((config) => config.roots.some((root) => isInside(root, file))) ?? configs[0];
  }

  /** The hand-written declaration files that `config` includes: they declare globals that no import leads to. */
  ambientFiles(config: Config, packageDir: string): string[] {
    return config.roots.flatMap((root) => {
      if (DECLARATION_FILE.test(root)) return this.files.fileExists(root) ? [root] : [];
      const dir = isInside(root, packageDir) ? packageDir : root;
      if (!this.files.directoryExists(dir)) return [];
      const found = this.files.walk(dir, "d", (below) => this.holdsSource(join(dir, below), packageDir));
      return found.filter((file) => DECLARATION_FILE.test(file)).map((file) => posix(join(dir, file)));
    });
  }

  /** False for build output and for nested packages. */
  holdsSource(dir: string, packageDir: string): boolean {
    const below = posix(relative(packageDir, dir));
    if (OUTPUT_DIR.test(below) && !below.startsWith("src/")) return false;
    const outputs = this.around(packageDir).flatMap(({ options }) => [options.outDir, options.declarationDir]);
    return !outputs.includes(posix(dir)) && !this.files.fileExists(join(dir, "package.json"));
  }

  private load(file: string, seen: Set<string>): Config[] {
    if (seen.has(file)) return [];
    seen.add(file);
    const dir = dirname(file);
    let patterns: readonly string[] = [];
    const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, {
      useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames,
      fileExists: this.files.fileExists,
      readFile: this.files.readFile,
      getCurrentDirectory: () => dir,
      // Listing every source would tie each module's index to all of them.
      readDirectory: (_root, _extensions, _excludes, includes) => {
        patterns = includes;
        return [];
      },
      onUnRecoverableConfigFileDiagnostic: () => {},
    });
    if (!parsed) return [];
    const included = patterns.map((pattern) => posix(resolve(dir, pattern.replace(/[^/]*[*?].*$/, ""))));
    const referenced = (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath);
    return [
      { file, options: parsed.options, roots: [...parsed.fileNames, ...included] },
      ...referenced.flatMap((path) => this.load(path, seen)),
    ];
  }
}
