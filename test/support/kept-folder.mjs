import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const POLL_MS = 200;

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/**
 * A temporary folder that `fill` makes once and later runs reuse. It lies outside the checkout, where none of our
 * packages can be mistaken for its own. It is filled under another name, so that nobody sees half of it.
 */
export function keptFolder(name, fill) {
  const parent = realpathSync(tmpdir());
  const dir = join(parent, name);
  const prefix = `${name}-draft-`;
  const isLiveDraft = (entry) => entry.startsWith(prefix) && isRunning(Number(entry.slice(prefix.length)));
  const draft = join(parent, prefix + process.pid);
  rmSync(draft, { recursive: true, force: true });
  while (!existsSync(dir) && readdirSync(parent).some(isLiveDraft))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  if (existsSync(dir)) return dir;
  try {
    mkdirSync(draft);
    fill(draft);
    renameSync(draft, dir);
  } catch (error) {
    // Where another process finished first, its folder serves.
    if (!existsSync(dir)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return dir;
}
