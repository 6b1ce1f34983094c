import { join } from "node:path";
import type { LocalBlock } from "../../model/target.js";
import { SourceFiles } from "../../project/source-files.js";
import type { Tsconfigs } from "../../project/tsconfig.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { TYPESCRIPT_FILE } from "../../util/file-kinds.js";
import { ancestors, inNodeModules, isInside, posix } from "../../util/files.js";
import { dependenciesOf } from "../../util/manifest.js";
import { blocksIn } from "./blocks.js";

const TEST_FILE = /(?:^|\/)(?:__\w+__|fixtures)\/|\.(?:test|spec)(?:-d)?\.\w+$/;

/** The real folders of a project's direct dependencies, by name. */
export function dependencyFolders(project: string, files: TrackedFiles): Map<string, string> {
  const places = ancestors(project).map((above) => join(above, "node_modules"));
  const modules = places.filter((dir) => files.directoryExists(dir));
  const folders = new Map<string, string>();
  for (const name of dependenciesOf(files.manifest(project) ?? {}).keys()) {
    const link = modules.map((dir) => join(dir, name)).find((dir) => files.stamp("f", join(dir, "package.json")) !== 0);
    if (link) folders.set(name, files.realpath(link));
  }
  return folders;
}

function blocksBelow(dir: string, tsconfigs: Tsconfigs, files: TrackedFiles, name?: string): LocalBlock[] {
  const roots = tsconfigs.around(dir).flatMap((config) => config.roots);
  const isCompiled = (file: string): boolean => roots.length === 0 || roots.some((root) => isInside(root, file));
  return new SourceFiles(files, tsconfigs, dir).walk("f").flatMap((below) => {
    const file = posix(join(dir, below));
    if (!TYPESCRIPT_FILE.test(file) || TEST_FILE.test(below) || !isCompiled(file)) return [];
    return blocksIn(file, files.readBytes(file)).map((block) => ({ ...block, by: name ?? `./${below}` }));
  });
}

/** The blocks in the project's own files, and in the packages that are linked to it. Any edit may add one. */
export function localBlocks(project: string, tsconfigs: Tsconfigs, files: TrackedFiles): LocalBlock[] {
  const linked = [...dependencyFolders(project, files)].filter(([, dir]) => !inNodeModules(dir));
  return [
    ...blocksBelow(project, tsconfigs, files),
    ...linked.flatMap(([name, dir]) => blocksBelow(dir, tsconfigs, files, name)),
  ];
}
