import { dirname } from "node:path";
import type { Target } from "../model/target.js";
import { DEFAULT_CONDITIONS } from "../project/conditions.js";
import { posix } from "../util/files.js";
import type { RawCompilerOptions } from "./native.js";
import { JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } from "./native.js";
import { isNodeModuleKind } from "./older-compilers.js";
import type { Tsconfig } from "./tsconfigs.js";
export const LIBS: string[] = ["lib.esnext.d.ts", "lib.dom.d.ts"];

/** The options under which a package's imports are resolved: those that the project's own tsconfig implies. */
export function resolutionOptions({ conditions, nodeTypes, settings }: Target): RawCompilerOptions {
  const active = conditions.length > 0 ? conditions : DEFAULT_CONDITIONS;
  // `nodenext` always has the condition `node`, which --conditions may have replaced.
  const isNode = settings?.resolution === "node" && active.includes("node");
  return {
    module: isNode ? ModuleKind.NodeNext : ModuleKind.Preserve,
    moduleResolution: isNode ? ModuleResolutionKind.NodeNext : ModuleResolutionKind.Bundler,
    customConditions: active.filter((condition) => condition !== "import" && condition !== "require"),
    allowJs: true,
    resolveJsonModule: false,
    // By default a reference to `node` is looked for above the compiler, which would load a second version of it.
    typeRoots: [posix(dirname(nodeTypes))],
  };
}

/**
 * A package is read strictly and with the web's types, so that its author's `null` and `Element` show.
 * `config` is that of the source in the program, if there is any.
 */
export function packageOptions(target: Target, config: Tsconfig | undefined): RawCompilerOptions {
  const ofSource = config && { typeRoots: undefined, resolveJsonModule: undefined, ...config.options };
  const workerLibs = config?.options.lib?.filter((lib) => lib === "lib.webworker.d.ts") ?? [];
  const resolution = resolutionOptions(target);
  return {
    types: [],
    jsx: JsxEmit.Preserve,
    exactOptionalPropertyTypes: target.settings?.exactOptional,
    resolvePackageJsonExports: target.settings?.resolution === "legacy" ? false : undefined,
    ...resolution,
    ...(target.local ? { resolveJsonModule: true } : {}),
    ...ofSource,
    customConditions: resolution.customConditions,
    target: ScriptTarget.ESNext,
    lib: [...LIBS, ...workerLibs],
    strict: true,
    strictNullChecks: true,
    libReplacement: false,
  };
}

/** What the project's tsconfig says of how it sees its dependencies. */
export function viewOfPackages(
  { module, moduleResolution, customConditions = [], ...options }: RawCompilerOptions,
  isEsModule: boolean,
): Pick<Target, "conditions" | "settings"> {
  const isNode = isNodeModuleKind(module);
  const isLegacy = options.resolvePackageJsonExports === false;
  const isRequired = isNode ? !isEsModule : module === ModuleKind.CommonJS;
  const runsInNode = isNode || isLegacy || (isRequired && moduleResolution !== ModuleResolutionKind.Bundler);
  const resolution = isNode ? "node" : undefined;
  return {
    conditions: [isRequired ? "require" : "import", ...(runsInNode ? ["node"] : []), ...customConditions],
    settings: { resolution: isLegacy ? "legacy" : resolution, exactOptional: options.exactOptionalPropertyTypes },
  };
}
