import { command } from "../model/command.js";
import { clip, gapsText } from "../model/describe.js";
import { failure, type TsgroxError } from "../model/errors.js";
import type { Gap, Item } from "../model/item.js";
import { quoteText, type Replacement } from "../model/mend.js";
import { uniqueBy } from "../util/collections.js";
import { inCatalog, inDetail, lookUpLoosely, moduleAlong } from "./loose-stages.js";
import { MissingItem } from "./missing-item.js";
import { successorsOf } from "./replacement.js";
import type { IndexEntry } from "./scope.js";
import type { Session } from "./session.js";
import { lookUp, lookUpExactly } from "./stages.js";
import { didYouMean, nearestOrSame } from "./suggest.js";
import { formatPath } from "./syntax.js";

const LONGEST_LIST = 200;

/** The item that the longest leading part of `path` finds, and how long that part is. */
async function furthest(
  session: Session,
  module: IndexEntry,
  path: string[],
): Promise<[IndexEntry, number] | undefined> {
  for (let length = path.length - 1; length > 0; length--) {
    const leading = path.slice(0, length);
    const along = (await moduleAlong(session, module.scope.owner, module.subpath, leading))!;
    const byPath = lookUp(along, leading);
    const match = byPath?.stage === "exact" ? byPath : await lookUpLoosely(session, along, leading, byPath);
    if (match?.entries.length === 1) return [await inDetail(session, match.entries[0]!), length];
  }
  return undefined;
}

function withParts(entry: IndexEntry): IndexEntry[] {
  return [entry, ...entry.parts().flatMap(withParts)];
}

