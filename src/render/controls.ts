// biome-ignore-all lint/suspicious/noControlCharactersInRegex: matching them is this file's job.

/** A colour code is removed whole. Any other escape sequence loses its control character, and so becomes plain text. */
const CONTROLS = /\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const UNESCAPED_BY_JSON = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Docs come from strangers, and must not move the cursor, set the title or reorder text. */
export function withoutControls(text: string): string {
  return text.replace(CONTROLS, "");
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** One line of JSON for each value, with the control characters that `JSON.stringify` lets through escaped too. */
export function jsonLines(values: unknown[]): string {
  return values.map((value) => `${JSON.stringify(value).replace(UNESCAPED_BY_JSON, escaped)}\n`).join("");
}
