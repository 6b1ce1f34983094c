import type { Token } from "marked";

/** Stands for text that is set aside. Markdown gives this control character no meaning, and it fits in one byte. */
export const HELD = "\x86";

/** The lexer's rules that take milliseconds to compile, each with what a text must hold for it to match. */
const COSTLY_RULES = [
  ["lheading", /[=-][ \t]*$/m],
  ["blockquote", /^[\s\d.)*+[\]xX-]*>/m],
  ["html", /</],
] as const;

/** `marked` loads on first use, since setting it up takes longer than reading the comments of most answers. */
export function lexMarkdown(markdown: string): Token[] {
  const { Lexer, Tokenizer } = require("marked") as typeof import("marked");
  const tokenizer = new Tokenizer();
  for (const [rule, sign] of COSTLY_RULES) if (!sign.test(markdown)) tokenizer[rule] = () => undefined;
  return new Lexer({ gfm: true, tokenizer }).lex(markdown);
}
