import { abridged, withoutMachinery } from "../../model/abridge.js";
import type { Entry } from "../../model/answer.js";
import { clip } from "../../model/describe.js";
import type { Further } from "../../model/item.js";
import { indent } from "../lines.js";
import { memberLine } from "./member-line.js";

const CALL_WIDTH = 200;
const MAKERS_WIDTH = 220;

/** As many whole pieces as fit, and a sign that there are more. */
export function listWithin(pieces: string[], width: number): string {
  const whole = pieces.join(", ");
  if (whole.length <= width) return whole;
  let length = 0;
  const kept = pieces.filter((piece) => {
    length += `${piece}, `.length;
    return length < width;
  });
  return kept.length > 0 ? [...kept, "…"].join(", ") : clip(whole, width);
}

export function spelledType({ type }: Further, isUncut = false): string | undefined {
  return type && !isUncut ? abridged(withoutMachinery(type), CALL_WIDTH) : type;
}

/** The lines below that of a parameter or an option, which say what to write for it. */
export function furtherLines(entry: Entry, isUncut = false): string[] {
  const { makers, receives = [], fields = [], others } = entry.member.further ?? {};
  return [
    ...(makers ? [`from ${listWithin(makers, isUncut ? Infinity : MAKERS_WIDTH)}`] : []),
    ...receives.map(({ label, text }) => `${label} has ${text}`),
    ...fields.map((field) => memberLine(entry.child(field))),
    ...(others ? [`${fields.length > 0 ? "also:" : "has"} ${others}`] : []),
  ].map(indent);
}

/** A member's line with what its type's name stands for, and what to write for it below. */
export function explainedLine(entry: Entry): string {
  const type = entry.member.further && spelledType(entry.member.further);
  return [memberLine(entry, undefined, type), ...furtherLines(entry)].join("\n");
}
