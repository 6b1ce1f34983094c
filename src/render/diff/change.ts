import type { Change, Entry } from "../../model/answer.js";
import { clip, deprecationOf, docOf, signatureTexts } from "../../model/describe.js";
import { leadSignature } from "../lines.js";

const NOTE_WIDTH = 120;
const SIGNATURE_WIDTH = 300;
const MOST_OVERLOADS = 3;
/** What a shortened signature keeps of its start, and of the text that leads up to the difference. */
const HEAD_WIDTH = 40;
const LEAD_WIDTH = 30;

/** A long signature is shortened so that the place where it differs from `other` stays in view. */
function aroundDifference(text: string, other = ""): string {
  if (text.length <= SIGNATURE_WIDTH) return text;
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const from = text.lastIndexOf(" ", same - LEAD_WIDTH);
  if (same <= SIGNATURE_WIDTH / 2 || from <= 0) return clip(text, SIGNATURE_WIDTH);
  return clip(text, HEAD_WIDTH) + clip(text.slice(from), SIGNATURE_WIDTH / 2);
}

function signatureLines(old: Entry, entry: Entry, uncut: boolean): string[] {
  const [before = [], after = []] = [old, entry].map(signatureTexts);
  const gone = before.filter((text) => !after.includes(text));
  const come = after.filter((text) => !before.includes(text));
  const side = (sign: string, texts: string[], other: string | undefined): string[] => {
    const kept = uncut ? texts : texts.slice(0, MOST_OVERLOADS).map((text) => aroundDifference(text, other));
    const rest = kept.length < texts.length ? [`… ${texts.length - kept.length} more with -d`] : [];
    return [...kept, ...rest].map((text) => `    ${sign} ${text}`);
  };
  return [...side("-", gone, come[0]), ...side("+", come, gone[0])];
}

function deprecationText({ item, member }: Entry): string {
  const ofOverload = item.signatures.map((signature) => docOf(item, signature)?.deprecated).find(Boolean) ?? "";
  return (deprecationOf(item, member) ?? `one overload: ${ofOverload}`).replace(/\s+/g, " ");
}

function noteOn({ change, entry }: Change): string {
  if (change === "deprecated") return deprecationText(entry);
  return entry.kind === "module" || entry.kind === "namespace" ? "" : leadSignature(entry);
}

/** One change of a diff, with its signatures. */
export function changeText(change: Change, uncut: boolean): string {
  const { breaking, reason, entry, old, now } = change;
  const head = `${entry.kind} ${entry.path}`;
  if (change.change === "changed") {
    const signatures = old && now && change.role !== "module" ? signatureLines(old, now, uncut) : [];
    return [`${head}  (${reason})`, ...signatures].join("\n");
  }
  // Of what breaks nothing, the section's title says that it is added or deprecated.
  const why = breaking === false ? "" : `  (${reason})`;
  const note = noteOn(change);
  return `${head}${why}  ${uncut ? note : clip(note, NOTE_WIDTH)}`.trimEnd();
}
