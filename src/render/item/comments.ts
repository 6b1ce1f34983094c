import type { Entry } from "../../model/answer.js";
import { deprecationOf, docOf, isOverload, mainDoc, sentences, withoutAddresses } from "../../model/describe.js";
import type { Doc, Item, Signature } from "../../model/item.js";
import { capped, cutNotice, piecesSection, plural, type Section } from "../budget.js";
import { detailLines, docText, docTextWithoutExamples, exampleText } from "../doc-text.js";
import type { View } from "./view.js";

/** The most of a page that the prose, the first example and the other overloads' comments may each take. */
const MOST_OF_PAGE = { prose: 1500 / 3200, example: 0.25, others: 0.3 };
/** The weights by which the sections share a page that is too small for all. */
const SHARES = { prose: 0.2, tags: 0.12, examples: 0.1, others: 0.05 };
const CODE_BLOCK = /^ *(`{3,})[^\n`]*\n[\s\S]*?\n *\1$/gm;

/** Says which overloads or which declaration a comment is about. Overloads count from one. */
function ownersOf({ item }: Entry, doc: Doc): string {
  const has = (signature: Signature): boolean => docOf(item, signature) === doc;
  const numbers = item.signatures.filter(isOverload).flatMap((call, at) => (has(call) ? [at + 1] : []));
  const first = item.signatures.find(has);
  const kind = first?.kind;
  if (first?.call && !isOverload(first)) return `${first.text.replace(/\]: .*/, "]")}: `;
  if (numbers.length > 0 && isOverloaded(item)) return `Overload ${numbers.join(", ")}: `;
  return kind && kind !== item.signatures[0]!.kind ? `As ${kind}: ` : "";
}

function isOverloaded(item: Item): boolean {
  return item.signatures.filter(isOverload).length > 1;
}

/** The comments other than the main one. */
function otherComments(entry: Entry, withExamples: boolean): string[] {
  const main = mainDoc(entry.item);
  return entry.item.docs.flatMap((doc) => {
    if (doc === main) return [];
    const own = withoutShared(doc, main);
    const text = withExamples ? docText(own) : docTextWithoutExamples(own);
    if (!text) return [];
    const label = ownersOf(entry, doc);
    const startsBlock = label && /^(?:```|Parameters:)/.test(text);
    return startsBlock ? `${label.trimEnd()}\n${text}` : label + text;
  });
}

/** Overloads often repeat all of a comment but a line. */
function withoutShared(doc: Doc, main: Doc | undefined): Doc {
  const isNew = (known: Doc["tags"]) => (piece: { text: string }) => !known?.some(({ text }) => text === piece.text);
  return {
    ...doc,
    prose: doc.prose === main?.prose ? "" : doc.prose,
    since: doc.since === main?.since ? undefined : doc.since,
    deprecated: doc.deprecated === main?.deprecated ? undefined : doc.deprecated,
    params: doc.params?.filter(isNew(main?.params)),
    tags: doc.tags?.filter(isNew(main?.tags)),
    examples: doc.examples?.filter(isNew(main?.examples)),
  };
}

/** Prose in the pieces between which it may be cut: sentences, and whole code blocks. */
function piecesOf(prose: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { 0: block, index } of prose.matchAll(CODE_BLOCK)) {
    pieces.push(...sentences(prose.slice(from, index)), block);
    from = index + block.length;
  }
  return [...pieces, ...sentences(prose.slice(from))];
}

function proseSection(whole: string, budget: number, command: string): Section {
  const most = budget * MOST_OF_PAGE.prose;
  const prose = whole.length > most ? withoutAddresses(whole) : whole;
  const pieces = piecesOf(prose);
  const notice = (left: number): string =>
    cutNotice(pieces.slice(pieces.length - left).join("").length, "character", command);
  return capped(piecesSection(pieces, "", SHARES.prose, notice), most);
}

function examplesSection(doc: Doc | undefined, budget: number, command: string): Section {
  const examples = (doc?.examples ?? []).map(({ label, text }) => exampleText(label, text));
  const notice = (left: number): string =>
    `[${plural(left, left === examples.length ? "example" : "more example")}: ${command}]`;
  const section = piecesSection(examples, "\n\n", SHARES.examples, notice);
  // An example is shown whole or not at all, so room for part of one is of no use.
  const first = (examples[0]?.length ?? 0) + (examples.length > 1 ? `\n\n${notice(1)}`.length : 0);
  return { ...section, need: first <= budget * MOST_OF_PAGE.example ? first : notice(examples.length).length };
}

/** The main comment's prose, which says whose it is where other overloads have prose of their own. */
function labelledProse(entry: Entry, doc: Doc | undefined): string | undefined {
  if (!doc?.prose || doc.prose.startsWith("```")) return doc?.prose;
  const isOneOfSeveral = entry.item.docs.some(({ prose }) => prose && prose !== doc.prose);
  return isOneOfSeveral ? ownersOf(entry, doc) + doc.prose : doc.prose;
}

export interface Comments {
  /** Whether a comment names its overload by number, so that the signatures need numbers. */
  isNumbered: boolean;
  /** The main comment's prose and tags. */
  main: Section[];
  /** Its examples, and the comments of other overloads. */
  rest: Section[];
}

export function commentsOf(entry: Entry, { budget, isUncut, command }: View): Comments {
  const { item, member, path } = entry;
  const doc = mainDoc(item);
  const others = otherComments(entry, isUncut);
  const isNumbered = others.some((text) => text.startsWith("Overload "));
  const deprecation = deprecationOf(item, member);
  const mainProse = isNumbered ? labelledProse(entry, doc) : doc?.prose;
  const prose = [deprecation && `Deprecated: ${deprecation}`, mainProse].filter(Boolean).join("\n\n");
  const details = doc ? detailLines(doc) : [];
  return {
    isNumbered,
    main: [
      proseSection(prose, budget, command(path, "-d")),
      piecesSection(details, "\n", SHARES.tags, (left) => cutNotice(left, "tag", command(path, "-d"))),
    ],
    rest: [
      examplesSection(doc, budget, command(path, "--examples", "-d")),
      capped(
        piecesSection(others, "\n\n", SHARES.others, (left) => cutNotice(left, "comment", command(path, "-d"))),
        budget * MOST_OF_PAGE.others,
      ),
    ],
  };
}
