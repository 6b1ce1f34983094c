import type { Step } from "../model/job.js";
import { encodeEntry, entryFile, FIRST_RESULT_RECORD, keyOf, openEntry, stampsOf } from "./entry-file.js";
import type { Stamps } from "./stamps.js";
import { writeAtomically } from "./write.js";

/** The result of a step, where the cache has a current one. `adopt` receives its stamps. */
export function readStep<T>(step: Step, adopt?: (stamps: Stamps) => void): T | undefined {
  const records = openEntry(entryFile(step), keyOf(step));
  try {
    const value = records?.json<T>(FIRST_RESULT_RECORD);
    if (records) adopt?.(stampsOf(records));
    return value;
  } catch {
    // A damaged entry is computed again.
    return undefined;
  } finally {
    records?.close();
  }
}

export function saveStep(step: Step, stamps: Stamps, value: unknown): void {
  try {
    writeAtomically(entryFile(step), encodeEntry(keyOf(step), stamps, [JSON.stringify(value)]));
  } catch {
    // The store warns about a cache that cannot be written.
  }
}
