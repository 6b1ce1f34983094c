import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { failure, messageOf } from "../model/errors.js";
import { listDirectory, statOf } from "../util/files.js";
import { limit, MEGABYTE } from "../util/limits.js";
import { AREAS, areaDir, cacheDir } from "./cache-dir.js";
import { remove } from "./write.js";

const SCRATCH_LIFE_MS = 3_600_000;
const FEW_ENTRIES = 200;
const LARGE_SHARE = 0.01;
const TRIM_EVERY_MS = 60_000;

function filesIn(dir: string): { path: string; size: number; used: number }[] {
  return listDirectory(dir).flatMap(({ name }) => {
    const path = join(dir, name);
    const stats = statOf(path);
    return stats ? [{ path, size: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
  });
}

let writtenSinceTrim: number | undefined;

/** Looking at every entry would take longer than a small job, so a cache is trimmed only now and then. */
function isDue(written: number): boolean {
  const isFirst = writtenSinceTrim === undefined;
  writtenSinceTrim = (writtenSinceTrim ?? 0) + written;
  if (writtenSinceTrim > LARGE_SHARE * limit("TSGROX_CACHE_LIMIT_MB") * MEGABYTE) return true;
  if (!isFirst) return false;
  if (listDirectory(areaDir("indexes")).length <= FEW_ENTRIES) return true;
  const marker = join(areaDir("scratch"), "trimmed");
  if (Math.abs(Date.now() - (statOf(marker)?.mtimeMs ?? 0)) < TRIM_EVERY_MS) return false;
  try {
    writeFileSync(marker, "");
  } catch {
    // A full disk is all the more reason to trim.
  }
  return true;
}

/**
 * Drops what killed processes left, and the least recently used indexes beyond the size limit.
 * Fetched packages stay: they cannot be rebuilt offline.
 */
export function trimCache(written: number): void {
  if (!isDue(written)) return;
  writtenSinceTrim = 0;
  for (const file of filesIn(areaDir("scratch"))) {
    if (Date.now() - file.used > SCRATCH_LIFE_MS) remove(file.path);
  }
  let room = limit("TSGROX_CACHE_LIMIT_MB") * MEGABYTE;
  for (const file of filesIn(areaDir("indexes")).sort((a, b) => b.used - a.used)) {
    room -= file.size;
    if (room < 0) remove(file.path);
  }
}

/** Deletes what tsgrox wrote, and returns the cache's folder. */
export function clearCache(): string {
  const dir = cacheDir();
  try {
    for (const area of Object.values(AREAS)) rmSync(join(dir, area), { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    throw failure(`cannot clear the cache in ${dir}: ${messageOf(error)}`, "Check its permissions.");
  }
  return dir;
}
