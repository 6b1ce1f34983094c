import { basename, extname, join } from "node:path";
import Fuse from "fuse.js";
import { clip, identifiersIn, sentences } from "../../model/describe.js";
import { GUIDE_PATH } from "../../model/guide.js";
import type { PackageInfo } from "../../model/item.js";
import type { Gone, Quote, Replacement } from "../../model/mend.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { byRanks, cached, uniqueBy } from "../../util/collections.js";
import { isGuide } from "./read-guides.js";
import { splitSections } from "./sections.js";

const TELLS_OF_CHANGES = /change|history|release|news|migrat|upgrad|breaking|deprecat/i;
const LONGEST_QUOTE = 240;
const MOST_GUESSES = 4;
/** Fuse scores from 0 for the same word to 1 for nothing in common. */
const FURTHEST_SCORE = 0.3;
/** Up to six words, which may name more things: "the `a` parameter has been replaced". */
const FEW_WORDS = "(?:\\W+[\\w$]+){0,6}?\\W+";
const ARTICLE = "\\W+(?:(?:the|an?|new)\\W+)*(?:[\\w$]+\\.)*";

/** The ways to say that one name took the place of another. */
const WORDINGS = [
  `OLD${FEW_WORDS}(?:renamed (?:to|as)|(?:replaced|superseded) (?:by|with)|in favou?r of|is now|are now|now called|becomes|became)${ARTICLE}NEW`,
  `OLD[\`'"()*\\s]*(?:→|->|⇒)${ARTICLE}NEW`,
  `(?:[Rr]enam|[Rr]eplac|[Cc]hang)(?:e|es|ed|ing)${FEW_WORDS}OLD${FEW_WORDS}(?:to|with|by)${ARTICLE}NEW`,
  `NEW${FEW_WORDS}(?:instead of|in place of|rather than|[Rr]eplaces|[Rr]enamed from|[Ff]ormerly|[Pp]reviously)${ARTICLE}OLD`,
  `OLD${FEW_WORDS}(?:removed|deprecated|dropped)${FEW_WORDS}[Uu]se${ARTICLE}NEW`,
  `(?:[Rr]emoved|[Dd]eprecated)${ARTICLE}OLD${FEW_WORDS}[Uu]se${ARTICLE}NEW`,
];
const REMOVAL = `OLD${FEW_WORDS}(?:removed|dropped)\\b|\\b(?:[Rr]emoved?|[Dd]rop(?:ped)?)${ARTICLE}OLD`;

/** Advice that makes sense only with the sentence or the cell before it. */
const ADVICE = /^(?:Instead,? |Please |You (?:should|can|must) (?:now )?)?use\b/i;

interface Passage extends Quote {
  /** The heading above it. */
  title: string;
  isInGuide: boolean;
}

/** A name such as `parameters` is also a word of English, so it counts only where it is set off as code. */
function pattern(name: string): string {
  const escaped = name.replace(/[^\w]/g, "\\$&");
  const whole = `(?<![\\w$-])${escaped}(?![\\w$-])`;
  if (/.[A-Z_\d]/.test(name)) return whole;
  return `(?:(?<=[\`'".])${whole}|${whole}(?=[\`'"(]| ?(?:→|->))|(?<=(?:→|->) ?)${whole})`;
}

function says(text: string, wording: string, old: string, now = ""): boolean {
  return new RegExp(wording.replaceAll("OLD", () => pattern(old)).replace("NEW", () => pattern(now))).test(text);
}

