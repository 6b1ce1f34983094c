import type { Entry } from "../../model/answer.js";
import type { Described } from "../../model/change.js";
import { clip, quoteName } from "../../model/describe.js";
import { loneEntry } from "../../model/lone-entry.js";
import { type Mend, originText, quoteText } from "../../model/mend.js";
import type { MendResult } from "../../model/result.js";
import { furtherLines } from "../item/further.js";
import { memberLine, summaryNote } from "../item/member-line.js";

const LINE_WIDTH = 160;
const OVERLOAD_WIDTH = 300;
const NAMES_WIDTH = 300;

function entryOf({ item, member }: Described): Entry {
  const { name } = member;
  return loneEntry({
    name,
    path: name,
    item,
    member,
    package: { name: "", version: "", origin: "own" },
    exported: true,
  });
}

/** The lines that go below an error, those that matter most first. They are not indented. */
export function mendLines(
  { about, finding, overload, quotes, fits, guesses, others }: Mend,
  isUncut = false,
): string[] {
  const within = (text: string, width: number): string => (isUncut ? text : clip(text, width));
  const line = (each: Described): string =>
    memberLine(entryOf(each), isUncut ? Number.POSITIVE_INFINITY : LINE_WIDTH) + summaryNote(entryOf(each));
  const subject = about ? originText(about) : "it";
  const which = overload && overload.of > 1 ? `closest is overload ${overload.number} of ${overload.of}` : "it takes";
  const lines = [
    finding ? `${subject} ${within(finding, NAMES_WIDTH)}` : about && `see ${subject}`,
    ...quotes.map(quoteText),
    ...guesses.map((each) => `a guess: ${line(each)}`),
    ...fits.flatMap((each) => [line(each), ...furtherLines(entryOf(each), isUncut)]),
    overload && `${which}: ${within(overload.text, OVERLOAD_WIDTH)}`,
    others.length > 0 && `it has: ${within(others.map(quoteName).join(", "), NAMES_WIDTH)}`,
  ];
  return lines.filter((each): each is string => Boolean(each));
}

/** A mend as a field of a JSON line. */
export function mendResult({ about, finding, overload, quotes, fits, guesses, others }: Mend): MendResult {
  const member = (each: Described) => ({
    name: each.member.name,
    signature: memberLine(entryOf(each), Number.POSITIVE_INFINITY),
  });
  const fields = {
    item: about?.query,
    finding,
    overload,
    quotes,
    fits: fits.map(member),
    guesses: guesses.map(member),
    others,
  };
  return JSON.parse(JSON.stringify(fields));
}
