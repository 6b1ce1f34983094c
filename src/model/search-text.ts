import type { Item } from "./item.js";

const LONGEST_SEARCH_TEXT = 200;

export function proseOf(item: Item): string[] {
  return item.docs.flatMap((doc) => [
    doc.prose,
    ...[...(doc.params ?? []), ...(doc.tags ?? [])].map(({ text }) => text),
  ]);
}

/** An item's prose as search sees it: in lower case, and without code. */
export function searchText(texts: string[]): string {
  const prose = [...new Set(texts)]
    .join(" ")
    .replace(/```[\s\S]*?```/g, "")
    .replace(/\s+/g, " ");
  // Past the opening, each word is kept once: search needs to know only that it is there.
  const opening = prose
    .slice(0, LONGEST_SEARCH_TEXT)
    .replace(/\S{1,80}$/, (word) => (prose.length > LONGEST_SEARCH_TEXT ? "" : word));
  const rest = new Set(prose.slice(opening.length).split(/[^\p{L}\p{N}_$]+/u));
  return `${opening} ${[...rest].join(" ")}`.toLowerCase().trim();
}
