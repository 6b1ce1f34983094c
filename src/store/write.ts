import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, messageOf } from "../model/errors.js";
import { areaDir, cacheDir } from "./cache-dir.js";

function unusedPath(root: string | undefined): string {
  return join(areaDir("scratch", root), `${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** An unused path for work in progress, on the same device as its destination. */
export function scratchPath(root?: string): string {
  const path = unusedPath(root);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

/** Creates a file's folder only where that proves to be missing, since a first query stores dozens of files. */
function inFolder(file: string, create: () => void): void {
  try {
    create();
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    mkdirSync(dirname(file), { recursive: true });
    create();
  }
}

/** Windows lets a file that is open be moved away, and not be replaced. */
function replace(file: string, draft: string, root: string | undefined): void {
  try {
    renameSync(draft, file);
  } catch (error) {
    if (codeOf(error) !== "EPERM") throw error;
    const old = unusedPath(root);
    renameSync(file, old);
    renameSync(draft, file);
    remove(old);
  }
}

/** Readers see the old file or the new one, whenever the writer is killed. */
export function writeAtomically(file: string, content: Uint8Array | string, root?: string): void {
  const draft = unusedPath(root);
  try {
    inFolder(draft, () => writeFileSync(draft, content));
    inFolder(file, () => replace(file, draft, root));
  } catch (error) {
    remove(draft);
    throw error;
  }
}

export function unwritableWarning(error: unknown): string {
  const cause = codeOf(error) ?? messageOf(error);
  return `warning: cannot write to the cache in ${cacheDir()} (${cause}); set TSGROX_CACHE_DIR to move it`;
}

/** Deletes what can be deleted. What remains is checked before use, so it misleads nobody. */
export function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The cache is read-only, or Windows has the file open.
  }
}
