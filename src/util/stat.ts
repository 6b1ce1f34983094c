import { constants, lstatSync, type Stats, statSync } from "node:fs";

type RawStat = (path: string, bigint: false, request: undefined, throwIfNoEntry: false) => Float64Array | undefined;

type Binding = Record<"stat" | "lstat", RawStat>;

/** Where Node.js 20's binding puts each value. A time is its seconds, followed by its nanoseconds. */
const FIELD = { mode: 1, inode: 7, size: 8, modified: 12, changed: 14 };
const MS_PER_SECOND = 1000;
const NS_PER_MS = 1e6;

/**
 * Node.js 20 builds four dates for each `statSync`, which takes five times as long as the system call, and a query may
 * check a thousand files. So there the call behind it is used. Later versions build the dates on demand.
 */
function findBinding(): Binding | undefined {
  if (!/^v20\.(?:19|2\d)\./.test(process.version) || process.platform === "win32") return undefined;
  try {
    return (process as unknown as { binding(name: "fs"): Binding }).binding("fs");
  } catch {
    // The permission model forbids it.
    return undefined;
  }
}

const binding = findBinding();

function rawStatOf(path: string, call: keyof Binding = "stat"): Float64Array | undefined {
  try {
    return path.includes("\0") ? undefined : binding![call](path, false, undefined, false);
  } catch {
    return undefined;
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function typeOf(path: string): number {
  const mode = binding ? rawStatOf(path)?.[FIELD.mode] : statOf(path)?.mode;
  return (mode ?? 0) & constants.S_IFMT;
}

export function isFile(path: string): boolean {
  return typeOf(path) === constants.S_IFREG;
}

export function isDirectory(path: string): boolean {
  return typeOf(path) === constants.S_IFDIR;
}

export function isLink(path: string): boolean {
  try {
    const mode = binding ? rawStatOf(path, "lstat")?.[FIELD.mode] : lstatSync(path).mode;
    return ((mode ?? 0) & constants.S_IFMT) === constants.S_IFLNK;
  } catch {
    return false;
  }
}

/**
 * Folds four values into one, with factors that keep a change in one from cancelling that in another. Tools preserve
 * the size and the modification time when they patch or unpack, but none can set the change time.
 */
function combine(changedMs: number, modifiedMs: number, size: number, inode: number): number {
  return changedMs + (modifiedMs % 1e9) * 3 + size * 1009 + (inode % 1e9) * 7;
}

/** A number that changes whenever the file or folder does. Zero where there is none. */
export function identityOf(path: string): number {
  if (!binding) {
    const stats = statOf(path);
    return stats ? combine(stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino) : 0;
  }
  const values = rawStatOf(path);
  if (!values) return 0;
  const changed = values[FIELD.changed]! * MS_PER_SECOND + values[FIELD.changed + 1]! / NS_PER_MS;
  const modified = values[FIELD.modified]! * MS_PER_SECOND + values[FIELD.modified + 1]! / NS_PER_MS;
  return combine(changed, modified, values[FIELD.size]!, values[FIELD.inode]!);
}
