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

const PART_SHARE = 0.5;
/** Where the variants of a part differ in more members than this, a row for each would be too long to read. */
const MOST_IN_ROWS = 32;

function titleOf({ label, type }: Variant): string {
  return type && type !== label ? `${label} (${type})` : label;
}

/** Writes one variant of a union. */
type Row = (variant: Variant, union: Entry) => string;

function membersOf(variant: Variant, union: Entry): Entry[] {
  return variant.members.map((member) => union.child({ ...member, only: undefined, varies: undefined }));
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
  const marked = (entry: Entry): string =>
    shortLine(entry, MEMBER_WIDTH) + (entry.member.obsolete ? " [deprecated]" : "");
  const members = membersOf(variant, union).map(marked);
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
  const optional = members
    .filter(({ item }) => item.optional)
    .map(({ name, member }) => `${quoteName(name)}?${member.obsolete ? " [deprecated]" : ""}`);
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
export function variantsSection(union: Entry, view: View, title = "One of", rows = ROWS): Section {
  const { variants = [], discriminant, otherChoices } = union.item;
  // The heading of a result names its other choices.
  const others =
    otherChoices && (title === "One of" || union.member.role !== "result")
      ? [`or ${clip(otherChoices, view.isUncut ? Infinity : OTHERS_WIDTH)}`]
      : [];
  const heading = discriminant ? `${title}, by ${quoteName(discriminant)}:` : `${title}:`;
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
    const texts = rows.map((row) => () => textBy(row));
    return firstThatFits(texts, room) ?? labelsOnly(room);
  };
  if (variants.length === 0) return { need: 0, share: SHARE, fit };
  const need = variants.length > MOST_MEASURED ? Number.MAX_SAFE_INTEGER : textBy(rows[0]!).length;
  return { need, share: SHARE, fit };
}

/** The members that a variant requires. The list above has the others, each marked with its variants. */
function onlyRequiredRow(variant: Variant, union: Entry): string {
  const required = membersOf(variant, union).filter(({ item }) => !item.optional);
  return `${titleOf(variant)}  ${required.map((member) => shortLine(member, MEMBER_WIDTH)).join("; ")}`;
}

/** Whether a part's variants differ in so few members that each has a row with all of its own. */
export function hasFewVariants(part: Entry): boolean {
  const { variants } = part.item;
  return variants !== undefined && variants.flatMap(({ members }) => members).length <= MOST_IN_ROWS;
}

/** Which members of a part go together. `heading` is that of the part, where nothing above has said it. */
export function partVariantsSection(part: Entry, heading: string | undefined, isInput: boolean, view: View): Section {
  const { variants = [], discriminant } = part.item;
  const isFew = hasFewVariants(part);
  const requires = (variant: Variant): boolean => membersOf(variant, part).some(({ item }) => !item.optional);
  const tells = isFew
    ? discriminant || variants.some(({ members }) => members.length > 0)
    : (isInput || discriminant) && variants.some(requires);
  if (!tells) return { need: 0, share: PART_SHARE, fit: () => "" };
  const title = heading ? `${heading.replace(/, or$/, " or")}, one of` : "With one of";
  return {
    ...variantsSection(part, view, title, isFew ? ROWS : [onlyRequiredRow]),
    share: isInput ? PART_SHARE : PART_SHARE / 2,
  };
}
