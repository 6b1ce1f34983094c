import { IndexEntry } from "../../lookup/scope.js";
import { distinct } from "../../lookup/stages.js";
import type { Entry, Hits } from "../../model/answer.js";
import { uniqueBy } from "../../util/collections.js";
import type { Ranking } from "./ranking.js";

/** Some hits prove to be one item under several paths, or namesakes, so more are read than are shown. */
const READ_PER_SHOWN = 3;

/** One item under several paths is one result, and so is a section that several guides repeat. */
function withoutRepeats(entries: Entry[]): Entry[] {
  if (entries.every((entry) => entry instanceof IndexEntry)) return distinct(entries);
  return uniqueBy(entries, ({ name, item }) => `${name}\n${item.docs[0]?.prose}`);
}

/** Twenty types may each have an option of one name. Past `most`, such namesakes make way for other names. */
function varied(entries: Entry[], most: number): Entry[] {
  const seen = new Map<string, number>();
  const first: Entry[] = [];
  const later: Entry[] = [];
  for (const entry of entries) {
    const count = (seen.get(entry.name) ?? 0) + 1;
    seen.set(entry.name, count);
    (count > most ? later : first).push(entry);
  }
  return [...first, ...later];
}

/** The entries of the first `count` hits. */
export function bestOf({ hits, total }: Ranking, count: number, mostNamesakes: number): Hits {
  const read = hits.slice(0, READ_PER_SHOWN * count);
  const entries = withoutRepeats(read.flatMap(({ field, document }) => field.entryAt(document) ?? []));
  return { entries: varied(entries, mostNamesakes).slice(0, count), total: total - read.length + entries.length };
}
