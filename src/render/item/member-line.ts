import { withoutMachinery } from "../../model/abridge.js";
import type { Entry } from "../../model/answer.js";
import { clip, quoteName, signatureText, summaryOf } from "../../model/describe.js";
import type { Variant } from "../../model/item.js";
import { plural } from "../budget.js";
import { docText } from "../doc-text.js";
import { defaultOf, indent, leadOf, leadSignature, marksOf } from "../lines.js";
import { readable, withinWidth } from "./signatures.js";

const LINE_WIDTH = 140;
/** Literal values are what the caller has to type, so their line may be longer. */
const VALUES_WIDTH = 600;
const SUMMARY_WIDTH = 90;
const DEFAULT_WIDTH = 40;
/** What stands before a property's type: its modifiers, its name, which may be quoted, and the colon. */
const PROPERTY_HEAD = /^(?:"[^"]*"|[^:])*: /;
const LITERAL_CHOICES = /["'] \| ["']/;
const LONGEST_FULL_ENUM = 70;
const INNER_UNDEFINED = /((?:[{;(,]) [\w$]+\?: [^;{}()<>]*?) \| undefined(?=;| \}|[,)])/g;
const MARKDOWN_LINK = /\[([^\]]*)\]\(https?:[^)\s]*\)/g;

export function nameOf({ member, name, addedBy }: Entry): string {
  const marks = (addedBy ? ` (${addedBy.by})` : "") + (member.obsolete ? " (deprecated)" : "");
  if (member.name === "default" && member.alias) return `default (${member.alias})${marks}`;
  return `${member.static ? "static " : ""}${member.prototype ? "prototype." : ""}${quoteName(name)}${marks}`;
}

export function hasValues(entry: Entry): boolean {
  return entry.item.computed !== undefined || (entry.kind === "property" && LITERAL_CHOICES.test(leadSignature(entry)));
}

/** `readonly` means nothing to whoever writes an object, nor `abstract` to whoever is given one. And `| undefined` adds nothing to `?` that a reader needs. */
function withoutNoise(line: string, { item, parent }: Entry): string {
  const isWritten =
    ["options", "props", "overload"].includes(parent?.member.role ?? parent?.parent?.member.role ?? "") &&
    !parent?.parent?.item.isCallback;
  const text = isWritten ? line.replace(/^readonly /, "") : line;
  const used = parent?.member.role ? text.replace(/^abstract /, "") : text;
  return item.takesUndefined ? used : used.replace(INNER_UNDEFINED, "$1");
}

/** A long list names each enum once: `Kind.Text | .Number`. */
function withShortEnums(values: string): string {
  let previous = "";
  const shorten = (all: string, name: string): string => {
    const isRepeated = name === previous;
    previous = name;
    return isRepeated ? "." : all;
  };
  return values.length > LONGEST_FULL_ENUM
    ? values.replace(/(?<=^|\| |\()([A-Z][\w$]*)\.(?=[\w$]+(?:$| \||\)))/g, shorten)
    : values;
}

/** The lead signature. A property's has its literal values in place of its type's name, or its setter after it. */
function ownSignature(entry: Entry, type = entry.item.computed): string {
  const { item, member, kind } = entry;
  const lead = withoutNoise(signatureText({ text: readable(leadOf(entry)) }, member), entry);
  if (kind !== "property") return lead;
  if (type) {
    const [head] = PROPERTY_HEAD.exec(lead) ?? [];
    return head ? head + withShortEnums(type) : lead;
  }
  const setter = item.signatures.find(({ text }, at) => at > 0 && /^(?:abstract )?set /.test(text));
  return setter ? `${lead}; ${signatureText(setter, member)}` : lead;
}

function overloadsNote({ item }: Entry): string {
  const calls = item.signatures.filter(({ call, kind }) => call && (kind === "function" || kind === "method"));
  return calls.length > 1 ? `  (+${plural(calls.length - 1, "overload")})` : "";
}

/** The labels of the variants that require a member, which as one of their union is optional. */
function requiringVariants({ item, member, parent }: Entry): string[] {
  const variants = item.optional && member.varies ? (parent?.item.variants ?? []) : [];
  const requires = ({ members }: Variant): boolean =>
    members.some((each) => each.name === member.name && !parent!.child(each).item.optional);
  return variants.filter(requires).map(({ label }) => label);
}

function onlyNote(entry: Entry): string {
  const { only } = entry.member;
  const requiring = requiringVariants(entry);
  if (requiring.length > 0)
    return `  [required in ${requiring[0]!.startsWith("#") ? "some variants" : clip(requiring.join(", "), DEFAULT_WIDTH)}]`;
  if (!only) return "";
  // A variant with no name goes by its number, as in `#2`.
  const isNamed = only.every((label) => !label.startsWith("#"));
  return isNamed ? `  [only ${clip(only.join(", "), DEFAULT_WIDTH)}]` : "  [some variants]";
}

/** A member's signature alone, as it stands among those of a variant. */
export function shortLine(entry: Entry, width: number = LINE_WIDTH, type?: string): string {
  // `| undefined` adds nothing to `?` that a reader needs.
  const whole = ownSignature(entry, type);
  const signature = entry.item.optional && !entry.item.takesUndefined ? whole.replace(/ \| undefined$/, "") : whole;
  return withinWidth(
    signature.length > width ? withoutMachinery(signature) : signature,
    type || hasValues(entry) ? VALUES_WIDTH : width,
  );
}

/** A member in one line: its first signature, its default, and how many more signatures it has. */
export function memberLine(entry: Entry, width: number = LINE_WIDTH, type?: string): string {
  const fallback = defaultOf(entry);
  const value =
    fallback && fallback !== "undefined" ? ` = ${clip(fallback.replace(MARKDOWN_LINK, "$1"), DEFAULT_WIDTH)}` : "";
  const decorators = entry.item.decorators ? `  ${clip(entry.item.decorators.join(" "), SUMMARY_WIDTH)}` : "";
  return `${shortLine(entry, width, type)}${value}${overloadsNote(entry)}${onlyNote(entry)}${marksOf(entry)}${decorators}`;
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
  return [...(item.decorators ?? []), ...signatures, ...computed, ...item.docs.map((doc) => indent(docText(doc)))].join(
    "\n",
  );
}
