import { ambientModules } from "../../lookup/find/ambient.js";
import { overDependencies } from "../../lookup/find/bare.js";
import { currentPackage, find } from "../../lookup/find/find.js";
import { reindexed } from "../../lookup/loose-stages.js";
import type { IndexEntry, Scope } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import type { Address } from "../../model/item.js";
import { proseOf, searchText } from "../../model/search-text.js";
import type { Package } from "../../project/package.js";
import { documentOf, encodeTerms } from "../../store/terms/encode.js";
import { TermIndex } from "../../store/terms/term-index.js";
import { uniqueBy } from "../../util/collections.js";
import { modulesBelow } from "../below.js";
import type { Field } from "./field.js";

/** Where a search looks. */
export interface SearchArea {
  /** For messages. */
  name: string;
  fields: Field[];
  /** The packages whose guides belong to it. */
  owners: Package[];
}

function catalogField(scope: Scope, covers?: (address: Address) => boolean): Field {
  const { index } = scope;
  return {
    terms: new TermIndex(index.terms()),
    hasGuides: index.hasGuides,
    covers: covers && ((document) => covers(index.row(document).address)),
    entryAt: (document) => scope.at(index.row(document).address),
  };
}

/** Entries that no catalog has in the place that is searched. They are few, and are indexed on the spot. */
function entriesField(entries: IndexEntry[]): Field {
  const documents = entries.map(({ address, item, kind }) =>
    documentOf({ address, kinds: [kind, ...item.kinds], text: searchText(proseOf(item)) }),
  );
  const records = encodeTerms(documents);
  return {
    terms: new TermIndex((number) => records[number]!),
    hasGuides: entries.some(({ kind }) => kind === "guide"),
    entryAt: (document) => entries[document],
  };
}

function isBelow([module, path]: Address, [start, above]: Address): boolean {
  return module === start && path.length > above.length && above.every((name, at) => path[at] === name);
}

/** What is filed below `starts`, and those of their members that are shared with another item and filed there. */
function fieldsBelow(starts: IndexEntry[]): Field[] {
  const covers = (address: Address): boolean => starts.some((start) => isBelow(address, start.address));
  const filedElsewhere = starts
    .flatMap((start) => start.members())
    .filter(({ item }) => !item.home || !covers(item.home));
  return [catalogField(starts[0]!.scope, covers), entriesField(filedElsewhere)];
}

async function fieldsOf(session: Session, entry: IndexEntry): Promise<Field[]> {
  if (entry.kind !== "module") {
    const shownParts = entry.parts().filter(({ member }) => member.role !== "hidden");
    const inParts = entriesField(shownParts.flatMap((part) => part.members()));
    return [...fieldsBelow([await reindexed(session, entry, "listing")]), inParts];
  }
  const modules = await modulesBelow(session, entry, "catalog");
  const scope = modules[0]?.scope;
  if (!scope) return [];
  return modules.length === scope.index.modules.length ? [catalogField(scope)] : fieldsBelow(modules);
}

async function wholeProject(session: Session): Promise<SearchArea> {
  // Outside a package this throws, with the remedy.
  currentPackage(session);
  const own = Promise.all((await session.ownModules()).map((modules) => session.catalog(modules)));
  const dependencies = overDependencies(session, async (owner) => session.catalog(await session.mainModules(owner)));
  // After the project's own catalog, whose program then serves.
  const ambient = own.then(async () => {
    const scopes: Scope[] = [];
    for (const modules of await ambientModules(session)) scopes.push(await session.catalog(modules));
    return scopes;
  });
  const scopes = (await Promise.all([own, dependencies, ambient])).flat();
  return {
    name: "this project or its direct dependencies",
    fields: scopes.map((scope) => catalogField(scope)),
    owners: uniqueBy(
      scopes.map(({ owner }) => owner),
      ({ target }) => target.dir ?? target.typesDir,
    ),
  };
}

export async function placeOf(session: Session, query: string): Promise<SearchArea> {
  if (!query.trim()) return wholeProject(session);
  const { entries } = await find(session, query);
  // Guides speak of the whole package, so a search of a subpath or an item has them only on request.
  const withGuides = entries.filter(({ parent, subpath }) => session.options.kind === "guide" || !(parent || subpath));
  return {
    name: entries.map(({ path }) => path).join(", "),
    fields: (await Promise.all(entries.map((entry) => fieldsOf(session, entry)))).flat(),
    owners: withGuides.map(({ scope }) => scope.owner),
  };
}
