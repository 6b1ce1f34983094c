import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { parentPort } from "node:worker_threads";
import type { Handover, WorkerMessage } from "../model/job.js";
import { nativeDir } from "../util/install.js";
import { callbacksFor, type Disk } from "./disk.js";
import { skipMessages, standIn } from "./handover.js";
import { API, type Snapshot } from "./native.js";
import { compilerEnv, compilerFile, libsRequest, type Purpose } from "./setup.js";

interface Running {
  api: API;
  /** Absent where the process is the main thread's. */
  child?: ChildProcess;
  libs?: Snapshot;
}

type Spawn = (command: string, args: string[], options: { stdio: ("pipe" | "ignore")[] }) => unknown;

let handedOver: Handover | undefined;
let running: Running | undefined;
let currentDisk: Disk | undefined;

/** The client offers no way to its child process, and would let it print Go's stack traces to our stderr. */
function connect(spawn: Spawn): API {
  const { getBuiltinModule } = process;
  process.getBuiltinModule = (id: string) => (id === "node:child_process" ? { spawn } : getBuiltinModule(id));
  try {
    const fs = callbacksFor(() => currentDisk);
    return new API({ tsserverPath: compilerFile(), cwd: nativeDir(), fs, useCaseSensitiveFileNames: true });
  } finally {
    process.getBuiltinModule = getBuiltinModule;
  }
}

function start(purpose: Purpose): Running {
  const { spawn } = require("node:child_process") as typeof import("node:child_process");
  let child: ChildProcess | undefined;
  const api = connect((command, args, options) => {
    const stdio = [...options.stdio.slice(0, 2), "ignore" as const];
    child = spawn(command, args, { ...options, stdio, env: compilerEnv(purpose) });
    // A failure to start also fails the first request, which is where it is reported.
    return child.on("error", () => {});
  });
  parentPort?.postMessage({ compiler: child!.pid!, isForLookups: purpose === "lookup" } satisfies WorkerMessage);
  return { api, child };
}

/** The client goes through the talk that the main thread has begun, and so reads the compiler's side of it. */
function takeOver(handover: Handover): Running {
  const api = connect(() => standIn(handover));
  skipMessages(api, handover.sent);
  return { api, libs: api.createSnapshot(libsRequest()) };
}

/** Makes a compiler that the main thread has started this thread's. */
export function acceptCompiler(handover: Handover): void {
  handedOver = handover;
}

function connected(purpose: Purpose = "other"): Running {
  running ??= handedOver ? takeOver(handedOver) : start(purpose);
  return running;
}

export function compiler(): API {
  return connected().api;
}

/** Starts this thread's compiler, tuned for a purpose, unless it has one. That is not waited for. */
export function startCompiler(purpose: Purpose): void {
  if (!handedOver) connected(purpose);
}

/** A snapshot of the libs alone. One that is derived from it takes them as they are, and reads all else anew. */
export function libsSnapshot(): Snapshot {
  const own = connected();
  own.libs ??= own.api.createSnapshot(libsRequest());
  return own.libs;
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

/** Resolves once a process that this thread started is gone, so that none is left for the system to reap. */
export async function stopCompiler(): Promise<void> {
  const child = running?.child;
  running = undefined;
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.ref();
  child.kill("SIGKILL");
  parentPort?.postMessage({ compiler: undefined } satisfies WorkerMessage);
  await once(child, "exit");
}
