import { dirname, resolve } from "node:path";
import { command } from "../../model/command.js";
import { failure, type TsgroxError } from "../../model/errors.js";
import type { PlaceJob } from "../../model/job.js";
import type { SourcePlace } from "../../model/place.js";
import { asFiles, folderPackage, type Package } from "../../project/package.js";
import { nearestPackage } from "../../project/project.js";
import { MODULE_FILE } from "../../util/file-kinds.js";
import { isDirectory, isFile, posix, realPath } from "../../util/files.js";
import { type IndexEntry, Scope } from "../scope.js";
import type { Session } from "../session.js";
import { lookUp } from "../stages.js";
import { formatPath, pathAfter } from "../syntax.js";

/** A file, a line, a column or a name, and a path. What tsc prints after a place may follow. */
const PLACE =
  /^((.+?\.\w+)(?::(\d+)(?::(?:(\d+)|(#?[\p{ID_Continue}$]+)))?|\((\d+), ?(\d+)\)))(.*?)(?::|:? +(?:- )?error .*)?$/su;
const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`/g;

interface Asked {
  place: SourcePlace;
  /** The query without its path, and what parts the two. */
  head: string;
  separator: string;
  path: string[];
}

/** A path that the user gave: from the current folder, else from the project's. It is a source file or a folder. */
export function ownPath({ project }: Session, given: string): string {
  const paths = [project.cwd, project.dir].map((dir) => resolve(dir, given.replaceAll("\\", "/")));
  const path = paths.find((each) => isFile(each) || isDirectory(each));
  if (!path)
    throw failure(`no file at ${given}, from ${project.cwd}`, "Give the path of one of the project's source files.");
  if (isFile(path) && !MODULE_FILE.test(path))
    throw failure(
      `${given} is not TypeScript, JavaScript or a component`,
      "Give a source file. For another project, use --manifest-path.",
    );
  return posix(realPath(path));
}

function fileAt(session: Session, given: string): string {
  const file = ownPath(session, given);
  if (isFile(file)) return file;
  throw failure(`${given} is a folder`, "Give one of its files.");
}

function numberOf(digits: string | undefined): number | undefined {
  return digits === undefined ? undefined : Number(digits);
}

function readPlace(session: Session, query: string): Asked {
  const [, head = "", file = "", line, column, name, tscLine, tscColumn, tail = ""] = PLACE.exec(query) ?? [];
  const place = { line: numberOf(line ?? tscLine), column: numberOf(column ?? tscColumn), name };
  if (place.column === 0 || !/^(?:$|[.[(<?!#]|::)/.test(tail))
    throw failure(
      `cannot read the place "${query}"`,
      "A place is file:line, file:line:name or file:line:column. Both count from 1.",
    );
  return { place: { file: fileAt(session, file), ...place }, head, separator: ".", path: pathAfter(tail, query) };
}

/** A dot would go on with the code, so a path starts with `::`, which no code has outside its strings. */
function readCode(session: Session, query: string, where: string): Asked {
  const [, file = "", line] = /^(.*?)(?::(\d+)(?::\d+)?)?$/s.exec(where.trim())!;
  const split = query.replace(QUOTED, (text) => " ".repeat(text.length)).indexOf("::");
  const code = (split < 0 ? query : query.slice(0, split)).replace(/[\s;]+$/, "");
  if (!code)
    throw failure(
      "--in needs an expression or a type",
      `Try: ${command("--in", where, "Awaited<ReturnType<typeof load>>")}`,
    );
  const path = split < 0 ? [] : pathAfter(query.slice(split), query);
  return { place: { file: fileAt(session, file), line: numberOf(line), code }, head: code, separator: "::", path };
}

/** What stands at the place, in an index of what lies along `path` from it. */
async function rootAlong(session: Session, { place, head, separator }: Asked, path: string[]): Promise<IndexEntry> {
  const { project, options } = session;
  const view = { private: options.private ?? false, uncut: options.docs ?? false };
  const job: PlaceJob = { type: "place", target: session.projectTarget, place, cwd: project.cwd, path, ...view };
  const index = await session.store.index(job, options.in ?? head);
  const problem = index.modules[0]!.failure;
  if (problem) throw failure(problem.message, problem.remedy);
  const dir = nearestPackage(dirname(place.file))?.dir ?? dirname(place.file);
  const pathOf = ([, ...below]: string[]): string => (below.length > 0 ? head + separator + formatPath(below) : head);
  const owner: Package = { ...asFiles(folderPackage(dir, project), project.cwd), pathOf };
  return new Scope(owner, index, "path", path).module("")!.members()[0]!;
}

function reachedFrom(root: IndexEntry, path: string[]): IndexEntry | undefined {
  return lookUp(root.parent!, [root.name, ...path])?.entries[0];
}

async function miss(session: Session, asked: Asked, length: number): Promise<TsgroxError> {
  const leading = asked.path.slice(0, length);
  const owner = reachedFrom(await rootAlong(session, asked, leading), leading);
  if (!owner) return miss(session, asked, length - 1);
  return (await import("../not-found.js")).missingMember(session, owner, asked.path[length]!, asked.path);
}

/** The entry for a place in a file, or with --in, for an expression or a type. */
export async function findPlace(session: Session, query: string): Promise<IndexEntry> {
  const where = session.options.in;
  const asked = where === undefined ? readPlace(session, query.trim()) : readCode(session, query.trim(), where);
  const entry = reachedFrom(await rootAlong(session, asked, asked.path), asked.path);
  if (entry) return entry;
  throw await miss(session, asked, asked.path.length - 1);
}
