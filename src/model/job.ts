import type { Entry } from "./answer.js";
import type { Comparison, Focus, Links } from "./change.js";
import type { Extent } from "./extent.js";
import type { PackageInfo } from "./item.js";
import type { Errors, Gone, Reference, Replacement } from "./mend.js";
import type { Options } from "./options.js";
import type { SourcePlace } from "./place.js";
import type { SourceRequest, SourceText } from "./source.js";
import type { Block, CreditedBlock, PackageSettings, Surroundings, Target } from "./target.js";
import type { MigrationJob, UpgradeCheck, UpgradeJob, UsageJob } from "./upgrade.js";

export interface IndexJob {
  type: "index";
  target: Target;
  surroundings: Surroundings;
  subpaths: string[];
  extent: Extent;
  /** Where the index starts in each module. Empty for the module itself. */
  path: string[];
  private: boolean;
  /** Nothing is elided, and members have all of their comments. */
  uncut: boolean;
}

export interface ProjectJob {
  type: "project";
  dir: string;
}

/** What the project's own files say about how it sees its dependencies. */
export interface ProjectFacts {
  /** The export conditions that its tsconfig picks. Empty for the default. */
  conditions: string[];
  settings?: PackageSettings;
  /** The lib files that its tsconfig names, without those that they bring. Absent where it has no tsconfig. */
  libs?: string[];
  /** Whether it has any source for a compiler to read. */
  hasProgram?: boolean;
  blocks: CreditedBlock[];
  aliases: PathAliases[];
  /** The `imports` of its package.json, with the source of each built file in front of that file. */
  imports?: unknown;
}

/** Loads the whole program of the project in `target.dir`, for what no cheaper reading can be sure of. */
export interface ProgramJob {
  type: "program";
  target: Target;
}

export interface ProgramFacts {
  modules: AmbientModule[];
  /** The blocks in its installed packages, however it came by them. */
  blocks: CreditedBlock[];
  libs: string[];
  notes: string[];
}

/** A module that only `declare module` blocks make. */
export interface AmbientModule {
  /** It may be a pattern, such as `virtual:*`. */
  name: string;
  exports: string[];
  /** The package that declares it, which may be the project. */
  package: PackageInfo;
  /** The tsconfig whose program has it. */
  config?: string;
}

/** The `paths`, `baseUrl` and `rootDirs` of the tsconfig in `dir`. All paths are absolute. */
export interface PathAliases {
  dir: string;
  paths: Record<string, string[]>;
  baseUrl?: string;
  /** Folders that count as one, so that generated files seem to lie beside the source. */
  rootDirs?: string[];
}

/** Unpacks the archives of a Yarn Plug'n'Play project into the cache. */
export interface MirrorJob {
  type: "mirror";
  root: string;
}

export interface WorkspaceJob {
  type: "workspace";
  root: string;
}

export interface WorkspaceMember {
  dir: string;
  name?: string;
  /** Its package.json cannot be read. */
  isBroken?: true;
}

/** Finds the blocks in each of some installed packages. */
export interface BlocksJob {
  type: "blocks";
  dirs: string[];
  /** Whether to read all declaration files, or only those nearest to a package's top. */
  thorough: boolean;
}

/** One source file's part of a catalog. `asked` is a hash of the index job, but for its subpaths. */
export interface FileCatalogStep {
  type: "file";
  file: string;
  asked: number;
}

/** Finds the subpath whose import brings in each of `files`. */
export interface ActivationJob {
  type: "activation";
  target: Target;
  blocks: Block[];
}

/** Finds the names that the project and its dependencies declare among the built-ins. */
export interface AdditionsJob {
  type: "additions";
  target: Target;
  surroundings: Surroundings;
  /** As for blocks. */
  thorough: boolean;
}

export interface BuiltInAdditions {
  /** What the project and its dependencies declare. */
  declared: string[];
  /** The types and members on which the project's `@types/node` may differ from the bundled one. */
  ofNode: string[];
}

/** Writes declarations for untyped JavaScript. */
export interface DeclarationsJob {
  type: "declarations";
  target: Target;
  roots: string[];
  /** The aliases of a local package's tsconfig. */
  paths?: PathAliases["paths"];
  private: boolean;
}

/** Takes the name, version and description from a large package.json. */
export interface LabelJob {
  type: "label";
  file: string;
}

/** Lays out the page of an item. It reads no file: all that the page is made from is here, or in that index. */
export interface PageJob {
  type: "page";
  indexId: string;
  /** The item's entry and those above it. */
  entries: Pick<Entry, "path" | "member" | "package" | "importLine" | "usage">[];
  options: Options;
}

