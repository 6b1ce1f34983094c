import type { Impact } from "./answer.js";

export function breaks({ faults, changes }: Impact): boolean {
  return faults.some(({ kind }) => kind === "error") || changes.some(({ breaking }) => breaking);
}

/** Whether there is more to say than that all is well. */
export function hasFindings({ faults, changes, skipped }: Impact): boolean {
  return faults.length + skipped.length > 0 || changes.some(({ breaking }) => breaking !== false);
}
