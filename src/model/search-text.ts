import type { Item } from "./item.js";

/** Letters of any script. Unicode's own classes take a millisecond to compile, which a warm search can spare. */
const LETTERS = "\\w$\\u00c0-\\u1fff\\u3040-\\ufeff";
const TOKEN = new RegExp(`[${LETTERS}]+|[^\\s.${LETTERS}]+`, "g");
const WORD = new RegExp(`^[${LETTERS}]`);

export function proseOf(item: Item): string[] {
  const texts = item.docs.flatMap((doc) => [
    doc.prose,
    ...[...(doc.params ?? []), ...(doc.tags ?? [])].map(({ text }) => text),
  ]);
  return [...texts, ...(item.decorators ?? [])];
}

/** An item's prose as search sees it: without code blocks. */
export function searchText(texts: string[]): string {
  return [...new Set(texts)].join(" ").replace(/```[\s\S]*?```/g, "");
}

/** People search for `direccion` as well as `dirección`. */
function withoutAccents(text: string): string {
  return /[\u00c0-\u1fff]/.test(text)
    ? text
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, "")
        .normalize()
    : text;
}

/** The runs of letters in a text, and the runs of punctuation, since people also search for `=>`. */
export function tokensOf(text: string): string[] {
  return withoutAccents(text).match(TOKEN) ?? [];
}

export function isWord(token: string): boolean {
  return WORD.test(token);
}

/** The lower-case words of an identifier: `parseHTMLFile` has parse, html and file. */
export function partsOf(token: string): string[] {
  return token
    .replace(/([a-z\d])([A-Z])|([A-Z])(?=[A-Z][a-z])/g, "$1$3 $2")
    .toLowerCase()
    .split(/[ _$]+/)
    .filter(Boolean);
}
