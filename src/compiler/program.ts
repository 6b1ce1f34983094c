import { dirname, join } from "node:path";
import type { Links } from "../model/change.js";
import type { Surroundings, Target } from "../model/target.js";
import { isBuiltIn } from "../model/target.js";
import { mirrorLinks } from "../store/mirror.js";
import { isLibFile } from "../store/tracked-files.js";
import { uniqueBy } from "../util/collections.js";
import { COMPONENT_FILE, componentBehind, DECLARATION_FILE, JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { ancestors, inNodeModules, posix } from "../util/files.js";
import { BUNDLED_NODE_TYPES } from "../util/install.js";
import { dependenciesOf, splitSpecifier } from "../util/manifest.js";
import type { Compiler } from "./compiler.js";
import { Disk, usesNode } from "./disk.js";
import { EntryPoints } from "./entry-points.js";
import { Host } from "./host.js";
import { LocalImports } from "./local-imports.js";
import type { ModuleResolver, Program, RawCompilerOptions, Snapshot } from "./native.js";
import { packageOptions } from "./options.js";
import { Questions } from "./questions.js";
import { symlinksFor } from "./symlinks.js";
import type { Tsconfig } from "./tsconfigs.js";
/** A file that exists only in memory, in which types are written as a user would write them. */
export const PROBE_FILE = "/tsgrox-probe/probe.d.ts";

/** What a program is made from. */
export interface Recipe {
  target: Target;
  /** The tsconfig whose whole program this is. Without one it is a package's: its `roots`, read strictly. */
  config?: string;
  roots: string[];
  /** Files that exist only in memory, by path. */
  virtual: Record<string, string>;
  fetched?: Surroundings["fetched"];
  /** Folders that the compiler sees in place of others. */
  links?: Links;
  /** The packages that are taken from node_modules, although the project may have source by that name. */
  linked?: string[];
  /** Options that go before those of the tsconfig. */
  overrides?: RawCompilerOptions;
  /** Set for a program as `tsc` has it: a workspace member is its build, and nothing stands in for what is missing. */
  asTsc?: { references: { path: string; circular?: boolean }[] };
}

/** What differs between questions about the same program. */
export interface Question {
  /** More files: those that add to a package's types, or source that a tsconfig may have left out. */
  additions: string[];
  /** The text of the probe file, where the question has a use for it. */
  probes?: string;
}

/** A program in the compiler's process, with the stamps of the files that it was made from. */
export class LoadedProgram {
  readonly files: Host;
  program!: Program;
  fileNames!: Set<string>;
  imports?: LocalImports;
  private snapshot?: Snapshot;
  private resolver?: ModuleResolver;
  private readonly disk: Disk;
  private readonly config: Tsconfig | undefined;
  /** The files of a tsconfig's program, with no additions. */
  private ownFiles?: Set<string>;
  private needsNode: boolean;
  private loaded = { additions: [] as string[], probes: "", hasNode: false };

  constructor(
    private readonly compiler: Compiler,
    private readonly recipe: Recipe,
  ) {
    const { target, roots, virtual, config } = recipe;
    this.files = new Host(compiler, target.confine);
    this.config = config === undefined ? undefined : this.files.configs.at(config);
    // A project's own types of Node.js join as its tsconfig says. The bundled ones stand in where none are installed.
    const mayAddNode = (path: string): boolean =>
      !config || (!recipe.asTsc && target.nodeTypes === BUNDLED_NODE_TYPES && !inNodeModules(path));
    this.disk = new Disk(this.files, (path, bytes) => {
      this.needsNode ||= mayAddNode(path) && usesNode(bytes.toString("latin1"));
    });
    this.needsNode = this.config
      ? mayAddNode("") && this.expectsNode(this.config)
      : isBuiltIn(target) ||
        !roots.every(inNodeModules) ||
        Object.values(virtual).some((text) => /\bBuffer\b|["']node:|^import /m.test(text));
  }

  /** A fresh memory of the checker's answers. */
  questions(): Questions {
    return new Questions(this.program.getProject().checker, this.compiler.api);
  }

  /** The files of the program that are no installed package's. */
  localFiles(): string[] {
    return [...this.fileNames].filter((file) => !inNodeModules(file) && file !== PROBE_FILE && !isLibFile(file));
  }

  /** Makes the program fit a question. A change gives a new checker, to which no earlier symbol or type belongs. */
  ask({ additions: wanted, probes = this.loaded.probes }: Question): void {
    this.compiler.disk = this.disk;
    if (this.config && !this.ownFiles) {
      this.fit([], probes);
      this.ownFiles = new Set([...this.fileNames].map(componentBehind));
    }
    this.fit(
      wanted.filter((file) => !this.ownFiles?.has(file)),
      probes,
    );
  }

  /** Runs `work` on the program as it would be with another text in one file. This one keeps its checker. */
  withText<T>(file: string, text: string, work: (program: Program) => T): T {
    const snapshot = this.snapshot!.update({
      fileSystem: { kind: "layer", files: { [file]: text } },
      ensurePrograms: true,
    });
    try {
      return work(snapshot.getProgram(this.program.id)!);
    } finally {
      snapshot.dispose();
    }
  }

  dispose(): void {
    this.snapshot?.dispose();
    this.resolver?.dispose();
  }

  private expectsNode({ file, options }: Tsconfig): boolean {
    const declares = (dir: string): boolean => dependenciesOf(this.files.manifest(dir) ?? {}).has("@types/node");
    const { types = [] } = options;
    return types.includes("node") || (types.includes("*") && ancestors(dirname(file)).some(declares));
  }

  /** The types of Node.js take a tenth of a second, so they join only once a file proves to need them. */
  private fit(additions: string[], probes: string): void {
    const hasNode = this.needsNode || (this.config !== undefined && !this.recipe.asTsc && additions.length > 0);
    const isLoaded =
      this.snapshot && probes === this.loaded.probes && additions.join() === this.loaded.additions.join();
    // A file that references those types brings them in by itself.
    if (isLoaded && (hasNode === this.loaded.hasNode || this.fileNames.has(this.nodeFile))) return;
    this.loaded = { additions, probes, hasNode };
    this.load([...this.recipe.roots, ...additions]);
    this.fit(additions, probes);
  }

  private get nodeFile(): string {
    return posix(join(this.recipe.target.nodeTypes, "index.d.ts"));
  }

  private load(roots: string[]): void {
    const { target, virtual, fetched, links = {}, linked = [], asTsc } = this.recipe;
    const source = roots.find((file) => !inNodeModules(file));
    const config = this.config ?? (source === undefined ? undefined : this.files.configs.owning(source));
    // Beside a package, source needs the globals that its project declares, and not the rest of that project.
    const ofConfig = this.config?.rootFiles ?? config?.rootFiles.filter((file) => DECLARATION_FILE.test(file)) ?? [];
    if (config || source)
      this.imports ??= new LocalImports(new EntryPoints(target, this.files), config, fetched, virtual);
    const rootFiles = [
      ...ofConfig,
      ...roots.map((file) => (COMPONENT_FILE.test(file) && this.imports?.resolver.component(file)) || file),
    ];
    this.imports?.follow(rootFiles);

    const { api } = this.compiler;
    const inMemory = { ...virtual, ...Object.fromEntries(this.imports?.resolver.virtual ?? []) };
    const isLinked = (specifier: string): boolean => linked.includes(splitSpecifier(specifier)[0]);
    const entries = (this.imports?.resolutions ?? []).filter(
      ({ moduleName, result }) => (!asTsc || result.resolvedFileName in inMemory) && !isLinked(moduleName),
    );
    const options = { ...(this.config?.options ?? packageOptions(target, config)), ...this.recipe.overrides };
    const allowJs =
      options.allowJs ||
      (asTsc ? Object.keys(inMemory).some((file) => JAVASCRIPT_FILE.test(file)) : this.imports?.reachesJavaScript());
    const compilerOptions = { ...options, allowJs, noEmit: true };
    const moduleResolutions = {
      fallback: "resolve",
      entries: uniqueBy(entries, (each) => JSON.stringify(each)),
    } as const;
    const moduleResolver =
      entries.length > 0 ? api.createModuleResolver(compilerOptions, { moduleResolutions }) : undefined;
    const request = {
      rootFiles: [...rootFiles, ...(this.loaded.hasNode ? [this.nodeFile] : []), PROBE_FILE],
      compilerOptions,
      options: { moduleResolver, projectReferences: asTsc?.references },
    };
    const files = { ...inMemory, [PROBE_FILE]: this.loaded.probes };
    const fileSystem = {
      kind: "layer",
      files,
      symlinks: symlinksFor({ ...mirrorLinks(config?.file ?? source), ...links }),
    } as const;
    const snapshot = this.snapshot
      ? this.snapshot.update({
          fileSystem,
          reconfigurePrograms: [{ id: this.program.id as never, ...request }],
          ensurePrograms: true,
        })
      : api.createSnapshot({ fileSystem, createPrograms: [request] });
    this.program = snapshot.operation.createdPrograms?.[0] ?? snapshot.getProgram(this.program.id)!;
    this.dispose();
    [this.snapshot, this.resolver] = [snapshot, moduleResolver];
    this.fileNames = new Set(this.program.getSourceFileNames());
    // The compiler has more ways to a file than we have, and what that file imports must be stamped too.
    this.imports?.follow(this.localFiles());
  }
}

/**
 * One query often asks twice about the same files, and an MCP client asks again and again. So the compiler keeps the
 * last program of a project, and that of a package. A new one fits `question`, and a kept one still fits its own.
 */
export function loadProgram(compiler: Compiler, recipe: Recipe, question: Question): LoadedProgram {
  const ofProject = recipe.asTsc ? "tsc" : "project";
  return compiler.keep(recipe.config ? ofProject : "package", JSON.stringify(recipe), () => {
    const loaded = new LoadedProgram(compiler, recipe);
    loaded.ask(question);
    return loaded;
  });
}
