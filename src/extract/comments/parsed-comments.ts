import type { Doc } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { briefBody, wordsIn } from "./brief.js";
import { bodyOf, parseComment } from "./comments.js";

export const INHERIT_DOC =
  /\{@inheritdoc\b\s*([^\s}]*)[^}]*\}|@inheritdoc\b(?:[ \t]+([\w$]+(?:[.#][\w$]+)*)(?=[ \t]*$))?/im;

/** Parses each comment once, however many overloads and subtypes repeat it. */
export class ParsedComments {
  private readonly bodies = new Map<string, string>();
  private readonly parsed = new Map<string, Doc | undefined>();

  bodyOf(raw: string): string {
    return cached(this.bodies, raw, () => bodyOf(raw));
  }

  /** Unless `isFull`, only what a listing shows of a comment. */
  parse(body: string, isFull: boolean): Doc | undefined {
    const text = isFull ? body : briefBody(body);
    return cached(this.parsed, text, () => parseComment(text));
  }

  /** What a listing shows of a comment's own text. */
  of(raw: string): Doc | undefined {
    return this.parse(this.bodyOf(raw).replace(INHERIT_DOC, "").trim(), false);
  }

  /** The prose of some comments, for search. */
  searchTextOf(raws: string[]): string {
    return [...new Set(raws.map((raw) => this.bodyOf(raw)))].map(wordsIn).join(" ");
  }
}
