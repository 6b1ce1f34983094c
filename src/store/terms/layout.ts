/**
 * A term index says which documents hold each word, and where in them. Its records are:
 * the vocabulary, with each word between line breaks; where each word starts in it; where each word's postings start;
 * the traits of each document; and then the postings, in pages, so that a search reads only those of its words.
 * Words are stored as written, so that a part of one can be found.
 * A library such as MiniSearch loads its whole index before it answers, which takes longer than a warm search may in all.
 */
export const RECORD = { vocabulary: 0, wordStarts: 1, postingStarts: 2, traits: 3, firstPage: 4 };

export type TermRecords = (number: number) => Uint8Array;

export const POSTINGS_PER_PAGE = 2048;

/** A posting is a document's number, followed by these bits. `count` is how often the prose has the word. */
export const PLACE = {
  count: 15,
  opening: 16,
  name: 32,
  wholeName: 64,
  owner: 128,
  signature: 256,
  returnType: 512,
};
export const PLACE_BITS = 10;

/** Each document has one 16-bit number for each of these. `kinds` has a bit for each of `KINDS`. */
export const TRAIT = { proseLength: 0, nameLength: 1, kinds: 2, depth: 3, minor: 4 };
export const TRAIT_COUNT = 5;
