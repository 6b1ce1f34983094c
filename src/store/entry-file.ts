import type { Job } from "../model/job.js";
import { BUILD_ID } from "../util/install.js";
import { encodeRecords, type Records } from "./records.js";
import { encodeStamps, type Stamps, stampsHold } from "./stamps.js";

/** A cache entry starts with its key and its stamps. The job's result follows from this record on. */
export const FIRST_RESULT_RECORD = 3;

export function keyOf(job: Job): string {
  return `${BUILD_ID} ${JSON.stringify(job)}`;
}

export function encodeEntry(key: string, stamps: Stamps, result: string[]): Uint8Array {
  return encodeRecords([key, ...encodeStamps(stamps), ...result]);
}

/** The whole key is compared, so two jobs whose file names collide never share a result. */
export function isCurrent(records: Records, key: string, seen: Map<string, number>): boolean {
  return records.bytes(0).toString() === key && stampsHold(records.bytes(1), records.bytes(2), seen);
}
