import { relative } from "node:path";
import type { LoadedProgram } from "../../compiler/program.js";
import { identifiersIn } from "../../model/describe.js";
import type { IndexJob } from "../../model/job.js";
import { uniqueBy } from "../../util/collections.js";
import { posix } from "../../util/files.js";
/**
 * The first syntax error of each local file that bears on an index: one that it `shows`, or one that may hide a name of
 * its path. What follows such an error is often read as something else, or not at all.
 */
export function syntaxErrors(
  { path, surroundings, target }: IndexJob,
  loaded: LoadedProgram,
  shows: string[],
): string[] {
  const local = loaded.localFiles();
  const errors = local.length > 0 ? loaded.program.getSyntacticDiagnostics(local) : [];
  const bears = (file: string): boolean =>
    shows.includes(file) || path.some((name) => identifiersIn(loaded.files.readFile(file) ?? "").includes(name));
  return uniqueBy(errors, ({ fileName }) => fileName).flatMap(({ fileName, startPosition, text }) => {
    if (!fileName || !loaded.files.fileExists(fileName) || !bears(fileName)) return [];
    const file = posix(relative(surroundings.project ?? target.dir ?? "", fileName));
    return [`${file}:${(startPosition?.line ?? 0) + 1} does not parse (${text.replace(/\.$/, "")})`];
  });
}
