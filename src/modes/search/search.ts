import { inDetail } from "../../lookup/loose-stages.js";
import { IndexEntry } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import type { Answer, Entry, Hits } from "../../model/answer.js";
import { type KindFilter, kindOf, type Options } from "../../model/options.js";
import { uniqueBy } from "../../util/collections.js";
import { guidesOf } from "../guides/guides.js";
import { bestOf } from "./best.js";
import type { Field } from "./field.js";
import { placeOf, type SearchArea } from "./places.js";
import type { Ranking } from "./ranking.js";
import { rankAll, rankAny } from "./ranking.js";
import type { Hit } from "./scorer.js";
import { alternativesOf, looseWordsOf } from "./words.js";

const MOST_RESULTS = 20;
const MOST_GUIDES_BESIDE_ITEMS = 5;
const MOST_CLOSEST = 10;
/** With fewer results than this, the closest items are added. */
const FEW_RESULTS = 10;
const MOST_NAMESAKES = { results: 4, closest: 2 };

/** Programs read the other views, and expect in them only items that hold every word. */
function isForReading({ json, brief, source }: Options): boolean {
  return !json && !brief && !source;
}

async function guideFields(session: Session, { owners, fields }: SearchArea): Promise<Field[]> {
  // A catalog has guides too where it was made from TypeDoc's JSON.
  const all = fields.filter(({ hasGuides }) => hasGuides);
  for (const owner of uniqueBy(owners, ({ target }) => target.dir ?? target.typesDir)) {
    const guides = await guidesOf(session, owner);
    if (guides) all.push(guides.field());
  }
  return all;
}

/** The best of what holds only some of the words. */
async function closestTo(
  session: Session,
  text: string,
  fields: Field[],
  { hits: found, kind }: Ranking,
  shown: Entry[],
): Promise<Entry[]> {
  const isFound = (hit: Hit): boolean =>
    found.some(({ field, document }) => document === hit.document && field === hit.field);
  const others = rankAny(fields, looseWordsOf(text), kind).filter((hit) => !isFound(hit));
  const { entries } = await bestOf(
    session,
    { hits: others, total: others.length, kind },
    MOST_CLOSEST,
    MOST_NAMESAKES.closest,
  );
  return entries.filter((entry) => !shown.some(({ item }) => item === entry.item));
}

async function detailed(session: Session, { entries, total }: Hits): Promise<Hits> {
  const full: Entry[] = [];
  for (const entry of entries) full.push(entry instanceof IndexEntry ? await inDetail(session, entry) : entry);
  return { entries: full, total };
}

/** Ranked full-text search. In `text`, a space is AND and `|` is OR. */
export async function searchIn(
  session: Session,
  place: SearchArea,
  text: string,
  kind: KindFilter | undefined,
): Promise<Answer> {
  const { options } = session;
  const alternatives = alternativesOf(text);
  const fields = kind === "guide" ? await guideFields(session, place) : place.fields;
  const ranking = rankAll(fields, alternatives, kind);
  const items = await bestOf(session, ranking, MOST_RESULTS, MOST_NAMESAKES.results);
  const inCode = items.entries.filter((entry) => entry instanceof IndexEntry);
  if (options.source && inCode.length > 0) return (await import("../source.js")).sources(session, inCode);

  const addsGuides = kind === undefined && isForReading(options);
  const inGuides = rankAll(addsGuides ? await guideFields(session, place) : [], alternatives, "guide");
  const guides = await bestOf(session, inGuides, MOST_GUIDES_BESIDE_ITEMS, MOST_NAMESAKES.results);
  const addsClosest = items.total === 0 || (items.total < FEW_RESULTS && isForReading(options));
  const closest = addsClosest ? await closestTo(session, text, fields, ranking, items.entries) : [];
  return {
    type: "search",
    where: place.name,
    items: options.docs ? await detailed(session, items) : items,
    guides,
    closest,
  };
}

export async function search(session: Session, query: string, text: string): Promise<Answer> {
  return searchIn(session, await placeOf(session, query), text, kindOf(session.options));
}
