/** These mean nothing to bash, zsh or fish, wherever they stand in a word. zsh expands a leading `=`. */
const PLAIN_WORD = /^(?!=)[\w@./:=,+\u00c0-\u1fff\u3040-\ud7ff-]+$/;

function quoted(word: string): string {
  if (PLAIN_WORD.test(word)) return word;
  // fish reads a backslash within single quotes as an escape, so it stands outside them, as a quote does.
  return `'${word.replace(/['\\]/g, "'\\$&'")}'`;
}

/**
 * A tsgrox command to print, which does just what it says when it is pasted into a shell. Names come from strangers'
 * packages. Every printed command is made here: a test fails on any other text that joins `tsgrox` to a value.
 */
export function command(...words: string[]): string {
  return ["tsgrox", ...words.filter(Boolean).map(quoted)].join(" ");
}
