import { dirname, join, relative, resolve } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";
import { firstDefined } from "../util/collections.js";
import { DECLARATION_FILE } from "../util/file-kinds.js";
import { ancestors, isInside, posix } from "../util/files.js";
import { isRecord } from "../util/manifest.js";
import type { ConfigsAround } from "./config.js";
import { exportTargets } from "./export-targets.js";

const TYPESCRIPT = [".ts", ".tsx", ".mts", ".cts"];
const EXTENSIONS = [...TYPESCRIPT, ".d.ts", ".js", ".jsx", ".mjs", ".cjs"];
const BUILT_ENDING = /(?:\.(?:min|esm?|cjs|umd|module|modern))*(?:\.d)?\.[cm]?[jt]sx?$/;
const FORMAT_DIRS = "(?:(?:esm?\\d*|[cm]js|commonjs|umd|module|types|typings|dts)/)";
const ALWAYS_BUILT = new RegExp(`^(?:dist|build|out|distribution)[\\w-]*/${FORMAT_DIRS}*`);
/** These hold hand-written files as often as built ones. */
const MAYBE_BUILT = new RegExp(`^(?:lib/${FORMAT_DIRS}*|${FORMAT_DIRS}+)`);

export function stemOf(file: string): string {
  return file.replace(BUILT_ENDING, "");
}

/** The folder that the compiler mirrors in its output, where no `rootDir` names one. */
function commonFolder(files: string[]): string | undefined {
  const sources = files.filter((file) => !DECLARATION_FILE.test(file));
  return sources[0] && ancestors(sources[0]).find((dir) => sources.every((file) => file.startsWith(`${dir}/`)));
}

/** Finds the source behind the built files that a local package's manifest names. They may be stale or absent. */
export class SourceEntries {
  constructor(
    private readonly files: TrackedFiles,
    private readonly tsconfigs: ConfigsAround,
  ) {}

  /** Undefined where the manifest names sources already, and the compiler can find them. */
  find(dir: string, subpath: string, conditions: string[]): string | undefined {
    const manifest = this.files.manifest(dir) ?? {};
    const typed = exportTargets(manifest, subpath, ["source", "types", ...conditions]);
    const run = exportTargets(manifest, subpath, conditions).map((file) => resolve(dir, file));
    const targets = [...typed.map((file) => resolve(dir, file)), ...run];
    if (targets[0] && run[0] && this.isGeneratedFrom(dir, targets[0], run[0])) return posix(run[0]);
    for (const target of targets) {
      const source = this.sourceOf(dir, target);
      if (source) return source;
      if (!this.isBuilt(dir, target) && this.files.fileExists(target)) return undefined;
    }
    if (targets.length === 0 || (subpath && manifest.exports === undefined)) return undefined;
    // A bundle is named freely: dist/widget.js from src/index.ts.
    const stems = subpath ? [`src/${subpath}`] : ["src/index", "src/main", "source/index"];
    return firstDefined(stems, (stem) => this.withExtension(join(dir, stem), EXTENSIONS));
  }

  /** The `imports` map of the package in `dir`, with the places of each built file's source in front of that file. */
  importsOf(dir: string): unknown {
    const withSources = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.flatMap(withSources);
      if (isRecord(value)) return Object.fromEntries(Object.entries(value).map(([key, to]) => [key, withSources(to)]));
      if (typeof value !== "string" || !value.startsWith(".") || !this.isBuilt(dir, resolve(dir, value))) return value;
      return [...this.stemsOf(dir, resolve(dir, value)).map((stem) => `./${posix(relative(dir, stem))}`), value];
    };
    return withSources(this.files.manifest(dir)?.imports);
  }

  /** The paths, less extensions, at which the source of a built path may be. */
  stemsOf(dir: string, built: string): string[] {
    const below = posix(relative(dir, stemOf(built)));
    const configured = this.tsconfigs.around(dir).flatMap(({ file, options, rootFiles }) =>
      [options.declarationDir, options.outDir].flatMap((output) => {
        if (!output || !isInside(output, built)) return [];
        const sources = options.rootDir ? [options.rootDir] : [commonFolder(rootFiles) ?? dirname(file), dirname(file)];
        return sources.map((source) => join(source, relative(output, stemOf(built))));
      }),
    );
    // In dist/lib/db.js, lib may be a folder of the source as well as of the build.
    const inOutput = below.replace(ALWAYS_BUILT, "");
    const rests = [...new Set([inOutput.replace(MAYBE_BUILT, ""), inOutput])];
    const conventional = ALWAYS_BUILT.test(below) ? ["src", "source", "lib", "."] : ["src", "source"];
    return [...configured, ...rests.flatMap((rest) => conventional.map((source) => join(dir, source, rest)))];
  }

  /** Whether declarations were written by the compiler from JavaScript sources, and so may lag behind them. */
  private isGeneratedFrom(dir: string, types: string, code: string): boolean {
    const isSource = /^(?:src|source)\//.test(posix(relative(dir, code))) && this.files.fileExists(code);
    if (!isSource || !DECLARATION_FILE.test(types) || dirname(types) === dirname(code)) return false;
    // Declarations that lie beside the source are hand-written, and generated ones elsewhere are made from those.
    if (this.files.fileExists(`${stemOf(code)}.d.ts`)) return false;
    const declared = this.files.readFile(types) ?? "";
    const source = this.files.readFile(code) ?? "";
    const exported = [...source.matchAll(/^export (?:async )?(?:function|class|const)\*? ([\w$]+)/gm)];
    const lags = exported.some(([, name]) => !declared.includes(name!));
    return lags || declared.includes("sourceMappingURL=") || /@(?:param|type|returns) \{/.test(source);
  }

  private sourceOf(dir: string, target: string): string | undefined {
    if (this.isBuilt(dir, target)) {
      return firstDefined(this.stemsOf(dir, target), (stem) => this.withExtension(stem, EXTENSIONS));
    }
    const exists = this.files.fileExists(target);
    if (exists && !DECLARATION_FILE.test(target) && /\.[cm]?tsx?$/.test(target)) return posix(target);
    const beside = this.withExtension(stemOf(target), TYPESCRIPT);
    if (beside || (exists && !MAYBE_BUILT.test(posix(relative(dir, target))))) return beside;
    // Declarations that exist may be hand-written for JavaScript sources, and then say more than those.
    const extensions = exists ? TYPESCRIPT : EXTENSIONS;
    return firstDefined(this.stemsOf(dir, target), (stem) => this.withExtension(stem, extensions));
  }

  private isBuilt(dir: string, target: string): boolean {
    const outputs = this.tsconfigs.around(dir).flatMap(({ options }) => [options.outDir, options.declarationDir]);
    const configured = outputs.some((output) => output && !isInside(output, dir) && isInside(output, target));
    return configured || ALWAYS_BUILT.test(posix(relative(dir, target)));
  }

  private withExtension(stem: string, extensions: string[]): string | undefined {
    const candidates = [stem, join(stem, "index")].flatMap((base) => extensions.map((ending) => posix(base + ending)));
    return candidates.find(this.files.fileExists);
  }
}
