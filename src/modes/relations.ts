import type { IndexEntry, Scope } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import { distinct } from "../lookup/stages.js";
import type { Answer, Relation } from "../model/answer.js";
import { command } from "../model/command.js";
import { notFound } from "../model/errors.js";
import type { Extent } from "../model/extent.js";
import type { Supertype } from "../model/item.js";
import { kindOf } from "../model/options.js";
import { byRanks, uniqueBy } from "../util/collections.js";
import { descendants, inWholePackage, modulesBelow } from "./below.js";

interface Found extends Relation {
  entry?: IndexEntry;
}

/** With `-d`, each related item is given in full. */
function extentFor({ options }: Session, least: Extent): Extent {
  return options.docs ? "whole" : least;
}

/** Direct supertypes first, then theirs. */
function supertypesOf(scope: Scope, id: number): Supertype[] {
  const reached = new Set([id]);
  const found: Supertype[] = [];
  for (const current of reached) {
    for (const supertype of scope.index.item(current).supertypes ?? []) {
      if (supertype.id === undefined || !reached.has(supertype.id)) found.push(supertype);
      if (supertype.id !== undefined) reached.add(supertype.id);
    }
  }
  return found;
}

function isCalled(scope: Scope, { id, text }: Supertype, wanted: string): boolean {
  const lastName = (path: string): string => path.replace(/<.*/s, "").split(/\.|::/).at(-1)!.toLowerCase();
  const item = id === undefined ? undefined : scope.index.item(id);
  return [text, item?.name, item?.home?.[1].at(-1)].some((name) => name && lastName(name) === lastName(wanted));
}

function subtypesOf(scope: Scope, id: number): Found[] {
  const reached = new Set([id]);
  const found: Found[] = [];
  for (const current of reached) {
    for (const use of scope.index.usesOf(current)) {
      if (use.role !== "subtype" || reached.has(use.id)) continue;
      reached.add(use.id);
      const entry = scope.homeOf(use.id);
      const relation = entry?.item.supertypes?.find((supertype) => supertype.id === current)?.relation;
      if (entry?.exported) found.push({ label: relation === "implements" ? "implemented by" : "extended by", entry });
    }
  }
  return found;
}

function answerWith(session: Session, subject: IndexEntry, found: Found[], none: string): Answer {
  const kind = kindOf(session.options);
  const relations = found.filter(({ entry }) => !kind || entry?.hasKind(kind));
  if (relations.length === 0) session.reporter.note(none);
  return { type: "relations", subject, relations };
}

async function implsInModule(session: Session, module: IndexEntry, wanted: string | undefined): Promise<Answer> {
  const types = distinct(
    descendants(await modulesBelow(session, module, extentFor(session, "listing"))).filter(
      ({ item }) => item.supertypes,
    ),
  );
  const found = types.flatMap((entry) => {
    const matching = wanted
      ? supertypesOf(entry.scope, entry.member.id).filter((supertype) => isCalled(entry.scope, supertype, wanted))
      : entry.item.supertypes!;
    return matching[0] ? [{ label: wanted ? `subtypes of ${wanted}` : "types with supertypes", entry }] : [];
  });
  if (wanted && found.length === 0)
    throw notFound(
      `nothing in ${module.path} extends or implements ${wanted}`,
      `List all supertypes with: ${command(module.path, "-i")}`,
    );
  return answerWith(session, module, found, `nothing in ${module.path} extends or implements a type`);
}

/** What a type extends and implements, and what extends or implements it. */
export async function impls(session: Session, entry: IndexEntry): Promise<Answer> {
  const wanted = session.options.implsOf;
  if (entry.kind === "module") return implsInModule(session, entry, wanted);
  const subject = await inWholePackage(session, entry, extentFor(session, "listing"));
  const { scope, member } = subject;
  const all = supertypesOf(scope, member.id);
  const above = uniqueBy(
    all.filter((supertype) => !wanted || isCalled(scope, supertype, wanted)),
    ({ id, text }) => id ?? text,
  );
  const isWanted = !wanted || isCalled(scope, { relation: "extends", text: subject.name, id: member.id }, wanted);
  if (!isWanted && above.length === 0)
    throw notFound(
      `${entry.path} neither extends nor implements ${wanted}`,
      `See what it does with: ${command(entry.path, "-i")}`,
    );
  const supertypes = above.map(({ relation, text, id }) => ({
    label: relation,
    text,
    entry: id === undefined ? undefined : scope.homeOf(id),
  }));
  const none = `${entry.path} has no supertypes, and no subtypes in its package`;
  return answerWith(session, subject, [...supertypes, ...(isWanted ? subtypesOf(scope, member.id) : [])], none);
}

/** What returns a type and what accepts it, within its package. */
export async function uses(session: Session, entry: IndexEntry): Promise<Answer> {
  const subject = await inWholePackage(session, entry, extentFor(session, "uses"));
  const { scope, member } = subject;
  const users = (role: "returns" | "accepts"): IndexEntry[] => {
    const ids = scope.index
      .usesOf(member.id)
      .filter((use) => use.role === role)
      .map(({ id }) => id);
    const entries = [...new Set(ids)]
      .flatMap((id) => scope.homeOf(id) ?? [])
      .filter((user) => user.exported || !user.declaredIn);
    const order = byRanks<IndexEntry>(
      // A method of the type itself is no way to get the first one.
      (user) => user.parent?.member.id === member.id && !user.member.static && user.name !== "constructor",
      (user) => !user.exported,
      (user) => user.name !== "constructor",
      (user) => user.address[1].length,
    );
    return entries.sort(order);
  };
  const giving = users("returns");
  const isCall = (user: IndexEntry): boolean => user.hasKind("function") || user.hasKind("method");
  const labelled = (label: string, entries: IndexEntry[]): Found[] => entries.map((user) => ({ label, entry: user }));
  const found = [
    ...labelled("returned by", giving.filter(isCall)),
    ...labelled(
      "held by",
      giving.filter((user) => !isCall(user)),
    ),
    ...labelled("accepted by", users("accepts")),
  ];
  return answerWith(session, subject, found, `no signature in ${entry.package.name} returns or accepts ${entry.name}`);
}
