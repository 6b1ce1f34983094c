import { dirname, relative } from "node:path";
import type { ActivationJob } from "../../model/job.js";
import { posix } from "../../util/files.js";
import { Disk } from "../compiler/disk.js";
import { EntryPoints } from "../entries/entry-points.js";
import { ImportResolver } from "../entries/import-resolver.js";
import { readLayout } from "../entries/layout.js";
import { stemOf } from "../entries/source-entry.js";
import { specifiersIn } from "../entries/specifiers.js";
import { TrackedFiles } from "../tracked-files.js";

/** For each file with a block, the subpath whose import brings it in. A file that no import reaches is left out. */
export function readActivation({ target, blocks }: ActivationJob, stamped: TrackedFiles): Record<string, string> {
  const dir = (target.dir ?? target.typesDir)!;
  stamped.manifest(dir);
  // As with the blocks themselves, the many files on the way are not stamped.
  const files = new TrackedFiles(target.confine);
  const entries = new EntryPoints(target, files);
  const imports = new ImportResolver(entries, new Disk(files));
  const wanted = new Set(blocks.map(({ file }) => file));
  const seen = new Set<string>();
  const found: Record<string, string> = {};

  const follow = (subpath: string): void => {
    const entry = wanted.size > 0 ? entries.find(subpath)?.file : undefined;
    const reached = new Set(entry ? [entry] : []);
    for (const file of reached) {
      if (seen.has(file) || wanted.size === 0) continue;
      seen.add(file);
      if (wanted.delete(file)) found[file] = subpath;
      for (const specifier of specifiersIn(files.readFile(file) ?? "")) {
        const next = specifier.startsWith(".") ? imports.resolve(specifier, dirname(file)) : undefined;
        if (next) reached.add(next);
      }
    }
  };

  follow("");
  // A plugin is most often a subpath of its own. With no exports map, that is any file that adds to a module.
  const listed = wanted.size > 0 ? readLayout(entries).subpaths : [];
  for (const { file, host } of blocks) {
    const own = stemOf(posix(relative(dir, file))).replace(/\/index$/, "");
    if (wanted.has(file) && (host || listed.includes(own)) && entries.find(own)?.file === file) follow(own);
  }
  for (const subpath of listed) follow(subpath);
  return found;
}
