import { stem } from "porter2";
import { PLACE, PLACE_BITS, TRAIT, TRAIT_COUNT } from "../../store/terms/layout.js";
import type { TermIndex } from "../../store/terms/term-index.js";
import { synonymsOf } from "./words.js";

/** What matches a word beside its own forms: any word that has it `inside`, as `unblock` has `lock`, or its `synonyms`. */
export type Reach = "forms" | "inside" | "synonyms";

/** How much a word of a document counts for the word that was asked for. */
const LIKENESS = { same: 1, sameStem: 0.8, synonym: 0.6, start: 0.4, inside: 0.08 };

/** BM25F's weight of each field. */
const WEIGHT = { name: 6, owner: 1.2, opening: 1, signature: 0.6 };
/** BM25F's b: how far a field's length discounts a word in it. */
const LENGTH_DISCOUNT = 0.75;
/** Lengths that are usual in any package stand in for the means, so that scores from several indexes compare. */
const USUAL_LENGTH = { name: 2, prose: 60 };
/** Repeating a word in a comment stops counting here, so that it cannot outweigh a name. */
const HEAVIEST_PROSE = 2;
const SHORTEST_START = 3;
const ALL_PLACES = 2 ** PLACE_BITS - 1;

/** Where one word occurs in one index. The arrays are by document. */
export interface Matches {
  documents: number[];
  /** BM25F's weighted frequency. Zero where the document lacks the word. */
  frequency: Float32Array;
  /** The `PLACE` bits of its matches, other than those inside another word. */
  places: Uint16Array;
  /** Whether nothing but its signature has the word. */
  onlyInSignature(document: number): boolean;
}

/** The words of the vocabulary that are `word`, share its stem, or start with it, each with its likeness. */
function ownFormsOf(terms: TermIndex, word: string): Map<number, number> {
  const forms = new Map<number, number>();
  const root = stem(word);
  // A stem may end otherwise than its words: "copi" is that of "copy", and "use" that of "using".
  for (const number of terms.startingWith(root.length > 2 ? root.replace(/[ei]$/, "") : root)) {
    const other = terms.word(number);
    if (other === word) forms.set(number, LIKENESS.same);
    else if (stem(other) === root) forms.set(number, LIKENESS.sameStem);
    else if (word.length >= SHORTEST_START && other.startsWith(word)) forms.set(number, LIKENESS.start);
  }
  return forms;
}

/** All words of the vocabulary that stand for `word` within `reach`, each with its likeness. */
function formsOf(terms: TermIndex, word: string, reach: Reach): Map<number, number> {
  const forms = new Map<number, number>();
  if (reach === "inside") for (const number of terms.containing(word)) forms.set(number, LIKENESS.inside);
  const ofSynonyms = reach === "synonyms" ? synonymsOf(word).flatMap((each) => [...ownFormsOf(terms, each)]) : [];
  for (const [number, likeness] of ofSynonyms) if (likeness > LIKENESS.start) forms.set(number, LIKENESS.synonym);
  for (const [number, likeness] of ownFormsOf(terms, word)) forms.set(number, likeness);
  return forms;
}

function discount(length: number, usual: number): number {
  return 1 - LENGTH_DISCOUNT + (LENGTH_DISCOUNT * length) / usual;
}

function frequencyOf(posting: number, traits: Uint16Array): number {
  const at = (posting >>> PLACE_BITS) * TRAIT_COUNT;
  const inProse = (posting & PLACE.count) / discount(traits[at + TRAIT.proseLength]!, USUAL_LENGTH.prose);
  let frequency = Math.min(inProse, HEAVIEST_PROSE);
  if (posting & PLACE.name) frequency += WEIGHT.name / discount(traits[at + TRAIT.nameLength]!, USUAL_LENGTH.name);
  if (posting & PLACE.owner) frequency += WEIGHT.owner;
  if (posting & PLACE.opening) frequency += WEIGHT.opening;
  if (posting & PLACE.signature) frequency += WEIGHT.signature;
  return frequency;
}

export function matchesOf(terms: TermIndex, word: string, reach: Reach): Matches {
  const documents: number[] = [];
  const frequency = new Float32Array(terms.size);
  const places = new Uint16Array(terms.size);
  const anyPlaces = new Uint16Array(terms.size);
  const add = (run: Uint32Array, likeness: number): void => {
    for (let at = 0; at < run.length; at++) {
      const posting = run[at]!;
      const document = posting >>> PLACE_BITS;
      if (frequency[document] === 0) documents.push(document);
      frequency[document] = Math.max(frequency[document]!, likeness * frequencyOf(posting, terms.traits));
      const place = posting & ALL_PLACES;
      anyPlaces[document]! |= place;
      if (likeness > LIKENESS.start) places[document]! |= place;
      else if (likeness === LIKENESS.start) places[document]! |= place & ~PLACE.returnType;
    }
  };
  for (const [number, likeness] of formsOf(terms, word, reach))
    for (const run of terms.postings(number)) add(run, likeness);
  const onlyInSignature = (document: number): boolean =>
    (anyPlaces[document]! & ~(PLACE.signature | PLACE.returnType)) === 0;
  return { documents, frequency, places, onlyInSignature };
}

/** The documents that have this very word in `place`. */
export function documentsWith(terms: TermIndex, word: string, place: number): Set<number> {
  const runs = terms.containing(`\n${word}\n`).flatMap((number) => terms.postings(number));
  const documents = new Set<number>();
  for (const run of runs) for (const posting of run) if (posting & place) documents.add(posting >>> PLACE_BITS);
  return documents;
}