/** A relative path, a subpath import or an alias such as `~/a` and `@/a` is no package's name. */
const LOCAL_SPECIFIER = /^(?:[.#~$]|@\/)/;

function remedyFor(modules: string[]): string {
  if (modules.length === 0) return "Install the package that declares it, and ask again.";
  const list = clip(modules.join(", "), LONGEST_LIST);
  if (modules.every((name) => LOCAL_SPECIFIER.test(name))) return `Restore or generate ${list}, and ask again.`;
  return `Install ${list}, or its @types package, and ask again.`;
}

function incomplete(what: string, cause: string, gaps: Gap[]): TsgroxError {
  const modules = [...new Set(gaps.flatMap(({ from }) => from ?? []))];
  const remedy = remedyFor(modules);
  return failure(`cannot tell whether ${what}: ${cause}`, remedy);
}

function waysOn({ options }: Session, owner: IndexEntry): string {
  const where = options.in === undefined ? [] : ["--in", options.in];
  const { name, origin } = owner.package;
  const index = owner.item.signatures.find(({ text, call }) => call && /^(?:readonly )?\[/.test(text));
  return [
    `List what there is with: ${command(owner.path, ...where, "-b")} (-p adds what is private or protected, -S searches)`,
    origin === "javascript" && `${name} has no types, so what it adds at run time may be missing: try --readme`,
    index && `It also takes keys that it does not name: ${clip(index.text, LONGEST_LIST)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function packageOf({ package: { name, version } }: IndexEntry): string {
  return `${name} ${version}`.trim();
}

/** What a text gives in a name's place, and else what is spelt alike. `called` finds the owner's item of a name. */
function advice(
  { quotes, stated, guesses }: Replacement,
  near: IndexEntry[],
  called: (name: string) => IndexEntry | undefined,
  path: string[],
): string {
  const paths = (entries: IndexEntry[]): string[] =>
    entries.filter((entry) => formatPath(entry.names) !== formatPath(path)).map((entry) => entry.path);
  const named = (names: string[]): IndexEntry[] => names.flatMap((name) => called(name) ?? []);
  const told = quotes.map((quote) => `${quoteText(quote)}\n`).join("");
  if (stated.length > 0) return `${told}See: ${paths(named(stated)).join(", ")}\n`;
  return told + didYouMean(paths(near.length > 0 ? near : named(guesses)));
}

function moduleOf(entry: IndexEntry): IndexEntry {
  return entry.parent ? moduleOf(entry.parent) : entry;
}

function missing(owner: IndexEntry, path: string[], what: string, remedy: string): MissingItem {
  return new MissingItem(moduleOf(owner), path, `${what} (${packageOf(owner)})`, remedy);
}

async function missingExport(session: Session, module: IndexEntry, path: string[]): Promise<TsgroxError> {
  const { unresolved = [] } = module.info;
  if (unresolved.length > 0) {
    const cause = `${module.path} re-exports from ${clip(unresolved.join(", "), LONGEST_LIST)}, which is not installed or has no types`;
    return incomplete(
      `${module.path} has ${formatPath(path)}`,
      cause,
      unresolved.map((from) => ({ name: "*", from })),
    );
  }
  const whole = await inCatalog(session, module);
  const own = whole?.scope.index.catalog().filter((row) => row.address[0] === whole.address[0]) ?? [];
  const rows = uniqueBy(own, (row) => row.address[1].at(-1));
  const near = nearestOrSame(path[0]!, rows, (row) => row.address[1].at(-1)!).flatMap(
    (row) => whole!.scope.at(row.address) ?? [],
  );
  const present = own.flatMap(({ address: [, names] }) => (names.length === 1 ? names : []));
  const successors = await successorsOf(session, module, path[0]!, present);
  const called = (name: string): IndexEntry | undefined => whole?.scope.at([whole.address[0], [name]]);
  return missing(
    module,
    path,
    `no item ${formatPath(path)} in ${module.path}`,
    advice(successors, near, called, path) + waysOn(session, module),
  );
}

function visibilityAlong(entry: IndexEntry | undefined): Item["visibility"] {
  return entry && (entry.item.visibility ?? visibilityAlong(entry.parent));
}

/** A path may lead to an item that is there, and that only -p shows. The compiler takes an `@internal` one as it is. */
async function hiddenItem(session: Session, module: IndexEntry, path: string[]): Promise<MissingItem | undefined> {
  if (session.options.private) return undefined;
  const { scope, subpath } = module;
  const whole = (await session.alongHidden({ owner: scope.owner, subpaths: [subpath] }, path)).module(subpath);
  const [entry] = whole ? lookUpExactly(whole, path) : [];
  const visibility = visibilityAlong(entry);
  if (!entry || !visibility) return undefined;
  const cause = `${entry.path} exists, but is ${visibility === "internal" ? "marked @internal" : visibility}`;
  return new MissingItem(module, path, `${cause} (${packageOf(module)})`, `Show it with: ${command(entry.path, "-p")}`);
}

/** The fifth stage: says how far the path led, and what is near. It is "not found" only where that is sure. */
export async function explainMiss(session: Session, module: IndexEntry, path: string[]): Promise<TsgroxError> {
  const hidden = await hiddenItem(session, module, path);
  if (hidden) return hidden;
  const reached = await furthest(session, module, path);
  if (!reached) return missingExport(session, module, path);
  const [owner, length] = reached;
  const word = path.slice(length).find((name) => name !== "prototype") ?? "prototype";
  return missingMember(session, owner, word, path);
}

/** `owner` lacks `word`, which is part of `path`. */
export async function missingMember(
  session: Session,
  owner: IndexEntry,
  word: string,
  path: string[],
): Promise<TsgroxError> {
  const gaps = withParts(owner).flatMap(({ item }) => item.gaps ?? []);
  if (gaps.length > 0)
    return incomplete(
      `${owner.path} has a member ${word}`,
      `it builds on ${gapsText(gaps)}, which cannot be resolved`,
      gaps,
    );
  const members = withParts(owner).flatMap((each) => each.members());
  const near = nearestOrSame(word, members, ({ name }) => name);
  const successors = await successorsOf(
    session,
    owner,
    word,
    members.map(({ name }) => name),
    members,
  );
  const called = (name: string): IndexEntry | undefined => members.find((member) => member.name === name);
  return missing(
    owner,
    path,
    `${owner.path} has no member ${word}`,
    advice(successors, near, called, path) + waysOn(session, owner),
  );
}
