import type { Step } from "../model/job.js";
import type { Target } from "../model/target.js";
import { readStep, saveStep } from "./steps.js";
import { TrackedFiles } from "./tracked-files.js";

export function storedStep<T>(step: Step, into: TrackedFiles): T | undefined {
  return readStep<T>(step, (stamps) => into.adopt(stamps));
}

/** The result of a step, from the cache where it is current. Its stamps join those of the job that needs it. */
export function runStep<T>(step: Step & { target?: Target }, job: TrackedFiles, work: (files: TrackedFiles) => T): T {
  const known = storedStep<T>(step, job);
  if (known !== undefined) return known;
  const files = new TrackedFiles(step.target?.confine);
  const value = work(files);
  job.adopt(files.stamps);
  saveStep(step, files.stamps, value);
  return value;
}
