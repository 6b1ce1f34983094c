import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { codeOf, failure, messageOf } from "../model/errors.js";
import type { CompilerState, Job, WorkerMessage } from "../model/job.js";
import { loadsProject } from "../model/job.js";
import { cacheDir } from "../store/cache-dir.js";
import { DIST_DIR } from "../util/install.js";
import { limit, MEGABYTE, timerMs } from "../util/limits.js";
import { addressSpaceFailure, requireAddressSpace } from "./address-space.js";
import { CompilerWatch } from "./compiler-watch.js";
import { Guard } from "./guard.js";
import { afterLastJob } from "./last-job.js";

/** A project's program takes seconds to load, and an agent may think for minutes between two questions. */
const IDLE_MS = { withProject: 600_000, other: 20_000 };
const STACK_MB = 16;
const YOUNG_MB = 16;
/** Asking the system takes a new process everywhere but on Linux. */
const MEMORY_CHECK_MS = process.platform === "linux" ? 50 : 1000;
/** A worker that is told to stop reaps its compiler first. One that is busy for longer is ended as it is. */
const STOP_MS = 300;
/** A compiler that is tuned for lookups hardly collects its garbage, so beyond this size it gets no further job. */
const MOST_REUSED_MB = 256;

/** A thread that runs jobs, with the compiler's process that it starts. */
class Extractor {
  readonly thread = new Worker(join(DIST_DIR, "launch-worker.cjs"), {
    // Flags of a host program, such as loaders, have no business in the extractor.
    execArgv: [],
    // It prints nothing, and passing its streams on to ours would delay its start.
    stdout: true,
    stderr: true,
    resourceLimits: {
      maxOldGenerationSizeMb: limit("TSGROX_MEMORY_LIMIT_MB"),
      maxYoungGenerationSizeMb: YOUNG_MB,
      stackSizeMb: STACK_MB,
    },
  });
  compiler?: CompilerWatch;
  /** It starts while the thread does, when a core is idle. */
  private readonly guard = new Guard();
  holdsProject = false;
  private isForLookups = false;
  private isStopped = false;

  constructor() {
    this.thread.on("error", () => {});
    this.thread.on("message", (message: WorkerMessage) => {
      if ("pid" in message) this.watch(message);
    });
  }

  private watch({ pid, purpose }: CompilerState): void {
    this.compiler = pid === undefined ? undefined : new CompilerWatch(pid);
    this.isForLookups = purpose === "lookup";
    if (this.isStopped) this.compiler?.kill();
    else this.guard.cover(pid);
  }

  isWornOut(): boolean {
    return this.isForLookups && (this.compiler?.memory() ?? 0) >= MOST_REUSED_MB * MEGABYTE;
  }

  stop(): void {
    this.isStopped = true;
    this.compiler?.kill();
    this.guard.release();
    this.thread.ref();
    this.thread.postMessage("stop");
    const timer = setTimeout(() => void this.thread.terminate(), STOP_MS).unref();
    this.thread.once("exit", () => clearTimeout(timer));
  }
}

export type Lane = "project" | "long" | "short";

const idle = new Map<Extractor, NodeJS.Timeout>();
/** Work on the project goes first, while the worker that holds its program is free. Short work fills the gaps. */
const waiting: Record<Lane, (() => void)[]> = { project: [], long: [], short: [] };
let running = 0;

function passCoreOn(): void {
  const next = waiting.project.shift() ?? waiting.long.shift() ?? waiting.short.shift();
  if (next) next();
  else running--;
}

/** Runs `work` when a core is free. */
export async function onFreeCore<T>(lane: Lane, work: () => Promise<T>): Promise<T> {
  if (running < availableParallelism()) running++;
  else await new Promise<void>((resume) => waiting[lane].push(resume));
  try {
    return await work();
  } finally {
    // The job that follows from this result gets to queue first. In another worker it would load the program again.
    setImmediate(passCoreOn);
  }
}

function unpark(extractor: Extractor): Extractor {
  clearTimeout(idle.get(extractor));
  idle.delete(extractor);
  return extractor;
}

/** Keeps an extractor, with its last program, for the next job. It does not hold the process open. */
function park(extractor: Extractor): void {
  const idleMs = extractor.holdsProject ? IDLE_MS.withProject : IDLE_MS.other;
  idle.set(extractor, setTimeout(() => unpark(extractor).stop(), idleMs).unref());
  extractor.thread.unref();
}

function extractorFor(job: Job): Extractor {
  const all = [...idle.keys()];
  const holding = loadsProject(job) ? all.findLast(({ holdsProject }) => holdsProject) : undefined;
  // Of those with a compiler, the one that worked last is the likeliest to have this job's program.
  const latest = holding ?? all.findLast(({ compiler }) => compiler) ?? all.at(-1);
  if (latest && !latest.isWornOut()) return unpark(latest);
  if (latest) unpark(latest).stop();
  requireAddressSpace();
  return new Extractor();
}

function stopIdle(): void {
  for (const extractor of idle.keys()) unpark(extractor).stop();
}

process.on("beforeExit", stopIdle);
afterLastJob(stopIdle);

export interface Work {
  job: Job;
  /** What is read, for messages. */
  subject: string;
  signal?: AbortSignal;
}

/** Runs a job in a thread, which can be stopped at its limits or on request, and dies with the process. */
export function runInWorker({ job, subject, signal }: Work): Promise<Uint8Array> {
  signal?.throwIfAborted();
  const [seconds, megabytes] = [limit("TSGROX_TIME_LIMIT_S"), limit("TSGROX_MEMORY_LIMIT_MB")];
  const [doing, askForLess] =
    job.type === "compare" ? ["comparing", "Compare one item or subpath, add --used"] : ["reading", "Query a subpath"];
  const extractor = extractorFor(job);
  extractor.holdsProject ||= loadsProject(job);
  return new Promise((resolve, reject) => {
    const settle = (): void => {
      clearTimeout(timer);
      clearInterval(memoryCheck);
      signal?.removeEventListener("abort", onAbort);
      extractor.thread.off("message", onMessage).off("error", onError);
    };
    const abandon = (message: string, remedy?: string): void => {
      settle();
      extractor.stop();
      reject(addressSpaceFailure(message) ?? failure(message, remedy));
    };
    const onMessage = (message: WorkerMessage): void => {
      if ("error" in message) abandon(`cannot read ${subject}: ${message.error}`, message.remedy);
      if (!("bytes" in message)) return;
      settle();
      park(extractor);
      resolve(message.bytes);
    };
    const onOutOfMemory = (): void =>
      abandon(
        `${doing} ${subject} needs more than ${megabytes} MB of memory`,
        `${askForLess}, or raise TSGROX_MEMORY_LIMIT_MB.`,
      );
    const onError = (error: unknown): void => {
      if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") onOutOfMemory();
      else abandon(`reading ${subject} failed: ${messageOf(error)}`, "Try --readme, or reinstall tsgrox.");
    };
    const onAbort = (): void => abandon(`reading ${subject} was cancelled`);
    const timer = setTimeout(
      () => abandon(`${doing} ${subject} took more than ${seconds} s`, `${askForLess}, or raise TSGROX_TIME_LIMIT_S.`),
      timerMs(seconds),
    );
    const memoryCheck = setInterval(() => {
      if ((extractor.compiler?.memory() ?? 0) > megabytes * MEGABYTE) onOutOfMemory();
    }, MEMORY_CHECK_MS);
    signal?.addEventListener("abort", onAbort);
    extractor.thread.on("message", onMessage).on("error", onError).postMessage({ job, cache: cacheDir() });
  });
}
