import type { Fault } from "../../model/mend.js";
import type { UpgradeFault } from "../../model/upgrade.js";
import { firstDefined } from "../../util/collections.js";
import { componentBehind } from "../../util/file-kinds.js";
import type { Diagnostic } from "../check/diagnostics.js";
import { mendOf } from "../mend/mend.js";
import type { Reading } from "../places/reading.js";

const MISSING_EXPORT = [2305, 2614, 2724];

/** An import of something deprecated is often marked only where the name is used. */
function isAboutSame(
  fault: Fault,
  { fileName = "", pos, end, startPosition: start }: Diagnostic,
  { program }: Reading,
): boolean {
  if (componentBehind(fileName) !== fault.file) return false;
  if (start?.line === fault.line - 1 && start.character === fault.column - 1) return true;
  const name = MISSING_EXPORT.includes(fault.code) && program.getSourceFile(fileName)?.text.slice(pos, end);
  return Boolean(name) && fault.mend?.finding?.endsWith(` ${name}`) === true;
}

/** What a release removes, the one before it has often deprecated, with a word on what to use. `known` is of that one. */
export function withEarlierAdvice(fault: Fault, known: Diagnostic[], before: Reading): UpgradeFault {
  if (fault.kind !== "error" || fault.mend?.quotes.length) return fault;
  const deprecations = known.filter((each) => each.reportsDeprecated && isAboutSame(fault, each, before));
  return { ...fault, earlierAdvice: firstDefined(deprecations, (each) => mendOf(before, each)?.quotes[0]) };
}
