import { basename } from "node:path";
import { type Job, loadsProject } from "../model/job.js";
import type { Reporter } from "../model/options.js";
import { withLock } from "../store/lock.js";
import { Records } from "../store/records.js";
import { trimCache } from "../store/upkeep.js";
import { unwritableWarning, writeAtomically } from "../store/write.js";
import { type Lane, onFreeCore, runInWorker, type Work } from "./workers.js";

export interface Build extends Work {
  file: string;
  reporter: Reporter;
  /** Opens the entry if another process has built it meanwhile. */
  reopen(): Records | undefined;
}

/** The jobs that may take seconds. The others take a moment each. */
const ANNOUNCED: Partial<Record<Job["type"], string>> = {
  index: "indexing",
  program: "loading",
  mirror: "unpacking",
  source: "finding",
  compare: "comparing",
  errors: "checking",
  references: "searching",
  place: "reading",
  upgrade: "checking",
  usage: "loading",
};

function laneOf(job: Job): Lane {
  if (loadsProject(job)) return "project";
  return job.type in ANNOUNCED ? "long" : "short";
}

function save(file: string, bytes: Uint8Array, reporter: Reporter): void {
  try {
    writeAtomically(file, bytes);
  } catch (error) {
    reporter.note(unwritableWarning(error));
  }
  trimCache(bytes.length);
}

/** Runs a job and stores its result, unless another process gets there first. */
export function buildEntry({ job, subject, file, reporter, signal, reopen }: Build): Promise<Records> {
  const verb = ANNOUNCED[job.type];
  return onFreeCore(laneOf(job), () =>
    withLock(basename(file), async () => {
      const built = reopen();
      if (built) return built;
      const end = verb ? reporter.begin(`${verb} ${subject}`) : undefined;
      const bytes = await runInWorker({ job, subject, signal }).catch((error: unknown) => {
        end?.(false);
        throw error;
      });
      end?.(true);
      save(file, bytes, reporter);
      return new Records(bytes);
    }),
  );
}
