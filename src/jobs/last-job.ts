// Kept apart from the workers, so that a query that starts none need not load them.

let stopWorkers: (() => void) | undefined;

export function afterLastJob(stop: () => void): void {
  stopWorkers = stop;
}

/** Lets the idle workers end, and their compilers, beside the work that is left. A later job would start a new one. */
export function noMoreJobs(): void {
  stopWorkers?.();
}

export function mayHaveWorkers(): boolean {
  return stopWorkers !== undefined;
}
