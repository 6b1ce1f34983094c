import type { Entry } from "../../model/answer.js";
import { clip, quoteName, sentences, withoutAddresses } from "../../model/describe.js";
import type { Variant } from "../../model/item.js";
import { cutNotice, firstThatFits, fitPieces, type Section } from "../budget.js";
import { docText } from "../doc-text.js";
import { indent } from "../lines.js";
import { inFull, shortLine } from "./member-line.js";
import type { View } from "./view.js";

const MEMBER_WIDTH = 70;
const OTHERS_WIDTH = 200;
const SUMMARY_WIDTH = 90;
const SHARE = 0.9;
/** A union of more variants than this is taken to need all the room that it can get. */
const MOST_MEASURED = 40;

function titleOf({ label, type }: Variant): string {
  return type && type !== label ? `${label} (${type})` : label;
}

/** Writes one variant of a union. */
type Row = (variant: Variant, union: Entry) => string;

function membersOf(variant: Variant, union: Entry): Entry[] {
  return variant.members.map((member) => union.child({ ...member, only: undefined }));
}

/** The members that other variants lack. One that all have is listed below the variants, with the union of its types. */
function ownNames({ members }: Variant): string {
  return members.flatMap(({ name, only }) => (only ? [quoteName(name)] : [])).join(", ");
}

function fullRow(variant: Variant, union: Entry): string {
  const comment = variant.doc ? [docText(variant.doc)] : [];
  const below = [...comment, ...membersOf(variant, union).map(inFull)];
  return [titleOf(variant), ...below.map(indent)].join("\n");
}

function typedRow(variant: Variant, union: Entry): string {
  const members = membersOf(variant, union).map((member) => shortLine(member, MEMBER_WIDTH));
  return `${titleOf(variant)}  ${members.join("; ")}`.trimEnd();
}

function summarisedRow(variant: Variant, union: Entry): string {
  const [first = ""] = sentences(withoutAddresses(variant.doc?.prose ?? ""));
  return typedRow(variant, union) + (first ? `  // ${clip(first.trim(), SUMMARY_WIDTH)}` : "");
}

/** The required members with their types, and the optional ones by name. */
function requiredRow(variant: Variant, union: Entry): string {
  const members = membersOf(variant, union);
  const required = members.filter(({ item }) => !item.optional).map((member) => shortLine(member, MEMBER_WIDTH));
  const optional = members.filter(({ item }) => item.optional).map(({ name }) => `${quoteName(name)}?`);
  return `${variant.label}  ${[...required, ...optional].join("; ")}`;
}

/** From the most detail to the least. */
const ROWS: Row[] = [
  summarisedRow,
  typedRow,
  requiredRow,
  (variant) => `${titleOf(variant)}  ${ownNames(variant)}`,
  (variant) => `${variant.label}  ${ownNames(variant)}`,
];

/** Every variant of a union, by what sets it apart. */
export function variantsSection(union: Entry, view: View): Section {
  const { variants = [], discriminant, otherChoices } = union.item;
  const others = otherChoices ? [`or ${clip(otherChoices, view.isUncut ? Infinity : OTHERS_WIDTH)}`] : [];
  const heading = discriminant ? `One of, by ${quoteName(discriminant)}:` : "One of:";
  const textBy = (row: Row): string => {
    const rows = variants.map((variant) => row(variant, union).trimEnd());
    return [heading, ...[...rows, ...others].map(indent)].join("\n");
  };
  const labelsOnly = (room: number): string => {
    const command = view.command(union.path, "-d");
    const labels = [...new Set(variants.map(({ label }) => label)), ...others];
    const hasMembers = variants.some(({ members }) => members.length > 0);
    const note = hasMembers ? `\n[more about each: ${command}]` : "";
    const notice = (left: number): string => cutNotice(left, "variant", command);
    const text = fitPieces(labels, ", ", room - `${heading} ${note}`.length, notice);
    const isCut = text.includes("\n");
    return text && `${heading} ${text}${isCut ? "" : note}`;
  };
  const fit = (room: number): string => {
    if (view.isUncut) return textBy(fullRow);
    const texts = ROWS.map((row) => () => textBy(row));
    return firstThatFits(texts, room) ?? labelsOnly(room);
  };
  if (variants.length === 0) return { need: 0, share: SHARE, fit };
  const need = variants.length > MOST_MEASURED ? Number.MAX_SAFE_INTEGER : textBy(summarisedRow).length;
  return { need, share: SHARE, fit };
}
