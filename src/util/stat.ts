import { constants, lstatSync, type Stats, statSync } from "node:fs";
import { binding, FIELD } from "./fs-binding.js";

const MS_PER_SECOND = 1000;
const NS_PER_MS = 1e6;

function rawStatOf(path: string, call: "stat" | "lstat" = "stat"): Float64Array | undefined {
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

export function sizeAt(path: string): number {
  return (binding ? rawStatOf(path)?.[FIELD.size] : statOf(path)?.size) ?? 0;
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
