import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../model/errors.js";
import { readText, statOf } from "../util/files.js";
import { areaDir } from "./cache-dir.js";
import { remove } from "./write.js";

const HEARTBEAT_MS = 500;
const SILENCE_MS = 5000;
const POLL_MS = 40;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
  // A killed process answers signals until its parent reaps it, which a container's init may never do.
  return !/\) Z /.test(readText(`/proc/${pid}/stat`) ?? "");
}

function isAbandoned(lock: string): boolean {
  const stats = statOf(lock);
  if (!stats) return false;
  if (Math.abs(Date.now() - stats.mtimeMs) > SILENCE_MS) return true;
  const [pid, host] = (readText(lock) ?? "").split(" ");
  return host === hostname() && !isAlive(Number(pid));
}

/** False where the cache takes no lock, as when it is read-only. */
async function acquire(lock: string): Promise<boolean> {
  for (;;) {
    try {
      mkdirSync(areaDir("scratch"), { recursive: true });
    } catch {
      return false;
    }
    try {
      writeFileSync(lock, `${process.pid} ${hostname()}`, { flag: "wx" });
      return true;
    } catch (error) {
      if (codeOf(error) !== "EEXIST") {
        // A full disk takes the file, and refuses its text.
        remove(lock);
        return false;
      }
    }
    if (isAbandoned(lock)) {
      remove(lock);
      if (isAbandoned(lock)) return false;
    } else await sleep(POLL_MS);
  }
}

/** Runs `work` while no other process does for this name. The lock only saves work: writes are atomic without it. */
export async function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const lock = join(areaDir("scratch"), `${name}.lock`);
  if (!(await acquire(lock))) return work();
  const heartbeat = setInterval(() => {
    try {
      utimesSync(lock, new Date(), new Date());
    } catch {
      // The cache was cleared meanwhile.
    }
  }, HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    remove(lock);
  }
}
