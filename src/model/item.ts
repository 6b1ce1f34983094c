export const KINDS = [
  "module",
  "namespace",
  "class",
  "interface",
  "type",
  "enum",
  "function",
  "const",
  "method",
  "property",
] as const;

export type Kind = (typeof KINDS)[number];

/** Stands for the item's name in a signature, since one item can be exported under several. */
export const NAME = "\uE001";

export interface Signature {
  text: string;
  /** The kind of the declaration that this line belongs to, where several are merged. */
  kind: Kind;
  /** Set on overloads and on call, construct and index signatures. */
  call?: true;
  /** Position in `Item.docs`. */
  doc?: number;
}

export interface Labelled {
  label: string;
  text: string;
}

/** A comment as plain text. Code keeps its fences. */
export interface Doc {
  prose: string;
  params?: Labelled[];
  /** Returns, throws, default, see and every unknown tag, in the author's order. */
  tags?: Labelled[];
  examples?: Labelled[];
  deprecated?: string;
  since?: string;
  experimental?: true;
}

export type ImportForm = "named" | "type" | "default" | "default-type" | "ambient" | "global" | "none";

/** A name under which a module, type or value holds an item. */
export interface Member {
  name: string;
  id: number;
  kind: Kind;
  static?: true;
  inherited?: true;
  /** A static and an instance member share this name, so this one's path takes `prototype`. */
  prototype?: true;
  /** How a module's export is imported. */
  form?: ImportForm;
  /** The declared name of a default export. */
  alias?: string;
  /** Set where this name is deprecated although the item is not. */
  deprecated?: string;
}

/** Where an item is filed: a position in the index's modules, then a path below that module. */
export type Address = [module: number, path: string[]];

export interface Location {
  /** Position in the index's `packages`; `file` is relative to that package. */
  package: number;
  file: string;
  first: number;
  last: number;
}

export interface Supertype {
  relation: "extends" | "implements";
  text: string;
  id?: number;
}

/** A type named in a signature, under the name that the signature shows. */
export interface Mention {
  name: string;
  id: number;
}

export interface Item {
  /** The declared name. */
  name: string;
  /** The first is the kind that is shown; `--kind` matches any. */
  kinds: Kind[];
  signatures: Signature[];
  docs: Doc[];
  members: Member[];
  /** Every declaration, the main one first. */
  locations: Location[];
  /** The class, interface or alias that declares this member. */
  owner?: string;
  supertypes?: Supertype[];
  mentions?: Mention[];
  /** The item whose members a path reaches through this one: the type of a property. */
  typeId?: number;
  /** Set where that item is a class, enum or namespace itself (`typeof X`), not an instance of one. */
  typeIsValue?: true;
  /** As `typeId`, for a type that the built-ins hold. */
  globalType?: string;
  /** The type that a call returns. */
  returnId?: number;
  visibility?: "private" | "protected" | "internal";
  home?: Address;
}

export type TypesOrigin = "own" | "types" | "javascript" | "source";

export interface PackageInfo {
  name: string;
  version: string;
  dir: string;
}

export interface ModuleInfo {
  /** Empty for the package's root. */
  subpath: string;
  id: number;
  origin: TypesOrigin;
  /** Set on the root of a package that has no entry point. */
  missing?: true;
  /** What it re-exports with `export *` from nowhere that can be found. */
  unresolved?: string[];
  /** The namespaces whose members this index leaves out. */
  deferred?: string[];
}

export interface Use {
  id: number;
  role: "returns" | "accepts" | "subtype";
}

/** A name that lookup can start from. Only a module's direct children carry their member. */
export interface Placement {
  address: Address;
  member?: Member;
}

export interface CatalogRow {
  address: Address;
  kinds: Kind[];
  /** Lower-case prose, for search. */
  text: string;
  /** Ranks below the rest: deprecated, or not exported. */
  minor?: true;
}

export interface IndexData {
  modules: ModuleInfo[];
  packages: PackageInfo[];
  items: Item[];
  placements: Placement[];
  catalog: CatalogRow[];
  uses: Map<number, Use[]>;
}
