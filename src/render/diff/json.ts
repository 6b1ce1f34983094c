import type { Change, Diff, Entry, Impact, Reading, Unchecked, Used } from "../../model/answer.js";
import { signatureTexts } from "../../model/describe.js";
import type { ModeFields, Result, Summary } from "../../model/result.js";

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

function impactLines({ packages, problems, changes, skipped }: Impact, summary: Summarize): Result[] {
  const under = (name?: string): Result => ({
    ...summary((packages.find((each) => each.name === name) ?? packages[0]!).entry),
    ...UNSIGNED,
  });
  const ofCode = problems.map(({ kind, message, package: name, file, line, column, code }): Result => {
    const breaking = kind === "error";
    return {
      ...under(name),
      change: breaking ? "changed" : "deprecated",
      breaking,
      reason: message,
      file,
      line,
      column,
      code,
    };
  });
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
