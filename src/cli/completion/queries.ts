import type { Answer } from "../../model/answer.js";
import { quoteName } from "../../model/describe.js";
import type { Options, Reporter } from "../../model/options.js";
import { ask } from "../../modes/answer.js";
import { packageNames } from "../../modes/complete.js";
import { type Candidate, prefixed, startingWith } from "./candidate.js";
import { fileCandidates } from "./files.js";

const SILENT: Reporter = { note: () => {}, begin: () => () => {} };
/** Source files, and JSON that may be TypeDoc's. */
const QUERIED_FILE = /^(?!(?:package|package-lock|tsconfig.*)\.json$).*\.(?:[cm]?[jt]sx?|vue|svelte|json)$/;
/** A path on disk, with no symbol after it yet. */
const FILE_PATH = /^(?:\.{1,2}$|(?:\.{1,2}|~)?\/(?!.*(?:::|#)))/;
/** What comes before the last name, and the separator. A name in quotes or brackets may hold dots. */
const PARENT = /^(.*?[^.:#])(\.|::|#)(?:"[^"]*"?|\[[^\]]*\]?|[^.:#"[/]*)$/;
/** The package, or `node:`, in front of a subpath. */
const SUBPATH_OWNER = /^(?:node:|(?:npm:)?(?:@[^/]+\/)?[^@/.][^/]*\/)/;

/** A query that fails has no candidates: a prompt is no place for its error. */
async function listed(
  query: string,
  options: Options,
  pick: (item: Extract<Answer, { type: "item" }>) => Candidate[],
): Promise<Candidate[]> {
  const present = (answer: Answer): Candidate[] => (answer.type === "item" ? pick(answer) : []);
  return ask(query, { ...options, brief: true, offline: true }, SILENT, present).catch(() => []);
}

function memberNames(query: string, options: Options): Promise<Candidate[]> {
  return listed(query, options, ({ members }) =>
    members.map(({ name, kind }) => ({
      word: quoteName(name),
      about: kind,
      isOpen: kind !== "function" && kind !== "method",
    })),
  );
}

async function subpaths(typed: string, options: Options): Promise<Candidate[]> {
  const owner = SUBPATH_OWNER.exec(typed)?.[0];
  if (!owner) return [];
  const found = await listed(owner.replace(/\/$/, ""), options, (item) =>
    item.subpaths.map(({ name }) => ({ word: owner + name, about: "module", isOpen: true })),
  );
  return startingWith(typed, found);
}

async function members(typed: string, options: Options): Promise<Candidate[]> {
  const [, parent, separator] = PARENT.exec(typed) ?? [];
  if (!parent) return [];
  const matching = async (query: string): Promise<Candidate[]> =>
    startingWith(typed, prefixed(parent + separator, await memberNames(query, options)));
  const own = await matching(parent);
  // A path may lead through the default export, as `axios.get` does.
  return own.length > 0 ? own : matching(`${parent}::default`);
}

/** Packages, subpaths, members, globals and local files, from what is on this machine. */
export async function queryCandidates(typed: string, options: Options): Promise<Candidate[]> {
  if (FILE_PATH.test(typed))
    return typed.includes("/") ? fileCandidates(typed, QUERIED_FILE) : [{ word: `${typed}/`, isOpen: true }];
  const names = packageNames(options);
  const starts = [
    ...names.map((word) => ({ word, about: "package", isOpen: true })),
    { word: "node:", about: "Node.js", isOpen: true },
  ];
  const packages = typed === "node:" ? [] : startingWith(typed, starts);
  // `socket.` is on the way to socket.io, and looking for an item called socket would only take time.
  const isInsideName = packages.length > 0 && !names.some((name) => typed.startsWith(`${name}.`));
  if (isInsideName) return packages;
  if (/^[\w$]+$/.test(typed)) return startingWith(typed, await memberNames("globalThis", options));
  return [...packages, ...(await subpaths(typed, options)), ...(await members(typed, options))];
}
