import { KINDS } from "../../model/item.js";

/** A part of an answer. Only `code` and `verbatim` span several lines. */
export interface Block {
  role: "title" | "listed" | "heading" | "signature" | "labelled" | "change" | "code" | "prose" | "aside" | "verbatim";
  text: string;
  /** Of `code`, as its fence or its file names it. */
  language?: string;
}

/** What the lines above lead one to expect. */
type Context = "title" | "signatures" | "members" | "changes" | "parameters" | "prose";

const KIND = `(?:${KINDS.join("|")})`;
/** `method kit.A.get  (kit 2.0.0)  [deprecated]`. A member's `(+2 overloads)` must not pass for the package. */
const TITLE = new RegExp(`^${KIND} \\S.*?  \\((?!\\+)[^()]*\\)(?:  \\[[^\\]]*\\])*$`);
/** An item in a listing: its margin, its kind, its path, and what is said of it. */
export const LISTED = new RegExp(
  `^( {0,2})(${KIND}) ([^\\s(<]*[./][^\\s(<:]+(?:::\\S+)?|[\\w@:-]+(?=  [^ /([]))(?=$|  )(.*)`,
  "s",
);
const FENCE = /^\s*(`{3,}|~{3,})\s*([^\s`]*)[^`]*$/;
/** `src/a.ts:10-20  (original source)`. The group is the file's extension. */
const SOURCE_PLACE = /^\S.*?\.?(\w*):\d+-\d+ {2}\(.*\)$/;
/** `[3 more lines: tsgrox kit.A -d]`. */
const NOTICE = /^\s*\[[^\]]*: tsgrox\b.*\]$/;
const IMPORT = /^(?:import (?:.* from )?"[^"]*"|\/\/\/ <reference .*\/>)$/;
const HEADING = /^[A-Z].*:$/;
/** What all the variants of a union share follows them, as in `In all: id: string`. */
const LABELLED_CODE = /^[A-Z][a-z ]+: (?:readonly )?[\w$]+\??[:(]/;
const BULLET = /^\s*(?:[-*+]|\d+[.)]) /;
const TABLE_OR_HTML = /^\s*(?:\||<\/?[a-z])/;
const MODIFIERS =
  "(?:(?:abstract|async|class|const|declare|enum|function|get|interface|let|namespace|new|private|protected|readonly|set|static|type|var) )";
/** How a declaration starts, and no sentence does: `name(`, `name?: `, `name = `, a bracket, or `class Name`. */
const DECLARATION = new RegExp(
  `^${MODIFIERS}*(?:[\\w$#.]+\\??(?:[(<]|: | = )|[(<["{|])|^${MODIFIERS}+[\\w$]+(?:$|  | extends | implements | \\{)`,
);

export function looksLikeCode(text: string): boolean {
  return DECLARATION.test(text);
}

/** A line under a heading is code, unless it lists further names or is a sentence. */
function isMemberLine(line: string): boolean {
  const text = line.slice(2);
  if (!/^ {2}\S/.test(line) || BULLET.test(line) || text.startsWith("also: ")) return false;
  return looksLikeCode(text) || !/^[\w']+,? [\w`]/.test(text);
}

function markdownRole(line: string): Block["role"] {
  if (NOTICE.test(line)) return "aside";
  if (/^#{1,6} /.test(line)) return "heading";
  const isIndentedCode = /^(?: {4}|\t)/.test(line) && !BULLET.test(line);
  return isIndentedCode || TABLE_OR_HTML.test(line) ? "verbatim" : "prose";
}

/** The role of an indented line, such as a member or the comment below one. */
function indentedRole(line: string, context: Context): Block["role"] {
  if (context === "changes" && /^ {4}[-+] /.test(line)) return "change";
  if (context === "prose") return markdownRole(line);
  if (context !== "parameters" && isMemberLine(line)) return "signature";
  return TABLE_OR_HTML.test(line) ? "verbatim" : "prose";
}

function roleOf(line: string, next: string, context: Context): Block["role"] {
  if (TITLE.test(line)) return "title";
  if (NOTICE.test(line)) return "aside";
  if (LISTED.test(line)) return "listed";
  if (line.startsWith(" ")) return indentedRole(line, context);
  if (HEADING.test(line) && (/^ {2}\S/.test(next) || FENCE.test(next))) return "heading";
  if (IMPORT.test(line)) return "signature";
  if (context === "signatures" && !/^(?:Example|From the README)\b.*:/.test(line)) return "signature";
  if (context === "members" && LABELLED_CODE.test(line)) return "labelled";
  return markdownRole(line);
}

function contextAfter({ role, text }: Block, context: Context): Context {
  if (role === "title") return /^(?:module|guide) /.test(text) ? "prose" : "title";
  if (role === "heading") return text === "Parameters:" ? "parameters" : "members";
  if (role === "listed") return "changes";
  if (text === "" && context === "title") return "signatures";
  if (text === "" && context === "signatures") return "prose";
  const endsSection = role === "prose" && /^\S/.test(text) && context !== "title";
  return endsSection ? "prose" : context;
}

/** The place of the first line from `start` on that `ends` accepts, or the end of all. */
function endOf(lines: string[], start: number, ends: (line: string) => boolean): number {
  let end = start;
  while (end < lines.length && !ends(lines[end]!)) end++;
  return end;
}

/** A fenced example or a piece of source that starts at `at`: its first line, its code, and any closing fence. */
function codeAt(lines: string[], at: number): Block[] | undefined {
  const first = lines[at]!;
  const [, fence, fenced] = FENCE.exec(first) ?? [];
  const extension = SOURCE_PLACE.exec(first)?.[1];
  if (fence === undefined && extension === undefined) return undefined;
  const isClosing = (line: string): boolean =>
    fence !== undefined && line.trim().startsWith(fence) && !/[^\s`~]/.test(line);
  const end = endOf(lines, at + 1, fence ? isClosing : (line) => TITLE.test(line) || NOTICE.test(line));
  const blocks: Block[] = [{ role: "aside", text: first }];
  if (end > at + 1)
    blocks.push({ role: "code", text: lines.slice(at + 1, end).join("\n"), language: fenced ?? extension });
  if (isClosing(lines[end] ?? "")) blocks.push({ role: "aside", text: lines[end]! });
  return blocks;
}

/** Tells the parts of a finished answer apart. Joined by line breaks, they are the same text again. */
export function blocksOf(text: string, isMarkdown: boolean): Block[] {
  const lines = text.split("\n");
  const blocks: Block[] = [];
  let context: Context = "prose";
  const roleAt = (at: number): Block["role"] => {
    if (lines[at] === "") return "verbatim";
    return isMarkdown ? markdownRole(lines[at]!) : roleOf(lines[at]!, lines[at + 1] ?? "", context);
  };
  for (let at = 0; at < lines.length; ) {
    for (const block of codeAt(lines, at) ?? [{ role: roleAt(at), text: lines[at]! }]) {
      blocks.push(block);
      context = contextAfter(block, context);
      at += block.text.split("\n").length;
    }
  }
  return blocks;
}
