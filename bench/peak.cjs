// Preloaded: prints the peak resident memory of the process and of its compilers together, in kilobytes.
// It needs Linux's /proc.
const { readdirSync, readFileSync, writeSync } = require("node:fs");

const SAMPLE_MS = 50;

function read(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

function peakOf(pid) {
  return Number(/VmHWM:\s*(\d+)/.exec(read(`/proc/${pid}/status`))?.[1] ?? 0);
}

function children() {
  return readdirSync("/proc/self/task").flatMap((task) => read(`/proc/self/task/${task}/children`).match(/\d+/g) ?? []);
}

if (require("node:worker_threads").isMainThread) {
  let peak = 0;
  // The peaks so far of all that are alive, which is an upper bound of what they hold at one time.
  const sample = () => {
    peak = Math.max(
      peak,
      children().reduce((sum, pid) => sum + peakOf(pid), peakOf("self")),
    );
  };
  setInterval(sample, SAMPLE_MS).unref();
  const { kill } = process;
  process.kill = (pid, signal) => {
    sample();
    return kill.call(process, pid, signal);
  };
  process.on("exit", () => writeSync(2, `peak ${Math.max(peak, process.resourceUsage().maxRSS)}\n`));
}
