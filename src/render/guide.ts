import type { Answer, Entry } from "../model/answer.js";
import { clip, summaryOf } from "../model/describe.js";
import type { Options } from "../model/options.js";
import { cutNotice, fitPieces, page, piecesSection, type Section, titleFirst } from "./budget.js";
import { followedBy, indent, LIST_WIDTH, titleOf } from "./lines.js";

const FENCE = /^\s*(?:`{3,}|~{3,})/gm;
const CLOSING_FENCE = "\n```";
const LONGEST_OPENING = 2000;
/** Code blocks, headings of both styles, and the imports of an MDX file. */
const NO_PROSE = /^\s*(```|~~~)[\s\S]*?(?:^\s*\1|$(?![\s\S]))|^ *#+ .*|^.+\n[=-]{2,}$|^(?:import|export) .*/gm;
const IMAGE_OR_COMMENT = /!\[[^\]]*\]\([^)]*\)|\{\/\*[\s\S]*?\*\/\}|<!--[\s\S]*?-->/g;
/** Links, tags, bold and quotation marks. The groups are what stays: inline code, and a link's words. */
const MARKUP = /(`[^`]*`)|\[([^\]]*)\](?:\([^)]*\)|\[[^\]]*\])|<\/?[A-Za-z][^<>]*>|\*\*|^> /gm;
/** The text has this many times the room of the list of its subsections. */
const TEXT_SHARE = 4;

function markdownOf({ item }: Entry): string {
  return item.docs[0]?.prose ?? "";
}

/** The opening words of a section, without its heading, code and markup. */
function openingOf(entry: Entry): string {
  return markdownOf(entry)
    .slice(0, LONGEST_OPENING)
    .replace(NO_PROSE, "")
    .replace(IMAGE_OR_COMMENT, "")
    .replace(MARKUP, "$1$2")
    .replace(/\s+/g, " ")
    .trim();
}

export function guideSummary(entry: Entry): string {
  return summaryOf({ ...entry.item, docs: [{ prose: openingOf(entry) }] });
}

/** A section in one line of a listing. Its path has its heading already. */
export function guideLine(entry: Entry): string {
  return followedBy(`guide ${entry.path}`, openingOf(entry), LIST_WIDTH);
}

/** Markdown that is cut at a line, with any code block that the cut leaves open closed. */
function markdownSection(markdown: string, command: string): Section {
  const fit = (room: number): string => {
    if (markdown.length <= room) return markdown;
    const lines = markdown.split("\n").map((line) => clip(line, Math.floor(room / 2)));
    const text = fitPieces(lines, "\n", room - CLOSING_FENCE.length, (left) => cutNotice(left, "line", command));
    const fences = text.match(FENCE) ?? [];
    return fences.length % 2 === 0 ? text : text.replace(/\n(?=.*$)/, `${CLOSING_FENCE}\n`);
  };
  return { need: markdown.length, share: TEXT_SHARE, fit };
}

export function wholeGuide(entry: Entry): string {
  return `${titleOf(entry)}\n\n${markdownOf(entry)}\n`;
}

/** A section with all that is below it. Where that is too much, the paths of its subsections follow the cut. */
export function guideText(
  { entry, subsections }: Extract<Answer, { type: "guide" }>,
  options: Options,
  budget: number,
  command: string,
): string {
  const paths = subsections.map(({ path }) => path);
  if (options.brief) {
    const names = piecesSection([entry.path, ...paths], "\n", 1, (left) => cutNotice(left, "section", command));
    return page("", [names], budget, command);
  }
  const whole = wholeGuide(entry);
  if (whole.length <= budget) return whole;
  const listing = titleFirst("Sections:", paths.map(indent));
  const below = piecesSection(listing, "\n", 1, (left) => cutNotice(left, "section", command.replace(/-d$/, "-b")));
  return page(titleOf(entry), [markdownSection(markdownOf(entry), command), below], budget, command);
}
