import { join } from "node:path";
import type { PathAliases } from "../model/job.js";
import { modulesFolders } from "../store/mirror.js";
import type { TrackedFiles } from "../store/tracked-files.js";
import { firstDefined } from "../util/collections.js";
import { ancestors } from "../util/files.js";
import { dependenciesOf } from "../util/manifest.js";
import type { RawCompilerOptions } from "./native.js";
import { ModuleKind, ModuleResolutionKind, ScriptTarget } from "./native.js";

/** The first TypeScript that is strict by default, and loads no @types package unasked. */
const NEW_DEFAULTS_SINCE = 6;
/** Values that TypeScript 7 reads from a tsconfig, and no longer has names for. */
const GONE = { es5: 1 as ScriptTarget, classic: 1 as ModuleResolutionKind, node10: 2 as ModuleResolutionKind };

export function isNodeModuleKind(module: ModuleKind | undefined): boolean {
  return module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}

/** The major version of the TypeScript that is installed for `dir`, else of the one that a manifest above it asks for. */
export function compilerMajorAt(dir: string, files: TrackedFiles): number | undefined {
  const folders = ancestors(dir);
  const version =
    firstDefined(modulesFolders(dir), (modules) => files.manifest(join(modules, "typescript"))?.version) ??
    firstDefined(folders, (above) => dependenciesOf(files.manifest(above) ?? {}).get("typescript"));
  const major = /^[~^]?(\d+)/.exec(version ?? "")?.[1];
  return major === undefined ? undefined : Number(major);
}

/** What TypeScript 5 assumes where a tsconfig is silent. */
function defaultsOf5({ module, target }: RawCompilerOptions): RawCompilerOptions {
  const impliedTarget = module === ModuleKind.NodeNext ? ScriptTarget.ESNext : ScriptTarget.ES2022;
  const readsExports = isNodeModuleKind(module) || module === ModuleKind.Preserve;
  return {
    strict: false,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    target: isNodeModuleKind(module) ? impliedTarget : GONE.es5,
    module: (target ?? GONE.es5) <= GONE.es5 ? ModuleKind.CommonJS : ModuleKind.ES2015,
    moduleResolution: readsExports ? undefined : GONE.node10,
  };
}

/** A tsconfig's options as its own TypeScript means them, in terms that TypeScript 7 has. */
export function forOurCompiler(
  written: RawCompilerOptions,
  aliases: PathAliases,
  major: number | undefined,
): RawCompilerOptions {
  // With no version to go by, the globals of installed @types are more likely meant than not.
  const unknown = major === undefined ? { types: ["*"] } : {};
  const defaults = major !== undefined && major < NEW_DEFAULTS_SINCE ? defaultsOf5(written) : unknown;
  const { baseUrl, ...options } = { ...defaults, ...written };
  const ignoresExports = options.moduleResolution === GONE.node10 || options.moduleResolution === GONE.classic;
  const withoutExports = {
    moduleResolution: ModuleResolutionKind.Bundler,
    resolvePackageJsonExports: false,
    resolvePackageJsonImports: false,
  };
  const paths = baseUrl ? { "*": [`${baseUrl}/*`], ...aliases.paths } : options.paths && aliases.paths;
  return { ...options, paths, ...(ignoresExports ? withoutExports : {}) };
}
