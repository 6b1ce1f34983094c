import type { Token } from "marked";

/** Stands for text that is set aside. Markdown gives this control character no meaning, and it fits in one byte. */
export const HELD = "\x86";
const BEYOND_ASCII = /[\x80-\x85\x87-\uffff]/;

/** The lexer's rules that take milliseconds to compile, each with what a text must hold for it to match. */
const COSTLY_RULES = [
  ["lheading", /[=-][ \t]*$/m],
  ["blockquote", /^[\s\d.)*+[\]xX-]*>/m],
  ["html", /</],
] as const;

/** A piece of a wider text keeps its two bytes a character, and V8 would compile each pattern again for that. */
function asOneByte(text: string): string {
  return Buffer.from(text, "latin1").toString("latin1");
}

function lexWith({ Lexer, Tokenizer }: typeof import("marked"), markdown: string): Token[] {
  const tokenizer = new Tokenizer();
  for (const [rule, sign] of COSTLY_RULES) if (!sign.test(markdown)) tokenizer[rule] = () => undefined;
  return new Lexer({ gfm: true, tokenizer }).lex(markdown);
}

/**
 * The extractor's only way to `marked`: a chunk of the bundle that imported it would find it not set up.
 * Setting it up takes longer than reading the comments of an answer, and most of that is for its Unicode classes.
 * So it loads on first use, and plain text goes to a copy without them, which scripts/ascii-marked.mjs makes.
 */
export function lexMarkdown(markdown: string): Token[] {
  if (BEYOND_ASCII.test(markdown)) return lexWith(require("marked"), markdown);
  return lexWith(require("marked/ascii"), asOneByte(markdown));
}
