import type { ChildProcess } from "node:child_process";
import { readText } from "../util/files.js";

const KILOBYTE = 1024;

/** Loaded on demand, since it would hold up the start of the worker. */
function childProcess(): typeof import("node:child_process") {
  return require("node:child_process");
}

/** Watches over a compiler's process from the main thread, since its worker waits for it and can do nothing else. */
export class CompilerWatch {
  private readonly guard: ChildProcess | undefined;

  constructor(private readonly pid: number) {
    // The compiler notices that we are gone only between requests. So a shell waits for the end of a pipe from us, which
    // comes however we end, and then kills it. Windows does that itself to the children of Node.js.
    if (process.platform === "win32") return;
    this.guard = childProcess().spawn("/bin/sh", ["-c", 'trap "" INT; read _; kill -9 "$0"', String(pid)], {
      stdio: ["pipe", "ignore", "ignore"],
    });
    this.guard.on("error", () => {}).unref();
    (this.guard.stdin as unknown as { unref?(): void } | null)?.unref?.();
  }

  /** Its resident memory in bytes, or zero where that cannot be told. */
  memory(): number {
    try {
      return KILOBYTE * Number(this.residentKilobytes() ?? 0);
    } catch {
      return 0;
    }
  }

  kill(): void {
    try {
      process.kill(this.pid, "SIGKILL");
    } catch {
      // It is gone already.
    }
  }

  /** Stands down, once the compiler is sure to end, so that no later process with its number is killed. */
  release(): void {
    this.guard?.ref();
    this.guard?.kill("SIGKILL");
  }

  private residentKilobytes(): string | undefined {
    const { platform } = process;
    if (platform === "linux") return /VmRSS:\s*(\d+)/.exec(readText(`/proc/${this.pid}/status`) ?? "")?.[1];
    const run = (command: string, ...args: string[]): string =>
      childProcess().execFileSync(command, args, { encoding: "utf8", windowsHide: true });
    if (platform !== "win32") return run("ps", "-o", "rss=", "-p", String(this.pid));
    return /"([^"]*)"\s*$/
      .exec(run("tasklist", "/fi", `pid eq ${this.pid}`, "/fo", "csv", "/nh"))?.[1]
      ?.replace(/\D/g, "");
  }
}
