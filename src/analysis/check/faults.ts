import type { Fault } from "../../model/mend.js";
import { groupBy } from "../../util/collections.js";
import { mendOf } from "../mend/mend.js";
import type { Reading } from "../places/reading.js";
import { causeOf, type Reported } from "./causes.js";
import { type Diagnostic, toProblem } from "./diagnostics.js";

/** A page has room for fewer, and each takes the checker some milliseconds. */
const MOST_MENDED = 40;

/** One fault for each cause of some diagnostics, with how to mend it. `config` is the file for what has none. */
export function faultsOf(reading: Reading, diagnostics: Diagnostic[], config: string, mendsAll: boolean): Fault[] {
  const reported = diagnostics.map(
    (diagnostic): Reported => ({ diagnostic, problem: toProblem(diagnostic, reading.program, config) }),
  );
  const byFile = groupBy(reported, ({ problem }) => problem.file);
  const causes = groupBy(reported, (each) => causeOf(reading, each, byFile.get(each.problem.file)!));
  return [...causes.values()].map((all, at) => {
    // What follows from an error may stand before it.
    const first = all.find(({ problem }) => problem.code < 7000 || problem.code === 7016) ?? all[0]!;
    const mend = mendsAll || at < MOST_MENDED ? mendOf(reading, first.diagnostic) : undefined;
    return { ...first.problem, mend, alike: all.filter((each) => each !== first).map(({ problem }) => problem) };
  });
}
