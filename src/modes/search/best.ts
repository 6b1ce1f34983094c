import { inDetail } from "../../lookup/loose-stages.js";
import { IndexEntry } from "../../lookup/scope.js";
import type { Session } from "../../lookup/session.js";
import { distinct } from "../../lookup/stages.js";
import type { Entry, Hits } from "../../model/answer.js";
import { passesKind } from "../../model/options.js";
import { uniqueBy } from "../../util/collections.js";
import type { Ranking } from "./ranking.js";
import type { Hit, Wanted } from "./scorer.js";

/** Some hits prove to be one item under several paths, or namesakes, so more may be read than are shown. */
const MOST_READ_PER_SHOWN = 3;

/** One item under several paths is one result, and so is a section that several guides repeat. */
function withoutRepeats(entries: Entry[]): Entry[] {
  if (entries.every((entry): entry is IndexEntry => entry instanceof IndexEntry && entry.kind !== "guide"))
    return distinct(entries);
  return uniqueBy(entries, ({ name, item }) => `${name}\n${item.docs[0]?.prose}`);
}

/** Twenty types may each have an option of one name. Past `most`, such namesakes make way for other names. */
function splitNamesakes(entries: Entry[], most: number): [first: Entry[], later: Entry[]] {
  const seen = new Map<string, number>();
  const first: Entry[] = [];
  const later: Entry[] = [];
  for (const entry of entries) {
    const count = (seen.get(entry.name) ?? 0) + 1;
    seen.set(entry.name, count);
    (count > most ? later : first).push(entry);
  }
  return [first, later];
}

/**
 * A hit's entry. Where the text of declarations left open what is shown or asked for, the checker's entry takes its
 * place, or none if that is of another kind.
 */
async function entryOf(session: Session, { field, document }: Hit, kind: Wanted): Promise<Entry[]> {
  const entry = field.entryAt(document);
  if (!(entry instanceof IndexEntry && entry.item.isUnsure)) return entry ? [entry] : [];
  if (entry.kind === "property" && passesKind(entry.item.kinds, kind)) return [entry];
  const checked = await inDetail(session, entry);
  return passesKind([checked.kind, ...checked.item.kinds], kind) ? [checked] : [];
}

/** The entries of the first `count` hits. Reading an entry takes time, so more may be read only while some are lacking. */
export async function bestOf(
  session: Session,
  { hits, total, kind }: Ranking,
  count: number,
  mostNamesakes: number,
): Promise<Hits> {
  const readable = Math.min(hits.length, MOST_READ_PER_SHOWN * count);
  let entries: Entry[] = [];
  let [first, later]: [Entry[], Entry[]] = [[], []];
  let read = 0;
  while (first.length < count && read < readable) {
    const more = hits.slice(read, read + count - first.length);
    read += more.length;
    for (const hit of more) entries.push(...(await entryOf(session, hit, kind)));
    entries = withoutRepeats(entries);
    [first, later] = splitNamesakes(entries, mostNamesakes);
  }
  return { entries: [...first, ...later].slice(0, count), total: total - read + entries.length };
}
