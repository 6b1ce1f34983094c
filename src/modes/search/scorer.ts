import { KINDS, type Kind } from "../../model/item.js";
import type { KindFilter } from "../../model/options.js";
import { PLACE, TRAIT, TRAIT_COUNT } from "../../store/terms/layout.js";
import type { Field } from "./field.js";
import { documentsWith, type Matches, matchesOf, type Reach } from "./matches.js";
import type { Words } from "./words.js";

export interface Hit {
  field: Field;
  document: number;
  /** Whether its name has one of the words. */
  isNamed: boolean;
  score: number;
}

/** What to rank: one kind, or with none, all but guides. */
export type Wanted = KindFilter | undefined;

/** BM25's k1: the frequency at which a word has half of its greatest effect. */
const SATURATION = 2.5;
/** What multiplies the BM25F score. */
const FACTOR = {
  wholeName: 1.4,
  /** "type of node" asks for a function that takes a node and returns a type. */
  returnsWanted: 2.5,
  /** For each stop word of the text that the name has. */
  stopWordInName: 1.15,
  property: 0.8,
  helperType: 0.65,
  /** Deprecated, not exported, named with a leading underscore, or a member of another package's type. */
  minor: 0.7,
  /** For each name in its path after the first. */
  nested: 0.9,
};
const DEEPEST_COUNTED = 4;

function bitsOfFilter(kind: KindFilter): number {
  return kind === "fn" ? bitsOf("function", "method") : bitsOf(kind);
}

function bitsOf(...kinds: Kind[]): number {
  return kinds.reduce((bits, kind) => bits | (1 << KINDS.indexOf(kind)), 0);
}

const CALLED = bitsOf("function", "method", "class", "const", "enum", "guide");
const TYPES = bitsOf("interface", "type");
const GUIDE = bitsOf("guide");

function kindFactor(kinds: number): number {
  if (kinds & CALLED) return 1;
  return kinds & TYPES ? FACTOR.helperType : FACTOR.property;
}

/** How likely a document is to be what someone looks for, whatever the words. */
function priorOf(traits: Uint16Array, document: number): number {
  const at = document * TRAIT_COUNT;
  const depth = Math.min(traits[at + TRAIT.depth]!, DEEPEST_COUNTED);
  return (
    kindFactor(traits[at + TRAIT.kinds]!) * FACTOR.nested ** (depth - 1) * (traits[at + TRAIT.minor] ? FACTOR.minor : 1)
  );
}

/** BM25's inverse document frequency of each word, over all fields. */
function rarities(fields: Field[], matches: Matches[][]): number[] {
  const size = fields.reduce((sum, { terms }) => sum + terms.size, 0);
  return (matches[0] ?? []).map((_word, at) => {
    const holding = matches.reduce((sum, inField) => sum + inField[at]!.documents.length, 0);
    return Math.log(1 + (size - holding + 0.5) / (holding + 0.5));
  });
}

/** Scores the documents of one field for one alternative. */
export class Scorer {
  private readonly wholeNames: Set<number>;
  private readonly stopWordNames: Set<number>[];
  private readonly wanted: Matches | undefined;

  constructor(
    readonly field: Field,
    readonly matches: Matches[],
    private readonly rarity: number[],
    words: Words,
  ) {
    this.wholeNames = documentsWith(field.terms, words.joined, PLACE.wholeName);
    this.stopWordNames = words.optional.map((word) => documentsWith(field.terms, word, PLACE.name));
    this.wanted = matches[words.required.indexOf(words.wanted ?? "")];
  }

  /** A signature can supply some of the words, but `string` alone should not find all that take one. */
  holdsAll(document: number): boolean {
    let isDescribed = false;
    for (let at = 0; at < this.matches.length; at++) {
      const word = this.matches[at]!;
      if (word.frequency[document] === 0) return false;
      isDescribed ||= !word.onlyInSignature(document);
    }
    return isDescribed;
  }

  isWanted(document: number, kind: Wanted): boolean {
    const kinds = this.field.terms.traits[document * TRAIT_COUNT + TRAIT.kinds]!;
    const isOfKind = kind ? (kinds & bitsOfFilter(kind)) !== 0 : (kinds & GUIDE) === 0;
    return isOfKind && (this.field.covers?.(document) ?? true);
  }

  hit(document: number): Hit {
    let sum = 0;
    let places = 0;
    for (let at = 0; at < this.matches.length; at++) {
      const frequency = this.matches[at]!.frequency[document]!;
      sum += (this.rarity[at]! * frequency) / (SATURATION + frequency);
      places |= this.matches[at]!.places[document]!;
    }
    const score = sum * priorOf(this.field.terms.traits, document) * this.phraseFactor(document);
    return { field: this.field, document, isNamed: (places & PLACE.name) !== 0, score };
  }

  private phraseFactor(document: number): number {
    let factor = this.wholeNames.has(document) ? FACTOR.wholeName : 1;
    for (const names of this.stopWordNames) if (names.has(document)) factor *= FACTOR.stopWordInName;
    return this.returnsWanted(document) ? factor * FACTOR.returnsWanted : factor;
  }

  private returnsWanted(document: number): boolean {
    if (!this.wanted || !(this.wanted.places[document]! & PLACE.returnType)) return false;
    return this.matches.some((word) => word !== this.wanted && word.places[document]! & PLACE.signature);
  }
}

export function scorers(fields: Field[], words: Words, reach: Reach): Scorer[] {
  const matches = fields.map(({ terms }) => words.required.map((word) => matchesOf(terms, word, reach)));
  const rarity = rarities(fields, matches);
  return fields.map((field, at) => new Scorer(field, matches[at]!, rarity, words));
}
