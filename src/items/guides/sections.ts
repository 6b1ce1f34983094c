import type { GuideSection } from "../../model/guide.js";

const FRONT_MATTER = /^---\n([\s\S]*?)\n---[ \t]*(?:\n|$)/;
const FENCE = /^\s*(?:(?:[-*+]|\d+\.) +)?(`{3,}(?=[^`]*$)|~{3,})(.*)/;
const HEADING = /^ {0,3}(#{1,6})[ \t]+(\S.*)/;
const UNDERLINE = /^(?:={2,}|-{2,})[ \t]*$/;
/** A list item, table row, quotation or tag above a rule is no heading. */
const PLAIN_LINE = /^(?![-*+] |[|><#\s])./;
const LONGEST_TITLE = 200;
/** A title's markup may be much longer than its words, but is read only this far. */
const LONGEST_MARKED_UP_TITLE = 800;
/** Images, an explicit `{#id}`, and the marks that may close a heading. */
const DECORATION = /!\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\])|\{#[^}]*\}|\s#+\s*$/g;
const LINK = /\[([^\]]*)\](?:\([^)]*\)|\[[^\]]*\])/g;
const CODE_TAG_OR_EMPHASIS = /`([^`]*)`|<\/?[a-z][^>]*>|[*\\]/g;

interface Heading {
  line: number;
  level: number;
  title: string;
}

/** A heading's words, without markup. */
function plainTitle(markdown: string): string {
  return markdown
    .slice(0, LONGEST_MARKED_UP_TITLE)
    .replace(DECORATION, "")
    .replace(LINK, "$1")
    .replace(CODE_TAG_OR_EMPHASIS, "$1")
    .trim()
    .slice(0, LONGEST_TITLE);
}

function headingAt(lines: string[], line: number): Heading | undefined {
  const [, marks, title] = HEADING.exec(lines[line]!) ?? [];
  if (marks) return { line, level: marks.length, title: plainTitle(title!) };
  const below = lines[line + 1] ?? "";
  if (!UNDERLINE.test(below) || !PLAIN_LINE.test(lines[line]!) || lines[line - 1]?.trim()) return undefined;
  return { line, level: below.startsWith("=") ? 1 : 2, title: plainTitle(lines[line]!) };
}

/** The marks of the code block that is open after `line`, given those of the one that was open before it. */
function fenceAfter(line: string, open: string): string {
  const [, marks, info] = FENCE.exec(line) ?? [];
  if (!marks) return open;
  if (!open) return marks;
  return marks.startsWith(open) && !info!.trim() ? "" : open;
}

/** Only headings and fences are looked for. A full Markdown parser takes seconds on a large manual. */
function headingsOf(lines: string[]): Heading[] {
  const headings: Heading[] = [];
  let fence = "";
  for (let line = 0; line < lines.length; line++) {
    const before = fence;
    fence = fenceAfter(lines[line]!, fence);
    const heading = before || fence ? undefined : headingAt(lines, line);
    if (heading) headings.push(heading);
  }
  return headings;
}

/** GitHub's anchor for a heading, so that the links in a guide lead to the same sections here. */
function anchorOf(title: string, taken: Set<string>): string {
  const slug =
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}\p{M}_ -]/gu, "")
      .replaceAll(" ", "-") || "section";
  let anchor = slug;
  for (let count = 1; taken.has(anchor); count++) anchor = `${slug}-${count}`;
  taken.add(anchor);
  return anchor;
}

function frontMatterValue(frontMatter: string, key: string): string | undefined {
  return new RegExp(`^${key}: *(["']?)([^>|\\s].*?)\\1 *$`, "m").exec(frontMatter)?.[2];
}

/** Splits a file at its headings. The first section is always what stands above them, under the file's title. */
export function splitSections(markdown: string, fileName: string): GuideSection[] {
  const frontMatter = FRONT_MATTER.exec(markdown)?.[0] ?? "";
  // Blank lines take the place of the front matter, so that line numbers stay true.
  const lines = (frontMatter.replace(/.+/g, "") + markdown.slice(frontMatter.length)).split("\n");
  const top: Heading = { line: 0, level: 0, title: frontMatterValue(frontMatter, "title") ?? fileName };
  const headings = [top, ...headingsOf(lines)];
  const taken = new Set<string>();
  const sections = headings.map(({ line, level, title }, at): GuideSection => {
    const last = headings[at + 1]?.line ?? lines.length;
    const text = lines.slice(line, last).join("\n").trim();
    return { title, anchor: level === 0 ? "" : anchorOf(title, taken), level, text, first: line + 1, last };
  });
  sections[0]!.text = `${frontMatterValue(frontMatter, "description") ?? ""}\n\n${sections[0]!.text}`.trim();
  return sections;
}
