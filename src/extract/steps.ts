import type { Step } from "../model/job.js";
import type { Target } from "../model/target.js";
import { encodeEntry, entryFile, FIRST_RESULT_RECORD, keyOf, openEntry, stampsOf } from "../store/entry-file.js";
import { writeAtomically } from "../store/write.js";
import { TrackedFiles } from "./tracked-files.js";

export function storedStep<T>(step: Step, into: TrackedFiles): T | undefined {
  const records = openEntry(entryFile(step), keyOf(step));
  try {
    const value = records?.json<T>(FIRST_RESULT_RECORD);
    if (records) into.adopt(stampsOf(records));
    return value;
  } catch {
    // A damaged entry is computed again.
    return undefined;
  } finally {
    records?.close();
  }
}

/** The result of a step, from the cache where it is current. Its stamps join those of the job that needs it. */
export function runStep<T>(step: Step & { target?: Target }, job: TrackedFiles, work: (files: TrackedFiles) => T): T {
  const known = storedStep<T>(step, job);
  if (known !== undefined) return known;
  const files = new TrackedFiles(step.target?.confine);
  const value = work(files);
  job.adopt(files.stamps);
  try {
    writeAtomically(entryFile(step), encodeEntry(keyOf(step), files.stamps, [JSON.stringify(value)]));
  } catch {
    // The store warns about a cache that cannot be written.
  }
  return value;
}
