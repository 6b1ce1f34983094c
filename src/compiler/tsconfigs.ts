import { dirname, join, relative, resolve } from "node:path";
import { clip } from "../model/describe.js";
import type { PathAliases } from "../model/job.js";
import type { Config, ConfigsAround } from "../project/config.js";
import { TrackedFiles } from "../store/tracked-files.js";
import { cached, firstDefined } from "../util/collections.js";
import { ancestors, inNodeModules, isInside, posix } from "../util/files.js";
import type { Compiler } from "./compiler.js";
import type { API, RawCompilerOptions } from "./native.js";
import { compilerMajorAt, forOurCompiler } from "./older-compilers.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.build.json"];
const FILE_NOT_FOUND = 6053;
/** An unknown option, and a config with no files, are no reason to doubt an answer. */
const HARMLESS = [5023, 5025, 18002, 18003];
const LONGEST_PROBLEM = 120;

export type Tsconfig = Config<RawCompilerOptions>;

interface Parsed {
  files: TrackedFiles;
  config: Tsconfig;
  references: string[];
}

function aliasesOf(
  file: string,
  { paths = {}, pathsBasePath, baseUrl, rootDirs }: RawCompilerOptions & { pathsBasePath?: string },
): PathAliases {
  const absolute = (target: string): string => posix(resolve(baseUrl ?? pathsBasePath!, target.replaceAll("\\", "/")));
  const patterns = Object.entries(paths).map(([pattern, targets]) => [pattern, (targets ?? []).map(absolute)]);
  return { dir: dirname(file), paths: Object.fromEntries(patterns), baseUrl, rootDirs };
}

/** The compiler neither reads nor lists what is not there, as a folder of generated types is not after a clone. */
function stampAbsent(files: TrackedFiles, file: string, { raw, errors }: ReturnType<API["parseConfigFile"]>): void {
  const folders = [...files.stamps.keys()].filter((key) => key.endsWith(".json")).map((key) => dirname(key.slice(1)));
  for (const pattern of [(raw as { include?: unknown } | undefined)?.include].flat()) {
    const start = typeof pattern === "string" && pattern.replace(/^\$\{configDir\}/, ".").replace(/[^/]*[*?].*$/, "");
    if (start) files.stamp("e", resolve(dirname(file), start));
  }
  for (const { text } of errors.filter(({ code }) => code === FILE_NOT_FOUND)) {
    const base = /'(.*)'/.exec(text)?.[1] ?? "";
    for (const dir of folders) files.stamp("e", resolve(dir, `${base}.json`));
    files.stampPackagesFrom(dirname(file));
  }
}

function parse(compiler: Compiler, file: string): Parsed {
  const files = new TrackedFiles();
  const parsed = compiler.reading(files, (api) => api.parseConfigFile(file));
  stampAbsent(files, file, parsed);
  const written = parsed.options as RawCompilerOptions;
  const aliases = aliasesOf(file, written);
  const options = forOurCompiler(written, aliases, compilerMajorAt(dirname(file), files));
  const references = (parsed.projectReferences ?? []).map(({ path }) =>
    path.endsWith(".json") ? path : `${path}/tsconfig.json`,
  );
  const error =
    compiler.reading(files, (api) => api.readConfigFile(file)).error ??
    parsed.errors.find(({ code }) => !HARMLESS.includes(code));
  const problem = error && {
    file: error.fileName ?? file,
    line: (error.startPosition?.line ?? 0) + 1,
    text: error.text,
  };
  return { files, references, config: { file, rootFiles: [...parsed.fileNames], options, aliases, problem } };
}

/** Says that a config is broken, as one is whose generated base is yet to be written. */
export function warningsAbout({ problem }: Tsconfig, dir: string): string[] {
  if (!problem) return [];
  const text = problem.text.replaceAll(`${posix(dir)}/`, "").replace(/\.$/, "");
  return [
    `warning: ${posix(relative(dir, problem.file))}:${problem.line}: ${clip(text, LONGEST_PROBLEM)}; types may be missing or wrong until that is mended`,
  ];
}

/** A project's tsconfigs, as the compiler reads them. What can be read of a broken one is used. */
export class Tsconfigs implements ConfigsAround {
  private readonly byDir = new Map<string, Tsconfig[]>();
  private readonly byFile = new Map<string, Parsed>();
  private readonly roots = new Map<Tsconfig, Set<string>>();

  constructor(
    private readonly compiler: Compiler,
    private readonly files: TrackedFiles,
  ) {}

  around(dir: string): Tsconfig[] {
    return cached(this.byDir, dir, () => {
      const found = new Set(CONFIG_NAMES.map((name) => posix(join(dir, name))).filter(this.files.fileExists));
      if (found.size === 0) return dirname(dir) === dir ? [] : this.around(dirname(dir));
      for (const file of found)
        for (const reference of this.parsed(file).references.filter(this.files.fileExists)) found.add(reference);
      return [...found].map((file) => this.at(file));
    });
  }

  at(file: string): Tsconfig {
    return this.parsed(file).config;
  }

  /** The config that has this file, or files in this folder. A solution-style one leaves that to its references. */
  owning(path: string, dir: string = dirname(path)): Tsconfig | undefined {
    if (inNodeModules(path)) return undefined;
    const configs = this.around(dir);
    const nearest = firstDefined([path, ...ancestors(dir)], (each) =>
      configs.find((config) => this.covered(config).has(posix(each))),
    );
    return nearest ?? configs[0];
  }

  /** The configs that compile files of the package in `dir`, without those that add none to an earlier one. */
  ofPackage(dir: string): Tsconfig[] {
    const seen = new Set<string>();
    const isOwn = (file: string): boolean => isInside(dir, file);
    return this.around(dir).filter(({ rootFiles }) => {
      const before = seen.size;
      for (const file of rootFiles.filter(isOwn)) seen.add(file);
      return seen.size > before;
    });
  }

  /** A config's files, and the folders that hold them. */
  private covered(config: Tsconfig): Set<string> {
    return cached(this.roots, config, () => {
      const folders = [...new Set(config.rootFiles.map((file) => dirname(file)))];
      return new Set([...config.rootFiles, ...folders.flatMap(ancestors)]);
    });
  }

  private parsed(file: string): Parsed {
    return cached(this.byFile, file, () => {
      const parsed = this.compiler.keep(file, "", () => parse(this.compiler, file));
      this.files.adopt(parsed.files.stamps);
      return parsed;
    });
  }
}
