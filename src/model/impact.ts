import type { Impact } from "./answer.js";

export function breaks({ problems, changes }: Impact): boolean {
  return problems.some(({ kind }) => kind === "error") || changes.some(({ breaking }) => breaking);
}

/** Whether there is more to say than that all is well. */
export function hasFindings({ problems, changes, skipped }: Impact): boolean {
  return problems.length + skipped.length > 0 || changes.some(({ breaking }) => breaking !== false);
}
