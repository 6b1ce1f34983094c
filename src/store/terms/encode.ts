import { type CatalogRow, KINDS, type Kind } from "../../model/item.js";
import { isWord, partsOf, tokensOf } from "../../model/search-text.js";
import { PLACE, PLACE_BITS, POSTINGS_PER_PAGE, TRAIT, TRAIT_COUNT } from "./layout.js";

/** What search knows of an item or of a guide's section. */
export interface Document {
  name: string;
  owner: string;
  text: string;
  signature?: string;
  kinds: Kind[];
  /** How many names its path has. */
  depth: number;
  minor?: boolean;
}

/** About as many tokens as a summary has. */
const OPENING_TOKENS = 30;
const LONGEST_SIGNATURE = 240;
const LARGEST_TRAIT = 0xffff;
const RETURN_TYPE = /\)(?::| =>) (?:Promise<)?(?:\w+\.)*(\w+)[^()]*$/;

export function documentOf({ address: [, path], kinds, text, signature, minor }: CatalogRow): Document {
  return { name: path.at(-1) ?? "", owner: path.at(-2) ?? "", text, signature, kinds, depth: path.length, minor };
}

class Postings {
  readonly byWord = new Map<string, number[]>();
  /** The lists that each token adds to: that of the whole token, then those of its parts. */
  private readonly byToken = new Map<string, number[][]>();

  /** Documents come in order, so a word's posting for the current one can only be its last. */
  add(document: number, token: string, place: number, count = 0): void {
    const lists = this.byToken.get(token) ?? this.listsOf(token);
    for (let at = 0; at < lists.length; at++) {
      const list = lists[at]!;
      if (list.length === 0 || list[list.length - 1]! >>> PLACE_BITS !== document) list.push(document << PLACE_BITS);
      const posting = list[list.length - 1]! | place;
      list[list.length - 1] = (posting & PLACE.count) === PLACE.count ? posting : posting + count;
    }
  }

  private listsOf(token: string): number[][] {
    const lists = [...new Set([token.toLowerCase(), ...partsOf(token)])].map((word) => {
      if (!this.byWord.has(word)) this.byWord.set(word, []);
      return this.byWord.get(word)!;
    });
    this.byToken.set(token, lists);
    return lists;
  }
}

/** Returns how many words the name has. */
function addName(postings: Postings, document: number, name: string): number {
  const tokens = tokensOf(name);
  const words = tokens.filter(isWord).flatMap(partsOf);
  for (const token of tokens) postings.add(document, token, PLACE.name);
  if (words.length > 0) postings.add(document, words.join(""), PLACE.name | PLACE.wholeName);
  return words.length;
}

function addSignature(postings: Postings, document: number, signature: string): void {
  const start = Math.max(0, signature.indexOf("("));
  const names = signature.slice(start, start + LONGEST_SIGNATURE).match(/[A-Za-z]\w{2,}/g) ?? [];
  for (const name of names) postings.add(document, name, PLACE.signature);
  const returned = RETURN_TYPE.exec(signature.slice(-LONGEST_SIGNATURE))?.[1];
  if (returned) postings.add(document, returned.toLowerCase(), PLACE.signature | PLACE.returnType);
}

/** Returns how many tokens the prose has. */
function addProse(postings: Postings, document: number, text: string): number {
  const tokens = tokensOf(text);
  for (let at = 0; at < tokens.length; at++)
    postings.add(document, tokens[at]!, at < OPENING_TOKENS ? PLACE.opening : 0, 1);
  return tokens.length;
}

/** Where each of some runs starts when they are laid end to end, and last where they end. */
function startsOf(lengths: number[]): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  for (let at = 0; at < lengths.length; at++) starts[at + 1] = starts[at]! + lengths[at]!;
  return starts;
}

function bytesOf({ buffer, byteOffset, byteLength }: Uint16Array | Uint32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function toRecords({ byWord }: Postings, traits: Uint16Array): Uint8Array[] {
  // In sorted order, the forms of one word share a page.
  const words = [...byWord.keys()].sort();
  const lists = words.map((word) => byWord.get(word)!);
  const postingStarts = startsOf(lists.map(({ length }) => length));
  const all = new Uint32Array(postingStarts[words.length]!);
  for (const [at, list] of lists.entries()) all.set(list, postingStarts[at]);
  const pages = Array.from({ length: Math.ceil(all.length / POSTINGS_PER_PAGE) }, (_none, page) =>
    all.subarray(page * POSTINGS_PER_PAGE, (page + 1) * POSTINGS_PER_PAGE),
  );
  const wordStarts = startsOf(words.map(({ length }) => length + 1));
  return [Buffer.from(`\n${words.join("\n")}\n`), ...[wordStarts, postingStarts, traits, ...pages].map(bytesOf)];
}

/** The records of a term index. Words are stored as they are written, and stemmed only when they are searched for. */
export function encodeTerms(documents: Document[]): Uint8Array[] {
  const postings = new Postings();
  const traits = new Uint16Array(documents.length * TRAIT_COUNT);
  for (const [document, { name, owner, text, signature, kinds, depth, minor }] of documents.entries()) {
    const at = document * TRAIT_COUNT;
    traits[at + TRAIT.nameLength] = addName(postings, document, name);
    traits[at + TRAIT.proseLength] = Math.min(addProse(postings, document, text), LARGEST_TRAIT);
    traits[at + TRAIT.kinds] = kinds.reduce((bits, kind) => bits | (1 << KINDS.indexOf(kind)), 0);
    traits[at + TRAIT.depth] = depth;
    traits[at + TRAIT.minor] = Number(minor ?? false);
    for (const token of tokensOf(owner)) postings.add(document, token, PLACE.owner);
    if (signature) addSignature(postings, document, signature);
  }
  return toRecords(postings, traits);
}
