import { overDependencies } from "../../lookup/find/bare.js";
import { currentPackage, find } from "../../lookup/find/find.js";
import { reindexed } from "../../lookup/loose-stages.js";
import type { IndexEntry, Scope } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import { distinct } from "../../lookup/stages.js";
import type { Answer } from "../../model/answer.js";
import { notFound } from "../../model/errors.js";
import type { CatalogRow } from "../../model/item.js";
import { kindOf } from "../../model/options.js";
import { proseOf, searchText } from "../../model/search-text.js";
import { lowest } from "../../util/collections.js";
import { modulesBelow } from "../below.js";

const TOP = 20;
const OPENING = 200;

/** Where to search: an index, and which of its rows. */
interface Field {
  scope: Scope;
  rows: CatalogRow[];
}

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])(?=[A-Z][a-z])/g, "$1$3 $2")
    .toLowerCase()
    .split(/[\s_$-]+/)
    .filter(Boolean);
}

/** How well one term fits an item. Inside a word, as `lock` in `block`, it counts for little. */
function termScore(term: string, words: string[], owner: string, text: string): number {
  if (words.includes(term)) return 400;
  if (words.some((_word, at) => words.slice(at).join("").startsWith(term))) return 300;
  let at = text.indexOf(term);
  while (at > 0 && /\w/.test(text[at - 1]!)) at = text.indexOf(term, at + 1);
  const inDocs = at < 0 ? 0 : at < OPENING ? 40 : 20;
  return 1 + inDocs + (owner === term ? 100 : owner.includes(term) ? 20 : 0) + (words.join("").includes(term) ? 10 : 0);
}

/** Zero unless every term is found. Any hit in the name outweighs all hits in the docs. */
function scoreOf({ address: [, path], text, minor }: CatalogRow, terms: string[]): number {
  const name = path.at(-1)!.toLowerCase();
  const owner = path.length > 1 ? path.at(-2)!.toLowerCase() : "";
  if (!terms.every((term) => name.includes(term) || owner.includes(term) || text.includes(term))) return 0;
  const words = wordsOf(path.at(-1)!);
  const scores = terms.map((term) => termScore(wordsOf(term).join("") || term, words, owner, text));
  const mean = scores.reduce((sum, score) => sum + score, 0) / terms.length;
  const bonus =
    (words.join("") === wordsOf(terms.join(" ")).join("") ? 400 : 0) + (Math.max(...scores) >= 300 ? 300 : 0);
  return 100 + mean + bonus - 6 * Math.min(words.length, 4) - 10 * Math.min(path.length, 3) - (minor ? 20 : 0);
}

async function fieldOf(session: Session, found: IndexEntry, sieve: string[]): Promise<Field> {
  const entry = found.kind === "module" ? found : await reindexed(session, found, "catalog");
  if (entry.kind === "module") {
    const modules = await modulesBelow(session, entry, "catalog");
    const { scope } = modules[0] ?? entry;
    if (modules.length === scope.index.modules.length) return { scope, rows: scope.index.catalog(sieve) };
    // Items that these modules share with another are filed under that one.
    const numbers = modules.map(({ address }) => address[0]);
    const filed = scope.index
      .catalog(sieve)
      .filter(({ address }) => numbers.includes(address[0]) && address[1].length > 1);
    return { scope, rows: [...modules.flatMap(rowsBelow), ...filed] };
  }
  const [module, path] = entry.address;
  const deeper = entry.scope.index
    .catalog(sieve)
    .filter(
      ({ address }) =>
        address[0] === module &&
        address[1].length > path.length + 1 &&
        path.every((name, at) => address[1][at] === name),
    );
  return { scope: entry.scope, rows: [...rowsBelow(entry), ...deeper] };
}

function rowsBelow(entry: IndexEntry): CatalogRow[] {
  return entry
    .members()
    .map(({ address, item, kind }) => ({ address, kinds: [kind, ...item.kinds], text: searchText(proseOf(item)) }));
}

async function projectFields(session: Session, sieve: string[]): Promise<Field[]> {
  const whole = (scope: Scope): Field => ({ scope, rows: scope.index.catalog(sieve) });
  const current = session.catalog(await session.allModules(currentPackage(session)));
  const dependencies = overDependencies(session, async (owner) => session.catalog(await session.mainModules(owner)));
  const [own, others] = await Promise.all([current, dependencies]);
  return [own, ...others].map(whole);
}

/** Ranked full-text search. In `text`, a space is AND and `|` is OR. */
export async function search(
  session: Session,
  query: string,
  text: string,
): Promise<Answer & { type: "list"; entries: IndexEntry[] }> {
  const kind = kindOf(session.options);
  const alternatives = text
    .toLowerCase()
    .split("|")
    .map((part) => part.split(/[\s.]+/).filter(Boolean))
    .filter((terms) => terms.length > 0);
  // A row that matches has each term of one alternative, so also its longest.
  const sieve = alternatives.map((terms) => lowest(terms, (term) => -term.length)[0]!);
  const starts = query.trim() ? (await find(session, query)).entries : undefined;
  const fields = starts
    ? await Promise.all(starts.map((entry) => fieldOf(session, entry, sieve)))
    : await projectFields(session, sieve);
  const hits: { scope: Scope; row: CatalogRow; score: number }[] = [];
  for (const { scope, rows } of fields) {
    for (const row of rows) {
      if (kind && !row.kinds.includes(kind)) continue;
      let score = 0;
      for (const terms of alternatives) score = Math.max(score, scoreOf(row, terms));
      if (score > 0) hits.push({ scope, row, score });
    }
  }
  hits.sort((a, b) => b.score - a.score);
  const best = hits.slice(0, 3 * TOP).flatMap(({ scope, row }) => scope.at(row.address) ?? []);
  const entries = distinct(best);
  if (entries.length === 0) {
    const where = starts?.map(({ path }) => path).join(", ") ?? "this project or its direct dependencies";
    throw notFound(`nothing matches "${text}" in ${where}`, "Try fewer words, or join alternatives with |.");
  }
  return {
    type: "list",
    reason: "search",
    entries: entries.slice(0, TOP),
    total: hits.length - best.length + entries.length,
  };
}
