import { join } from "node:path";
import { isBuiltIn, type Surroundings, type Target } from "../model/target.js";
import { stampOf } from "../store/stamps.js";
import { TrackedFiles } from "../store/tracked-files.js";
import { inNodeModules, posix } from "../util/files.js";
import { Disk } from "./disk.js";
import { EntryPoints } from "./entry-points.js";
import { ImportResolver } from "./import-resolver.js";
import {
  type Checker,
  JsxEmit,
  type ModuleResolver,
  type Program,
  type RawCompilerOptions,
  ScriptTarget,
  type Snapshot,
} from "./native.js";
import { libsSnapshot, withDisk } from "./process.js";
import { LIBS } from "./setup.js";

/** A file that exists only in memory, in which types are written as a user would write them. */
export const PROBE_FILE = "/tsgrox-probe/probe.d.ts";

/** What a program is made from. */
export interface Recipe {
  target: Target;
  roots: string[];
  /** Files that exist only in memory, by path. */
  virtual: Record<string, string>;
  /** The settings of a local package that bear on its types. */
  settings: RawCompilerOptions;
  fetched: Surroundings["fetched"];
  /** Folders that the compiler sees in place of others. */
  symlinks?: Record<string, { target: string; host: true }>;
}

/** What differs between questions about the same program. */
export interface Question {
  /** The files of plugins and of the project that add to its types. */
  additions: string[];
  probes: string;
}

const OPTIONS: RawCompilerOptions = {
  target: ScriptTarget.ESNext,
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
  private question: Question;
  private hasNode = false;
  private readonly disk: Disk;
  private readonly entries: EntryPoints;
  imports?: ImportResolver;
  private resolver?: ModuleResolver;

  constructor(
    readonly recipe: Recipe,
    question: Question,
  ) {
    const { target, roots, virtual, symlinks } = recipe;
    this.files = new TrackedFiles(target.confine);
    this.disk = new Disk(this.files);
    this.entries = new EntryPoints(target, this.files);
    this.question = question;
    for (const [path, text] of Object.entries(virtual)) this.disk.virtual.set(path, text);
    this.disk.needsNode =
      isBuiltIn(target) ||
      !roots.every(inNodeModules) ||
      Object.values(virtual).some((text) => /\bBuffer\b|["']node:|^import /m.test(text));
    const fileSystem = { kind: "layer", files: { ...virtual, [PROBE_FILE]: question.probes }, symlinks } as const;
    const createPrograms = [this.configuration()];
    this.snapshot = withDisk(this.disk, () => libsSnapshot().update({ fileSystem, createPrograms }));
    this.program = this.snapshot.operation.createdPrograms![0]!;
    this.ask(question);
  }

  get checker(): Checker {
    return this.program.getProject().checker;
  }

  /** Makes the program fit a question. A change gives a new checker, to which no earlier symbol or type belongs. */
  ask(question: Question): void {
    // The types of Node.js take a tenth of a second, so they join only once a file proves to need them.
    while (JSON.stringify(question) !== JSON.stringify(this.question) || this.lacksNode()) {
      this.question = question;
      const earlier = this.snapshot;
      const changes = {
        fileSystem: { kind: "layer" as const, files: { [PROBE_FILE]: question.probes } },
        reconfigurePrograms: [{ id: this.program.id as never, ...this.configuration() }],
        ensurePrograms: true as const,
      };
      this.snapshot = withDisk(this.disk, () => earlier.update(changes));
      this.program = this.snapshot.getProgram(this.program.id)!;
      earlier.dispose();
    }
  }

  isCurrent(): boolean {
    return [...this.files.stamps].every(([probe, stamp]) => stampOf(probe) === stamp);
  }

  dispose(): void {
    this.snapshot.dispose();
    this.resolver?.dispose();
  }

  private get nodeFile(): string {
    return posix(join(this.recipe.target.nodeTypes, "index.d.ts"));
  }

  /** A file that references the types of Node.js brings them in by itself. */
  private lacksNode(): boolean {
    if (this.hasNode || !this.disk.needsNode) return false;
    return !this.program.getSourceFileNames().some((file) => file === this.nodeFile);
  }

  private configuration(): {
    rootFiles: string[];
    compilerOptions: RawCompilerOptions;
    options: { moduleResolver?: ModuleResolver };
  } {
    const { settings, fetched } = this.recipe;
    const roots = [...this.recipe.roots, ...this.question.additions];
    // Installed packages import each other as the compiler expects. Source needs its tsconfig and its workspace.
    if (!roots.every(inNodeModules)) this.imports ??= new ImportResolver(this.entries, this.disk, fetched);
    this.resolver ??= this.imports?.forProgram();
    this.hasNode = this.disk.needsNode;
    const node = this.hasNode ? [this.nodeFile] : [];
    return {
      rootFiles: [...roots, ...node, PROBE_FILE],
      compilerOptions: {
        ...OPTIONS,
        lib: LIBS,
        ...this.entries.options,
        ...settings,
      },
      options: { moduleResolver: this.resolver },
    };
  }
}

let last: LoadedProgram | undefined;

/**
 * One query often asks twice about the same files, and an MCP client asks again and again. So the last program is
 * returned where it serves, still fitted to its own question. A new one fits `question`.
 */
export function loadProgram(recipe: Recipe, question: Question): LoadedProgram {
  if (last && JSON.stringify(last.recipe) === JSON.stringify(recipe) && last.isCurrent()) return last;
  // The earlier program goes only now, so that the files that both have are not parsed again.
  const earlier = last;
  last = new LoadedProgram(recipe, question);
  earlier?.dispose();
  return last;
}
