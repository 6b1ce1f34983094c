import { lstatSync, type Stats, statSync } from "node:fs";

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function sizeAt(path: string): number {
  return statOf(path)?.size ?? 0;
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/**
 * A number that changes whenever the file or folder does. Zero where there is none.
 * Tools preserve the size and the modification time when they patch or unpack, but none can set the change time.
 */
export function identityOf(path: string): number {
  const stats = statOf(path);
  // The factors keep a change in one value from cancelling that in another.
  return stats ? stats.ctimeMs + (stats.mtimeMs % 1e9) * 3 + stats.size * 1009 + (stats.ino % 1e9) * 7 : 0;
}
