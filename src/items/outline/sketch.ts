import type { Doc, Item, Kind } from "../../model/item.js";
import { bodyOf } from "../comments/comments.js";
import type { ParsedComments } from "../comments/parsed-comments.js";
import { commentOf } from "./comments.js";
import type { Span } from "./reader/nodes.js";
import type { Declaration, Named, Scope } from "./symbols.js";

/** An item of an outline, while it is being described. */
export class Sketch {
  readonly item: Item;
  readonly declarations: Declaration[];
  /** The code in which the types stand that its lines name. */
  readonly code: { span: Span; scope: Scope }[] = [];
  /** The bodies of the comments that a search looks into. */
  readonly comments: string[] = [];

  /** `named` has two where a type and a value share a name. */
  constructor(
    readonly id: number,
    name: string,
    readonly named: Named[],
    private readonly docs: ParsedComments,
  ) {
    this.declarations = named.length === 1 ? named[0]!.declarations : named.flatMap(({ declarations }) => declarations);
    this.item = { name, kinds: [], signatures: [], docs: [], members: [], locations: [] };
  }

  get isMember(): boolean {
    return this.named[0]?.member !== undefined;
  }

  /** Adds a line with the first comment that `commented` has. A repeated line adds only its comment. */
  addSignature(kind: Kind, text: string, commented: Declaration[], call?: true): void {
    let doc: number | undefined;
    for (const declaration of commented) doc ??= this.addCommentOf(declaration);
    const twin = this.item.signatures.find((signature) => signature.text === text);
    if (twin) twin.doc ??= doc;
    else this.item.signatures.push({ text, kind, call, doc });
  }

  addMentionsIn(scope: Scope, ...spans: (Span | undefined)[]): void {
    for (const span of spans) if (span) this.code.push({ span, scope });
  }

  addCommentOf(declaration: Declaration): number | undefined {
    return this.addComment(commentOf(declaration));
  }

  addComment(comment: string | undefined): number | undefined {
    const body = this.addWords(comment);
    return body === undefined ? undefined : this.addDoc(this.docs.brief(body));
  }

  /** Lets a search find the item by a comment that its line does not show. */
  addWordsOf(declaration: Declaration): void {
    this.addWords(commentOf(declaration));
  }

  addDoc(doc: Doc | undefined): number | undefined {
    if (!doc) return undefined;
    const known = this.item.docs.indexOf(doc);
    return known >= 0 ? known : this.item.docs.push(doc) - 1;
  }

  /** Returns the comment's body. */
  private addWords(comment: string | undefined): string | undefined {
    const body = comment === undefined ? undefined : bodyOf(comment);
    if (body !== undefined && !this.comments.includes(body)) this.comments.push(body);
    return body;
  }
}