export interface LayoutJob {
  type: "layout";
  target: Target;
}

export interface Layout {
  subpaths: string[];
  /** Those of `subpaths` that speak for the package beside its root, where it has too many to take all. */
  main: string[];
  /** The source modules of a local package, relative to its folder. */
  sources: string[];
  /** Set for a local package that exports nothing, whose source modules are all that it has. */
  isApplication: boolean;
}

export interface NamesJob {
  type: "names";
  target: Target;
  subpaths: string[];
  /** Also the names of members and of what is not exported. */
  deep: boolean;
}

/** For each subpath, names that include all of its exports, each between spaces. */
export type ExportNames = Record<string, string>;

export interface SourceJob {
  type: "source";
  target: Target;
  requests: SourceRequest[];
}

export interface ImportsJob {
  type: "imports";
  target: Target;
}

export interface Imports {
  /** Whether the package ships TypeScript. */
  typed: boolean;
  /** The packages that its declarations import. */
  packages: string[];
}

/** Splits the Markdown files of a package into sections, and indexes their words. */
export interface GuidesJob {
  type: "guides";
  target: Pick<Target, "local" | "confine"> & { dir: string };
}

/** One version of a package, as far as it is compared. */
export interface Compared {
  target: Target;
  subpaths: string[];
}

export interface CompareJob {
  type: "compare";
  before: Compared;
  after: Compared;
  focus?: Focus;
  links: Links;
  private: boolean;
  uncut: boolean;
}

/** Finds the errors of a project, or of some of its files. */
export interface ErrorsJob {
  type: "errors";
  target: Target;
  /** The project's folder, and those of its workspace's members. */
  dirs: string[];
  files?: string[];
  /** The folder that files are named from. */
  cwd: string;
  /** Whether to tell how to mend more errors than a page has room for. */
  mendsAll: boolean;
}

/** Finds where a project's code names an item. */
export interface ReferencesJob {
  type: "references";
  target: Target;
  dirs: string[];
  /** The names that it is declared and exported by, and the lines of its declarations. For a module, its file. */
  item: { names: string[]; isModule: boolean; declarations: { file: string; first: number; last: number }[] };
}

/** Looks in the texts of some packages for what took the place of a name. */
export interface ReplacementJob extends Gone {
  type: "replacement";
}

/** Describes what stands at a place in a file, or what would if `code` were written there. It gives an index. */
export interface PlaceJob extends Pick<IndexJob, "target" | "path" | "private" | "uncut"> {
  type: "place";
  place: SourcePlace;
  cwd: string;
}

export type ValueJob =
  | ErrorsJob
  | ReferencesJob
  | ReplacementJob
  | ProjectJob
  | ProgramJob
  | MirrorJob
  | WorkspaceJob
  | LayoutJob
  | NamesJob
  | AdditionsJob
  | SourceJob
  | ImportsJob
  | CompareJob
  | UpgradeJob
  | MigrationJob
  | UsageJob;
export type Job = IndexJob | GuidesJob | PlaceJob | ValueJob;
/** Work that many jobs or queries repeat, and that so has a cache entry of its own. */
export type Step = FileCatalogStep | BlocksJob | ActivationJob | DeclarationsJob | LabelJob | PageJob;

export interface JobValues {
  errors: Errors;
  /** Null where no program of the project has the item. */
  references: Reference[] | null;
  replacement: Replacement;
  project: ProjectFacts;
  program: ProgramFacts;
  mirror: null;
  workspace: WorkspaceMember[];
  layout: Layout;
  names: ExportNames;
  additions: BuiltInAdditions;
  source: SourceText[];
  imports: Imports;
  compare: Comparison;
  upgrade: UpgradeCheck;
  usage: string[];
  migration: string[];
}

export type JobReply = { bytes: Uint8Array } | { error: string; remedy?: string };

/** What a compiler's process is tuned for. A lookup in a package is short, and needs no collecting of garbage. */
export type Purpose = "lookup" | "other";

export interface CompilerState {
  pid: number | undefined;
  purpose?: Purpose;
}

/** A worker tells of its compiler's process as soon as that starts, so that the limits can cover it. */
export type WorkerMessage = JobReply | CompilerState;

/** Whether a job loads a project's whole program, which its worker then keeps. */
export function loadsProject(job: Job): boolean {
  if (job.type === "errors" || job.type === "references" || job.type === "place") return true;
  return job.type === "program" || (job.type === "index" && job.target.type !== "typedoc" && job.target.local === true);
}
