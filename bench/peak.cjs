// Preloaded: prints the peak resident memory of the process and of its compilers together, in kilobytes.
// Each compiler's own peak is read just before it is killed, so the sum is an upper bound. It needs Linux's /proc.
const { readFileSync, writeSync } = require("node:fs");

if (require("node:worker_threads").isMainThread) {
  let compilers = 0;
  const { kill } = process;
  process.kill = (pid, signal) => {
    if (signal === "SIGKILL")
      compilers += Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
    return kill.call(process, pid, signal);
  };
  process.on("exit", () => writeSync(2, `peak ${process.resourceUsage().maxRSS + compilers}\n`));
}
