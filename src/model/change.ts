import type { Item, Member, TypesOrigin } from "./item.js";

/** What can change about a package apart from its types. */
export type Aspect = "format" | "exports" | "engines" | "peers";

export type ChangeKind = "removed" | "changed" | "deprecated" | "added";

/** Whether code that compiled may stop compiling. Null where the checker cannot tell. */
export type Breaking = boolean | null;

/** Worst first. */
export const SEVERITIES: Breaking[] = [true, null, false];

/**
 * What a changed item is to its users, most prominent first. An option is a member of a type that users write.
 * The head of a type tells least, since it changes with each of its type parameters.
 */
export const ROLES = ["module", "value", "option", "member", "type"] as const;
export type Role = (typeof ROLES)[number];

/** Folders that the compiler sees in place of others, as if by symbolic links: each key leads to its value. */
export type Links = Record<string, string>;

/** The one item that a comparison is about. */
export interface Focus {
  /** Its path as users write it. */
  names: string[];
  /** A way to it from the exports, which for a type that nothing exports is longer. */
  route: string[];
}

export interface Described {
  item: Item;
  member: Member;
}

/** What the checker found about one item, or with no path, about a module. */
export interface Finding {
  change: ChangeKind;
  breaking: Breaking;
  /** Why, in a few words. */
  reason: string;
  /** The first of the differences that `reason` lists. */
  firstReason: string;
  subpath: string;
  path: string[];
  role: Role;
  /**
   * How many types lie between it and the package's functions. It is zero for their options and results too.
   * Where one item is compared, it counts from that item.
   */
  distance: number;
  /** The function or class that takes its owner as an argument. */
  takenBy?: string;
  /** Set where it is about the package, and not about its types. */
  aspect?: Aspect;
  before?: Described;
  after?: Described;
}

export interface Comparison {
  findings: Finding[];
  origins: [before: TypesOrigin, after: TypesOrigin];
  /** Set where neither version has the item in focus. */
  isMissing?: true;
}

/** An error, or a use of something deprecated, in a project's file. */
export interface Problem {
  kind: "error" | "deprecated";
  /** Absolute in a job's result, and from the current folder in an answer. */
  file: string;
  line: number;
  column: number;
  /** The compiler's number for it, as in TS2339. */
  code: number;
  /** The compiler's words, with a line for each step of its reasoning. */
  message: string;
}
