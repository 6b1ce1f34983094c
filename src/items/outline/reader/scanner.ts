import { endOfTrivia } from "../../comments/comment-text.js";
import type { Span } from "./nodes.js";

const STRING = /"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\[\s\S]|[^'\\\n])*'/.source;
const TOKEN = new RegExp(`\\d[\\w.]*(?:(?<=e)[+-]\\d+)?|[\\w$#\\u00a1-\\uffff]+|=>|${STRING}|[\\s\\S]`, "y");
const WORD = /^[\w$#\u00a1-\uffff]/;
/** What matters between brackets: other brackets, and what may hide one. */
const IN_GROUP = new RegExp(`[()[\\]{}<>\`]|=>|${STRING}|/[*/]`, "g");
const IN_TEMPLATE = /`|\$\{|\\[\s\S]/g;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** Text that is no declaration file, as far as this reader can tell. The checker then reads the package. */
export class UnreadableSyntax extends Error {}

/** The position after the backtick that ends the template whose text starts at `from`. */
function endOfTemplate(text: string, from: number): number {
  for (let at = from; ; ) {
    IN_TEMPLATE.lastIndex = at;
    const match = IN_TEMPLATE.exec(text);
    if (!match) throw new UnreadableSyntax();
    at = IN_TEMPLATE.lastIndex;
    if (match[0] === "`") return at;
    if (match[0] === "${") at = endOfGroup(text, at, "}");
  }
}

/** The position after `closer`. Angle brackets count only inside one another, since an enum may shift bits. */
function endOfGroup(text: string, from: number, closer: string): number {
  for (let at = from; ; ) {
    IN_GROUP.lastIndex = at;
    if (!IN_GROUP.test(text)) throw new UnreadableSyntax();
    at = IN_GROUP.lastIndex;
    if (text[at - 1] === closer && !text.startsWith("=>", at - 2)) return at;
    at = endOfInner(text, at, closer === ">");
  }
}

/** Where the comment, template or group ends that was opened just before `at`. With none opened, `at`. */
function endOfInner(text: string, at: number, countsAngles: boolean): number {
  const opener = text[at - 1]!;
  if (opener === "*" || opener === "/") return endOfTrivia(text, at - 2);
  if (opener === "`") return endOfTemplate(text, at);
  const closer = opener === "<" && !countsAngles ? undefined : CLOSERS[opener];
  return closer ? endOfGroup(text, at, closer) : at;
}

/** Steps through the tokens of a declaration file. */
export class Scanner {
  /** Where the last token that was taken ends. */
  pos = 0;
  /** The next token, which is empty at the end of the text. */
  token = "";
  private start = 0;

  constructor(
    readonly text: string,
    pos: number,
  ) {
    this.moveTo(pos);
  }

  get isAtWord(): boolean {
    return WORD.test(this.token);
  }

  get isAtString(): boolean {
    return this.token[0] === '"' || this.token[0] === "'";
  }

  /** A line break may end a type or a member, as a semicolon does. */
  get isOnSameLine(): boolean {
    return this.start === this.pos || !this.text.slice(this.pos, this.start).includes("\n");
  }

  moveTo(pos: number): void {
    this.pos = pos;
    this.start = endOfTrivia(this.text, pos);
    TOKEN.lastIndex = this.start;
    this.token = TOKEN.test(this.text) ? this.text.slice(this.start, TOKEN.lastIndex) : "";
  }

  take(): string {
    const { token, start } = this;
    if (token === "") throw new UnreadableSyntax();
    this.moveTo(token === "`" ? endOfTemplate(this.text, start + 1) : start + token.length);
    return token;
  }

  /** Takes the next token if it is this one. */
  skip(token: string): boolean {
    if (this.token !== token) return false;
    this.take();
    return true;
  }

  expect(token: string): void {
    if (!this.skip(token)) throw new UnreadableSyntax();
  }

  /** Takes an identifier, or a string without its quotes. */
  takeName(): string {
    if (this.isAtWord) return this.take();
    if (!this.isAtString) throw new UnreadableSyntax();
    return this.take()
      .slice(1, -1)
      .replace(/\\(["'\\])/g, "$1");
  }

  /** Takes `a.b.c`. */
  takePath(): string[] {
    const path = [this.takeName()];
    while (this.skip(".")) path.push(this.takeName());
    return path;
  }

  /** Takes all from the bracket that comes next to the one that closes it, and returns what lies between them. */
  takeGroup(): Span {
    const closer = CLOSERS[this.token];
    if (!closer) throw new UnreadableSyntax();
    const pos = this.start + 1;
    this.moveTo(endOfGroup(this.text, pos, closer));
    return { pos, end: this.pos - 1 };
  }

  /** What `look` returns, with no token taken for good. */
  ahead<T>(look: () => T): T {
    const { pos, start, token } = this;
    const seen = look();
    Object.assign(this, { pos, start, token });
    return seen;
  }

  /** The token after the next. */
  peek(): string {
    return this.ahead(() => {
      this.take();
      return this.token;
    });
  }

  /** Whether the text from the next token on matches a sticky pattern. */
  isAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    return pattern.test(this.text);
  }
}
