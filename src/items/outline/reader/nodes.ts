/** A range of a file's text. Unless it lies inside brackets, it starts with the comments before it. */
export interface Span {
  pos: number;
  end: number;
}

export type Form =
  | "file"
  | "namespace"
  /** A `declare module "name"`, or with an empty name, a `declare global`. */
  | "block"
  | "class"
  | "interface"
  | "alias"
  | "enum"
  | "enum member"
  | "function"
  | "variable"
  | "method"
  | "property"
  | "constructor"
  | "construct signature"
  | "call signature"
  | "index signature";

/** A declaration or a member. What a catalog only prints, such as parameters, is kept as a span. */
export interface Node extends Span {
  form: Form;
  name?: string;
  /** The keywords before its name. */
  modifiers: readonly string[];
  optional?: boolean;
  typeParameters?: Span;
  parameters?: Span;
  /** That of a value or an alias, or what a signature returns. */
  type?: TypeSyntax;
  initializer?: Span;
  heritage?: Heritage[];
  members?: Node[];
  body?: Body;
}

export interface Heritage {
  keyword: string;
  types: TypeSyntax[];
}

/** A type as the choices and parts that it is written with. */
export interface TypeSyntax extends Span {
  operands: Operand[];
  isUnion: boolean;
}

/** `a.b<C>`, `typeof a.b` or `import("from").a.b`. */
export interface Reference {
  form: "reference";
  from?: string;
  path: string[];
  isQuery: boolean;
  typeArguments?: Span;
}

export type Operand =
  | Reference
  | ({ form: "object"; members: Node[]; isChoice: boolean } & Span)
  | ({ form: "mapped" } & Span)
  | { form: "function"; call: Node }
  | { form: "conditional"; whenTrue: TypeSyntax; whenFalse: TypeSyntax }
  /** An indexed access or a constructor's type, of which the reader keeps no parts. */
  | { form: "computed" }
  | { form: "other" };

/** One name of an import or an export, an `export *`, or an `export =`. */
export interface Transfer {
  form: "import" | "exported import" | "export" | "star" | "assignment";
  name: string;
  /** `path` is followed from this module, or with none, looked up where the statement stands. */
  from?: string;
  path: string[];
  /** Where a comment on this name alone would start, and where one on its whole statement would. */
  pos: number;
  statementPos: number;
}

/** The statements of a file, a namespace or a block. */
export interface Body {
  declarations: Node[];
  transfers: Transfer[];
}

/** Every node has every field, since V8 reads objects of one shape much faster. */
export function newNode(form: Form, pos: number, modifiers: readonly string[], name?: string): Node {
  return {
    form,
    pos,
    end: pos,
    modifiers,
    name,
    optional: undefined,
    typeParameters: undefined,
    parameters: undefined,
    type: undefined,
    initializer: undefined,
    heritage: undefined,
    members: undefined,
    body: undefined,
  };
}
