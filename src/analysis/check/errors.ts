import { dirname, join, relative } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { Program, RawCompilerOptions } from "../../compiler/native.js";
import { compilerMajorAt } from "../../compiler/older-compilers.js";
import { type LoadedProgram, loadProgram } from "../../compiler/program.js";
import { projectRecipe } from "../../items/modules/program-facts.js";
import type { ErrorsJob } from "../../model/job.js";
import type { Errors, Fault } from "../../model/mend.js";
import { findInstalled } from "../../project/installed.js";
import { uniqueBy } from "../../util/collections.js";
import { COMPONENT_FILE, componentBehind, JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { isInside, posix } from "../../util/files.js";
import { NATIVE_VERSION } from "../../util/install.js";
import { type Scope, scopesOf } from "../places/programs.js";
import { readingOf } from "../places/reading.js";
import { type Diagnostic, isOfStandIn, type Stage } from "./diagnostics.js";
import { faultsOf } from "./faults.js";
import { goneOptions, placed } from "./options.js";

const NATIVE_MAJOR = Number.parseInt(NATIVE_VERSION, 10);
const UNBUILT_REFERENCE = 6305;
/** An `include` that finds no file. It does not find components, which are checked all the same. */
const NO_INPUTS = 18003;
/** A file is outside `rootDir`, is not listed, or is JavaScript. */
const ABOUT_A_ROOT = [6059, 6307, 6504];

const OPTIONS_STAGE = 2;

function nativeStages(program: Program, only: string[] | undefined, ofConfig: readonly Diagnostic[]): Stage[] {
  const { declaration, composite } = program.getCompilerOptions();
  return [
    () => ofConfig,
    () => program.getSyntacticDiagnostics(only),
    () => [...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()],
    () => program.getSemanticDiagnostics(only),
    () => (declaration || composite ? program.getDeclarationDiagnostics(only) : []),
  ];
}

/** Checks the files of one tsconfig. */
class ProgramCheck {
  readonly notes: string[] = [];
  private readonly loaded: LoadedProgram;
  private readonly ofConfig: readonly Diagnostic[];
  private readonly written: RawCompilerOptions | undefined;
  /** The project's files that are reported on, as the program names them. */
  private readonly sources: string[];

  constructor(
    private readonly job: ErrorsJob,
    private readonly scope: Scope,
    private readonly files: Host,
  ) {
    const { config, dir, additions } = scope;
    const parsed =
      config === undefined ? undefined : files.compiler.reading(files, (api) => api.parseConfigFile(config));
    const asTsc = parsed && { references: [...(parsed.projectReferences ?? [])] };
    this.written = parsed?.options;
    this.ofConfig = parsed?.errors ?? [];
    this.loaded = loadProgram(
      files.compiler,
      { ...projectRecipe(config, { ...job.target, dir }, files), asTsc },
      { additions },
    );
    this.loaded.ask({ additions });
    const isAsked = (file: string): boolean =>
      job.files ? additions.includes(componentBehind(file)) : isInside(dir, file);
    this.sources = this.loaded.localFiles().filter((file) => isAsked(file) && !file.endsWith(".json"));
    files.adopt(this.loaded.files.stamps);
  }

  /** The compiler passes over JavaScript unless it is told to check it. */
  checkedFiles(): string[] {
    const { checkJs } = this.loaded.program.getCompilerOptions();
    const isChecked = (file: string): boolean =>
      !JAVASCRIPT_FILE.test(file) ||
      (checkJs ?? false) ||
      /^\s*\/\/\s*@ts-check\b/m.test(this.files.readFile(componentBehind(file)) ?? "");
    return this.sources.filter(isChecked).map(componentBehind);
  }

  async faults(): Promise<Fault[]> {
    const { job, files, scope, sources } = this;
    const { program } = this.loaded;
    const errors = await this.errors();
    const suggestions = sources.length > 0 ? program.getSuggestionDiagnostics(sources) : [];
    const deprecated = suggestions.filter((each) => each.reportsDeprecated && this.counts(each));
    const config = scope.config ?? join(scope.dir, "package.json");
    return faultsOf(
      readingOf(program, files, job),
      uniqueBy([...errors, ...deprecated], ({ fileName, pos, text }) => `${fileName} ${pos} ${text}`),
      config,
      job.mendsAll,
    );
  }

  isListed(file: string): boolean {
    const { config } = this.scope;
    return config === undefined || this.files.configs.at(config).rootFiles.includes(file);
  }

  private counts(diagnostic: Diagnostic): boolean {
    if (diagnostic.code === NO_INPUTS) return this.sources.length === 0;
    // A file that we added need not keep to the rules for those of the tsconfig.
    const isAdded = (file: string): boolean => diagnostic.text.includes(`'${file}`) && !this.isListed(file);
    if (ABOUT_A_ROOT.includes(diagnostic.code) && this.scope.additions.some(isAdded)) return false;
    return !isOfStandIn(diagnostic, this.loaded.program, this.files);
  }

  private async errors(): Promise<Diagnostic[]> {
    const [ofConfig, ...stages] = await this.stages();
    const found = (stage: Stage): Diagnostic[] => stage().filter((each) => this.counts(each));
    for (const [at, stage] of stages.entries()) {
      const errors = found(stage);
      if (errors.length === 0) continue;
      if (at < 2) this.notes.push("as with tsc, types are checked only once these errors are mended");
      if (errors.some(({ code }) => code === UNBUILT_REFERENCE))
        this.notes.push("a project that this one references is not built: run tsc -b");
      return [...found(ofConfig!), ...errors];
    }
    return found(ofConfig!);
  }

  private async stages(): Promise<Stage[]> {
    const { files, loaded, sources } = this;
    const { config, dir, additions } = this.scope;
    // A tsconfig above the package has other packages' files too.
    const only = this.job.files || (config && !isInside(dir, config)) ? sources : undefined;
    if (config === undefined)
      this.notes.push(
        `no tsconfig.json covers ${posix(relative(this.job.cwd, dir)) || "this folder"}, so it is checked strictly, as a bundler resolves`,
      );
    if (config === undefined) return nativeStages(loaded.program, sources, []);
    const major = compilerMajorAt(dirname(config), files);
    const installed = findInstalled("typescript", dirname(config));
    const version = installed ? files.manifest(installed)?.version : undefined;
    if (major === undefined || major >= NATIVE_MAJOR) {
      this.noteCompiler(version, NATIVE_VERSION);
      const stages = nativeStages(loaded.program, only, this.ofConfig);
      const gone = major === undefined ? [] : goneOptions(this.written!, files);
      return stages.map((stage, at) =>
        at === OPTIONS_STAGE ? () => [...gone, ...stage()].map((each) => placed(each, config, files)) : stage,
      );
    }
    const { olderStages, OLDER_VERSION } = await import("./older-tsc.js");
    this.noteCompiler(version ?? String(major), OLDER_VERSION);
    const { resolver, resolutions } = loaded.imports!;
    const added = loaded.localFiles().filter((file) => additions.includes(componentBehind(file)));
    const ofComponents = resolutions.filter(({ result }) => resolver.virtual.has(result.resolvedFileName));
    return olderStages(
      { config, major, installed, virtual: resolver.virtual, resolutions: ofComponents, additions: added, only },
      files,
    );
  }

  private noteCompiler(theirs: string | undefined, ours: string): void {
    const minor = (version: string): string => version.split(".", 2).join(".");
    if (theirs === undefined || minor(theirs) === minor(ours)) return;
    this.notes.push(
      `checked by TypeScript ${ours} in place of the project's ${theirs}, which may differ in rare cases`,
    );
  }
}

/** The errors that the project's own `tsc --noEmit` gives, and the uses of what is deprecated. */
export async function findErrors(job: ErrorsJob, files: Host): Promise<Errors> {
  const faults: Fault[] = [];
  const notes: string[] = [];
  const checked = new Set<string>();
  for (const scope of scopesOf(job, files)) {
    const check = new ProgramCheck(job, scope, files);
    for (const file of check.checkedFiles()) checked.add(file);
    faults.push(...(await check.faults()));
    notes.push(...check.notes);
    for (const file of scope.additions.filter((each) => !COMPONENT_FILE.test(each) && !check.isListed(each)))
      notes.push(
        `${posix(relative(job.cwd, file))} is not among the files of its tsconfig, so tsc checks it only if one of them imports it`,
      );
  }
  if ([...checked].some((file) => COMPONENT_FILE.test(file)))
    notes.push("the scripts of components are checked, and their templates are not");
  return {
    faults: uniqueBy(faults, ({ file, line, column, message }) => `${file}:${line}:${column} ${message}`),
    checked: [...checked],
    notes,
  };
}
