import { join } from "node:path";
import { environment } from "../util/environment.js";
import { readText } from "../util/files.js";

const KILOBYTE = 1024;

/** Watches over a compiler's process from the main thread, since its worker waits for it and can do nothing else. */
export class CompilerWatch {
  constructor(private readonly pid: number) {}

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

  private residentKilobytes(): string | undefined {
    const { platform } = process;
    if (platform === "linux") return /VmRSS:\s*(\d+)/.exec(readText(`/proc/${this.pid}/status`) ?? "")?.[1];
    const { execFileSync } = require("node:child_process") as typeof import("node:child_process");
    const run = (command: string, ...args: string[]): string =>
      execFileSync(command, args, { encoding: "utf8", windowsHide: true });
    if (platform !== "win32") return run("/bin/ps", "-o", "rss=", "-p", String(this.pid));
    // By its bare name, Windows would first look for it in the project's folder.
    const tasklist = join(environment().SystemRoot ?? "C:\\Windows", "System32", "tasklist.exe");
    return /"([^"]*)"\s*$/
      .exec(run(tasklist, "/fi", `pid eq ${this.pid}`, "/fo", "csv", "/nh"))?.[1]
      ?.replace(/\D/g, "");
  }
}
