import type { Doc, Item, Kind } from "../../model/item.js";
import type { ParsedComments } from "../comments/parsed-comments.js";
import { commentOf } from "./comments.js";
import type { Declaration, Named } from "./symbols.js";
import { WrittenTypes } from "./written-types.js";

/** An item of an outline, while it is being described. */
export class Sketch {
  readonly item: Item;
  readonly declarations: Declaration[];
  readonly types: WrittenTypes = new WrittenTypes();
  /** The comments that a search looks into, as written. */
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

  /** A project's own additions are written in source too, and spell out their types as declaration files do. */
  get isFromSource(): boolean {
    return this.declarations.some(({ scope }) => !scope.file.isDeclarationFile && scope.host === undefined);
  }

  /** Adds a line with the first comment that `commented` has. A repeated line adds only its comment. */
  addSignature(kind: Kind, text: string, commented: Declaration[], call?: true): void {
    let doc: number | undefined;
    for (const declaration of commented) doc ??= this.addCommentOf(declaration);
    const twin = this.item.signatures.find((signature) => signature.text === text);
    if (twin) twin.doc ??= doc;
    else this.item.signatures.push({ text, kind, call, doc });
  }

  addCommentOf(declaration: Declaration): number | undefined {
    const comment = this.addWordsOf(declaration);
    return comment === undefined ? undefined : this.addDoc(this.docs.of(comment));
  }

  /** Lets a search find the item by a comment that its line does not show. Returns that comment. */
  addWordsOf(declaration: Declaration): string | undefined {
    const comment = commentOf(declaration);
    if (comment !== undefined && !this.comments.includes(comment)) this.comments.push(comment);
    return comment;
  }

  addDoc(doc: Doc | undefined): number | undefined {
    if (!doc) return undefined;
    const known = this.item.docs.indexOf(doc);
    return known >= 0 ? known : this.item.docs.push(doc) - 1;
  }
}
