import type { Entry } from "../../model/answer.js";
import { deprecationOf, docOf, mainDoc, sentences, withoutAddresses } from "../../model/describe.js";
import type { Doc, Item, Signature } from "../../model/item.js";
import { capped, cutNotice, fitPieces, piecesSection, plural, type Section } from "../budget.js";
import { detailLines, docText, exampleText } from "../lines.js";
import type { View } from "./view.js";

const PROSE_SHARE = 1500 / 3200;
const OTHERS_SHARE = 0.3;
const EXAMPLE_SHARE = 0.25;

/** Says which overloads or which declaration a comment is about. Overloads count from one. */
function ownersOf({ item }: Entry, doc: Doc): string {
  const has = (signature: Signature): boolean => docOf(item, signature) === doc;
  const numbers = item.signatures.filter(({ call }) => call).flatMap((call, at) => (has(call) ? [at + 1] : []));
  const kind = item.signatures.find(has)?.kind;
  if (numbers.length > 0 && isOverloaded(item)) return `Overload ${numbers.join(", ")}: `;
  return kind && kind !== item.signatures[0]!.kind ? `As ${kind}: ` : "";
}

function isOverloaded(item: Item): boolean {
  return item.signatures.filter(({ call }) => call).length > 1;
}

/** The comments other than the main one. */
function otherComments(entry: Entry, withExamples: boolean): string[] {
  const main = mainDoc(entry.item);
  return entry.item.docs.flatMap((doc) => {
    const text = doc === main ? "" : docText(withoutShared(doc, main), withExamples);
    const label = ownersOf(entry, doc);
    const startsBlock = label && /^(?:```|Parameters:)/.test(text);
    return text ? [`${startsBlock ? `${label.trimEnd()}\n` : label}${text}`] : [];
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
function proseSection(whole: string, budget: number, command: string): Section {
  const prose = whole.length > budget * PROSE_SHARE ? withoutAddresses(whole) : whole;
  const pieces = prose
    .split(/^( *(`{3,})[^\n`]*\n[\s\S]*?\n *\2$)/m)
    .flatMap((part, at) => (at % 3 === 0 ? sentences(part) : at % 3 === 1 ? [part] : []));
  const most = budget * PROSE_SHARE;
  const notice = (left: number): string =>
    cutNotice(pieces.slice(pieces.length - left).join("").length, "character", command);
  return {
    need: Math.min(prose.length, most),
    share: 0.2,
    fit: (room) => fitPieces(pieces, "", Math.min(room, most), notice),
  };
}

function examplesSection(doc: Doc | undefined, budget: number, command: string): Section {
  const examples = (doc?.examples ?? []).map(({ label, text }) => exampleText(label, text));
  const notice = (left: number): string =>
    `[${plural(left, left === examples.length ? "example" : "more example")}: ${command}]`;
  const section = piecesSection(examples, "\n\n", 0.1, notice);
  // An example is shown whole or not at all, so room for part of one is of no use.
  const first = (examples[0]?.length ?? 0) + (examples.length > 1 ? notice(1).length + 2 : 0);
  return { ...section, need: first <= budget * EXAMPLE_SHARE ? first : notice(examples.length).length };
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
  const isOneOfSeveral =
    doc?.prose && isNumbered && item.docs.some((other) => other.prose && other.prose !== doc.prose);
  const owners = isOneOfSeveral && !doc.prose.startsWith("```") ? ownersOf(entry, doc) : "";
  const deprecation = deprecationOf(item, member);
  const prose = [deprecation && `Deprecated: ${deprecation}`, owners + (doc?.prose ?? "")].filter(Boolean).join("\n\n");
  const details = doc ? [...detailLines(doc), ...(doc.since ? [`@since ${doc.since}`] : [])] : [];
  return {
    isNumbered,
    main: [
      proseSection(prose, budget, command(path, "-d")),
      piecesSection(details, "\n", 0.12, (left) => cutNotice(left, "tag", command(path, "-d"))),
    ],
    rest: [
      examplesSection(doc, budget, command(path, "--examples", "-d")),
      capped(
        piecesSection(others, "\n\n", 0.05, (left) => cutNotice(left, "comment", command(path, "-d"))),
        budget * OTHERS_SHARE,
      ),
    ],
  };
}
