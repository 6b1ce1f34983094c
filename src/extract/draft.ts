import type ts from "typescript";
import type { Doc, Item, Kind, Use } from "../model/item.js";
import type { Graph, Subject } from "./graph.js";
import { declarationsOf } from "./symbols.js";
import type { Notice } from "./type-text.js";

/** An item while it is being described. */
export class Draft {
  readonly item: Item;
  readonly declarations: Set<ts.Node>;
  private readonly docTexts = new Map<string, number>();

  constructor(
    readonly graph: Graph,
    readonly id: number,
    readonly subject: Subject,
  ) {
    this.declarations = new Set(declarationsOf(subject.symbols));
    this.item = { name: subject.name, kinds: [], signatures: [], docs: [], members: [], locations: [] };
  }

  addKind(kind: Kind): void {
    if (!this.item.kinds.includes(kind)) this.item.kinds.push(kind);
  }

  /** Adds a line with the first comment that `commented` has. A repeated line adds only its comment. */
  addSignature(kind: Kind, text: string, commented: (ts.Node | undefined)[], call?: true): void {
    let doc: number | undefined;
    for (const node of commented) doc ??= node && this.addDoc(this.graph.docOf(node));
    const twin = this.item.signatures.find((signature) => signature.text === text);
    if (twin) twin.doc ??= doc;
    else this.item.signatures.push({ text, kind, call, doc });
  }

  /** A comment that overloads share is stored once. */
  addDoc(doc: Doc | undefined): number | undefined {
    if (!doc) return undefined;
    const known = this.item.docs.indexOf(doc);
    if (known >= 0) return known;
    if (this.item.docs.length === 0) return this.item.docs.push(doc) - 1;
    if (this.docTexts.size === 0) this.docTexts.set(JSON.stringify(this.item.docs[0]), 0);
    const text = JSON.stringify(doc);
    if (!this.docTexts.has(text)) this.docTexts.set(text, this.item.docs.push(doc) - 1);
    return this.docTexts.get(text);
  }

  /** Records the types that a piece of a signature names, so that they can be looked up. */
  notice(role?: Use["role"]): Notice {
    return (symbol, name) => {
      const id = this.graph.referTo(symbol, this.subject, 1);
      if (id === undefined || id === this.id) return;
      this.item.mentions ??= [];
      if (!this.item.mentions.some((mention) => mention.id === id)) this.item.mentions.push({ name, id });
      if (role) this.graph.addUse(id, { id: this.id, role });
    };
  }
}