/** The sentences of some Markdown, without its code blocks and markup, each with the line that its paragraph starts on. */
function sentencesIn(markdown: string): [text: string, line: number][] {
  const prose = markdown.replace(/^ *(`{3,})[\s\S]*?^ *\1/gm, (code) => code.replace(/.+/g, ""));
  let line = 0;
  return prose.split(/\n(?=\s*(?:$|[-*+|#] ?|\d+\. ))|(?<=^\s*)\n/m).flatMap((block) => {
    const first = line;
    line += block.split("\n").length;
    const plain = block
      .replace(/^\s*(?:[-*+]|#+|\d+\.) +(?:[\da-f]{7,}: )?/, "")
      .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
      .replace(/\*\*|<br ?\/?>/g, "")
      .replace(/\s+/g, " ");
    // The cells of a table are read one by one.
    const pieces = plain.trim().startsWith("|") ? plain.split("|") : [plain];
    const found = pieces.flatMap((piece) => sentences(piece)).map((text) => text.trim());
    const withAdvice = found.map((text, at) => (ADVICE.test(found[at + 1] ?? "") ? `${text} ${found[at + 1]}` : text));
    return withAdvice.map((text): [string, number] => [text, first]);
  });
}

/** One job may ask about dozens of names, in a package of thousands of files. */
const listed = new WeakMap<TrackedFiles, Map<string, string[]>>();

function textsOfChanges(dir: string, files: TrackedFiles): string[] {
  const byDir = cached(listed as Map<TrackedFiles, Map<string, string[]>>, files, () => new Map());
  return cached(byDir, dir, () =>
    files.walk(dir, "f").filter((file) => GUIDE_PATH.test(file) && TELLS_OF_CHANGES.test(file)),
  );
}

function passagesAbout(name: string, { dir, name: owner }: PackageInfo, files: TrackedFiles): Passage[] {
  return textsOfChanges(dir, files).flatMap((file) => {
    const markdown = files.readFile(join(dir, file)) ?? "";
    const sections = markdown.includes(name) ? splitSections(markdown, basename(file, extname(file))) : [];
    const isInGuide = isGuide(file);
    return sections
      .filter(({ text }) => text.includes(name))
      .flatMap(({ title, anchor, text, first }) =>
        sentencesIn(text).map(([text, line]) => {
          const where = isInGuide && anchor ? `#${anchor}` : `:${first + line}`;
          return { text, title, isInGuide, source: `${owner}/${file}${where}` };
        }),
      )
      .filter(({ text }) => text.includes(name));
  });
}

function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase().replace(/(?<=..)s$/, ""));
}

/** The names that start alike, share a word, or differ by a slip of the hand. The likeliest come first. */
export function namesLike(name: string, names: string[]): string[] {
  const lower = name.toLowerCase();
  const sameLetters = names.filter((other) => other.toLowerCase() === lower);
  if (sameLetters.length > 0) return sameLetters;
  const words = wordsOf(name);
  const slips = new Fuse(names, { threshold: FURTHEST_SCORE, ignoreLocation: true }).search(name.slice(0, 64));
  const near = new Set(slips.map(({ item }) => item).filter((other) => Math.abs(other.length - name.length) <= 2));
  const startsAlike = (other: string): boolean =>
    other.startsWith(lower) || (other.length > 3 && lower.startsWith(other));
  const likeness = (other: string): number => {
    const theirs = wordsOf(other);
    const shared = words.filter((word) => theirs.includes(word)).length / Math.max(words.length, theirs.length);
    const sameEnd = shared > 0 && words.at(-1) === theirs.at(-1) ? 0.25 : 0;
    const isNear = near.has(other) && name.length > 3;
    return shared + sameEnd + Number(isNear) + (startsAlike(other.toLowerCase()) ? 0.5 : 0);
  };
  const scored = names.map((other) => ({ other, score: likeness(other) })).filter(({ score }) => score > 0);
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_GUESSES)
    .map(({ other }) => other);
}

/** What the changelogs and migration guides of some packages say took a name's place. Only a name that exists counts. */
export function findReplacement({ name, present, owners, packages }: Gone, files: TrackedFiles): Replacement {
  const passages = uniqueBy(packages, ({ dir }) => dir).flatMap((each) => passagesAbout(name, each, files));
  const namesOwner = ({ text, title }: Passage): boolean =>
    identifiersIn(`${title} ${text}`).some((word) => owners.includes(word));
  const exists = new Set(present);
  const statements = passages.flatMap((passage) =>
    identifiersIn(passage.text)
      .filter((now) => exists.has(now) && WORDINGS.some((wording) => says(passage.text, wording, name, now)))
      .map((now) => ({ ...passage, now })),
  );
  const isHeading = ({ text, title }: Passage): boolean => text.replaceAll("`", "") === title.replaceAll("`", "");
  const order = byRanks<Passage>(
    (each) => !namesOwner(each),
    isHeading,
    ({ isInGuide }) => !isInGuide,
  );
  const quoted = ({ text, source }: Passage): Quote => ({ text: clip(text, LONGEST_QUOTE), source });
  const [best] = statements.sort(order);
  if (best) return { quotes: [quoted(best)], stated: [best.now], guesses: [] };
  // Another type may have lost a member of the same name, so a bare removal must name this one.
  const removals = passages.filter((passage) => namesOwner(passage) && says(passage.text, REMOVAL, name));
  return { quotes: removals.sort(order).slice(0, 1).map(quoted), stated: [], guesses: namesLike(name, present) };
}
