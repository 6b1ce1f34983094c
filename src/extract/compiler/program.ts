import { join } from "node:path";
import type { Surroundings, Target } from "../../model/job.js";
import { stampOf } from "../../store/stamps.js";
import { inNodeModules, posix } from "../../util/files.js";
import { EntryPoints } from "../entries/entry-points.js";
import { ImportResolver } from "../entries/import-resolver.js";
import { TrackedFiles } from "../tracked-files.js";
import { Disk } from "./disk.js";
import {
  type Checker,
  JsxEmit,
  type ModuleResolver,
  type Program,
  type RawCompilerOptions,
  ScriptTarget,
  type Snapshot,
} from "./native.js";
import { withDisk } from "./process.js";

/** A file that exists only in memory, in which types are written as a user would write them. */
export const PROBE_FILE = "/tsgrox-probe/probe.d.ts";

/** All that a program is made from. */
export interface Recipe {
  target: Target;
  roots: string[];
  /** Files that exist only in memory, by path. */
  virtual: Record<string, string>;
  /** The settings of a local package that bear on its types. */
  settings: RawCompilerOptions;
  fetched: Surroundings["fetched"];
}

const OPTIONS: RawCompilerOptions = {
  target: ScriptTarget.ESNext,
  lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
  types: [],
  strict: true,
  jsx: JsxEmit.Preserve,
  noEmit: true,
  libReplacement: false,
  allowImportingTsExtensions: true,
};

/** A program in the compiler's process, with the stamps of the files that it was made from. */
export class LoadedProgram {
  readonly files: TrackedFiles;
  program: Program;
  private snapshot: Snapshot;
  private readonly disk: Disk;
  private readonly resolver: ModuleResolver | undefined;

  constructor(
    readonly recipe: Recipe,
    probes: string,
  ) {
    const { target, roots, virtual, settings, fetched } = recipe;
    this.files = new TrackedFiles(target.confine);
    this.disk = new Disk(this.files);
    for (const [path, text] of Object.entries({ ...virtual, [PROBE_FILE]: probes })) this.disk.virtual.set(path, text);
    const entries = new EntryPoints(target, this.files);
    const compilerOptions = { ...OPTIONS, ...entries.options, ...settings };
    // Installed packages import each other as the compiler expects. Source needs its tsconfig and its workspace.
    const imports = roots.every(inNodeModules) ? undefined : new ImportResolver(entries, this.disk, fetched);
    this.resolver = imports?.forProgram();
    const rootFiles = [...roots, posix(join(target.nodeTypes, "index.d.ts")), PROBE_FILE];
    const createPrograms = [{ rootFiles, compilerOptions, options: { moduleResolver: this.resolver } }];
    this.snapshot = withDisk(this.disk, (api) => api.createSnapshot({ createPrograms }));
    this.program = this.snapshot.operation.createdPrograms![0]!;
  }

  get checker(): Checker {
    return this.program.getProject().checker;
  }

  /** Rewrites the probe file. That gives a new checker, to which no earlier symbol or type belongs. */
  setProbes(probes: string): void {
    if (this.disk.virtual.get(PROBE_FILE) === probes) return;
    this.disk.virtual.set(PROBE_FILE, probes);
    const earlier = this.snapshot;
    const changes = { fileNotifications: { changed: [PROBE_FILE] }, ensurePrograms: true as const };
    this.snapshot = withDisk(this.disk, () => earlier.update(changes));
    this.program = this.snapshot.getProgram(this.program.id)!;
    earlier.dispose();
  }

  isCurrent(): boolean {
    return [...this.files.stamps].every(([probe, stamp]) => stampOf(probe) === stamp);
  }

  dispose(): void {
    this.snapshot.dispose();
    this.resolver?.dispose();
  }
}

let last: LoadedProgram | undefined;

/** One query often asks twice about the same files, and an MCP client asks again and again. */
export function loadProgram(recipe: Recipe, probes: string): LoadedProgram {
  if (last && JSON.stringify(last.recipe) === JSON.stringify(recipe) && last.isCurrent()) {
    last.setProbes(probes);
    return last;
  }
  // The earlier program goes only now, so that the files that both have are not parsed again.
  const earlier = last;
  last = new LoadedProgram(recipe, probes);
  earlier?.dispose();
  return last;
}
