import type { Change, Diff, Entry, Impact, Reading, Unchecked, Used } from "../../model/answer.js";
import type { Problem } from "../../model/change.js";
import { signatureTexts } from "../../model/describe.js";
import type { Fault } from "../../model/mend.js";
import type { ModeFields, Result, Summary } from "../../model/result.js";
import { placeText } from "../check/errors.js";
import { mendResult } from "../check/mend.js";

type Summarize = (entry: Entry) => Summary;

const UNSIGNED = { change: "changed" as const, oldSignatures: [], newSignatures: [] };

function changeFields({ change, breaking, reason, aspect, old, now }: Change): Partial<ModeFields> {
  const [oldSignatures, newSignatures] = [old, now].map((entry) => (entry ? signatureTexts(entry) : []));
  return { change, oldSignatures, newSignatures, breaking, reason, ...(aspect && { aspect }) };
}

/** The first line says where to read more, so that the others need not repeat it. */
function withReading([first, ...rest]: Result[], readings: Reading[]): Result[] {
  const changelogs = readings.flatMap(({ changelog }) => changelog ?? []);
  const guides = readings.flatMap((reading) => reading.guides);
  const fields = { ...(changelogs.length > 0 && { changelogs }), ...(guides.length > 0 && { guides }) };
  return first ? [{ ...first, ...fields }, ...rest] : [];
}

export function diffLines(diff: Diff, summary: Summarize): Result[] {
  return withReading(
    diff.changes.map((change) => ({ ...summary(change.entry), ...changeFields(change) })),
    [diff],
  );
}

/** A line for each place. The first has the mend, and the others name that one as their cause. */
function faultLines({ mend, alike, ...first }: Fault, common: Result): Result[] {
  const lineOf = ({ kind, message, file, line, column, code }: Problem): Result => {
    const breaking = kind === "error";
    const reason = breaking ? message : [message, mend?.quotes[0]?.text].filter(Boolean).join(" ");
    return { ...common, change: breaking ? "changed" : "deprecated", breaking, reason, file, line, column, code };
  };
  const others = alike.map((problem) => ({ ...lineOf(problem), cause: placeText(first) }));
  return [{ ...lineOf(first), ...(mend && { mend: mendResult(mend) }) }, ...others];
}

function byPlace(a: Result, b: Result): number {
  return a.file!.localeCompare(b.file!) || a.line! - b.line! || a.column! - b.column!;
}

function impactLines({ packages, faults, changes, skipped }: Impact, summary: Summarize): Result[] {
  const under = (name?: string): Result => ({
    ...summary((packages.find((each) => each.name === name) ?? packages[0]!).entry),
    ...UNSIGNED,
  });
  const ofCode = faults.flatMap((fault) => faultLines(fault, under(fault.package))).sort(byPlace);
  const ofPackages = changes.flatMap(({ package: name, aspect, breaking, reason, positions }) =>
    breaking === false
      ? []
      : positions.map((position): Result => ({ ...under(name), breaking, reason, aspect, ...position })),
  );
  const ofSkipped = skipped.map(
    ({ reason, file, line, column }): Result => ({
      ...under(),
      breaking: null,
      reason: `not checked: ${reason}`,
      file,
      line,
      column,
    }),
  );
  return withReading([...ofCode, ...ofPackages, ...ofSkipped], packages);
}

function uncheckedLine({ name, reason }: Unchecked): Result {
  const line: Summary = {
    name,
    path: name,
    kind: "module",
    package: name,
    version: "",
    signature: `module ${name}`,
    summary: "",
  };
  return { ...line, ...UNSIGNED, breaking: null, reason: `not checked: ${reason}` };
}

/** A line for each place in the project, under the package that is upgraded, and one for each that was not checked. */
export function usedLines({ impacts, unchecked }: Used, summary: Summarize): Result[] {
  return [...impacts.flatMap((impact) => impactLines(impact, summary)), ...unchecked.map(uncheckedLine)];
}
