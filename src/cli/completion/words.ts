/** A quoted string, which may still be open, an escaped character, blanks, or plain text. */
const PIECE = /'([^']*)'?|"((?:\\.|[^"\\])*)"?|\\(.?)|(\s+)|([^\s'"\\]+)/gs;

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
  return /['"]/.exec(line.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|(['"]).*/gs, "$1"))?.[0];
}
