import { dirname, relative } from "node:path";
import type { Compiler } from "../../compiler/compiler.js";
import { EntryPoints } from "../../compiler/entry-points.js";
import { Host } from "../../compiler/host.js";
import { ImportResolver } from "../../compiler/import-resolver.js";
import type { ActivationJob } from "../../model/job.js";
import { stemOf } from "../../project/source-entry.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { pathsIn } from "../../syntax/specifiers.js";
import { posix } from "../../util/files.js";
import { readLayout } from "../modules/layout.js";

/** Follows the imports of a package's subpaths until each of some files has been reached. */
class FileSearch {
  /** The subpath by which each file was first reached. */
  readonly found: Record<string, string> = {};
  private readonly seen = new Set<string>();
  private readonly imports: ImportResolver;

  constructor(
    private readonly entries: EntryPoints,
    readonly wanted: Set<string>,
  ) {
    this.imports = new ImportResolver(entries);
  }

  follow(subpath: string): void {
    const entry = this.wanted.size > 0 ? this.entries.find(subpath)?.file : undefined;
    const reached = new Set(entry ? [entry] : []);
    for (const file of reached) {
      if (this.seen.has(file) || this.wanted.size === 0) continue;
      this.seen.add(file);
      if (this.wanted.delete(file)) this.found[file] = subpath;
      for (const next of this.importedBy(file)) reached.add(next);
    }
  }

  private importedBy(file: string): string[] {
    const paths = pathsIn(this.entries.files.readFile(file) ?? "");
    return paths.flatMap((path) => this.imports.resolve(path, dirname(file)) ?? []);
  }
}

/** For each file with a block, the subpath whose import brings it in. A file that no import reaches is left out. */
export function readActivation(
  { target, blocks }: ActivationJob,
  stamped: TrackedFiles,
  compiler: Compiler,
): Record<string, string> {
  const dir = (target.dir ?? target.typesDir)!;
  stamped.manifest(dir);
  // As with the blocks themselves, the many files on the way are not stamped.
  const entries = new EntryPoints(target, new Host(compiler, target.confine));
  const search = new FileSearch(entries, new Set(blocks.map(({ file }) => file)));
  search.follow("");
  // A plugin is most often a subpath of its own. With no exports map, that is any file that adds to a module.
  const listed = search.wanted.size > 0 ? readLayout(entries).subpaths : [];
  for (const { file, host } of blocks) {
    const own = stemOf(posix(relative(dir, file))).replace(/\/index$/, "");
    const isSubpath = search.wanted.has(file) && (host || listed.includes(own)) && entries.find(own)?.file === file;
    if (isSubpath) search.follow(own);
  }
  for (const subpath of listed) search.follow(subpath);
  return search.found;
}
