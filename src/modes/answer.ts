import { Store } from "../jobs/results.js";
import { nodeSubpaths } from "../lookup/built-in-modules.js";
import { find } from "../lookup/find/find.js";
import { nothingToShow } from "../lookup/find/in-package.js";
import type { Modules } from "../lookup/index-jobs.js";
import { inDetail } from "../lookup/loose-stages.js";
import { MissingItem } from "../lookup/missing-item.js";
import { type IndexEntry, modulePath } from "../lookup/scope.js";
import { Session } from "../lookup/session.js";
import { checkQuery } from "../lookup/syntax.js";
import type { Answer, Subpath } from "../model/answer.js";
import { failure, notFound } from "../model/errors.js";
import { GUIDE_PATH } from "../model/guide.js";
import { checkOptions, kindOf, type Options, type Reporter } from "../model/options.js";
import { PLACE_QUERY } from "../model/place.js";
import { DamagedFile } from "../store/records.js";

function asSubpaths({ owner, subpaths }: Modules): Subpath[] {
  return subpaths.map((name) => ({ name, path: modulePath(owner, name) }));
}

/** What a module's view lists below it: subpaths, a folder's files, or a workspace's members. */
async function subpathsOf(session: Session, { kind, scope: { owner }, subpath }: IndexEntry): Promise<Subpath[]> {
  if (kind !== "module") return [];
  if (owner.folder !== undefined) {
    const { modulesInFolder } = await import("../lookup/find/file.js");
    return asSubpaths(await modulesInFolder(session, owner)).filter(({ name }) => name !== subpath);
  }
  const isBuiltIn = owner.target.type === "node";
  const others = isBuiltIn
    ? { owner, subpaths: await nodeSubpaths(session, owner) }
    : await session.otherModules(owner);
  const below = asSubpaths(others).filter(({ name }) => name && (!subpath || name.startsWith(`${subpath}/`)));
  const members = subpath ? [] : await session.membersOf(owner);
  return [...members.map(({ prefix, name, version }) => ({ name, path: prefix, member: { name, version } })), ...below];
}

async function describe(session: Session, entry: IndexEntry): Promise<Answer> {
  const kind = kindOf(session.options);
  // A kind that the item has asks for the item; any other narrows its members.
  const narrowing = entry.kind !== "module" && entry.hasKind(kind) ? undefined : kind;
  const members = entry.members().filter((member) => member.hasKind(narrowing));
  const subpaths = narrowing === undefined || narrowing === "module" ? await subpathsOf(session, entry) : [];
  if (members.length + subpaths.length === 0) {
    if (narrowing) throw notFound(`${entry.path} has no ${narrowing}`, "Leave out -k to see what it has.");
    const problem = entry.kind === "module" ? nothingToShow(entry) : undefined;
    // A subpath or the user's own package is there to be found, however empty.
    if (problem && !entry.subpath && !entry.scope.owner.target.local) throw problem;
    if (problem) session.reporter.note(`${problem.message}\n${problem.remedy}`);
  }
  const isGlobal = entry.scope.owner.target.type === "globals";
  const needsLib = isGlobal ? await (await import("../lookup/missing-lib.js")).missingLib(session, entry) : undefined;
  return { type: "item", entry, members, subpaths, indexId: entry.scope.index.id, needsLib };
}

async function listing(
  session: Session,
  reason: "candidates" | "below",
  entries: IndexEntry[],
  total: number,
): Promise<Answer> {
  if (session.options.source && reason !== "candidates") return (await import("./source.js")).sources(session, entries);
  if (!session.options.docs || reason === "below") return { type: "list", reason, entries, total };
  const detailed: IndexEntry[] = [];
  for (const entry of entries) detailed.push(await inDetail(session, entry));
  return { type: "list", reason, entries: detailed, total };
}

async function listBelow(session: Session, entry: IndexEntry): Promise<Answer> {
  const { itemsBelow } = await import("./below.js");
  const { source, docs } = session.options;
  const kind = kindOf(session.options);
  const all = await itemsBelow(session, entry, docs || source ? "whole" : "listing");
  if (all.length <= 1 && entry.kind === "module") throw nothingToShow(entry);
  // A module's or class's source holds that of its members, which are shown one by one.
  const entries = all.filter((each) => each.hasKind(kind) && !(source && each.kind === "module"));
  if (entries.length === 0) throw notFound(`${entry.path} has no ${kind} below it`, "Leave out -k to see what it has.");
  return listing(session, "below", entries, entries.length);
}

