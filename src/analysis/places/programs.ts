import { dirname, join } from "node:path";
import type { Host } from "../../compiler/host.js";
import { nearestPackage } from "../../project/project.js";
import { sourceFiles } from "../../project/source-files.js";
import { groupBy, uniqueBy } from "../../util/collections.js";
import { COMPONENT_FILE } from "../../util/file-kinds.js";
import { isInside, posix } from "../../util/files.js";

/** One of a project's programs. */
export interface Scope {
  /** Absent where no tsconfig covers the folder. */
  config: string | undefined;
  /** The package's folder. */
  dir: string;
  /** Files that the tsconfig may not list: those that were asked about, or else its components. */
  additions: string[];
}

export function scopeOfFile(file: string, files: Host): Scope {
  const dir = posix(nearestPackage(dirname(file))?.dir ?? dirname(file));
  return { config: files.configs.owning(file)?.file, dir, additions: [file] };
}

/** `hasMembers` is set at a workspace's root, where a lack of a tsconfig means that there is nothing to check. */
function scopesOfPackage(dir: string, hasMembers: boolean, files: Host): Scope[] {
  const components = sourceFiles(dir, "s", files)
    .filter((file) => COMPONENT_FILE.test(file))
    .map((file) => posix(join(dir, file)));
  const owned = groupBy(components, (file) => files.configs.owning(file)?.file);
  const configs = new Set([...files.configs.ofPackage(dir).map(({ file }) => file), ...owned.keys()]);
  if (configs.size === 0 && !hasMembers)
    configs.add(files.configs.around(dir).find(({ file }) => isInside(dir, file))?.file);
  return [...configs].map((config) => ({ config, dir, additions: owned.get(config) ?? [] }));
}

/** The programs that hold `files`, or else all those of the packages in `dirs`, of which the first is the current one. */
export function scopesOf(asked: { dirs: string[]; files?: string[] }, files: Host): Scope[] {
  if (asked.files) {
    const groups = groupBy(
      asked.files.map((file) => scopeOfFile(file, files)),
      ({ config, dir }) => config ?? dir,
    );
    return [...groups.values()].map((same) => ({ ...same[0]!, additions: same.flatMap(({ additions }) => additions) }));
  }
  const all = asked.dirs.flatMap((dir, at) => scopesOfPackage(dir, at === 0 && asked.dirs.length > 1, files));
  // A root's tsconfig may hold its members, or refer to theirs.
  const shared = groupBy(all, ({ config, dir }) => config ?? dir);
  return [...shared.values()].map((same) => ({
    ...same[0]!,
    additions: uniqueBy(
      same.flatMap(({ additions }) => additions),
      (file) => file,
    ),
  }));
}
