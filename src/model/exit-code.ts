import type { Answer, Used } from "./answer.js";

export const EXIT = { fine: 0, breaks: 1, failed: 2 };

function ofUpgrades({ impacts, unchecked }: Used): number {
  if (impacts.some(({ problems }) => problems.some(({ kind }) => kind === "error"))) return EXIT.breaks;
  return unchecked.length > 0 ? EXIT.failed : EXIT.fine;
}

/** The exit code of a query that was answered. `isGate` is --exit-code. */
export function exitCodeOf(answer: Answer, isGate: boolean): number {
  if (answer.type === "check") return answer.faults.some(({ kind }) => kind === "error") ? EXIT.breaks : EXIT.fine;
  if (!isGate) return EXIT.fine;
  if (answer.type === "diff") return answer.changes.some(({ breaking }) => breaking) ? EXIT.breaks : EXIT.fine;
  // A list of candidates means that nothing was compared.
  return answer.type === "used" ? ofUpgrades(answer) : EXIT.failed;
}
