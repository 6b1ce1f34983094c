import { join, relative } from "node:path";
import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import type { Answer } from "../model/answer.js";
import { failure } from "../model/errors.js";
import { byRanks } from "../util/collections.js";
import { COMPONENT_FILE } from "../util/file-kinds.js";
import { posix, realPath } from "../util/files.js";
import { ownFolders } from "./check.js";

/** Where the project's code uses an item. Imports come last, since they say least. */
export async function references(session: Session, entry: IndexEntry): Promise<Answer> {
  const { project, reporter, store } = session;
  const { item, member, scope, path } = entry;
  const cannotTell = (cause: string): Error =>
    failure(`cannot tell where ${path} is used: ${cause}`, "Search the source for its name.");
  if (entry.package.isFetched) throw cannotTell("this version is not installed");
  if (entry.package.origin === "javascript" || scope.owner.target.type === "typedoc")
    throw cannotTell("the project's compiler has no types for it");
  const declarations = item.locations.map(({ package: number, file, first, last }) => ({
    file: posix(realPath(join(scope.index.packages[number]!.dir, file))),
    first,
    last,
  }));
  const names = [item.name, member.name, member.alias ?? member.name];
  const asked = { dirs: await ownFolders(session), item: { names, isModule: entry.kind === "module", declarations } };
  const found =
    declarations.length > 0 &&
    (await store.value({ type: "references", target: session.projectTarget, ...asked }, "this project"));
  if (!found) throw cannotTell("no declaration has its name");
  const fromHere = found.map((each) => ({ ...each, file: posix(relative(project.cwd, each.file)) }));
  const files = [...new Set(fromHere.map(({ file }) => file))].sort();
  fromHere.sort(
    byRanks(
      ({ isImport }) => isImport,
      ({ file }) => files.indexOf(file),
      ({ line }) => line,
      ({ column }) => column,
    ),
  );
  if (found.length === 0) reporter.note(`this project's code does not use ${path}`);
  if ([...files, ...declarations.map(({ file }) => file)].some((file) => COMPONENT_FILE.test(file)))
    reporter.note("the scripts of components are searched, and their templates are not");
  return { type: "references", entry, references: fromHere };
}
