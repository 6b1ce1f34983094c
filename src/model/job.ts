import type { Location } from "./item.js";

/** The files to document, as the resolver found them. Plain data: it crosses to a worker and keys the cache. */
export interface Target {
  /** `globals` is the compiler's own lib files, `node` is @types/node, and `files` has paths for subpaths. */
  type: "package" | "files" | "globals" | "node";
  /** The name that users import. */
  name: string;
  /** The package's real folder. Absent where only its @types package exists. */
  dir?: string;
  typesDir?: string;
  /** Outside node_modules, so read from source. */
  local?: boolean;
  /** For a fetched package: no file outside this folder is read. */
  confine?: string;
  /** The folder of the @types/node in force. */
  nodeTypes: string;
  conditions: string[];
}

export interface IndexJob {
  type: "index";
  target: Target;
  subpaths: string[];
  private: boolean;
  /** A barrel of many namespaces is indexed without their members, except for those named here. */
  expand?: "all" | string[];
}

export interface LayoutJob {
  type: "layout";
  target: Target;
}

export interface Layout {
  hasRoot: boolean;
  subpaths: string[];
  /** Those of `subpaths` that only a wildcard exports. */
  wildcards: string[];
  /** The source modules of a local package that exports nothing, relative to its folder. */
  sources: string[];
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

export interface SourceRequest {
  /** The path below the module, as users write it. */
  path: string[];
  subpath: string;
  name: string;
  owner?: string;
  static?: boolean;
  /** `type` has nothing to run, and `value` is all that is not called. */
  nature: "type" | "callable" | "value";
  /** Declared by the language or by Node.js, whose code is in no package. */
  isBuiltIn: boolean;
  /** The folder of the package that declares the item. */
  packageDir: string;
  locations: Location[];
}

export interface SourceJob {
  type: "source";
  target: Target;
  requests: SourceRequest[];
}

export interface SourceText {
  /** `original` is the author's file, `javascript` what the package ships, `declaration` types alone. */
  form: "original" | "javascript" | "declaration";
  file: string;
  first: number;
  last: number;
  text: string;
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

export type ValueJob = LayoutJob | NamesJob | SourceJob | ImportsJob;
export type Job = IndexJob | ValueJob;

export interface JobValues {
  layout: Layout;
  names: ExportNames;
  source: SourceText[];
  imports: Imports;
}

export type JobReply = { bytes: Uint8Array } | { error: string; remedy?: string };
