import type { ast, TsSignature, TsSymbol, Type } from "../../compiler/native.js";
import type { Doc } from "../../model/item.js";
/** Something that becomes an item. */
export interface Subject {
  name: string;
  /** Two where a type and a value share a name. For a member of a union, one for each variant that has it. */
  symbols: TsSymbol[];
  /** Set for a member of a type. `asWritten` means that no type arguments were put into it. */
  member?: { optional: boolean; asWritten: boolean; isExport?: boolean };
  /** Set for a constructor. */
  constructs?: { signatures: readonly TsSignature[]; ofClass: boolean };
  /** Set for a parameter, a result or an element, which is no member but has members. */
  part?: Part;
  /** A re-export whose comment serves if the declaration has none. */
  reexport?: ast.Node;
}

export interface Part {
  type: Type;
  /** In the result of a union of functions, what the other functions return. */
  alternatives?: Type[];
  /** Its line, such as `options?: Options`. */
  text: string;
  /** Where its type is written. */
  node?: ast.Node;
  doc?: Doc;
  /** The names of the members of the item that it is a part of. */
  taken: Set<string>;
  /** The packages whose members are the framework's, and not the component's. */
  frameworks?: number[];
  /** Whether the members of a built-in type count too. */
  withBuiltIns?: boolean;
}
