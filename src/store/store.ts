import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import type { IndexJob, Job, JobValues, Target, ValueJob } from "../model/job.js";
import type { Reporter } from "../model/options.js";
import { cached } from "../util/collections.js";
import { hashText } from "../util/hash.js";
import { BUILD_ID, BUNDLED_NODE_TYPES, SHIPPED_CACHE_DIR, typescriptDir } from "../util/install.js";
import { areaDir } from "./cache-dir.js";
import { FIRST_RESULT_RECORD, isCurrent, keyOf } from "./entry-file.js";
import { Index } from "./index-format.js";
import { Records } from "./records.js";

function shippedFolder(name: string): string {
  if (name === "typescript") return typescriptDir();
  return join(BUNDLED_NODE_TYPES, "..", "..", name);
}

/** The file in which the build stored a built-in index. */
export function shippedFile(type: Target["type"]): string {
  return join(SHIPPED_CACHE_DIR, `${type}.idx`);
}

function isShipped({ target, private: withPrivate }: IndexJob): boolean {
  return !withPrivate && (target.type === "globals" || (target.type === "node" && target.dir === BUNDLED_NODE_TYPES));
}

/** The results of jobs, from the cache where it is current. One store serves one query, and is then closed. */
export class Store {
  private readonly entries = new Map<string, Promise<Records>>();
  private readonly indexes = new Map<string, Promise<Index>>();
  private readonly opened: Records[] = [];
  private readonly stamps = new Map<string, number>();

  /** `damaged` names the files that an earlier attempt at this query could not read. */
  constructor(
    private readonly reporter: Reporter,
    private readonly damaged: Set<string>,
  ) {}

  index(job: IndexJob, subject: string): Promise<Index> {
    return cached(this.indexes, keyOf(job), async () => {
      const shipped = isShipped(job) ? this.open(shippedFile(job.target.type), BUILD_ID) : undefined;
      return shipped ? new Index(shipped, shippedFolder) : new Index(await this.entry(job, subject));
    });
  }

  async value<J extends ValueJob>(job: J, subject: string): Promise<JobValues[J["type"]]> {
    return (await this.entry(job, subject)).json(FIRST_RESULT_RECORD);
  }

  /** Waits for work that a failed query left running, so that no descriptor is closed under it. */
  async close(): Promise<void> {
    await Promise.allSettled(this.entries.values());
    for (const records of this.opened.splice(0)) records.close();
  }

  private fileOf(job: Job, key: string): string {
    return join(areaDir("indexes"), `${job.type}-${hashText(key).toString(36)}`);
  }

  private entry(job: Job, subject: string): Promise<Records> {
    const key = keyOf(job);
    return cached(this.entries, key, async () => {
      const file = this.fileOf(job, key);
      const reopen = (): Records | undefined => {
        this.stamps.clear();
        return this.open(file, key);
      };
      const current = this.open(file, key);
      if (current) return current;
      const { buildEntry } = await import("./build.js");
      return buildEntry({ job, subject, file, reporter: this.reporter, reopen });
    });
  }

  /** Opens an entry that is sound and current. */
  private open(file: string, key: string): Records | undefined {
    if (this.damaged.has(file)) return undefined;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file, "r");
      const records = new Records(descriptor, file);
      if (isCurrent(records, key, this.stamps)) {
        this.opened.push(records);
        return records;
      }
    } catch {
      // A missing, cut or foreign file is rebuilt like a stale one.
    }
    if (descriptor !== undefined) closeSync(descriptor);
    return undefined;
  }
}
