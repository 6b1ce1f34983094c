// biome-ignore-all lint/suspicious/noControlCharactersInRegex: matching them is this file's job.

/** Colour codes go whole. Of any other sequence, the inert rest stays visible. */
const CONTROLS = /\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const UNESCAPED_BY_JSON = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Docs come from strangers, and must not move the cursor, set the title or reorder text. */
export function withoutControls(text: string): string {
  return text.replace(CONTROLS, "");
}

export function jsonLine(value: unknown): string {
  return `${JSON.stringify(value).replace(UNESCAPED_BY_JSON, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
}
