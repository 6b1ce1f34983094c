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
  "guide",
] as const;

export type Kind = (typeof KINDS)[number];

/** Printed for a type that the compiler would silently take for `any`. */
export const UNRESOLVED = "unresolved";

/** Stands for the item's name in a signature, since one item can be exported under several. It fits one byte. */
export const NAME = "\x7f";

export interface Signature {
  text: string;
  /** The kind of the declaration that this line belongs to, where several are merged. */
  kind: Kind;
  /** Set on overloads and on call, construct and index signatures. */
  call?: true;
  /** Position in `Item.docs`. */
  doc?: number;
  /** The line as its generic base declares it, where filling in type arguments changed it. */
  declared?: string;
  /** The checker printed it, and spelled out a mapped or conditional type in it. */
  hasMachinery?: true;
  /** Set on an overload that comes from somewhere else than the rest of the item. */
  addedBy?: Addition;
}

/** What adds a declaration to another's type, by `declare module` or `declare global`. */
export interface Addition {
  /** A package, one of its subpaths, or a file of the project. */
  by: string;
  /** Set where it takes effect only once `by` is imported. */
  optIn?: true;
  /** With `optIn`, the line of code that brings it in. */
  line?: string;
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

/**
 * `property` is a CommonJS export that Node.js does not see by name, and so is taken from the default import.
 * `dynamic` is an export of a module that `require` cannot load, in a project that compiles to it.
 */
export type ImportForm =
  "named" | "type" | "default" | "default-type" | "property" | "dynamic" | "ambient" | "global" | "none";

/**
 * How a path goes on from an item to something that is no member of it. A parameter is `options` where its members are
 * listed, `overload` where it is such a one of another overload than the main, and else `parameter`.
 * `hidden` is followed but not shown, such as the methods of the promise around a result.
 */
export type Role =
  "props" | "events" | "slots" | "options" | "overload" | "parameter" | "result" | "element" | "hidden";

/** What to write for a parameter or an option, one level further than its line says. */
export interface Further {
  /** What the name of its type stands for: a callback, or the choices of a union. */
  type?: string;
  /** The expressions that give an instance. */
  makers?: string[];
  /** For each object that a callback receives, the names of its members. */
  receives?: Labelled[];
  /** The members of an object. */
  fields?: Member[];
  /** The names of the members that are not among `fields`. */
  others?: string;
}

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
  /** The form is `property` because only some of the values that `module.exports` may be given have this name. */
  conditional?: true;
  /** The declared name of a default export, also where the form is `property`. */
  alias?: string;
  /** Set where this name is deprecated although the item is not. */
  deprecated?: string;
  /** It is deprecated, by this name or as an item. A list of names can so be marked without reading each item. */
  obsolete?: true;
  /** The comment on the re-export that gives this name, where the item has none that is about it. */
  doc?: Doc;
  /** The default that code gives it, and not a comment. */
  default?: string;
  /** The library's README or the examples of the page's item use it. */
  used?: true;
  /** The variants of a union differ in whether they have it, or in its type. */
  varies?: true;
  further?: Further;
  /** On a part, which overload it is of, where the overloads differ in it. */
  overload?: string;
  /** The labels of the variants that have it, where others of a union do not. */
  only?: string[];
  /** The discriminant that those labels are values of. */
  onlyBy?: string;
  /** It comes from the platform or a framework, as a button's HTML attributes do, and so is shown last. */
  platform?: true;
  /** The item that this member's part belongs to has a member of the same name, so its path names the part. */
  shadowed?: true;
  /** In the shipped views, the item that has its view. That of `id` is as its holder lists it. */
  view?: number;
  /** Set on each of `Item.parts`. */
  role?: Role;
}

/** A name that leads nowhere, and the module that it is imported from. */
export interface Gap {
  name: string;
  from?: string;
}

/** One object type of a union. */
export interface Variant {
  /** Its value of the discriminant, else its name. */
  label: string;
  /** The name of its type, where it has one. */
  type?: string;
  doc?: Doc;
  /** The members that other variants lack, or have with another type. */
  members: Member[];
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
  /** Its props, options, result or element, each as an item with members of its own. */
  parts?: Member[];
  variants?: Variant[];
  /** What a union or a result may be besides the objects whose members are listed, such as a string or null. */
  otherChoices?: string;
  /** The member whose literal value tells the variants apart. */
  discriminant?: string;
  /** What its type computes to, where the signature does not show that. */
  computed?: string;
  further?: Further;
  /** The comment of each value that it may be. */
  values?: Labelled[];
  /** What its signatures and members do not tell, such as its tag, or what a subclass must implement. */
  notes?: Labelled[];
  decorators?: string[];
  /** It is a function that the user writes, so its parameters are received, and its result is theirs to give. */
  isCallback?: true;
  /** Its members are those that it has with its default type arguments. */
  withDefaults?: true;
  optional?: true;
  /** It is optional, in a project where only a written `| undefined` lets it be that. */
  takesUndefined?: true;
  /** It is a namespace that stands for a module, as `export * as name` makes one. */
  isModule?: true;
  /** In an index of whole modules, the item whose members it has: the named type of a value. */
  typeId?: number;
  /** Set where that item is a class, enum or namespace itself (`typeof X`), not an instance of one. */
  typeIsValue?: true;
  /** The built-in type that holds its members. */
  globalType?: string;
  addedBy?: Addition;
  /** What it builds on that cannot be resolved, so that its members are not all known. */
  gaps?: Gap[];
  /** What its signatures name that cannot be resolved. */
  unresolved?: Gap[];
  /** For a type that nothing exports, a path to it through the items that mention it. */
  route?: string[];
  /** It has all that its view shows. */
  hasView?: true;
  /** In an outline: its kinds depend on a type that only the checker can work out. */
  isUnsure?: true;
  /** On a shipped view, the names of the types that it is built from. An addition to one of them outdates it. */
  basis?: string[];
  visibility?: "private" | "protected" | "internal";
  home?: Address;
  /** Set on what stands at a place: lines for its heading, and a query for the library's item behind it. */
  place?: { remarks: string[]; item?: string };
  /** On a module from TypeDoc's JSON, its readme as Markdown. */
  readme?: string;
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
  /** Set in the index of a place at which there is nothing to show. */
  failure?: { message: string; remedy?: string };
  /** What it re-exports with `export *` from nowhere that can be found. */
  unresolved?: string[];
  /** TypeDoc's JSON may hold several packages, so there each module names its own. */
  package?: Pick<PackageInfo, "name" | "version">;
  /** What it is imported from, where that is not its package's name and its subpath. `./` is the package's folder. */
  specifier?: string;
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
  /** Its prose, for search. */
  text: string;
  /** The first signature of a function or method. */
  signature?: string;
  /** Ranks below the rest: deprecated, or not exported. */
  minor?: true;
}

/** An import that leads nowhere, in a file in `dir`. */
export interface AbsentImport {
  specifier: string;
  dir: string;
}

export interface IndexData {
  modules: ModuleInfo[];
  packages: PackageInfo[];
  items: Item[];
  placements: Placement[];
  catalog: CatalogRow[];
  uses: Map<number, Use[]>;
  /** Warnings that go with every answer from this index. */
  notes?: string[];
  /** The syntax errors that may hide something here, each with its file and line. */
  unparsed?: string[];
  /** The packages that local source imports, and for lack of which something here is not known. */
  absent?: AbsentImport[];
}
