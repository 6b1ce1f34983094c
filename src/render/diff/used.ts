import type { Impact, Upgraded, Used } from "../../model/answer.js";
import type { Problem } from "../../model/change.js";
import { breaks, hasFindings } from "../../model/impact.js";
import type { PackageChange, Position } from "../../model/upgrade.js";
import { groupBy, uniqueBy } from "../../util/collections.js";
import {
  cutNotice,
  firstThatFits,
  fitPieces,
  mostThatFit,
  page,
  piecesSection,
  plural,
  type Section,
  titleFirst,
} from "../budget.js";
import { packageText } from "../lines.js";
import { type Forms, formsOf } from "./fault.js";
import { readingLines } from "./reading.js";

/** How many places stand after one cause, unless the page is uncut. */
const MOST_PLACES = 6;

/** The weight of a section where the page is short. */
const SHARES = { errors: 6, other: 1 };

function lineOf({ file, line }: Position): string {
  return `${file}:${line}`;
}

function placesText(positions: Position[], isUncut: boolean): string {
  const shown = isUncut ? positions : positions.slice(0, MOST_PLACES);
  const rest = shown.length < positions.length ? [`${positions.length - shown.length} more with -d`] : [];
  return [...shown.map(lineOf), ...rest].join(", ");
}

function problemsOf({ faults }: Impact): Problem[] {
  return faults.flatMap((fault) => [fault, ...fault.alike]);
}

function changeText({ breaking, reason, positions }: PackageChange, isUncut: boolean): string {
  if (breaking === false) return `  Fine: ${reason}`;
  return `  ${breaking ? "Breaks" : "May break"}: ${reason}\n    ${placesText(positions, isUncut)}`;
}

function moveText({ from, to }: Upgraded): string {
  const types = to.typesFrom && to.typesFrom !== from.typesFrom ? ` (with ${to.typesFrom})` : "";
  return `${from.name} ${from.version} -> ${to.version}${types}`;
}

function movesText({ packages }: Impact): string {
  return packages.map(moveText).join(", ");
}

function titleOf(impact: Impact): string {
  const { packages, changes, skipped } = impact;
  const problems = problemsOf(impact);
  const errors = problems.filter(({ kind }) => kind === "error").length;
  const counted = (count: number, noun: string): string[] => (count > 0 ? [plural(count, noun)] : []);
  const counts = [
    plural(errors, "new error") + (errors === 0 && skipped.length > 0 ? " in what was checked" : ""),
    ...counted(changes.filter(({ breaking }) => breaking).length, "other break"),
    ...counted(problems.length - errors, "newly deprecated use"),
  ];
  const { from, to } = packages[0]!;
  return `${packages.length > 1 ? movesText(impact) : `${packageText(from)} -> ${packageText(to)}`}: ${counts.join(", ")}`;
}

function impactSection(impact: Impact, command: string, isUncut: boolean): Section {
  const { packages, faults, changes } = impact;
  const changeTexts = (isFine: boolean): string[] =>
    changes.filter(({ breaking }) => (breaking === false) === isFine).map((change) => changeText(change, isUncut));
  const title = titleOf(impact);
  const head = [...packages.flatMap(readingLines).map((line) => `  ${line}`), ...changeTexts(false)];
  const forms = faults.map((fault) => formsOf(fault, isUncut));
  const whole = [title, ...head, ...forms.map(({ full }) => full), ...changeTexts(true)].join("\n");
  const fit = (room: number): string => {
    /** As many of the first faults as fit are in the longer form, and the others in the shorter. */
    const mixed = (longer: keyof Forms, shorter: keyof Forms): string => {
      const textFor = (count: number): string => {
        const texts = forms.map((each, at) => each[at < count ? longer : shorter]);
        return [title, ...head, ...texts, `[how to mend each: ${command}]`].join("\n");
      };
      return textFor(mostThatFit(faults.length, (count) => textFor(count).length <= room));
    };
    const short = forms.map(({ line }) => line);
    const notice = (left: number): string => cutNotice(left, "problem", command);
    const cut = (): string => `${title}\n${fitPieces([...head, ...short], "\n", room - title.length - 1, notice)}`;
    return firstThatFits([() => whole, () => mixed("full", "brief"), () => mixed("brief", "line"), cut], room) ?? "";
  };
  return { need: whole.length, share: breaks(impact) ? SHARES.errors : SHARES.other, fit };
}

/** A line for each package that failed, and for each reason why some code was passed over. Syntax errors come first. */
function uncheckedLines({ impacts, unchecked }: Used, isUncut: boolean): string[] {
  const skipped = uniqueBy(
    impacts.flatMap((impact) => impact.skipped),
    (each) => `${lineOf(each)} ${each.reason}`,
  );
  const byReason = groupBy(
    skipped.toSorted((a, b) => Number(!a.isUnparsed) - Number(!b.isUnparsed)),
    ({ reason }) => reason,
  );
  return [
    ...unchecked.map(({ name, reason }) => `${name}: ${reason}`),
    ...[...byReason].map(([reason, same]) => `${placesText(same, isUncut)}: ${reason}`),
  ];
}

/** What upgrades do to the project: those that break it, then those with other findings, then the rest. */
export function usedText(used: Used, budget: number, command: string): string {
  const isUncut = budget === Number.POSITIVE_INFINITY;
  const isQuiet = (impact: Impact): boolean =>
    !hasFindings({ ...impact, skipped: [] }) && (used.impacts.length > 1 || impact.skipped.length === 0);
  const touching = used.impacts
    .filter((impact) => !isQuiet(impact))
    .sort((a, b) => Number(breaks(b)) - Number(breaks(a)));
  const list = (title: string, lines: string[], noun: string): Section => {
    const pieces = titleFirst(
      `${title} (${lines.length}):`,
      lines.map((line) => `  ${line}`),
    );
    return piecesSection(pieces, "\n", SHARES.other, (left) => cutNotice(left, noun, command));
  };
  const quietText = (impact: Impact): string =>
    movesText(impact) + (impact.skipped.length > 0 ? ", in what was checked" : "");
  const sections = [
    ...touching.map((impact) => impactSection(impact, command, isUncut)),
    list("No new error or deprecation", used.impacts.filter(isQuiet).map(quietText), "package"),
    list("Not checked", uncheckedLines(used, isUncut), "unchecked part"),
  ];
  return page("", sections, budget, command);
}

export function problemPlaces({ impacts }: Used): string[] {
  const positions = impacts.flatMap((impact) => [
    ...problemsOf(impact).sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line),
    ...impact.changes.flatMap(({ breaking, positions }) => (breaking ? positions : [])),
  ]);
  return [...new Set(positions.map(lineOf))];
}
