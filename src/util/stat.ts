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

/** The stamp of what may have changed while it was being read. It equals nothing, so no result under it is reused. */
export const UNSETTLED: number = Number.NaN;

/** File times move in ticks, of whole seconds on some systems, so a second change within one leaves them as they are. */
const TICK_MS = { fine: 20, coarse: 2000 };
/** A time further ahead is from another machine's clock, and tells nothing of ours. */
const MOST_AHEAD_MS = 60_000;

function mayHaveChanged({ ctimeMs }: Stats, since: number): boolean {
  const tick = ctimeMs % 1000 === 0 ? TICK_MS.coarse : TICK_MS.fine;
  return ctimeMs > since - tick && ctimeMs < Date.now() + MOST_AHEAD_MS;
}

/**
 * A number that changes whenever the file or folder does. Zero where there is none.
 * Tools preserve the size and the modification time when they patch or unpack, but none can set the change time.
 * `since` is when the work began that is to be stored under it.
 */
export function identityOf(path: string, since?: number): number {
  const stats = statOf(path);
  if (!stats) return 0;
  if (since !== undefined && mayHaveChanged(stats, since)) return UNSETTLED;
  // The factors keep a change in one value from cancelling that in another.
  return stats.ctimeMs + (stats.mtimeMs % 1e9) * 3 + stats.size * 1009 + (stats.ino % 1e9) * 7;
}
