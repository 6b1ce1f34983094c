import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { codeOf, failure, messageOf } from "../model/errors.js";
import type { Job, JobReply } from "../model/job.js";
import { DIST_DIR } from "../util/install.js";
import { limit } from "../util/limits.js";

const IDLE_MS = 20_000;
const STACK_MB = 16;
const YOUNG_MB = 96;

const idle = new Map<Worker, NodeJS.Timeout>();
const waiting: (() => void)[] = [];
let running = 0;

/** Runs `work` when a core is free. */
export async function onFreeCore<T>(work: () => Promise<T>): Promise<T> {
  if (running < availableParallelism()) running++;
  else await new Promise<void>((resume) => waiting.push(resume));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

function takeWorker(): Worker {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    return worker;
  }
  return new Worker(join(DIST_DIR, "worker.cjs"), {
    // Flags of a host program, such as loaders, have no business in the extractor.
    execArgv: [],
    resourceLimits: {
      maxOldGenerationSizeMb: limit("TSGROX_MEMORY_LIMIT_MB"),
      maxYoungGenerationSizeMb: YOUNG_MB,
      stackSizeMb: STACK_MB,
    },
  });
}

/** Keeps a worker, with its loaded compiler, for the next job. It does not hold the process open. */
function park(worker: Worker): void {
  const retire = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  idle.set(worker, setTimeout(retire, IDLE_MS).unref());
  worker.unref();
}

/** Runs a job in a thread, which can be stopped at its limits and dies with the process. */
export function runInWorker(job: Job, subject: string): Promise<Uint8Array> {
  const seconds = limit("TSGROX_TIME_LIMIT_S");
  const worker = takeWorker();
  return new Promise((resolve, reject) => {
    const settle = (): void => {
      clearTimeout(timer);
      worker.off("message", onReply).off("error", onError);
    };
    const abandon = (cause: string, remedy: string): void => {
      settle();
      void worker.on("error", () => {}).terminate();
      reject(failure(`reading ${subject} ${cause}`, remedy));
    };
    const onReply = (reply: JobReply): void => {
      settle();
      park(worker);
      if ("bytes" in reply) resolve(reply.bytes);
      else reject(failure(`cannot read ${subject}: ${reply.error}`, reply.remedy));
    };
    const onError = (error: unknown): void => {
      if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") {
        const cause = `needs more than ${limit("TSGROX_MEMORY_LIMIT_MB")} MB of memory`;
        abandon(cause, "Query a subpath, or raise TSGROX_MEMORY_LIMIT_MB.");
      } else abandon(`failed: ${messageOf(error)}`, "Try --readme, or reinstall tsgrox.");
    };
    const timer = setTimeout(
      () => abandon(`took more than ${seconds} s`, "Query a subpath, or raise TSGROX_TIME_LIMIT_S."),
      seconds * 1000,
    );
    worker.on("message", onReply).on("error", onError).postMessage(job);
  });
}
