import { runAt } from "../../util/collections.js";
import { POSTINGS_PER_PAGE, RECORD, type TermRecords, TRAIT_COUNT } from "./layout.js";

function asNumbers({ buffer, byteOffset, byteLength }: Uint8Array): Uint32Array {
  return new Uint32Array(buffer, byteOffset, byteLength / Uint32Array.BYTES_PER_ELEMENT);
}

/** Reads a term index. A word is known by its number in the vocabulary. */
export class TermIndex {
  readonly traits: Uint16Array;
  /** How many documents it has. */
  readonly size: number;
  private readonly vocabulary: string;
  private readonly wordStarts: Uint32Array;
  private readonly postingStarts: Uint32Array;
  private readonly pages: Uint32Array[] = [];

  constructor(private readonly records: TermRecords) {
    const { buffer, byteOffset, byteLength } = records(RECORD.traits);
    this.traits = new Uint16Array(buffer, byteOffset, byteLength / Uint16Array.BYTES_PER_ELEMENT);
    this.size = this.traits.length / TRAIT_COUNT;
    const words = records(RECORD.vocabulary);
    this.vocabulary = Buffer.from(words.buffer, words.byteOffset, words.byteLength).toString();
    this.wordStarts = asNumbers(records(RECORD.wordStarts));
    this.postingStarts = asNumbers(records(RECORD.postingStarts));
  }

  word(number: number): string {
    return this.vocabulary.slice(this.wordStarts[number]! + 1, this.wordStarts[number + 1]);
  }

  startingWith(text: string): number[] {
    return this.containing(`\n${text}`);
  }

  containing(text: string): number[] {
    const numbers: number[] = [];
    for (let at = this.vocabulary.indexOf(text); at >= 0; ) {
      const number = runAt(this.wordStarts, at);
      numbers.push(number);
      at = this.vocabulary.indexOf(text, this.wordStarts[number + 1]);
    }
    return numbers;
  }

  /** A word's postings, as a run from each page that has some. */
  postings(number: number): Uint32Array[] {
    const [start, end] = [this.postingStarts[number]!, this.postingStarts[number + 1]!];
    const runs: Uint32Array[] = [];
    for (let page = Math.floor(start / POSTINGS_PER_PAGE); page * POSTINGS_PER_PAGE < end; page++) {
      const offset = page * POSTINGS_PER_PAGE;
      this.pages[page] ??= asNumbers(this.records(RECORD.firstPage + page));
      runs.push(this.pages[page]!.subarray(Math.max(0, start - offset), end - offset));
    }
    return runs;
  }
}
