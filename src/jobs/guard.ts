import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";

const SCRIPT = 'trap "" INT; while read next; do pid=$next; done; [ -z "$pid" ] || kill -9 "$pid"';

/**
 * The compiler notices that we are gone only between requests. So a shell waits for the end of a pipe from us, which
 * comes however we end, and then kills it. Windows does that itself to the children of Node.js.
 */
export class Guard {
  private readonly shell: ChildProcess | undefined;

  constructor() {
    if (process.platform === "win32") return;
    // Loaded only now, since it would hold up the start of the worker.
    const { spawn } = require("node:child_process") as typeof import("node:child_process");
    this.shell = spawn("/bin/sh", ["-c", SCRIPT], { stdio: ["pipe", "ignore", "ignore"] });
    this.shell.on("error", () => {}).unref();
    (this.shell.stdin as Socket | null)?.on("error", () => {}).unref();
  }

  /** Names the compiler that runs now, if any does. */
  cover(pid: number | undefined): void {
    this.shell?.stdin?.write(`${pid ?? ""}\n`);
  }

  /** Stands down, once the compiler is sure to end, so that no later process with its number is killed. */
  release(): void {
    this.shell?.ref();
    this.shell?.kill("SIGKILL");
  }
}
