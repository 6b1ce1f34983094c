/** The files to document, as the resolver found them. Plain data: it crosses to a worker and keys the cache. */
export interface Target {
  /** `globals` is the compiler's own lib files, `node` is @types/node, and `files` has paths for subpaths. */
  type: "package" | "files" | "globals" | "node" | "typedoc";
  /** For `typedoc`, the file that `typedoc --json` wrote. */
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
}

/** Whether a target is the language and the web, or Node.js. */
export function isBuiltIn({ type }: Target): boolean {
  return type === "globals" || type === "node";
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

/** A block in the project's own files, or in a package that is linked to it. */
export interface LocalBlock extends Block {
  by: string;
}

/** What bears on an index from outside its package. */
export interface Surroundings {
  /** The project whose direct dependencies may add to the package's types. */
  project?: string;
  blocks: LocalBlock[];
  /** The folders of dependencies that were fetched because they are not installed, by name. */
  fetched?: Record<string, Pick<Target, "dir" | "typesDir">>;
}
