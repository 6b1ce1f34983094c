import { IndexEntry } from "../../lookup/scope.js";
import { distinct } from "../../lookup/stages.js";
import type { Entry, Hits } from "../../model/answer.js";
import { uniqueBy } from "../../util/collections.js";
import type { Ranking } from "./ranking.js";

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

/** The entries of the first `count` hits. Reading an entry takes time, so more may be read only while some are lacking. */
export function bestOf({ hits, total }: Ranking, count: number, mostNamesakes: number): Hits {
  const readable = Math.min(hits.length, MOST_READ_PER_SHOWN * count);
  let entries: Entry[] = [];
  let [first, later]: [Entry[], Entry[]] = [[], []];
  let read = 0;
  while (first.length < count && read < readable) {
    const more = hits.slice(read, read + count - first.length);
    read += more.length;
    entries = withoutRepeats([...entries, ...more.flatMap(({ field, document }) => field.entryAt(document) ?? [])]);
    [first, later] = splitNamesakes(entries, mostNamesakes);
  }
  return { entries: [...first, ...later].slice(0, count), total: total - read + entries.length };
}
