import type { Answer, Used } from "./answer.js";
import { breaks } from "./impact.js";

export const EXIT = { fine: 0, breaks: 1, failed: 2 };

function ofUpgrades({ impacts, unchecked }: Used): number {
  if (impacts.some(breaks)) return EXIT.breaks;
  const hasUnparsed = impacts.some(({ skipped }) => skipped.some(({ isUnparsed }) => isUnparsed));
  return unchecked.length > 0 || hasUnparsed ? EXIT.failed : EXIT.fine;
}

/** The exit code of a query that was answered. `isGate` is --exit-code. */
export function exitCodeOf(answer: Answer, isGate: boolean): number {
  if (answer.type === "check") return answer.faults.some(({ kind }) => kind === "error") ? EXIT.breaks : EXIT.fine;
  if (!isGate && answer.type === "used") return Math.max(0, ...answer.unchecked.map(({ exitCode = 0 }) => exitCode));
  if (!isGate) return EXIT.fine;
  if (answer.type === "diff") return answer.changes.some(({ breaking }) => breaking) ? EXIT.breaks : EXIT.fine;
  // A list of candidates means that nothing was compared.
  return answer.type === "used" ? ofUpgrades(answer) : EXIT.failed;
}
