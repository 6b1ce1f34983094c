import { dirname, join } from "node:path";
import type { Host } from "../../compiler/host.js";
import { ScriptTarget } from "../../compiler/native.js";
import { viewOfPackages } from "../../compiler/options.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import type { PathAliases, ProjectFacts } from "../../model/job.js";
import { DEFAULT_CONDITIONS } from "../../project/conditions.js";
import { SourceEntries } from "../../project/source-entry.js";
import { sourceFiles } from "../../project/source-files.js";
import { uniqueBy } from "../../util/collections.js";
import { localBlocks, programRoots } from "../augmentations/local-blocks.js";

const CONFIG_FILE = /(?:^|\/)[jt]sconfig\.json$/;

/** The aliases of each tsconfig in the project, those of the main one first. */
function allAliases(dir: string, main: Tsconfig | undefined, files: Host): PathAliases[] {
  const nested = sourceFiles(dir, "f", files).filter((file) => CONFIG_FILE.test(file));
  const folders = [dir, ...nested.map((file) => dirname(join(dir, file)))];
  const configs = [main ?? [], ...folders.map((folder) => files.configs.around(folder))].flat();
  const aliased = configs.filter(({ options }) => options.paths || options.rootDirs).map(({ aliases }) => aliases);
  return uniqueBy(aliased, (aliases) => JSON.stringify(aliases));
}

/** Where a tsconfig names no `lib`, its `target` picks the language's, and the web's comes with it. */
function libsOf({ options: { lib, target = ScriptTarget.ESNext } }: Tsconfig): string[] {
  const edition = target >= ScriptTarget.ESNext ? "esnext" : `es${target - ScriptTarget.ES2015 + 2015}`;
  return lib ?? [`lib.${edition}.d.ts`, "lib.dom.d.ts"];
}

/** What every query needs to know of the project. It reads the tsconfigs, and loads no program. */
export function readProjectFacts(dir: string, files: Host): ProjectFacts {
  const main = files.configs.owning(join(dir, "src"), dir);
  const blocks = localBlocks(dir, files);
  return {
    ...(main
      ? viewOfPackages(main.options, files.manifest(dir)?.type === "module")
      : { conditions: DEFAULT_CONDITIONS }),
    libs: main && libsOf(main),
    hasProgram: programRoots(dir, files).length > 0,
    blocks,
    aliases: allAliases(dir, main, files),
    imports: new SourceEntries(files, files.configs).importsOf(dir),
  };
}
