import type { Described, Problem } from "./change.js";
import type { Kind, PackageInfo } from "./item.js";

/** The declared item behind something in the project's code. */
export interface Origin {
  name: string;
  kind: Kind;
  /** A query that finds it. Absent where no path leads to it. */
  query?: string;
  package: string;
  version: string;
  /** The project itself declares it. */
  isOwn?: true;
}

/** A sentence of a package's own, and where it stands. */
export interface Quote {
  text: string;
  source: string;
}

/** A name that something lacks. */
export interface Gone {
  name: string;
  /** The names that it has. */
  present: string[];
  /** What that is called, and the call that takes it. */
  owners: string[];
  packages: PackageInfo[];
}

/** What is known of a name that something does not have. */
export interface Replacement {
  quotes: Quote[];
  /** The names that the quotes give in its place, all of which exist. */
  stated: string[];
  /** Where no text gives any, the names that are like it. */
  guesses: string[];
}

/** What it takes to mend one error, or one use of something deprecated. */
export interface Mend {
  about?: Origin;
  /** What is wrong, as the rest of a sentence that starts with `about`: "has no option maxTurns". */
  finding?: string;
  /** The overload that came closest. */
  overload?: { number: number; of: number; text: string };
  quotes: Quote[];
  /** The members or values that would fit. */
  fits: Described[];
  /** Members that no text gives, and that are only alike in name. */
  guesses: Described[];
  /** The names of the other members. */
  others: string[];
}

/** A problem, with those that have the same cause. */
export interface Fault extends Problem {
  mend?: Mend;
  alike: Problem[];
}

export interface Errors {
  faults: Fault[];
  /** The project's files whose types were checked. */
  checked: string[];
  notes: string[];
}

/** A place where the project's code names an item. */
export interface Reference {
  file: string;
  line: number;
  column: number;
  /** That line of code. */
  text: string;
  isImport: boolean;
}

/** `zod.ZodString (zod 4.1.0)`. */
export function originText({ name, query, package: owner, version, isOwn }: Origin): string {
  return isOwn ? (query ?? name) : `${query ?? name} (${`${owner} ${version}`.trim()})`;
}

export function quoteText({ text, source }: Quote): string {
  return `"${text}"  ${source}`;
}
