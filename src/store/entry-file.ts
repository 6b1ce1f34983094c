import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import type { Job, Step } from "../model/job.js";
import { hashText } from "../util/hash.js";
import { BUILD_ID } from "../util/install.js";
import { areaDir } from "./cache-dir.js";
import { encodeRecords, Records } from "./records.js";
import { decodeStamps, encodeStamps, type Stamps, stampsHold } from "./stamps.js";

/** A cache entry starts with its key and its stamps. The job's result follows from this record on. */
export const FIRST_RESULT_RECORD = 3;

export function keyOf(job: Job | Step): string {
  return `${BUILD_ID} ${JSON.stringify(job)}`;
}

export function entryFile(job: Job | Step, key: string = keyOf(job)): string {
  return join(areaDir("indexes"), `${job.type}-${hashText(key).toString(36)}`);
}

export function encodeEntry(key: string, stamps: Stamps, result: (string | Uint8Array)[]): Uint8Array {
  return encodeRecords([key, ...encodeStamps(stamps), ...result]);
}

export function stampsOf(records: Records): Stamps {
  return decodeStamps(records.bytes(1), records.bytes(2));
}

function isCurrent(records: Records): boolean {
  return stampsHold(records.bytes(1), records.bytes(2));
}

/** Opens an entry that is sound, and that `accepts` takes. */
export function openEntry(
  file: string,
  key: string,
  accepts: (records: Records) => boolean = isCurrent,
): Records | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const records = new Records(descriptor, file);
    // The whole key is compared, so two jobs whose file names collide never share a result.
    if (records.bytes(0).toString() === key && accepts(records)) return records;
  } catch {
    // A missing, cut or foreign file is rebuilt like a stale one.
  }
  if (descriptor !== undefined) closeSync(descriptor);
  return undefined;
}
