import childProcess, { type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { parentPort } from "node:worker_threads";
import { failure } from "../../model/errors.js";
import type { WorkerMessage } from "../../model/job.js";
import { isFile } from "../../util/files.js";
import { NATIVE_PACKAGE, nativeDir } from "../../util/install.js";
import { limit } from "../../util/limits.js";
import { callbacksFor, type Disk } from "./disk.js";
import { API } from "./native.js";

/**
 * By how many percent the compiler's heap grows between collections of garbage. In a lookup it keeps nearly all that it
 * allocates, so most lookups are done before the first collection. The store replaces such a compiler as it grows.
 */
const GROWTH = { lookup: 1600, other: 100 };
/** The share of the memory limit at which it collects, however little the heap has grown. */
const CROWDED = 0.8;

type Purpose = keyof typeof GROWTH;

let running: { api: API; child: ChildProcess } | undefined;
let currentDisk: Disk | undefined;

function executable(): string {
  const file = join(nativeDir(), "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  if (isFile(file)) return file;
  throw failure(`the compiler is missing from ${NATIVE_PACKAGE}`, "Reinstall tsgrox.");
}

function goSettings(purpose: Purpose): Record<string, string> {
  const megabytes = Math.ceil(limit("TSGROX_MEMORY_LIMIT_MB") * CROWDED);
  return { GOGC: String(GROWTH[purpose]), GOMEMLIMIT: `${megabytes}MiB` };
}

/** The client offers no way to its child process, and would let it print Go's stack traces to our stderr. */
function start(purpose: Purpose): { api: API; child: ChildProcess } {
  const { spawn } = childProcess;
  let child: ChildProcess | undefined;
  childProcess.spawn = ((command: string, args: string[], options: { stdio: ("pipe" | "ignore")[] }) => {
    const stdio = [...options.stdio.slice(0, 2), "ignore" as const];
    child = spawn(command, args, { ...options, stdio, env: { ...goSettings(purpose), ...process.env } });
    // A failure to start also fails the first request, which is where it is reported.
    return child.on("error", () => {});
  }) as typeof spawn;
  try {
    const fs = callbacksFor(() => currentDisk!);
    const api = new API({ tsserverPath: executable(), cwd: nativeDir(), fs, useCaseSensitiveFileNames: true });
    parentPort?.postMessage({ compiler: child!.pid!, isForLookups: purpose === "lookup" } satisfies WorkerMessage);
    return { api, child: child! };
  } finally {
    childProcess.spawn = spawn;
  }
}

/** This thread's compiler, which starts on first use, tuned for the purpose of that use. */
export function compiler(purpose: Purpose = "other"): API {
  running ??= start(purpose);
  return running.api;
}

/** Runs `work` while the compiler sees the files of `disk`. */
export function withDisk<T>(disk: Disk, work: (api: API) => T): T {
  const outer = currentDisk;
  currentDisk = disk;
  try {
    return work(compiler());
  } finally {
    // The checker looks at package.json files while it prints types, so some disk must always be there.
    currentDisk = outer ?? disk;
  }
}

/** Whether an error means that the compiler's process is gone, so that no further request can succeed. */
export function isCompilerGone(error: unknown): boolean {
  return /Unexpected EOF|EPIPE|ECONNRESET|Channel is closed/.test(String(error));
}

/** Resolves once the process is gone, so that none is left for the system to reap. */
export async function stopCompiler(): Promise<void> {
  const child = running?.child;
  running = undefined;
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.ref();
  child.kill("SIGKILL");
  parentPort?.postMessage({ compiler: undefined } satisfies WorkerMessage);
  await once(child, "exit");
}
