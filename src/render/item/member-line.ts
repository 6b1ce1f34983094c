import type { Entry } from "../../model/answer.js";
import { clip, quoteName, signatureText, summaryOf } from "../../model/describe.js";
import { plural } from "../budget.js";
import { docText } from "../doc-text.js";
import { defaultOf, indent, leadSignature, marksOf } from "../lines.js";
import { withinWidth } from "./signatures.js";

const LINE_WIDTH = 140;
/** Literal values are what the caller has to type, so their line may be longer. */
const VALUES_WIDTH = 600;
const SUMMARY_WIDTH = 90;
const DEFAULT_WIDTH = 40;
/** What stands before a property's type: its modifiers, its name, which may be quoted, and the colon. */
const PROPERTY_HEAD = /^(?:"[^"]*"|[^:])*: /;
const LITERAL_CHOICES = /["'] \| ["']/;
const MARKDOWN_LINK = /\[([^\]]*)\]\(https?:[^)\s]*\)/g;

export function nameOf({ member, name, addedBy }: Entry): string {
  if (member.name === "default" && member.alias) return `default (${member.alias})`;
  const added = addedBy ? ` (${addedBy.by})` : "";
  return `${member.prototype ? "prototype." : ""}${quoteName(name)}${added}`;
}

export function hasValues(entry: Entry): boolean {
  return entry.item.computed !== undefined || (entry.kind === "property" && LITERAL_CHOICES.test(leadSignature(entry)));
}

/** The lead signature. A property's has its literal values in place of its type's name, or its setter after it. */
function ownSignature(entry: Entry): string {
  const { item, member, kind } = entry;
  const lead = leadSignature(entry);
  if (kind !== "property") return lead;
  if (item.computed) {
    const [head] = PROPERTY_HEAD.exec(lead) ?? [];
    return head ? head + item.computed : lead;
  }
  const setter = item.signatures.find(({ text }, at) => at > 0 && /^(?:abstract )?set /.test(text));
  return setter ? `${lead}; ${signatureText(setter, member)}` : lead;
}

function overloadsNote({ item }: Entry): string {
  const calls = item.signatures.filter(({ call, kind }) => call && (kind === "function" || kind === "method"));
  return calls.length > 1 ? `  (+${plural(calls.length - 1, "overload")})` : "";
}

function onlyNote({ member: { only } }: Entry): string {
  if (!only) return "";
  // A variant with no name goes by its number, as in `#2`.
  const isNamed = only.every((label) => !label.startsWith("#"));
  return isNamed ? `  [only ${clip(only.join(", "), DEFAULT_WIDTH)}]` : "  [some variants]";
}

/** A member's signature alone, as it stands among those of a variant. */
export function shortLine(entry: Entry, width: number = LINE_WIDTH): string {
  // `| undefined` adds nothing to `?` that a reader needs.
  const signature = entry.item.optional ? ownSignature(entry).replace(/ \| undefined$/, "") : ownSignature(entry);
  return withinWidth(signature, hasValues(entry) ? VALUES_WIDTH : width);
}

/** A member in one line: its first signature, its default, and how many more signatures it has. */
export function memberLine(entry: Entry, width: number = LINE_WIDTH): string {
  const fallback = defaultOf(entry);
  const value =
    fallback && fallback !== "undefined" ? ` = ${clip(fallback.replace(MARKDOWN_LINK, "$1"), DEFAULT_WIDTH)}` : "";
  return `${shortLine(entry, width)}${value}${overloadsNote(entry)}${onlyNote(entry)}${marksOf(entry)}`;
}

export function summaryNote(entry: Entry): string {
  const summary = clip(summaryOf(entry.item), SUMMARY_WIDTH);
  return summary ? `  // ${summary}` : "";
}

export function inFull(entry: Entry): string {
  const { item, member } = entry;
  const signatures = item.signatures.map(
    (signature, at) => signatureText(signature, member) + (at === 0 ? onlyNote(entry) + marksOf(entry) : ""),
  );
  const computed = item.computed ? [indent(`= ${item.computed}`)] : [];
  return [...signatures, ...computed, ...item.docs.map((doc) => indent(docText(doc)))].join("\n");
}
