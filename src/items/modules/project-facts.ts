import { dirname, join } from "node:path";
import type { PathAliases, ProjectFacts } from "../../model/job.js";
import { DEFAULT_CONDITIONS } from "../../project/conditions.js";
import { SourceEntries } from "../../project/source-entry.js";
import { SourceFiles } from "../../project/source-files.js";
import { aliasesOf, type Config, Tsconfigs, textsIn } from "../../project/tsconfig.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { localBlocks } from "../augmentations/local-blocks.js";

const CONFIG_FILE = /(?:^|\/)[jt]sconfig\.json$/;

function mainConfig(dir: string, tsconfigs: Tsconfigs, files: TrackedFiles): Config | undefined {
  return tsconfigs.owning(files.directoryExists(join(dir, "src")) ? join(dir, "src") : dir);
}

/** The aliases of each tsconfig in the project, those of the main one first. */
function allAliases(dir: string, tsconfigs: Tsconfigs, files: TrackedFiles): PathAliases[] {
  const nested = new SourceFiles(files, tsconfigs, dir).walk("f").filter((file) => CONFIG_FILE.test(file));
  const folders = [dir, ...nested.map((file) => dirname(join(dir, file)))];
  const configs = [
    mainConfig(dir, tsconfigs, files) ?? [],
    ...folders.map((folder) => tsconfigs.around(folder)),
  ].flat();
  const aliased = configs.filter(({ options }) => options.paths || options.baseUrl);
  return uniqueBy(aliased.map(aliasesOf), (aliases) => JSON.stringify(aliases));
}

/** The export conditions that the compiler would resolve the project's imports with. */
function conditionsOf(dir: string, tsconfigs: Tsconfigs, files: TrackedFiles): string[] {
  const options = mainConfig(dir, tsconfigs, files)?.options;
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
  return {
    conditions: conditionsOf(dir, tsconfigs, files),
    blocks: localBlocks(dir, tsconfigs, files),
    aliases: allAliases(dir, tsconfigs, files),
    imports: new SourceEntries(files, tsconfigs).importsOf(dir),
  };
}
