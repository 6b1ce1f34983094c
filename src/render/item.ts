import type { Entry, Subpath } from "../model/answer.js";
import { clip, deprecationOf, docOf, mainDoc, sentences, signatureText } from "../model/describe.js";
import type { Doc, Item, Signature } from "../model/item.js";
import { budgetOf, type Options } from "../model/options.js";
import { cutNotice, fitPieces, page, piecesSection, plural, type Section } from "./budget.js";
import { commandFor, detailLines, docText, exampleText, listLine, memberLine, titleOf } from "./lines.js";
import { membersSection } from "./members.js";

const PROSE_SHARE = 1500 / 3200;

function originOf({ item, member, declaredIn, parent }: Entry): string | undefined {
  if (!member.inherited || !item.owner) return declaredIn && `declared in ${declaredIn}`;
  // A base class may bear the name of its subclass, in another file.
  const where = declaredIn ?? (item.owner === parent?.item.name ? item.locations[0]?.file : undefined);
  return `inherited from ${item.owner}${where ? ` (${where})` : ""}`;
}

/** `EventEmitter.on` is the static one, but whoever asks often means the one on instances. */
function instanceTwinOf({ member, parent }: Entry): string | undefined {
  const twin =
    member.static && parent?.members().find((other) => other.member.prototype && other.member.name === member.name);
  return twin ? `this is the static one; instances have ${twin.path}: ${memberLine(twin, 120)}` : undefined;
}

function headingOf(entry: Entry): string {
  const unexported = entry.exported ? undefined : "not exported: it cannot be imported by this name";
  return [titleOf(entry), entry.importLine, unexported, originOf(entry), instanceTwinOf(entry)]
    .filter(Boolean)
    .join("\n");
}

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

function signaturesSection(entry: Entry, numbered: boolean, budget: number, command: string): Section {
  const { item, member } = entry;
  const isAllDeprecated = deprecationOf(item) !== undefined;
  const longest = Math.max(80, budget * 0.35);
  let calls = 0;
  const lines = (entry.kind === "module" ? [] : item.signatures).map((signature) => {
    const text = signatureText(signature, member);
    const shown = clip(text, longest);
    const cut = shown === text ? "" : ` ${cutNotice(text.length - shown.length, "character", command)}`;
    const mark = !isAllDeprecated && docOf(item, signature)?.deprecated !== undefined ? "  [deprecated]" : "";
    return `${shown}${cut}${mark}${numbered && signature.call ? `  // ${++calls}` : ""}`;
  });
  return piecesSection(lines, "\n", 0.45, (left) => cutNotice(left, "signature", command));
}

/** Prose in the pieces between which it may be cut: sentences, and whole code blocks. */
function proseSection(prose: string, budget: number, command: string): Section {
  const pieces = prose
    .split(/^( *(`{3,})[^\n`]*\n[\s\S]*?\n *\2$)/m)
    .flatMap((part, at) => (at % 3 === 0 ? sentences(part) : at % 3 === 1 ? [part] : []));
  const most = budget * PROSE_SHARE;
  const notice = (left: number): string =>
    cutNotice(pieces.slice(pieces.length - left).join("").length, "character", command);
  return {
    need: Math.min(prose.length, most),
    share: 0.25,
    fit: (room) => fitPieces(pieces, "", Math.min(room, most), notice),
  };
}

function examplesSection(doc: Doc | undefined, budget: number, command: string): Section {
  const examples = (doc?.examples ?? []).map(({ label, text }) => exampleText(label, text));
  const notice = (left: number): string =>
    `[${plural(left, left === examples.length ? "example" : "more example")}: ${command}]`;
  const section = piecesSection(examples, "\n\n", 0.25, notice);
  // An example is shown whole or not at all, so room for part of one is of no use.
  const first = (examples[0]?.length ?? 0) + (examples.length > 1 ? notice(1).length + 2 : 0);
  return { ...section, need: first <= budget * section.share ? first : notice(examples.length).length };
}

/** The view of one item. `above` goes before its heading. */
export function itemText(entry: Entry, members: Entry[], subpaths: Subpath[], options: Options, above = ""): string {
  // A module with nothing but a default export is that export.
  const [only] = entry.kind === "module" && members.length === 1 && subpaths.length === 0 ? members : [];
  if (only?.name === "default") return itemText(only, only.members(), [], options, `${listLine(entry, 160)}\n\n`);
  const budget = budgetOf(options);
  const command = (...flags: string[]): string => commandFor(entry.path, options, ...flags);
  const { item, member } = entry;
  const doc = mainDoc(item);
  const others = otherComments(entry, options.docs ?? false);
  const numbered = others.some((text) => text.startsWith("Overload "));
  const isOneOfSeveral = doc?.prose && numbered && item.docs.some((other) => other.prose && other.prose !== doc.prose);
  const owners = isOneOfSeveral && !doc.prose.startsWith("```") ? ownersOf(entry, doc) : "";
  const deprecation = deprecationOf(item, member);
  const prose = [deprecation && `Deprecated: ${deprecation}`, owners + (doc?.prose ?? "")].filter(Boolean).join("\n\n");
  const details = doc ? [...detailLines(doc), ...(doc.since ? [`@since ${doc.since}`] : [])] : [];
  const sections = [
    signaturesSection(entry, numbered, budget, command("-d")),
    proseSection(prose, budget, command("-d")),
    piecesSection(details, "\n", 0.2, (left) => cutNotice(left, "tag", command("-d"))),
    examplesSection(doc, budget, command("--examples", "-d")),
    piecesSection(others, "\n\n", 0.1, (left) => cutNotice(left, "comment", command("-d"))),
    membersSection(entry, members, subpaths, command),
  ];
  return page(above + headingOf(entry), sections, budget, command("-d"));
}
