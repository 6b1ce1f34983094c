import { dirname, join, relative, resolve } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { CreditedBlock } from "../../model/target.js";
import { fileQuery } from "../../project/package.js";
import { stemOf } from "../../project/source-entry.js";
import { sourceFiles } from "../../project/source-files.js";
import { modulesFolders } from "../../store/mirror.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { pathsIn } from "../../syntax/specifiers.js";
import { TYPESCRIPT_FILE } from "../../util/file-kinds.js";
import { inNodeModules, isInside, posix } from "../../util/files.js";
import { dependenciesOf } from "../../util/manifest.js";
import { blocksIn } from "./blocks.js";

const TEST_FILE = /(?:^|\/)(?:__\w+__|fixtures)\/|\.(?:test|spec)(?:-d)?\.\w+$/;
const ENDINGS = [".ts", ".tsx", ".d.ts", ".mts", ".cts", "/index.ts", "/index.d.ts"];
const ASSET = /\.(?:s?css|json|svg|png|vue|svelte|astro)$/;

/** The real folders of a project's direct dependencies, by name. */
export function dependencyFolders(project: string, files: TrackedFiles): Map<string, string> {
  const modules = modulesFolders(project).filter((dir) => files.directoryExists(dir));
  const folders = new Map<string, string>();
  for (const name of dependenciesOf(files.manifest(project) ?? {}).keys()) {
    const link = modules.map((dir) => join(dir, name)).find((dir) => files.stamp("f", join(dir, "package.json")) !== 0);
    if (link) folders.set(name, files.realpath(link));
  }
  return folders;
}

/** The files that a package's tsconfigs include. With no tsconfig, its TypeScript apart from its tests. */
export function programRoots(dir: string, files: Host): string[] {
  const configs = files.configs.ofPackage(dir);
  if (configs.length > 0) return [...new Set(configs.flatMap(({ rootFiles }) => rootFiles))];
  const sources = sourceFiles(dir, "f", files).filter((file) => TYPESCRIPT_FILE.test(file) && !TEST_FILE.test(file));
  return sources.map((file) => posix(join(dir, file)));
}

/** The roots, and the files that they lead to by paths: Next's next-env.d.ts so brings in its generated routes. */
function reachedFrom(roots: string[], files: Host): Set<string> {
  const reached = new Set(roots.filter((file) => TYPESCRIPT_FILE.test(file) && !inNodeModules(file)));
  const stems = new Set([...reached].map(stemOf));
  for (const file of reached) {
    for (const path of pathsIn(files.readFile(file) ?? "").filter((each) => !ASSET.test(each))) {
      const stem = stemOf(posix(resolve(dirname(file), path)));
      if (stems.has(stem) || stems.has(`${stem}/index`) || inNodeModules(stem)) continue;
      stems.add(stem);
      const found = ENDINGS.map((ending) => stem + ending).find(files.fileExists);
      if (found) reached.add(found);
    }
  }
  return reached;
}

function blocksOfPackage(dir: string, roots: string[], files: Host, name?: string): CreditedBlock[] {
  return [...reachedFrom(roots, files)].flatMap((file) =>
    blocksIn(file, files.readBytes(file)).map((block) => ({ ...block, by: name ?? fileQuery(dir, file) })),
  );
}

/** The blocks in the project's own files, and in the packages that are linked to it. Any edit may add one. */
export function localBlocks(project: string, files: Host): CreditedBlock[] {
  const linked = [...dependencyFolders(project, files)].filter(([, dir]) => !inNodeModules(dir));
  const offered = (dir: string): string[] =>
    programRoots(dir, files).filter((file) => isInside(dir, file) && !TEST_FILE.test(relative(dir, file)));
  return [
    ...blocksOfPackage(project, programRoots(project, files), files),
    ...linked.flatMap(([name, dir]) => blocksOfPackage(dir, offered(dir), files, name)),
  ];
}
