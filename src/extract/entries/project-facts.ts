import { join } from "node:path";
import type { ProjectFacts } from "../../model/job.js";
import { DEFAULT_CONDITIONS } from "../../resolve/project/conditions.js";
import { Tsconfigs, textsIn } from "../../resolve/project/tsconfig.js";
import { localBlocks } from "../augmentations/local-blocks.js";
import type { TrackedFiles } from "../tracked-files.js";

/** The export conditions that the compiler would resolve the project's imports with. */
function conditionsOf(dir: string, tsconfigs: Tsconfigs, files: TrackedFiles): string[] {
  const sources = files.directoryExists(join(dir, "src")) ? join(dir, "src") : dir;
  const options = tsconfigs.owning(sources)?.options;
  if (!options) return DEFAULT_CONDITIONS;
  const [module = "", resolution = ""] = [options.module, options.moduleResolution].map((name) =>
    textsIn(name)[0]?.toLowerCase(),
  );
  const custom = textsIn(options.customConditions);
  if (/^node(?:next|1[6-9]|[2-9]\d)$/.test(module)) {
    return [files.manifest(dir)?.type === "module" ? "import" : "require", "node", ...custom];
  }
  const format = module === "commonjs" ? "require" : "import";
  const isBundled = resolution === "bundler" || (resolution === "" && /^(?:preserve|es)/.test(module));
  return [format, ...(isBundled ? [] : ["node"]), ...custom];
}

export function readProjectFacts(dir: string, files: TrackedFiles): ProjectFacts {
  const tsconfigs = new Tsconfigs(files);
  return { conditions: conditionsOf(dir, tsconfigs, files), blocks: localBlocks(dir, tsconfigs, files) };
}