async function showSource(session: Session, entry: IndexEntry): Promise<Answer> {
  const kind = kindOf(session.options);
  const shown = entry.hasKind(kind) ? [entry] : entry.members().filter((member) => member.hasKind(kind));
  if (shown.length === 0) throw notFound(`${entry.path} has no ${kind}`, "Leave out -k to see its source.");
  return (await import("./source.js")).sources(session, shown);
}

/** What the options ask about the one item that the query found. */
async function answerAbout(session: Session, entry: IndexEntry): Promise<Answer> {
  const { options } = session;
  if (options.diff !== undefined) return (await import("./diff/diff.js")).diff(session, entry, options.diff);
  if (options.used) return (await import("./references.js")).references(session, entry);
  if (options.impls || options.implsOf) return (await import("./relations.js")).impls(session, entry);
  if (options.uses) return (await import("./relations.js")).uses(session, entry);
  if (options.examples) return (await import("./examples.js")).examples(session, entry);
  if (options.recursive) return listBelow(session, entry);
  return options.source ? showSource(session, entry) : describe(session, entry);
}

function isGiven(file: string | true): file is string {
  return file !== true && file !== "";
}

/** The whole pipeline: text to package, to index, to match, to the answer that the options ask for. */
async function answer(session: Session, query: string): Promise<Answer> {
  const { options } = session;
  if (options.check) return (await import("./check.js")).check(session, [query, options.check].flat().filter(isGiven));
  if (options.used && options.diff === undefined && query === "")
    throw failure("--used needs an item, or --diff", "Try: zod.ZodError --used, or --diff latest --used");
  if (options.in !== undefined || PLACE_QUERY.test(query)) return answerAtPlace(session, query);
  return answerByName(session, query);
}

/** What stands at a place has a page, uses and source. All else is asked of the library's item behind it. */
async function answerAtPlace(session: Session, query: string): Promise<Answer> {
  const { search, readme, diff, impls, implsOf, uses, examples, recursive, source } = session.options;
  const entry = await (await import("../lookup/find/place.js")).findPlace(session, query);
  const needsItem = search ?? diff ?? implsOf ?? (readme || impls || uses || examples || recursive);
  const behind = entry.item.place?.item;
  if (behind && (needsItem || source)) return answerByName(session, behind);
  if (!needsItem) return answerAbout(session, entry);
  throw failure(
    `this option needs a library's item, and ${entry.path} is none`,
    "Leave it out, or ask for an export by its path.",
  );
}

async function answerByName(session: Session, query: string): Promise<Answer> {
  const { options } = session;
  const guide = GUIDE_PATH.test(query) && (await (await import("./guides/guide.js")).guide(session, query));
  if (guide) return guide;
  if (options.search !== undefined) return (await import("./search/search.js")).search(session, query, options.search);
  if (options.readme) return (await import("./readme.js")).readme(session, query);
  if (options.used && options.diff !== undefined)
    return (await import("./diff/used/used.js")).used(session, query, options.diff);

  const match = await find(session, query).catch((error: unknown) => {
    if (options.diff !== undefined && error instanceof MissingItem) return error;
    throw error;
  });
  if (match instanceof MissingItem) return (await import("./diff/diff.js")).diff(session, match, options.diff!);
  const ofKind = match.entries.filter((entry) => entry.hasKind(kindOf(options)));
  const entries = ofKind.length > 0 ? ofKind : match.entries;
  if (entries.length !== 1) {
    if (ofKind.length === 0)
      throw notFound(`nothing called ${query} is a ${kindOf(options)}`, "Leave out -k to see the candidates.");
    return listing(session, "candidates", entries, entries.length);
  }
  return answerAbout(session, await inDetail(session, entries[0]!));
}

/**
 * Runs `work` in a session. Entries read their index lazily, so whatever uses them belongs inside `work`:
 * if a cache file then proves damaged, it is rebuilt and `work` runs again.
 */
export async function inSession<T>(
  options: Options,
  reporter: Reporter,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  checkOptions(options);
  const damaged = new Set<string>();
  for (;;) {
    const store = new Store(reporter, damaged, options.signal);
    try {
      return await work(await Session.start(options, store, reporter));
    } catch (error) {
      if (!(error instanceof DamagedFile) || !error.file || damaged.has(error.file)) throw error;
      damaged.add(error.file);
    } finally {
      await store.close();
    }
  }
}

/** The one call behind the command, the library and the MCP server. */
export async function ask<T>(
  query: string,
  options: Options,
  reporter: Reporter,
  present: (answer: Answer) => T | Promise<T>,
): Promise<T> {
  checkQuery(query);
  return inSession(options, reporter, async (session) => present(await answer(session, query)));
}
