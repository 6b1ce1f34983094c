import type { Field } from "./field.js";
import { type Hit, type Scorer, scorers, type Wanted } from "./scorer.js";
import type { Words } from "./words.js";

/** The best hits in order, and how many there are in all. */
export interface Ranking {
  hits: Hit[];
  total: number;
  /** The kind that was asked for. */
  kind: Wanted;
}

const MOST_KEPT = 200;
/** With this many documents from the rarer words, one that has only the commoner words stands no chance. */
const ENOUGH_CANDIDATES = 500;

/** Keeps the best hits. Sorting all that hold a common word would take longer than the rest of a search. */
class Leaders {
  private readonly hits: Hit[] = [];
  private total = 0;
  private last?: Hit;

  constructor(
    private readonly order: (a: Hit, b: Hit) => number,
    private readonly kind: Wanted,
  ) {}

  add(hit: Hit): void {
    this.total++;
    if (this.last && this.order(hit, this.last) >= 0) return;
    if (this.hits.push(hit) === 2 * MOST_KEPT) this.last = this.ranking().hits.at(-1);
  }

  ranking(): Ranking {
    this.hits.sort(this.order).splice(MOST_KEPT);
    return { hits: this.hits, total: this.total, kind: this.kind };
  }
}

function byScore(a: Hit, b: Hit): number {
  return b.score - a.score || a.document - b.document;
}

function namesFirst(a: Hit, b: Hit): number {
  return Number(b.isNamed) - Number(a.isNamed) || byScore(a, b);
}

function rarestFirst({ matches }: Scorer): number[][] {
  return matches.map(({ documents }) => documents).sort((a, b) => a.length - b.length);
}

/** Each document of one field that holds every word of some alternative, with its best hit. */
function hitsInField(alternatives: Scorer[], kind: Wanted): Iterable<Hit> {
  const best = new Map<number, Hit>();
  for (const scorer of alternatives) {
    for (const document of rarestFirst(scorer)[0]!) {
      if (!scorer.holdsAll(document) || !scorer.isWanted(document, kind)) continue;
      const hit = scorer.hit(document);
      const rival = best.get(document);
      if (!rival || namesFirst(hit, rival) < 0) best.set(document, hit);
    }
  }
  return best.values();
}

/** The documents that hold every word of some alternative: names before prose, and then by score. */
export function rankAll(fields: Field[], alternatives: Words[], kind: Wanted): Ranking {
  // A long section has nearly any short word inside another.
  const reach = kind === "guide" ? "forms" : "inside";
  const byAlternative = alternatives.map((words) => scorers(fields, words, reach));
  const leaders = new Leaders(namesFirst, kind);
  for (const at of fields.keys()) {
    const inField = byAlternative.map((each) => each[at]!);
    for (const hit of hitsInField(inField, kind)) leaders.add(hit);
  }
  return leaders.ranking();
}

function candidatesOf(scorer: Scorer, kind: Wanted): Set<number> {
  const candidates = new Set<number>();
  for (const documents of rarestFirst(scorer)) {
    if (candidates.size >= ENOUGH_CANDIDATES) break;
    for (const document of documents) if (scorer.isWanted(document, kind)) candidates.add(document);
  }
  return candidates;
}

/** The best of the documents that hold any of the words, by score alone. */
export function rankAny(fields: Field[], words: Words, kind: Wanted): Hit[] {
  const leaders = new Leaders(byScore, kind);
  for (const scorer of scorers(fields, words, "synonyms"))
    for (const document of candidatesOf(scorer, kind)) leaders.add(scorer.hit(document));
  return leaders.ranking().hits;
}
