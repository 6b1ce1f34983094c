import type { Change, Entry, Used } from "../../model/answer.js";
import { signatureTexts } from "../../model/describe.js";
import type { ModeFields, Result, Summary } from "../../model/result.js";

export function changeFields({ change, breaking, reason, old, now }: Change): Partial<ModeFields> {
  const [oldSignatures, newSignatures] = [old, now].map((entry) => (entry ? signatureTexts(entry) : []));
  return { change, oldSignatures, newSignatures, breaking, reason };
}

/** A line for each place in the project, under the package that is upgraded, and one for each that was not checked. */
export function usedLines({ impacts, unchecked }: Used, summary: (entry: Entry) => Summary): Result[] {
  const unsigned = { oldSignatures: [], newSignatures: [] };
  const places = impacts.flatMap(({ entry, problems }) =>
    problems.map(({ kind, message, ...place }): Result => {
      const breaking = kind === "error";
      return {
        ...summary(entry),
        change: breaking ? "changed" : "deprecated",
        ...unsigned,
        breaking,
        reason: message,
        ...place,
      };
    }),
  );
  const failures = unchecked.map(({ name, reason }): Result => {
    const line: Summary = {
      name,
      path: name,
      kind: "module",
      package: name,
      version: "",
      signature: `module ${name}`,
      summary: "",
    };
    return { ...line, change: "changed", ...unsigned, breaking: null, reason: `not checked: ${reason}` };
  });
  return [...places, ...failures];
}
