import type { Kind, TypesOrigin } from "./item.js";

/** What every line of `--json` has. */
export interface Summary {
  name: string;
  /** A query that finds this item. */
  path: string;
  kind: Kind;
  package: string;
  version: string;
  signature: string;
  summary: string;
}

export interface MemberResult extends Summary {
  static: boolean;
  /** The type that declares an inherited member. */
  inheritedFrom: string | null;
}

export interface SignatureResult {
  signature: string;
  doc: string;
  deprecated: boolean;
}

export interface SourceResult {
  file: string;
  first: number;
  last: number;
  /** With `source`. */
  form?: "original" | "javascript" | "declaration";
  text?: string;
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

/** What a mode adds. */
export interface ModeFields {
  /** With `diff`. */
  change: "added" | "removed" | "changed" | "deprecated";
  oldSignatures: string[];
  newSignatures: string[];
  /** With `impls` or `uses`: "extends", "implemented by", "returned by" and the like. */
  relation: string;
  /** With `examples`. */
  examplesFrom: "comment" | "readme";
}

/** One line of `--json`. A full item has all of `Details`; a line of a listing has none. */
export type Result = Summary & Partial<Details> & Partial<ModeFields>;
