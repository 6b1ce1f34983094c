import { join, relative } from "node:path";
import { ownPath } from "../lookup/find/place.js";
import type { Session } from "../lookup/session.js";
import type { Answer } from "../model/answer.js";
import type { Problem } from "../model/change.js";
import { failure } from "../model/errors.js";
import type { Fault } from "../model/mend.js";
import { byRanks } from "../util/collections.js";
import { isFile, isInside, posix } from "../util/files.js";

/** The folders of the current package and, at a workspace's root, of its members. */
export async function ownFolders(session: Session): Promise<string[]> {
  const members = (await session.ownPackages()).slice(1).map(({ target }) => target.dir!);
  return [session.projectTarget.dir!, ...members].map((dir) => posix(dir));
}

/** The errors and deprecated uses in `given` files and folders, or with none, in the whole project. */
export async function check(session: Session, given: string[]): Promise<Answer> {
  const { project, options, reporter, store } = session;
  const paths = given.map((each) => ownPath(session, each));
  const files = paths.length > 0 && paths.every(isFile) ? [...new Set(paths)] : undefined;
  const { cwd } = project;
  const asked = { dirs: await ownFolders(session), files, cwd, mendsAll: Boolean(options.docs || options.json) };
  const found = await store.value({ type: "errors", target: session.projectTarget, ...asked }, "this project");
  for (const note of found.notes) reporter.note(note);

  const isAsked = (file: string): boolean =>
    paths.length === 0 || file.endsWith(".json") || paths.some((path) => path === file || isInside(path, file));
  const checked = found.checked.filter(isAsked);
  const fromHere = (problem: Problem): Problem => ({ ...problem, file: posix(relative(cwd, problem.file)) });
  const faults = found.faults.flatMap(({ mend, alike, ...problem }): Fault[] => {
    const [first, ...others] = [problem, ...alike].filter(({ file }) => isAsked(file)).map(fromHere);
    return first ? [{ ...first, mend, alike: others }] : [];
  });
  const unchecked = (files ?? []).filter((file) => !checked.includes(file)).map((file) => posix(relative(cwd, file)));
  const hasErrors = faults.some(({ kind }) => kind === "error");
  if (!hasErrors && (checked.length === 0 || unchecked.length > 0)) {
    throw failure(
      unchecked.length > 0
        ? `the compiler does not check ${unchecked.join(", ")}`
        : `found no file to check in ${given.join(", ") || join(project.dir)}`,
      'JavaScript is checked only with "checkJs" in its tsconfig.json, or // @ts-check. For another project, use --manifest-path.',
    );
  }
  if (unchecked.length > 0) reporter.note(`the compiler does not check the types of ${unchecked.join(", ")}`);
  const names = [...new Set(faults.map(({ file }) => file))].sort();
  const order = byRanks<Fault>(
    ({ kind }) => kind !== "error",
    ({ file }) => names.indexOf(file),
    ({ line }) => line,
    ({ column }) => column,
  );
  return { type: "check", faults: faults.sort(order), fileCount: checked.length, given };
}
