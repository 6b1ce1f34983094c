import type { IndexJob, Job, JobValues, PlaceJob, ValueJob } from "../model/job.js";
import type { Reporter } from "../model/options.js";
import { entryFile, FIRST_RESULT_RECORD, isCurrent, keyOf, openEntry } from "../store/entry-file.js";
import { Index } from "../store/index-format.js";
import type { Records } from "../store/records.js";
import type { Shipped } from "../store/shipped.js";
import { shippedFile, shippedFolder } from "../store/shipped.js";
import { cached } from "../util/collections.js";
import { BUILD_ID, BUNDLED_NODE_TYPES } from "../util/install.js";

function shippedCatalog(job: IndexJob): Shipped | undefined {
  const { target, extent, subpaths, path, surroundings } = job;
  const isWhole = subpaths.length === 0 && path.length === 0 && surroundings.project === undefined;
  if (!isWhole || extent !== "listing" || job.private) return undefined;
  if (target.type === "globals") return "globals";
  return target.type === "node" && target.dir === BUNDLED_NODE_TYPES ? "node" : undefined;
}

/** The results of jobs, from the cache where it is current. One store serves one query, and is then closed. */
export class Store {
  private readonly entries = new Map<string, Promise<Records>>();
  private readonly indexes = new Map<string, Promise<Index>>();
  private readonly opened: Records[] = [];

  /** `damaged` names the files that an earlier attempt at this query could not read. */
  constructor(
    private readonly reporter: Reporter,
    private readonly damaged: Set<string>,
    private readonly signal?: AbortSignal,
  ) {}

  index(job: IndexJob | PlaceJob, subject: string): Promise<Index> {
    return cached(this.indexes, keyOf(job), async () => {
      const name = job.type === "index" ? shippedCatalog(job) : undefined;
      return (name && this.shipped(name)) ?? new Index(await this.entry(job, subject));
    });
  }

  /** Undefined where the file is missing or damaged. */
  shipped(name: Shipped): Index | undefined {
    const records = this.open(shippedFile(name), BUILD_ID);
    return records && new Index(records, shippedFolder);
  }

  /** An index that is in the cache already. Its files are checked only if it `serves`, since that takes longer. */
  storedIndex(job: IndexJob, serves: (index: Index) => boolean): Index | undefined {
    const key = keyOf(job);
    let index: Index | undefined;
    const records = this.open(entryFile(job, key), key, (opened) => {
      index = new Index(opened);
      return serves(index) && isCurrent(opened);
    });
    return records && index;
  }

  /** What a job gave when it last ran, which may be out of date. */
  lastValue<J extends ValueJob>(job: J): JobValues[J["type"]] | undefined {
    const key = keyOf(job);
    return this.open(entryFile(job, key), key, () => true)?.json(FIRST_RESULT_RECORD);
  }

  async value<J extends ValueJob>(job: J, subject: string): Promise<JobValues[J["type"]]> {
    return (await this.entry(job, subject)).json(FIRST_RESULT_RECORD);
  }

  /** Waits for work that a failed query left running, so that no descriptor is closed under it. */
  async close(): Promise<void> {
    await Promise.allSettled(this.entries.values());
    for (const records of this.opened.splice(0)) records.close();
  }

  /** The records of a job's result, for one that is read in part. */
  entry(job: Job, subject: string): Promise<Records> {
    const key = keyOf(job);
    return cached(this.entries, key, async () => {
      const file = entryFile(job, key);
      const reopen = (): Records | undefined => this.open(file, key);
      const current = reopen();
      if (current) return current;
      const { buildEntry } = await import("./build.js");
      return buildEntry({ job, subject, file, reporter: this.reporter, signal: this.signal, reopen });
    });
  }

  private open(file: string, key: string, accepts?: (records: Records) => boolean): Records | undefined {
    const records = this.damaged.has(file) ? undefined : openEntry(file, key, accepts);
    if (records) this.opened.push(records);
    return records;
  }
}
