import type { Entry } from "../../model/answer.js";
import { clip, quoteName, sentences, withoutAddresses } from "../../model/describe.js";
import type { Variant } from "../../model/item.js";
import { cutNotice, firstThatFits, fitPieces, type Section } from "../budget.js";
import { docText, indent } from "../lines.js";
import { inFull, shortLine } from "./member-line.js";
import type { View } from "./view.js";

const MEMBER_WIDTH = 70;
const OTHERS_WIDTH = 200;
const SUMMARY_WIDTH = 90;
const SHARE = 0.9;
const MOST_MEASURED = 40;

function titleOf({ label, type }: Variant): string {
  return type && type !== label ? `${label} (${type})` : label;
}

/** Every variant of a union, by what sets it apart. */
export function variantsSection(entry: Entry, view: View): Section {
  const { variants = [], discriminant, otherChoices } = entry.item;
  const others = otherChoices ? [`  or ${clip(otherChoices, view.isUncut ? Infinity : OTHERS_WIDTH)}`] : [];
  const heading = discriminant ? `One of, by ${quoteName(discriminant)}:` : "One of:";
  const membersOf = (variant: Variant): Entry[] =>
    variant.members.map((member) => entry.child({ ...member, only: undefined }));
  const rows = (row: (variant: Variant) => string) => (): string =>
    [heading, ...variants.map((variant) => indent(row(variant).trimEnd())), ...others].join("\n");

  const whole = rows((variant) =>
    [
      titleOf(variant),
      ...[variant.doc ? docText(variant.doc) : [], ...membersOf(variant).map(inFull)].flat().map(indent),
    ].join("\n"),
  );
  const typed = (variant: Variant): string =>
    `${titleOf(variant)}  ${membersOf(variant)
      .map((member) => shortLine(member, MEMBER_WIDTH))
      .join("; ")}`;
  const summarised = (variant: Variant): string => {
    const [first = ""] = sentences(withoutAddresses(variant.doc?.prose ?? ""));
    return `${typed(variant).trimEnd()}${first ? `  // ${clip(first.trim(), SUMMARY_WIDTH)}` : ""}`;
  };
  const withRequired = (variant: Variant): string => {
    const [required, optional] = [false, true].map((is) =>
      membersOf(variant).filter(({ item }) => Boolean(item.optional) === is),
    );
    const pieces = [
      ...required!.map((member) => shortLine(member, MEMBER_WIDTH)),
      ...optional!.map(({ name }) => `${quoteName(name)}?`),
    ];
    return `${variant.label}  ${pieces.join("; ")}`;
  };
  // A member that all variants have is listed below with the union of its types.
  const named = (variant: Variant): string =>
    variant.members.flatMap(({ name, only }) => (only ? [quoteName(name)] : [])).join(", ");
  const ladder = [
    rows(summarised),
    rows(typed),
    rows(withRequired),
    rows((variant) => `${titleOf(variant)}  ${named(variant)}`),
    rows((variant) => `${variant.label}  ${named(variant)}`),
  ];

  const labelsOnly = (room: number): string => {
    const command = view.command(entry.path, "-d");
    const labels = [...new Set(variants.map(({ label }) => label)), ...others.map((text) => text.trim())];
    const hasMembers = variants.some(({ members }) => members.length > 0);
    const note = hasMembers ? `\n[more about each: ${command}]` : "";
    const text = fitPieces(labels, ", ", room - heading.length - note.length - 1, (left) =>
      cutNotice(left, "variant", command),
    );
    return text && `${heading} ${text}${text.includes("\n") ? "" : note}`;
  };
  const fit = (room: number): string => (view.isUncut ? whole() : (firstThatFits(ladder, room) ?? labelsOnly(room)));
  if (variants.length === 0) return { need: 0, share: SHARE, fit };
  return { need: variants.length > MOST_MEASURED ? Number.MAX_SAFE_INTEGER : ladder[0]!().length, share: SHARE, fit };
}
