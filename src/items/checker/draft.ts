import { ast, type TsSignature, type TsSymbol, type Type } from "../../compiler/native.js";
import type { Doc, Item, Kind, Signature, Use } from "../../model/item.js";
import type { Graph } from "./graph.js";
import { declarationsOf } from "./syntax.js";
import type { Reference } from "./type-text.js";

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

/** A line of a signature, and the line that it was declared as where type arguments changed it. */
export type SignatureText = Pick<Signature, "text" | "declared">;

type Role = Use["role"] | "other";

/** An item while it is being described. */
export class Draft {
  item: Item;
  readonly declarations: ast.Node[];
  /** The types that its signatures name, by what the item does with them. */
  readonly references: Record<Role, Reference[]> = { accepts: [], returns: [], subtype: [], other: [] };
  /** The types that the checker printed for it, which have no syntax to take references from. */
  readonly inferred: [Role, Type][] = [];
  /** The declarations whose comments it shows. */
  readonly commented: ast.Node[] = [];
  private docTexts?: Map<string, number>;

  /** Unless `isFull`, comments are cut to what a listing shows. */
  constructor(
    readonly graph: Graph,
    readonly id: number,
    readonly subject: Subject,
    readonly isFull: boolean,
  ) {
    const constructors = subject.constructs?.signatures.flatMap(({ declaration }) => declaration?.resolve() ?? []);
    this.declarations = constructors ?? declarationsOf(subject.symbols);
    this.item = { name: subject.name, kinds: [], signatures: [], docs: [], members: [], locations: [] };
  }

  /** Its declarations as a value, where a type or a namespace shares its name. */
  valueDeclarations(): ast.Node[] {
    return this.declarations.filter(
      (node) =>
        !ast.isInterfaceDeclaration(node) && !ast.isTypeAliasDeclaration(node) && !ast.isModuleDeclaration(node),
    );
  }

  addKind(kind: Kind): void {
    if (!this.item.kinds.includes(kind)) this.item.kinds.push(kind);
  }

  /** Adds a line with the first comment that `commented` has. A repeated line adds only its comment. */
  addSignature(kind: Kind, line: SignatureText, commented: (ast.Node | undefined)[], call?: true): void {
    let doc: number | undefined;
    for (const node of commented) doc ??= node && this.addCommentOf(node);
    const twin = this.item.signatures.find((signature) => signature.text === line.text);
    if (twin) twin.doc ??= doc;
    else
      this.item.signatures.push({
        ...line,
        kind,
        call,
        doc,
        addedBy: commented[0] && this.graph.additionOf(commented[0]),
      });
  }

  addCommentOf(node: ast.Node): number | undefined {
    const doc = this.graph.docs.of(node, this.isFull);
    if (doc) this.commented.push(node);
    return this.addDoc(doc);
  }

  /** A comment that overloads share is stored once. */
  addDoc(doc: Doc | undefined): number | undefined {
    if (!doc) return undefined;
    const { docs } = this.item;
    const known = docs.indexOf(doc);
    if (known >= 0) return known;
    if (docs.length === 0) return docs.push(doc) - 1;
    this.docTexts ??= new Map([[JSON.stringify(docs[0]), 0]]);
    const text = JSON.stringify(doc);
    if (!this.docTexts.has(text)) this.docTexts.set(text, docs.push(doc) - 1);
    return this.docTexts.get(text);
  }

  /** The author's text of a type. `elided` names object literals whose members are listed on their own. */
  written(node: ast.Node, role: Role = "other", elided?: ast.Node[]): string {
    return this.graph.text.written(node, this.references[role], elided);
  }

  printed(type: Type, role: Role = "other"): string {
    this.inferred.push([role, type]);
    return this.graph.text.printed(type);
  }
}
