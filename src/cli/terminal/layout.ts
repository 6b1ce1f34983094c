import { Chalk, type ChalkInstance } from "chalk";
import { type Block, blocksOf, LISTED, looksLikeCode } from "./blocks.js";
import { highlight } from "./highlight.js";
import { widthOf, wrap } from "./wrap.js";

export interface Terminal {
  width: number;
  hasColour: boolean;
  /** Set for a README, which has none of an answer's titles and sections. */
  isMarkdown: boolean;
}

const SCRIPT_LANGUAGE = /^(?:|[cm]?[jt]sx?|javascript|typescript|json[c5]?)$/i;
/** Says what was cut, and the command that shows it. */
const NOTICE = /\[\d[^[\]]*: tsgrox\b.*\]/;
/** What the renderer adds to a line: a mark, a count of overloads, or a notice. */
const REMARK = new RegExp(
  `(  \\[(?:deprecated|experimental|internal|private|protected)\\]|  \\(\\+\\d+ overloads?\\)|${NOTICE.source})`,
);
/** Stands for a space at which no line may break. Answers hold no control characters of their own. */
const GLUE = "\0";
const WARNING = /^ {2}\[(?:deprecated|experimental)\]/;
/** A comment that follows code, outside any string. */
const COMMENTED = /^((?:"(?:\\.|[^"\\])*"|[^"])*?) {2}\/\/ (.*)$/s;
/** What a wrapped line hangs under: its indentation, and its bullet. */
const LEAD = /^\s*(?:(?:[-*+>]|\d+[.)]) )?/;
/** `name: `, `Functions (3 of 9): ` or `Inherited from Base: `, under which the further lines are indented. */
const LABEL = /^\s*(?:[\w$.]+|[A-Z][a-z]+ \(\d+ of \d+\)|Inherited[^:[]*): /;
/** A comment this short, such as the number of an overload, stays with its code at any width. */
const SHORT_COMMENT = 8;

/** Whether a listing says a signature of an item, and not its summary, or in parentheses the reason for a change. */
function isSignature(about: string): boolean {
  const text = about.split(REMARK).at(-1)!.trim();
  return !text.startsWith("(") && looksLikeCode(text);
}

/** Has a method for each role of a block. */
class Layout {
  private readonly chalk: ChalkInstance;
  private readonly width: number;

  constructor({ width, hasColour }: Terminal) {
    this.chalk = new Chalk({ level: hasColour ? 1 : 0 });
    this.width = width;
  }

  title({ text }: Block): string {
    const [, kind, path, rest = ""] = /^(\S+) (.*?)( {2}\(.*)$/s.exec(text)!;
    return `${this.chalk.cyan(kind)} ${this.chalk.bold(path)}${this.remarked(rest, this.chalk.dim)}`;
  }

  listed({ text }: Block): string {
    const [, margin, kind, path, about = ""] = LISTED.exec(text)!;
    const head = `${margin}${this.chalk.cyan(kind)} ${this.chalk.bold(path)}`;
    if (isSignature(about)) return head + this.highlighted(about);
    return wrap(head + this.remarked(about, (part) => this.inline(part)), this.width, `${margin}    `);
  }

  heading({ text }: Block): string {
    return wrap(this.chalk.bold(text), this.width, "");
  }

  /** Code is never broken, so that it can be copied. A comment that does not fit beside it goes below. */
  signature({ text }: Block): string {
    const [, code, comment] = COMMENTED.exec(text) ?? [];
    if (code === undefined || comment === undefined) return this.highlighted(text);
    if (widthOf(text) <= this.width || comment.length <= SHORT_COMMENT)
      return this.highlighted(code) + this.chalk.dim(`  // ${comment}`);
    const margin = `${/^ */.exec(code)![0]}  // `;
    return `${this.highlighted(code)}\n${this.chalk.dim(wrap(margin + comment, this.width, margin))}`;
  }

  labelled({ text }: Block): string {
    const start = text.indexOf(": ") + 1;
    return this.chalk.bold(text.slice(0, start)) + this.highlighted(text.slice(start));
  }

  change({ text }: Block): string {
    const [sign] = LEAD.exec(text)!;
    return this.chalk[sign.includes("+") ? "green" : "red"](sign) + this.highlighted(text.slice(sign.length));
  }

  code({ text, language = "" }: Block): string {
    return SCRIPT_LANGUAGE.test(language) ? highlight(text, this.chalk, /sx$/i.test(language)) : text;
  }

  prose({ text }: Block): string {
    const [lead] = LEAD.exec(text)!;
    const margin = lead.replace(/[^\s>]/g, " ") + (LABEL.test(text) ? "  " : "");
    // A command in a notice is there to be pasted, so it is wrapped as one word.
    const painted = this.inline(text).replace(NOTICE, (notice) => this.chalk.dim(notice.replaceAll(" ", GLUE)));
    return wrap(painted, this.width, margin).replaceAll(GLUE, " ");
  }

  aside({ text }: Block): string {
    return this.chalk.dim(text);
  }

  verbatim({ text }: Block): string {
    return text;
  }

  private inline(prose: string): string {
    return prose.replace(/`[^`]+`/g, (code) => this.chalk.cyan(code));
  }

  private highlighted(line: string): string {
    return this.remarked(line, (code) => highlight(code, this.chalk));
  }

  /** Paints the remarks in a line, and leaves the rest to `paint`. */
  private remarked(line: string, paint: (part: string) => string): string {
    const paintRemark = (remark: string): string => this.chalk[WARNING.test(remark) ? "yellow" : "dim"](remark);
    return line
      .split(REMARK)
      .map((part, at) => (at % 2 === 1 ? paintRemark(part) : paint(part)))
      .join("");
  }
}

/** Highlights and wraps finished text, so that a terminal and a pipe get the same words within the same budget. */
export function forTerminal(text: string, terminal: Terminal): string {
  const layout = new Layout(terminal);
  return blocksOf(text, terminal.isMarkdown)
    .map((block) => layout[block.role](block))
    .join("\n");
}
