import type { Answer, Entry } from "../../model/answer.js";
import { quoteName } from "../../model/describe.js";
import type { Options, Reporter } from "../../model/options.js";
import { ask } from "../../modes/answer.js";
import { ambientNames, packageNames } from "../../modes/complete.js";
import { fromWorkingFolder } from "../../util/environment.js";
import { isDirectory } from "../../util/files.js";
import { type Candidate, prefixed, startingWith } from "./candidate.js";
import { fileCandidates } from "./files.js";

const SILENT: Reporter = { note: () => {}, begin: () => () => {} };
/** Source files, and JSON that may be TypeDoc's. */
const QUERIED_FILE = /^(?!(?:package|package-lock|tsconfig.*)\.json$).*\.(?:[cm]?[jt]sx?|vue|svelte|json)$/;
/** A path on disk, with no symbol after it yet. */
const FILE_PATH = /^(?:\.{1,2}$|(?:\.{1,2}|~)?\/(?!.*(?:::|#)))/;
/** TypeDoc's JSON, at the start of a query for one of its modules. */
const JSON_MODULE = /^([^:#]+\.json)\/[^:#]*$/;
/** What comes before the last name, and the separator. A name in quotes or brackets may hold dots. */
const PARENT = /^(.*?[^.:#])(\.|::|#)(?:"[^"]*"?|\[[^\]]*\]?|[^.:#"[/]*)$/;
/** The package, or `node:`, in front of a subpath. */
const SUBPATH_OWNER = /^(?:node:|(?:npm:)?(?:@[^/]+\/)?[^@/.][^/]*\/)/;

type Contents = Pick<Extract<Answer, { type: "item" }>, "members" | "subpaths">;

/** What lies below a query. One that fails has nothing: a prompt is no place for its error. */
async function below<T>(query: string, options: Options, pick: (contents: Contents) => T[]): Promise<T[]> {
  const present = (answer: Answer): T[] => (answer.type === "item" ? pick(answer) : []);
  return ask(query, { ...options, brief: true, offline: true }, SILENT, present).catch(() => []);
}

/** A default export is also found by its declared name, which is the one in the paths of its members. */
function namesOf({ name, kind, parent }: Entry): Candidate[] {
  // The entry's own alias may be one that was made up for its import line, and that no lookup finds.
  const declared = name === "default" && parent?.item.members.find((member) => member.name === name)?.alias;
  const names = declared ? [name, declared] : [name];
  const isOpen = kind !== "function" && kind !== "method";
  return names.map((each) => ({ word: quoteName(each), about: kind, isOpen }));
}

function memberNames(query: string, options: Options): Promise<Candidate[]> {
  return below(query, options, ({ members }) => members.flatMap(namesOf));
}

/** `owner` is what stands in front of each subpath, such as `hono/` or `node:`. */
function subpathsOf(owner: string, options: Options): Promise<Candidate[]> {
  return below(owner.replace(/\/$/, ""), options, ({ subpaths }) =>
    subpaths.map(({ name }) => ({ word: owner + name, about: "module", isOpen: true })),
  );
}

async function subpathCandidates(typed: string, options: Options): Promise<Candidate[]> {
  const owner = SUBPATH_OWNER.exec(typed)?.[0];
  return owner ? startingWith(typed, await subpathsOf(owner, options)) : [];
}

/** Where else a name after `parent` is found: in any module of TypeDoc's JSON, and else below the default export. */
async function otherParents(parent: string, options: Options): Promise<string[]> {
  const modules = parent.endsWith(".json") ? await subpathsOf(`${parent}/`, options) : [];
  return [...modules.map(({ word }) => word), `${parent}::default`];
}

async function memberCandidates(typed: string, options: Options): Promise<Candidate[]> {
  const [, parent, separator] = PARENT.exec(typed) ?? [];
  if (!parent) return [];
  const matching = async (query: string): Promise<Candidate[]> =>
    startingWith(typed, prefixed(parent + separator, await memberNames(query, options)));
  const own = await matching(parent);
  if (own.length > 0) return own;
  return (await Promise.all((await otherParents(parent, options)).map(matching))).flat();
}

async function pathCandidates(typed: string, options: Options): Promise<Candidate[]> {
  const json = JSON_MODULE.exec(typed)?.[1];
  if (json && !isDirectory(fromWorkingFolder(json))) return subpathsOf(`${json}/`, options);
  return typed.includes("/") ? fileCandidates(typed, QUERIED_FILE) : [{ word: `${typed}/`, isOpen: true }];
}

/** Whether a word such as `src/ut` is a path without its `./`. A package of that name comes first, as in a query. */
function isBarePath(typed: string, packages: string[]): boolean {
  const folder = /^([^/:#]+)\/[^:#]*$/.exec(typed)?.[1];
  return (
    folder !== undefined &&
    !packages.some((name) => `${name}/`.startsWith(`${folder}/`)) &&
    isDirectory(fromWorkingFolder(folder))
  );
}

async function ambientCandidates(typed: string, options: Options): Promise<Candidate[]> {
  const names = await ambientNames({ ...options, offline: true }, SILENT).catch(() => []);
  return startingWith(
    typed,
    names.map((word) => ({ word, about: "module", isOpen: true })),
  );
}

/** Packages, subpaths, members, globals and local files, from what is on this machine. */
export async function queryCandidates(typed: string, options: Options): Promise<Candidate[]> {
  if (FILE_PATH.test(typed)) return pathCandidates(typed, options);
  const names = packageNames(options);
  const paths = isBarePath(typed, names) ? startingWith(typed, await pathCandidates(typed, options)) : [];
  if (paths.length > 0) return paths;
  const starts = [
    ...names.map((word) => ({ word, about: "package", isOpen: true })),
    { word: "node:", about: "Node.js", isOpen: true },
  ];
  const packages = typed === "node:" ? [] : startingWith(typed, starts);
  // `socket.` is on the way to socket.io, and looking for an item called socket would only take time.
  const isInsideName = packages.length > 0 && !names.some((name) => typed.startsWith(`${name}.`));
  if (isInsideName) return packages;
  const found = /^[\w$]+$/.test(typed)
    ? startingWith(typed, await memberNames("globalThis", options))
    : [...packages, ...(await subpathCandidates(typed, options)), ...(await memberCandidates(typed, options))];
  return found.length > 0 ? found : ambientCandidates(typed, options);
}
