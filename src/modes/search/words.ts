import { eng } from "stopword";
import { isWord, partsOf, tokensOf } from "../../model/search-text.js";

/** One alternative of a search text, in lower case. */
export interface Words {
  /** A result holds each of these. */
  required: string[];
  /** Stop words. They count only where a name has them, as `afterEach` does. */
  optional: string[];
  /** All of it as one word, to compare with whole names. */
  joined: string;
  /** In "type of node", the word that names what a function should return. */
  wanted?: string;
}

/** Stop words in English, but not in an API. */
const MEANINGFUL = ["get", "make", "take", "all", "many", "now", "never", "only", "same", "like", "up", "out"];
const STOP_WORDS = new Set(
  [...eng, "when", "why", "without", "does", "its"].filter((word) => !MEANINGFUL.includes(word)),
);
/** APIs disagree on which of these to use. They lead only to the closest items, since a result holds the very words. */
const SYNONYMS = [
  ["delete", "remove", "rm"],
  ["directory", "folder", "dir"],
  ["create", "make"],
  ["cancel", "abort"],
  ["argument", "parameter", "arg", "param"],
  ["configuration", "config"],
  ["environment", "env"],
];
const LEADS_TO_INPUT = ["of", "from", "for"];

export function synonymsOf(word: string): string[] {
  return SYNONYMS.find((group) => group.includes(word))?.filter((other) => other !== word) ?? [];
}

function fromList(words: string[]): Words {
  const unique = [...new Set(words)];
  const telling = unique.filter((word) => !STOP_WORDS.has(word));
  const required = telling.length > 0 ? telling : unique;
  const link = words.findIndex((word) => LEADS_TO_INPUT.includes(word));
  return {
    required,
    optional: unique.filter((word) => !required.includes(word)),
    joined: words.flatMap(partsOf).join(""),
    wanted: link > 0 && link < words.length - 1 ? words[link - 1] : undefined,
  };
}

/** Punctuation counts only where it stands alone: `utf-8` is two words, and `=>` is one. */
function tokensIn(text: string): string[] {
  return text.split(/[\s.]+/).flatMap((term) => {
    const tokens = tokensOf(term);
    return tokens.some(isWord) ? tokens.filter(isWord) : tokens;
  });
}

export function wordsOf(text: string): Words {
  return fromList(tokensIn(text.toLowerCase()));
}

/** The parts of a search text between its `|` signs. */
export function alternativesOf(text: string): Words[] {
  return text
    .split("|")
    .map(wordsOf)
    .filter(({ required }) => required.length > 0);
}

/** The words of all alternatives, with identifiers taken apart, so that a name that is half right still leads somewhere. */
export function looseWordsOf(text: string): Words {
  return fromList(tokensIn(text.replaceAll("|", " ")).flatMap(partsOf));
}
