import { closeSync } from "node:fs";
import { join } from "node:path";
import type { Job, Step } from "../model/job.js";
import { openToRead } from "../util/descriptors.js";
import { hashText } from "../util/hash.js";
import { BUILD_ID } from "../util/install.js";
import { isFile } from "../util/stat.js";
import { areaDir } from "./cache-dir.js";
import { encodeRecords, Records } from "./records.js";
import { decodeStamps, encodeStamps, type StampKey, type Stamps, stampsHold } from "./stamps.js";

/**
 * A cache entry starts with its key, and then has its stamps in two sets, each as keys and values.
 * Most stamps are identities of files. Those need no checksum, which would take half as long as checking the files:
 * with a damaged path or value they no longer hold. A stamp that says "nothing is here" would hold for any path.
 */
const RECORD = { key: 0, identityKeys: 1, identityValues: 2, otherKeys: 3, otherValues: 4 };
/** The job's result follows from this record on. */
export const FIRST_RESULT_RECORD = 5;

export function keyOf(job: Job | Step): string {
  return `${BUILD_ID} ${JSON.stringify(job)}`;
}

export function entryFile(job: Job | Step, key: string = keyOf(job)): string {
  return join(areaDir("indexes"), `${job.type}-${hashText(key).toString(36)}`);
}

function isIdentity([stampKey, stamp]: [StampKey, number]): boolean {
  return stampKey.startsWith("f") && stamp !== 0;
}

export function encodeEntry(key: string, stamps: Stamps, result: (string | Uint8Array)[]): Uint8Array {
  const identities = new Map([...stamps].filter(isIdentity));
  // Where a folder's identity holds, so does the list of what is in it.
  const isImplied = (key: StampKey): boolean => /^[sd]/.test(key) && identities.has(`f${key.slice(1)}`);
  const others = new Map(
    [...stamps].filter((stamp) => !isIdentity(stamp) && (!isImplied(stamp[0]) || Number.isNaN(stamp[1]))),
  );
  return encodeRecords([key, ...encodeStamps(identities), ...encodeStamps(others), ...result]);
}

function stampSets(records: Records): [stampKeys: Buffer, values: Buffer][] {
  return [
    [records.unchecked(RECORD.identityKeys), records.unchecked(RECORD.identityValues)],
    [records.bytes(RECORD.otherKeys), records.bytes(RECORD.otherValues)],
  ];
}

/** The stamps of an entry that has proved current. */
export function stampsOf(records: Records): Stamps {
  return new Map(stampSets(records).flatMap(([stampKeys, values]) => [...decodeStamps(stampKeys, values)]));
}

export function isCurrent(records: Records): boolean {
  return stampSets(records).every(([stampKeys, values]) => stampsHold(stampKeys, values));
}

/** Opens an entry that is sound, and that `accepts` takes. */
export function openEntry(
  file: string,
  key: string,
  accepts: (records: Records) => boolean = isCurrent,
): Records | undefined {
  // Asking first is many times faster than the error of a failed opening.
  if (!isFile(file)) return undefined;
  let descriptor: number | undefined;
  try {
    descriptor = openToRead(file);
    const records = new Records(descriptor, file);
    // The whole key is compared, so two jobs whose file names collide never share a result.
    if (records.bytes(RECORD.key).toString() === key && accepts(records)) return records;
  } catch {
    // A cut or foreign file is rebuilt like a stale one.
  }
  if (descriptor !== undefined) closeSync(descriptor);
  return undefined;
}
