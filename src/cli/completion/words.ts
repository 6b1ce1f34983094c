import { firstDefined } from "../../util/collections.js";

/** A quoted string, which may still be open, an escaped character, blanks, or plain text. */
const PIECE = /'([^']*)'?|"((?:\\.|[^"\\])*)"?|\\(.?)|(\s+)|([^\s'"\\]+)/gs;

/** An escaped character, a closed string, or a quote that nothing closes, which the group captures. */
const QUOTING = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|(['"])/gs;

/** Splits a command line as a shell would, without expanding anything. After a blank, the last word is empty. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  let word = "";
  for (const [, single, double, escaped, blank, plain] of line.trimStart().matchAll(PIECE)) {
    if (blank) {
      words.push(word);
      word = "";
    } else word += single ?? double?.replace(/\\([$`"\\])/g, "$1") ?? escaped ?? plain;
  }
  return [...words, word];
}

/** The quote that is still open at the end of a line. */
export function openQuoteOf(line: string): string | undefined {
  return firstDefined(line.matchAll(QUOTING), ([, open]) => open);
}
