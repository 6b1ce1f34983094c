import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { failure } from "../model/errors.js";
import type { CompilerState, Purpose } from "../model/job.js";
import { TrackedFiles } from "../store/tracked-files.js";
import { cached } from "../util/collections.js";
import { environment } from "../util/environment.js";
import { NATIVE_PACKAGE, nativeDir } from "../util/install.js";
import { limit } from "../util/limits.js";
import { isFile } from "../util/stat.js";
import { Disk } from "./disk.js";
import type { ModuleResolver, RawCompilerOptions } from "./native.js";
import { API } from "./native.js";
import { Transport } from "./transport.js";

/**
 * By how many percent the compiler's heap grows between collections of garbage. In a lookup in a package it keeps nearly
 * all that it allocates, so the first collection waits until 256 MB, which few reach.
 */
const GROWTH: Record<Purpose, number> = { lookup: 6400, other: 100 };
/** The share of the memory limit at which it collects, however little the heap has grown. */
const CROWDED = 0.8;
const FLAGS = [
  "--api",
  "--useCaseSensitiveFileNames=true",
  "--callbacks=writeFile:noop,removeFile:noop,readFile,getAccessibleEntries",
];

/** Something that the compiler has worked out, and that holds as long as its files do. */
export interface Kept {
  files: TrackedFiles;
  dispose?(): void;
}

interface Running {
  api: API;
  transport: Transport;
  purpose: Purpose;
  resolvers: Map<string, ModuleResolver>;
  kept: Map<string, { key: string; value: Kept }>;
}

function compilerFile(): string {
  const file = join(nativeDir(), "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  if (isFile(file)) return file;
  throw failure(`the compiler is missing from ${NATIVE_PACKAGE}`, "Reinstall tsgrox.");
}

/** TypeScript 7's process, its view of the disk, and the programs that it holds. It starts when it is first needed. */
export class Compiler {
  private running?: Running;
  private purpose: Purpose = "other";
  /** The checker reads package.json files while it prints types, so there is always a disk. */
  disk: Disk = new Disk(new TrackedFiles());

  /** `onProcess` hears of each process as it starts, and of its end. */
  constructor(private readonly onProcess: (state: CompilerState) => void = () => {}) {}

  get api(): API {
    return this.start().api;
  }

  /** Readies the compiler for a job. One that hardly collects garbage makes way where the job needs one that does. */
  async tuneFor(purpose: Purpose): Promise<void> {
    this.purpose = purpose;
    if (purpose === "other" && this.running?.purpose === "lookup") await this.stop();
  }

  /** Starts the process unless it runs, and does not wait for it. */
  start(): Running {
    this.running ??= this.launch();
    return this.running;
  }

  /** Runs `work` while all that the compiler reads is stamped in `files`. */
  reading<T>(files: TrackedFiles, work: (api: API) => T): T {
    const outer = this.disk;
    this.disk = new Disk(files);
    try {
      return work(this.api);
    } finally {
      this.disk = outer;
    }
  }

  /** The compiler's module resolution under some options. It keeps nothing between requests. */
  resolver(options: RawCompilerOptions): ModuleResolver {
    const { api, resolvers } = this.start();
    return cached(resolvers, JSON.stringify(options), () => api.createModuleResolver(options));
  }

  /** What is in `slot`, if it was made for `key` from the files as they are now. Else it is made again. */
  keep<T extends Kept>(slot: string, key: string, make: () => T): T {
    const { kept } = this.start();
    const earlier = kept.get(slot);
    if (earlier?.key === key && earlier.value.files.isCurrent()) return earlier.value as T;
    const value = make();
    kept.set(slot, { key, value });
    // The earlier one goes only now, so that the files that both have are not parsed again.
    earlier?.value.dispose?.();
    return value;
  }

  /** Resolves once the process is gone, so that none is left for the system to reap. */
  async stop(): Promise<void> {
    const transport = this.running?.transport;
    this.running = undefined;
    if (!transport || transport.child.exitCode !== null || transport.child.signalCode !== null) return;
    transport.child.ref();
    transport.close();
    this.onProcess({ pid: undefined });
    await once(transport.child, "exit");
  }

  private launch(): Running {
    const { purpose } = this;
    const megabytes = Math.ceil(limit("TSGROX_MEMORY_LIMIT_MB") * CROWDED);
    const env = { GOGC: String(GROWTH[purpose]), GOMEMLIMIT: `${megabytes}MiB`, ...environment() };
    const transport = new Transport(
      (args, stdio) =>
        spawn(compilerFile(), [...FLAGS, "--cwd", nativeDir(), ...args], { stdio, env, windowsHide: true })
          // A failure to start also fails the first request, which is where it is reported.
          .on("error", () => {}),
      (method, path) => (method === "readFile" ? this.disk.readFile(path) : this.disk.list(path)),
    );
    transport.child.unref();
    this.onProcess({ pid: transport.child.pid, purpose });
    return { api: new API({ transport }), transport, purpose, resolvers: new Map(), kept: new Map() };
  }
}
