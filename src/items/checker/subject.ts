import type { ast, TsSignature, TsSymbol, Type } from "../../compiler/native.js";
import type { Doc, Kind, Role } from "../../model/item.js";
/** Something that becomes an item. */
export interface Subject {
  name: string;
  /** Two where a type and a value share a name. For a member of a union, one for each variant that has it. */
  symbols: TsSymbol[];
  /** Set for a member of a type. `asWritten` means that no type arguments were put into it. */
  member?: { optional: boolean; asWritten: boolean; isExport?: boolean };
  /** Set for a constructor. */
  constructs?: { signatures: readonly TsSignature[]; ofClass: boolean; className?: string };
  /** Set for a parameter, a result or an element, which is no member but has members. */
  part?: Part;
  /** Set for what stands at a place in the code. Its `part` has its type there. */
  use?: Use;
  /** A re-export whose comment serves if the declaration has none. */
  reexport?: ast.Node;
}

export interface Use {
  kind: Kind;
  /** What its line has before the type. */
  head: string;
  /** The signature that a call takes, with its type arguments filled in. */
  call?: TsSignature;
  declarations: ast.Node[];
  /** The first of these that has a comment speaks for it. */
  commented: (ast.Node | undefined)[];
}

/** Gives something as it is in a call with no type arguments. That takes work, so it is asked only where needed. */
export type Plain<T> = () => T | undefined;

export interface Part {
  role?: Role;
  type: Type;
  /** In the result of a union of functions, what the other functions return. */
  alternatives?: Type[];
  /** Those of its choices whose members are listed, where others are instances that nobody writes. */
  listed?: Type[];
  /** Its line, such as `options?: Options`. */
  text: string;
  /** Where its type is written. */
  node?: ast.Node;
  doc?: Doc;
  /** The names that a path finds before it comes to this part's members. */
  taken: Set<string>;
  /** The packages whose members are the framework's, and not the component's. */
  frameworks?: number[];
  /** What the component returns, whose props these are. */
  rendered?: Type;
  /** For a parameter, where it is declared. */
  declaration?: ast.Node;
  isOptional?: boolean;
  /** It is what a builder gives once it is awaited. */
  isAwaited?: boolean;
  /** The user writes it, and does not receive it. */
  isInput?: boolean;
  plain?: Plain<Type>;
  /** Its type is that of a plain call. */
  withDefaults?: boolean;
  /** Whether the members of a built-in type count too. */
  withBuiltIns?: boolean;
}
