import type { Location } from "./item.js";

/** An item whose implementation is asked for. */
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

export interface SourceText {
  /** `original` is the author's file, `javascript` what the package ships, `declaration` types alone. */
  form: "original" | "javascript" | "declaration";
  /** From the name of its installed package on, or relative to a local package. */
  file: string;
  /**
   * Where the file opens: absolute in a job's result, and from the current folder in an answer.
   * A source map's own text has none.
   */
  path?: string;
  first: number;
  last: number;
  text: string;
  otherCode?: OtherCode[];
}

/** An export condition under which an item is other code, and the file that has it. */
export interface OtherCode {
  condition: string;
  path: string;
}
