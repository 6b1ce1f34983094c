import type { Doc } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { briefBody, wordsIn } from "./brief.js";
import { parseComment } from "./comments.js";

export const INHERIT_DOC =
  /\{@inheritdoc\b\s*([^\s}]*)[^}]*\}|@inheritdoc\b(?:[ \t]+([\w$]+(?:[.#][\w$]+)*)(?=[ \t]*$))?/im;

/** Parses each comment once, however many overloads and subtypes repeat it. */
export class ParsedComments {
  private readonly parsed = new Map<string, Doc | undefined>();

  /** Unless `isFull`, only what a listing shows of a comment. */
  parse(body: string, isFull: boolean): Doc | undefined {
    const text = isFull ? body : briefBody(body);
    return cached(this.parsed, text, () => parseComment(text));
  }

  /** What a listing shows of a comment's own text. */
  brief(body: string): Doc | undefined {
    return this.parse(body.includes("nherit") ? body.replace(INHERIT_DOC, "").trim() : body, false);
  }
}

/** The prose of some comments' bodies, for search. */
export function searchTextOf(bodies: string[]): string {
  return [...new Set(bodies)].map(wordsIn).join(" ");
}
