import type { Impact, Used } from "../../model/answer.js";
import type { Problem } from "../../model/change.js";
import { clip } from "../../model/describe.js";
import { cutNotice, firstThatFits, fitPieces, page, piecesSection, plural, type Section } from "../budget.js";
import { packageText } from "../lines.js";

const MESSAGE_WIDTH = 200;
const SHORT_WIDTH = 110;

type Wording = (lines: string[]) => string[];

/** From all of the compiler's reasoning down to the start of it. Its last step tends to name the cause. */
const WORDINGS: Wording[] = [
  (lines) => lines,
  ([first, ...rest]) =>
    [first!, ...rest.slice(-1).map((line) => `  ${line.trim()}`)].map((line) => clip(line, MESSAGE_WIDTH)),
  ([first]) => [clip(first!, SHORT_WIDTH)],
];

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
  const texts = WORDINGS.slice(isUncut ? 0 : 1).map((wording) => () => [...head, ...pieces(wording)].join("\n"));
  const cut = (room: number): string => {
    const notice = (left: number): string => cutNotice(left, "problem", command);
    return `${title}\n${fitPieces(pieces(WORDINGS.at(-1)!), "\n", room - title.length - 1, notice)}`;
  };
  return {
    need: texts[0]!().length,
    share: errors.length > 0 ? 2 : 1,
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
    return piecesSection(pieces, "\n", 1, (left) => cutNotice(left, "package", command));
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
