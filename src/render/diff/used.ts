import type { Impact, Used } from "../../model/answer.js";
import type { Problem } from "../../model/change.js";
import { clip } from "../../model/describe.js";
import { cutNotice, firstThatFits, fitPieces, page, piecesSection, plural, type Section } from "../budget.js";
import { packageText } from "../lines.js";

const MESSAGE_WIDTH = 200;
const SHORT_WIDTH = 110;

/** The weight of a section where the page is short. */
const SHARES = { errors: 2, other: 1 };

type Wording = (lines: string[]) => string[];

function everyStep(lines: string[]): string[] {
  return lines;
}

/** The last step of the compiler's reasoning tends to name the cause. */
function firstAndLastStep([first, ...rest]: string[]): string[] {
  const last = rest.slice(-1).map((line) => `  ${line.trim()}`);
  return [first!, ...last].map((line) => clip(line, MESSAGE_WIDTH));
}

function firstStep([first]: string[]): string[] {
  return [clip(first!, SHORT_WIDTH)];
}

function problemText({ kind, file, line, column, code, message }: Problem, wording: Wording): string {
  const label = kind === "error" ? `TS${code}: ` : "";
  return `  ${file}:${line}:${column}  ${label}${wording(message.split("\n")).join("\n  ")}`;
}

function impactSection({ from, to, problems, changelog }: Impact, command: string, isUncut: boolean): Section {
  const errors = problems.filter(({ kind }) => kind === "error");
  const deprecated = problems.filter(({ kind }) => kind === "deprecated");
  const counts = [
    plural(errors.length, "new error"),
    ...(deprecated.length > 0 ? [plural(deprecated.length, "newly deprecated use")] : []),
  ];
  const title = `${packageText(from)} -> ${packageText(to)}: ${counts.join(", ")}`;
  const head = changelog ? [title, `  Changelog: ${changelog}`] : [title];
  const pieces = (wording: Wording): string[] => [...errors, ...deprecated].map((each) => problemText(each, wording));
  const wordings = isUncut ? [everyStep] : [firstAndLastStep, firstStep];
  const texts = wordings.map((wording) => () => [...head, ...pieces(wording)].join("\n"));
  const cut = (room: number): string => {
    const notice = (left: number): string => cutNotice(left, "problem", command);
    return `${title}\n${fitPieces(pieces(firstStep), "\n", room - title.length - 1, notice)}`;
  };
  return {
    need: texts[0]!().length,
    share: errors.length > 0 ? SHARES.errors : SHARES.other,
    fit: (room) => firstThatFits([...texts, () => cut(room)], room) ?? "",
  };
}

/** What upgrades do to the project: those that break it, then those that deprecate, then the rest. */
export function usedText({ impacts, unchecked }: Used, budget: number, command: string): string {
  const breaks = ({ problems }: Impact): number => Number(problems.some(({ kind }) => kind === "error"));
  const touching = impacts.filter(({ problems }) => problems.length > 0).sort((a, b) => breaks(b) - breaks(a));
  const clean = impacts.filter(({ problems }) => problems.length === 0);
  const list = (title: string, lines: string[]): Section => {
    const pieces = lines.map((line, at) => `${at === 0 ? `${title} (${lines.length}):\n` : ""}  ${line}`);
    return piecesSection(pieces, "\n", SHARES.other, (left) => cutNotice(left, "package", command));
  };
  const sections = [
    ...touching.map((impact) => impactSection(impact, command, budget === Number.POSITIVE_INFINITY)),
    list(
      "No new error or deprecation",
      clean.map(({ from, to }) => `${packageText(from)} -> ${to.version}`),
    ),
    list(
      "Not checked",
      unchecked.map(({ name, reason }) => `${name}: ${reason}`),
    ),
  ];
  return page("", sections, budget, command);
}

export function problemPlaces({ impacts }: Used): string[] {
  return [...new Set(impacts.flatMap(({ problems }) => problems.map(({ file, line }) => `${file}:${line}`)))];
}
