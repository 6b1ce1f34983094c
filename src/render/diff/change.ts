import type { Change, Entry } from "../../model/answer.js";
import { clip, deprecationOf, docOf, signatureTexts } from "../../model/describe.js";
import { leadSignature } from "../lines.js";

const NOTE_WIDTH = 120;
const SIGNATURE_WIDTH = 300;
const MOST_OVERLOADS = 3;

/** A long signature is shortened so that the place where it differs from `other` stays in view. */
function aroundDifference(text: string, other = ""): string {
  if (text.length <= SIGNATURE_WIDTH) return text;
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const from = text.lastIndexOf(" ", same - 30);
  if (same <= SIGNATURE_WIDTH / 2 || from <= 0) return clip(text, SIGNATURE_WIDTH);
  return clip(text, 40) + clip(text.slice(from), SIGNATURE_WIDTH / 2);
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

/** One change of a diff, with its signatures. */
export function changeText({ change, reason, entry, old, now }: Change, uncut: boolean): string {
  const head = `${entry.kind} ${entry.path}`;
  if (change === "changed")
    return [`${head}  (${reason})`, ...(old && now ? signatureLines(old, now, uncut) : [])].join("\n");
  const hasSignature = entry.kind !== "module" && entry.kind !== "namespace";
  const signature = hasSignature ? leadSignature(entry) : "";
  const note = change === "deprecated" ? deprecationText(entry) : signature;
  const why = change === "removed" || reason.includes("required") || reason.includes("abstract") ? `  (${reason})` : "";
  return `${head}${why}  ${uncut ? note : clip(note, NOTE_WIDTH)}`.trimEnd();
}
