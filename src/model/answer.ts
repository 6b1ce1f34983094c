import type { Finding } from "./change.js";
import type { Addition, Item, Kind, Member, TypesOrigin } from "./item.js";
import type { Fault, Reference } from "./mend.js";
import type { SourceText } from "./source.js";
import type { PackageChange, Skipped } from "./upgrade.js";

export interface PackageLabel {
  name: string;
  version: string;
  origin: TypesOrigin;
  /** The @types package and its version, where the types are not the package's own. */
  typesFrom?: string;
  /** It comes from the registry, and the project cannot import it. */
  isFetched?: boolean;
}

/** An item as reached by one path. */
export interface Entry {
  readonly name: string;
  /** A query that finds this entry. */
  readonly path: string;
  readonly kind: Kind;
  readonly item: Item;
  readonly member: Member;
  readonly package: PackageLabel;
  readonly importLine: string | undefined;
  /** How its export is written in code, where that is a property of the default import. */
  readonly usage: string | undefined;
  readonly exported: boolean;
  /** The package that declares the item, where that is another. */
  readonly declaredIn: string | undefined;
  /** As in its item, which need not be read for this. */
  readonly addedBy: Addition | undefined;
  /** The entry that this one is a member of. */
  readonly parent: Entry | undefined;
  members(): Entry[];
  /** Its props, options, result or element, each with members of its own. */
  parts(): Entry[];
  /** The entry for a member of one of its variants. */
  child(member: Member): Entry;
}

export interface Subpath {
  name: string;
  path: string;
  /** Set on a workspace's member, which is a package of its own. */
  member?: Pick<PackageLabel, "name" | "version">;
}

export interface Relation {
  label: string;
  /** Absent for a supertype that has no item, such as a mixin call. */
  entry?: Entry;
  text?: string;
}

export interface Example {
  entry: Entry;
  from: "comment" | "readme" | "guide";
  title: string;
  text: string;
}

export interface Change extends Omit<Finding, "before" | "after"> {
  /** The new entry, or the old one where there is no new one. */
  entry: Entry;
  old?: Entry;
  now?: Entry;
  /** The query for the type, namespace or module that holds it in the old version. */
  ownerQuery: string;
}

/** Where a package tells of the versions between two of its releases. */
export interface Reading {
  /** As `file:first-last`. */
  changelog?: string;
  /** The queries for its migration guides, or for their sections. */
  guides: string[];
}

export interface Diff extends Reading {
  from: PackageLabel;
  to: PackageLabel;
  /** The most important first. */
  changes: Change[];
}

/** One package of an upgrade. */
export interface Upgraded extends Omit<Diff, "changes"> {
  /** The name that the project imports it by. */
  name: string;
  /** The root of the new version. */
  entry: Entry;
  isImported: boolean;
}

/** What upgrading some packages together does to the project. */
export interface Impact {
  packages: Upgraded[];
  /** Errors first. Each has the name of the package that most likely causes it. */
  faults: (Fault & { package: string })[];
  changes: PackageChange[];
  skipped: Skipped[];
  checkedFiles: number;
}

export interface Unchecked {
  name: string;
  reason: string;
  /** Set for a package that the query named, whose failure is the command's too. */
  exitCode?: number;
}

export interface Used {
  impacts: Impact[];
  unchecked: Unchecked[];
}

/** The best results of one sort, and how many there are in all. */
export interface Hits<E extends Entry = Entry> {
  entries: E[];
  total: number;
}

export type Answer =
  | { type: "search"; where: string; items: Hits; guides: Hits; closest: Entry[] }
  | { type: "guide"; entry: Entry; subsections: Entry[] }
  | { type: "item"; entry: Entry; members: Entry[]; subpaths: Subpath[]; indexId: string; needsLib?: string }
  | { type: "list"; reason: "candidates" | "below" | "members"; entries: Entry[]; total: number }
  | { type: "source"; sources: { entry: Entry; source: SourceText }[] }
  | { type: "relations"; subject: Entry; relations: Relation[] }
  | { type: "examples"; examples: Example[] }
  | { type: "readme"; path: string; package: Pick<PackageLabel, "name" | "version" | "isFetched">; text: string }
  | { type: "check"; faults: Fault[]; fileCount: number; given: string[] }
  | { type: "references"; entry: Entry; references: Reference[] }
  | ({ type: "diff" } & Diff)
  | ({ type: "used" } & Used);
