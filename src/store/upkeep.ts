import { rmSync } from "node:fs";
import { join } from "node:path";
import { failure, messageOf } from "../model/errors.js";
import { listDirectory, statOf } from "../util/files.js";
import { limit, MEGABYTE } from "../util/limits.js";
import { AREAS, areaDir, cacheDir } from "./cache-dir.js";
import { remove } from "./write.js";

const SCRATCH_LIFE_MS = 3_600_000;

function filesIn(dir: string): { path: string; size: number; used: number }[] {
  return listDirectory(dir).flatMap(({ name }) => {
    const path = join(dir, name);
    const stats = statOf(path);
    return stats ? [{ path, size: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
  });
}

/**
 * Drops what killed processes left, and the least recently used indexes beyond the size limit.
 * Fetched packages stay: they cannot be rebuilt offline.
 */
export function trimCache(): void {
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
