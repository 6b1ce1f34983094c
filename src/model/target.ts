/** The files to document, as the resolver found them. Plain data: it crosses to a worker and keys the cache. */
export interface Target {
  /**
   * `globals` is the compiler's own lib files, and `node` is @types/node. `files` has paths for subpaths, and `ambient`
   * the names of modules that only `declare module` blocks make.
   */
  type: "package" | "files" | "ambient" | "globals" | "node" | "typedoc";
  /** For `typedoc`, the file that `typedoc --json` wrote. For `ambient`, the tsconfig whose program has the blocks. */
  file?: string;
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
  settings?: PackageSettings;
}

/** What else in the project's tsconfig changes how it sees a package. */
export interface PackageSettings {
  /** `node` is `nodenext` and its kin, and `legacy` is `node10`. Absent for a bundler's. */
  resolution?: "node" | "legacy";
  exactOptional?: boolean;
}

/** Whether a target is the language and the web, or Node.js. */
export function isBuiltIn({ type }: Target): boolean {
  return type === "globals" || type === "node";
}

/** Whether each of a target's modules is a file. */
export function hasEntryPoints({ type }: Target): boolean {
  return type === "package" || type === "files";
}

/** A `declare module` or `declare global` block, or a file that declares globals. */
export interface Block {
  file: string;
  /** The module that it adds to. Empty for the global scope. */
  host: string;
  /** The names that it declares, at any depth. */
  names: string[];
  /** Set where it makes its module, in a file that is no module. The host may then be a pattern, such as `*.svg`. */
  ambient?: true;
}

/** A block that is known to be in the project's program, with the file or package to credit for it. */
export interface CreditedBlock extends Block {
  by: string;
}

/** What bears on an index from outside its package. */
export interface Surroundings {
  /** The project whose direct dependencies may add to the package's types. */
  project?: string;
  blocks: CreditedBlock[];
  /** The folders of dependencies that were fetched because they are not installed, by name. */
  fetched?: Record<string, Pick<Target, "dir" | "typesDir">>;
}
