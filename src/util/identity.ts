import { statOf } from "./files.js";

type RawStat = (path: string, bigint: false, request: undefined, throwIfNoEntry: false) => Float64Array | undefined;

/** Where Node.js 20's binding puts each value. A time is its seconds, followed by its nanoseconds. */
const FIELD = { inode: 7, size: 8, modified: 12, changed: 14 };
const MS_PER_SECOND = 1000;
const NS_PER_MS = 1e6;

/**
 * Node.js 20 builds four dates for each `statSync`, which takes five times as long as the system call, and a warm
 * query may check a thousand files. So there the call behind it is used. Later versions build the dates on demand.
 */
function findRawStat(): RawStat | undefined {
  if (!/^v20\.(?:19|2\d)\./.test(process.version) || process.platform === "win32") return undefined;
  try {
    return (process as unknown as { binding(name: "fs"): { stat: RawStat } }).binding("fs").stat;
  } catch {
    // The permission model forbids it.
    return undefined;
  }
}

const rawStat = findRawStat();

/** Tools preserve the size and the modification time when they patch or unpack, but none can set the change time. */
function combine(changedMs: number, modifiedMs: number, size: number, inode: number): number {
  return changedMs + (modifiedMs % 1e9) * 3 + size * 1009 + (inode % 1e9) * 7;
}

function millisecondsAt(values: Float64Array, at: number): number {
  return values[at]! * MS_PER_SECOND + values[at + 1]! / NS_PER_MS;
}

/** A number that changes whenever the file or folder does. Zero where there is none. */
export function identityOf(path: string): number {
  if (!rawStat) {
    const stats = statOf(path);
    return stats ? combine(stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino) : 0;
  }
  try {
    const values = rawStat(path, false, undefined, false);
    if (!values) return 0;
    const [changed, modified] = [millisecondsAt(values, FIELD.changed), millisecondsAt(values, FIELD.modified)];
    return combine(changed, modified, values[FIELD.size]!, values[FIELD.inode]!);
  } catch {
    return 0;
  }
}
