import type { Addition, Gap, Kind, TypesOrigin } from "./item.js";

/** What every line of `--json` has. */
export interface Summary {
  name: string;
  /** A query that finds this item. */
  path: string;
  kind: Kind;
  package: string;
  version: string;
  /** Set where the answer is from the registry. */
  installed?: false;
  signature: string;
  summary: string;
}

export interface MemberResult extends Summary {
  static: boolean;
  /** The type that declares an inherited member. */
  inheritedFrom: string | null;
  optional?: true;
  /** The default that its comment gives it. */
  default?: string;
  /** Its type with the literal values spelled out. */
  computed?: string;
  addedBy?: Addition;
  /** The labels of the variants that have it, where others do not. */
  only?: string[];
  /** It comes from the platform or a framework, as HTML attributes do. */
  platform?: true;
  deprecated?: true;
  decorators?: string[];
  write?: WriteResult;
}

/** What to write for a parameter or an option, one level further than its type's name. */
export interface WriteResult {
  /** The callback or the union that the name stands for. */
  type?: string;
  /** Expressions that give an instance. */
  from?: string[];
  /** For each object that a callback receives, the names of its members, between commas. */
  receives?: { name: string; members: string }[];
  /** The members of a required object, or those that only another overload takes. */
  members?: MemberResult[];
  /** The names of further members, between commas. */
  others?: string;
}

/** Props, options, a result or an element. */
export interface PartResult {
  /** For options, the name of the parameter. */
  name: string;
  path: string;
  type: string;
  members: MemberResult[];
  element?: PartResult;
  optional?: true;
  /** Which overload it is of, where they differ in it. */
  overload?: string;
  /** Its type is the one that it has under the default type arguments. */
  withDefaults?: true;
  computed?: string;
  /** What it may be besides an object with these members, such as `null`. */
  otherwise?: string;
  variants?: VariantResult[];
  write?: WriteResult;
  /** For a callback, its parameters and what it must return. */
  receives?: PartResult[];
  returns?: PartResult;
}

export interface VariantResult {
  label: string;
  type?: string;
  doc: string;
  /** The members that other variants lack, or have with another type. */
  members: MemberResult[];
}

/** What a full item adds where it applies. */
export interface ViewFields {
  /** For a place or an expression: a query for the library's item behind it, and the lines of the page's heading. */
  item: string;
  remarks: string[];
  props: PartResult;
  events: PartResult;
  slots: PartResult;
  options: PartResult[];
  /** The parameters that are not among `options`. */
  parameters: PartResult[];
  /** The user writes this function, so its parameters are received. */
  callback: true;
  write: WriteResult;
  values: { value: string; doc: string }[];
  notes: { label: string; text: string }[];
  decorators: string[];
  result: PartResult;
  element: PartResult;
  variants: VariantResult[];
  discriminant: string;
  only: string[];
  computed: string;
  /** The literal values or the callback that each parameter's type stands for, by the parameter's name. */
  spelled: { name: string; type: string }[];
  addedBy: Addition;
  /** How its export is written in code, where that is a property of the default import. */
  usage: string;
  unresolved: Gap[];
  /** Set where some of its members cannot be known. */
  incomplete: true;
}

export interface SignatureResult {
  signature: string;
  doc: string;
  deprecated: boolean;
  addedBy?: Addition;
}

export interface SourceResult {
  file: string;
  first: number;
  last: number;
  /** With `source`. */
  form?: "original" | "javascript" | "declaration";
  text?: string;
  /** With `source`: the file, as it opens from the current folder. */
  path?: string;
}

/** What a full item adds. */
export interface Details {
  doc: string;
  /** Null for what cannot or need not be imported. */
  import: string | null;
  signatures: SignatureResult[];
  members: MemberResult[];
  examples: string[];
  deprecated: boolean;
  source: SourceResult | null;
  types: TypesOrigin;
  exported: boolean;
  inheritedFrom: string | null;
}

/** What it takes to mend an error. */
export interface MendResult {
  /** A query for the item that it is about. */
  item?: string;
  finding?: string;
  /** The overload that came closest. */
  overload?: { number: number; of: number; text: string };
  /** What the package says, and where. */
  quotes: { text: string; source: string }[];
  fits: { name: string; signature: string }[];
  /** Members that are alike in name, and that no text gives. */
  guesses: { name: string; signature: string }[];
  others: string[];
}

/** What a mode adds. */
export interface ModeFields {
  /** With `diff`. */
  change: "added" | "removed" | "changed" | "deprecated";
  oldSignatures: string[];
  newSignatures: string[];
  /** Whether code that compiled may stop compiling. Null where the checker cannot tell. */
  breaking: boolean | null;
  /** Why, in a few words. With `used`, the compiler's message. */
  reason: string;
  /** With `diff`, for a change to the package and not to its types. */
  aspect: "format" | "exports" | "engines" | "peers";
  /** With `diff`, on an upgrade's first line: where to read of the versions in between. Each guide is a query. */
  changelogs: string[];
  guides: string[];
  /** With `used`: the place in the project, from the current folder, and the compiler's error code. */
  file: string;
  line: number;
  column: number;
  code: number;
  /** With `check`, which also sets `reason`, `file`, `line`, `column` and `code`. */
  severity: "error" | "deprecated";
  mend: MendResult;
  /** With `check`: the place of the problem that has the same cause, and that has the `mend`. */
  cause: string;
  /** With `used` and no `diff`: the line of code. */
  text: string;
  /** With `impls` or `uses`: "extends", "implemented by", "returned by" and the like. */
  relation: string;
  /** With `examples`. */
  examplesFrom: "comment" | "readme" | "guide";
}

/** One line of `--json`. A full item has all of `Details`; a line of a listing has none. */
export type Result = Summary & Partial<Details> & Partial<ViewFields> & Partial<ModeFields>;
