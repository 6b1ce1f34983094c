import { join, resolve } from "node:path";
import { findInstalled } from "../project/installed.js";
import { SourceFiles } from "../project/source-files.js";
import { type ConfigOptions, Tsconfigs, textsIn } from "../project/tsconfig.js";
import type { TrackedFiles } from "../store/tracked-files.js";
import { COMPONENT_FILE, SOURCE_FILE } from "../util/file-kinds.js";
import { isInside, posix } from "../util/files.js";
import {
  type API,
  JsxEmit,
  ModuleKind,
  ModuleResolutionKind,
  type RawCompilerOptions,
  ScriptTarget,
} from "./native.js";

/** One program of a project. */
export interface ProjectConfig {
  /** The tsconfig, or the package.json of a project that has none. */
  file: string;
  rootFiles: string[];
  options: RawCompilerOptions;
}

/** The first TypeScript that is strict by default, and loads no @types package unasked. */
const NEW_DEFAULTS_SINCE = 6;

const WITHOUT_CONFIG: RawCompilerOptions = {
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  jsx: JsxEmit.Preserve,
  allowJs: true,
  checkJs: true,
  allowImportingTsExtensions: true,
  strict: false,
  types: ["*"],
};

/** Finds the programs that a project's own `tsc` would check. */
export class ProjectConfigs {
  private readonly tsconfigs: Tsconfigs;
  private readonly sources: string[];

  constructor(
    private readonly dir: string,
    private readonly files: TrackedFiles,
  ) {
    this.tsconfigs = new Tsconfigs(files);
    this.sources = new SourceFiles(files, this.tsconfigs, dir).walk("s").map((file) => posix(join(dir, file)));
  }

  /** Single-file components, which only their framework's own compiler can check. */
  components(): string[] {
    return this.sources.filter((file) => COMPONENT_FILE.test(file));
  }

  all(api: API): ProjectConfig[] {
    const configs = this.tsconfigs.around(this.dir).map(({ file, options: written }): ProjectConfig => {
      const { fileNames, options } = api.parseConfigFile(file);
      const settings = { ...this.defaults(written), ...(options as RawCompilerOptions), ...this.translated(written) };
      // A jsconfig is there for the editor, which checks nothing unless it is told to.
      const checkJs = file.endsWith("/jsconfig.json") || settings.checkJs;
      return { file, rootFiles: [...fileNames], options: { ...settings, checkJs } };
    });
    const own = configs.filter(({ rootFiles }) => rootFiles.some((file) => isInside(this.dir, file)));
    if (own.length > 0) return own;
    const rootFiles = this.sources.filter((file) => SOURCE_FILE.test(file));
    const file = posix(join(this.dir, "package.json"));
    // The @types packages are looked for above the config, and without one above the compiler.
    return [{ file, rootFiles, options: { ...WITHOUT_CONFIG, configFilePath: file } }];
  }

  /** What the project's own TypeScript assumes where its tsconfig is silent. */
  private defaults(written: ConfigOptions): RawCompilerOptions {
    const installed = findInstalled("typescript", this.dir);
    const version = installed && this.files.manifest(installed)?.version;
    if (!version || Number.parseInt(version, 10) >= NEW_DEFAULTS_SINCE) return {};
    const readsExports = written.moduleResolution !== undefined || /^(?:node|preserve)/i.test(`${written.module}`);
    return {
      strict: false,
      types: ["*"],
      noUncheckedSideEffectImports: false,
      ...(readsExports ? {} : { resolvePackageJsonExports: false }),
    };
  }

  /** The settings that TypeScript 7 no longer has, in terms of those that it has. */
  private translated({ baseUrl, paths = {}, moduleResolution }: ConfigOptions): RawCompilerOptions {
    const ignoresExports = /^(?:node|node10|classic)$/i.test(`${moduleResolution}`);
    const resolution = { moduleResolution: ModuleResolutionKind.Bundler, resolvePackageJsonExports: false };
    const fromBase = ([pattern, targets]: [string, unknown]): [string, string[]] => [
      pattern,
      textsIn(targets).map((target) => posix(resolve(baseUrl!, target))),
    ];
    return {
      ...(ignoresExports ? resolution : {}),
      ...(baseUrl ? { paths: Object.fromEntries(Object.entries({ "*": "*", ...paths }).map(fromBase)) } : {}),
    };
  }
}
