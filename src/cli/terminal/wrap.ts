import { stripVTControlCharacters } from "node:util";
import { eastAsianWidth } from "get-east-asian-width";

/** In less room than this, wrapping would leave a word or two to a line. */
const LEAST_ROOM = 20;

/** The columns that text takes. Colour codes and combining marks take none, and East Asian letters two. */
export function widthOf(text: string): number {
  const visible = text.includes("\x1b") ? stripVTControlCharacters(text) : text;
  if (/^[ -~]*$/.test(visible)) return visible.length;
  let width = 0;
  for (const character of visible.replace(/\p{Mark}/gu, "")) width += eastAsianWidth(character.codePointAt(0)!);
  return width;
}

/** Breaks a line at spaces, and starts each further line with `margin`. A long word, such as a URL, stays whole. */
export function wrap(text: string, width: number, margin: string): string {
  const marginWidth = widthOf(margin);
  if (width - marginWidth < LEAST_ROOM || widthOf(text) <= width) return text;
  let wrapped = "";
  let column = 0;
  for (const [spaced, word = ""] of text.matchAll(/ *([^ ]+)/g)) {
    const end = column + widthOf(spaced);
    const staysOnLine = end <= width || column <= marginWidth;
    wrapped += staysOnLine ? spaced : `\n${margin}${word}`;
    column = staysOnLine ? end : marginWidth + widthOf(word);
  }
  return wrapped;
}
