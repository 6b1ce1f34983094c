import type { Answer } from "../../model/answer.js";
import type { Problem } from "../../model/change.js";
import { clip } from "../../model/describe.js";
import type { Fault, Mend } from "../../model/mend.js";
import { budgetOf, type Options } from "../../model/options.js";
import { cutNotice, fitPieces, mostThatFit, plural } from "../budget.js";
import { commandFor, indent } from "../lines.js";
import { mendLines } from "./mend.js";

type Checked = Extract<Answer, { type: "check" }>;

const MESSAGE_WIDTH = 200;
const SHORT_WIDTH = 130;
const MOST_ALIKE = 6;

export function placeText({ file, line, column }: Pick<Problem, "file" | "line" | "column">): string {
  return `${file}:${line}:${column}`;
}

function headOf(problem: Problem): string {
  return `${placeText(problem)}  ${problem.kind === "error" ? `TS${problem.code}  ` : ""}`;
}

/** The last step of the compiler's reasoning tends to name the cause, unless it is about an overload that was not meant. */
function messageLines({ message, mend }: Fault): string[] {
  const [first, ...steps] = message.split("\n");
  const isToldBetter = mend?.finding !== undefined || (mend?.overload?.of ?? 1) > 1;
  const last = isToldBetter ? [] : steps.slice(-1).map((step) => step.trim());
  return [first!, ...last].map((line) => clip(line, isToldBetter ? SHORT_WIDTH : MESSAGE_WIDTH));
}

function alikeLine({ alike }: Fault, most: number): string[] {
  const more = alike.length > most ? ` and ${alike.length - most} more` : "";
  return alike.length > 0 ? [`also at ${alike.slice(0, most).map(placeText).join(", ")}${more}`] : [];
}

export function faultText(fault: Fault, isUncut: boolean): string {
  const [first, ...steps] = isUncut ? fault.message.replace(/^ {2}/gm, "").split("\n") : messageLines(fault);
  const mend = fault.mend ? mendLines(fault.mend, isUncut) : [];
  const below = [...steps, ...mend, ...alikeLine(fault, isUncut ? Number.POSITIVE_INFINITY : MOST_ALIKE)];
  return [headOf(fault) + first, ...below.map(indent)].join("\n");
}

/** What is left of a mend where an error has one line: what to write in its place. */
function hintOf({ quotes, fits, guesses, finding }: Mend): string {
  const [stated] = finding && quotes.length > 0 ? fits : [];
  if (stated) return `: now ${stated.member.name}`;
  return guesses[0] ? `: a guess is ${guesses[0].member.name}` : "";
}

export function faultLine(fault: Fault): string {
  const { mend, message, alike } = fault;
  const told =
    mend?.about && mend.finding
      ? `${mend.about.query ?? mend.about.name} ${mend.finding}${hintOf(mend)}`
      : message.split("\n")[0]!;
  const advice = fault.kind === "deprecated" && mend?.quotes[0] ? ` ${mend.quotes[0].text}` : "";
  return headOf(fault) + clip(told + advice, SHORT_WIDTH) + (alike.length > 0 ? `  (and ${alike.length} more)` : "");
}

function totalOf({ faults, fileCount }: Checked): string {
  const all = faults.flatMap((fault) => [fault, ...fault.alike]);
  const errors = all.filter(({ kind }) => kind === "error").length;
  const deprecated = all.length > errors ? `, ${plural(all.length - errors, "deprecated use")}` : "";
  return `${errors > 0 ? plural(errors, "error") : "No errors"}${deprecated}; ${plural(fileCount, "file")} checked`;
}

/** The first faults in full and the others in a line each, as far as there is room. The totals come last. */
export function errorsText(answer: Checked, options: Options): string {
  const { faults, given } = answer;
  if (options.brief)
    return faults.flatMap((fault) => [fault, ...fault.alike].map((each) => `${placeText(each)}\n`)).join("");
  const total = totalOf(answer);
  const room = budgetOf(options) - total.length - "\n\n".length;
  const full = faults.map((fault) => faultText(fault, options.docs ?? false));
  const whole = full.join("\n");
  if (whole.length <= room) return `${whole && `${whole}\n`}${total}\n`;
  const command = commandFor("", options, "--check", ...(given.length > MOST_ALIKE ? [] : given), "-d");
  const lines = faults.map(faultLine);
  const mixed = (count: number): string =>
    [...full.slice(0, count), ...lines.slice(count), `[how to mend each: ${command}]`].join("\n");
  const count = mostThatFit(faults.length, (some) => mixed(some).length <= room);
  const cut = (): string => fitPieces(lines, "\n", room, (left) => cutNotice(left, "problem", command));
  return `${mixed(count).length <= room ? mixed(count) : cut()}\n${total}\n`.trimStart();
}
