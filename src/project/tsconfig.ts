import { dirname, isAbsolute, join, resolve } from "node:path";
import { parse as parseJsonc } from "jsonc-parser";
import type { PathAliases } from "../model/job.js";
import { cached, firstDefined } from "../util/collections.js";
import { ancestors, inNodeModules, isInside, posix } from "../util/files.js";
import { isRecord, splitSpecifier } from "../util/manifest.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.build.json"];
const PATH_OPTIONS = ["baseUrl", "outDir", "declarationDir", "rootDir"] as const;

export interface ConfigFiles {
  readFile(path: string): string | undefined;
  fileExists(path: string): boolean;
}

/** The compiler options that tsgrox uses. Paths are absolute. */
export interface ConfigOptions extends Partial<Record<(typeof PATH_OPTIONS)[number], string>> {
  paths?: Record<string, unknown>;
  /** The folder of the config that has `paths`, which they start from where there is no `baseUrl`. */
  pathsDir?: string;
  module?: unknown;
  moduleResolution?: unknown;
  customConditions?: unknown;
  types?: unknown;
  lib?: unknown;
  strict?: unknown;
  strictNullChecks?: unknown;
  jsxImportSource?: unknown;
}

export interface Config {
  file: string;
  options: ConfigOptions;
  /** Absolute `files` and `include` patterns, as far as their first wildcard. */
  roots: string[];
}

interface Settings {
  options: ConfigOptions;
  files?: string[];
  include?: string[];
}

export function textsIn(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

/** A path in a config, which starts from `base`, or after `${configDir}` from the folder of the config in use. */
function absolutePath(path: string, base: string, configDir: string): string {
  const filled = path.replace(/^\$\{configDir\}/, () => configDir);
  return posix(resolve(base, filled));
}

export function aliasesOf({ file, options: { paths = {}, pathsDir, baseUrl } }: Config): PathAliases {
  const absolute = (target: string): string => absolutePath(target, baseUrl ?? pathsDir!, dirname(file));
  const patterns = Object.entries(paths).map(([pattern, targets]) => [pattern, textsIn(targets).map(absolute)]);
  return { dir: dirname(file), paths: Object.fromEntries(patterns), baseUrl };
}

/** A local package's compiler settings. They are read as data: errors and unknown options are passed over. */
export class Tsconfigs {
  private readonly byDir = new Map<string, Config[]>();

  constructor(private readonly files: ConfigFiles) {}

  /** The configs in or above `dir`, and those that they reference. */
  around(dir: string): Config[] {
    return cached(this.byDir, dir, () => {
      const found = CONFIG_NAMES.map((name) => posix(join(dir, name))).filter((file) => this.files.fileExists(file));
      if (found.length === 0) return dirname(dir) === dir ? [] : this.around(dirname(dir));
      const seen = new Set<string>();
      return found.flatMap((file) => this.load(file, seen));
    });
  }

  /** The config that compiles what is in `dir`. A solution-style one leaves that to its references. */
  owning(dir: string): Config | undefined {
    if (inNodeModules(dir)) return undefined;
    const configs = this.around(dir);
    const holding = configs.find(({ roots }) => roots.some((root) => isInside(root, dir)));
    return holding ?? configs.find(({ roots }) => roots.length > 0) ?? configs[0];
  }

  private json(file: string): Record<string, unknown> {
    const value: unknown = parseJsonc(this.files.readFile(file) ?? "");
    return isRecord(value) ? value : {};
  }

  private load(file: string, seen: Set<string>): Config[] {
    if (seen.has(file) || !this.files.fileExists(file)) return [];
    seen.add(file);
    const dir = dirname(file);
    const { options, files, include } = this.settings(file, dir, []);
    const included = (include ?? (files ? [] : [dir])).map((pattern) => pattern.replace(/\/[^/]*[*?].*$/, ""));
    const referenced = [this.json(file).references].flat().flatMap((reference) => {
      const path = isRecord(reference) && typeof reference.path === "string" && resolve(dir, reference.path);
      return path ? [posix(path.endsWith(".json") ? path : join(path, "tsconfig.json"))] : [];
    });
    const own = { file, options, roots: [...(files ?? []), ...included] };
    return [own, ...referenced.flatMap((path) => this.load(path, seen))];
  }

  /** A config's settings over those that it extends. `configDir` is the folder of the config that is in use. */
  private settings(file: string, configDir: string, extending: string[]): Settings {
    const json = this.json(file);
    const absolute = (path: string): string => absolutePath(path, dirname(file), configDir);
    const options: ConfigOptions = isRecord(json.compilerOptions) ? { ...json.compilerOptions } : {};
    for (const name of PATH_OPTIONS) if (name in options) options[name] = textsIn(options[name]).map(absolute)[0];
    if (isRecord(options.paths)) options.pathsDir = dirname(file);
    else delete options.paths;

    const merged: Settings = { options: {} };
    for (const base of textsIn(json.extends).map((name) => this.baseFile(name, dirname(file)))) {
      if (!base || extending.includes(base)) continue;
      const inherited = this.settings(base, configDir, [...extending, file]);
      Object.assign(merged, inherited, { options: { ...merged.options, ...inherited.options } });
    }
    if (json.files) merged.files = textsIn(json.files).map(absolute);
    if (json.include) merged.include = textsIn(json.include).map(absolute);
    return { ...merged, options: { ...merged.options, ...options } };
  }

  private baseFile(name: string, from: string): string | undefined {
    const existing = (path: string): string | undefined =>
      [path, `${path}.json`, join(path, "tsconfig.json")].find((file) => this.files.fileExists(file));
    if (name.startsWith(".") || isAbsolute(name)) return existing(resolve(from, name));
    const [packageName, subpath] = splitSpecifier(name);
    return firstDefined(ancestors(from), (above) => {
      const dir = join(above, "node_modules", packageName);
      const { exports } = this.json(join(dir, "package.json"));
      const [exported] = textsIn(isRecord(exports) ? exports[subpath ? `./${subpath}` : "."] : undefined);
      return existing(join(dir, exported?.endsWith(".json") ? exported : subpath));
    });
  }
}
