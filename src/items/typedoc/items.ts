import { type DeclarationReflection, type ReferenceType, ReflectionKind, type SomeType } from "typedoc/browser";
import type { Item, Signature, Supertype, Use } from "../../model/item.js";
import { cached, uniqueBy } from "../../util/collections.js";
import { mergedWith, namedBy, ownerOf, visibilityOf } from "./declarations.js";
import { kindOf, Lines, type TypedocLine, type Writers } from "./lines.js";
import { TypedocLocations } from "./places.js";
import { nameOf, TypeText } from "./type-text.js";

/** Overloads often share a comment, which is then kept once. */
function signatureFor({ doc, ...line }: TypedocLine, item: Item): Signature {
  if (!doc) return line;
  const known = item.docs.findIndex((other) => JSON.stringify(other) === JSON.stringify(doc));
  return { ...line, doc: known < 0 ? item.docs.push(doc) - 1 : known };
}

/** Gives each declaration an item. It is described later, since types refer to each other in cycles. */
export class Items {
  readonly all: Item[] = [];
  readonly uses = new Map<number, Use[]>();
  readonly places = new TypedocLocations();
  /** The declarations of each item, by its id. Describing one item may add others, which a loop over this reaches. */
  readonly declarations = new Map<number, DeclarationReflection[]>();
  private readonly ids = new Map<string, number>();

  add(item: Pick<Item, "name" | "kinds"> & Partial<Item>): number {
    return this.all.push({ signatures: [], docs: [], members: [], locations: [], ...item }) - 1;
  }

  idOf(declaration: DeclarationReflection): number {
    return this.idOfAll(mergedWith(declaration));
  }

  /** The one item for several declarations, such as a property in each variant of a union. */
  idOfAll(declarations: DeclarationReflection[]): number {
    return cached(this.ids, declarations.map(({ id }) => id).join(), () => {
      const id = this.add({ name: nameOf(declarations[0]!), kinds: [...new Set(declarations.map(kindOf))] });
      this.declarations.set(id, declarations);
      return id;
    });
  }

  /** Fills in all of an item but its members. */
  describe(id: number, declarations: DeclarationReflection[]): void {
    const item = this.all[id]!;
    const lines = uniqueBy(this.linesOf(id, declarations), ({ text }) => text);
    item.signatures = lines.map((line) => signatureFor(line, item));
    item.locations = declarations.flatMap((declaration) => this.places.locate(declaration));
    item.owner = ownerOf(declarations[0]!);
    if (declarations.every(visibilityOf)) item.visibility = visibilityOf(declarations[0]!);
    if (declarations.some(({ flags }) => flags.isOptional)) item.optional = true;
    const supertypes = declarations.flatMap(({ extendedTypes = [], implementedTypes = [] }) => [
      ...extendedTypes.map((type) => this.supertype(id, "extends", type)),
      ...implementedTypes.map((type) => this.supertype(id, "implements", type)),
    ]);
    if (supertypes.length > 0) item.supertypes = supertypes;
  }

  private linesOf(id: number, declarations: DeclarationReflection[]): TypedocLine[] {
    const writer = (role?: Use["role"]): TypeText => new TypeText((reference) => this.mention(id, reference, role));
    const writers: Writers = { accepts: writer("accepts"), returns: writer("returns"), other: writer() };
    if (declarations.every(({ kind }) => kind === ReflectionKind.Property)) {
      const shown = declarations.find(({ flags }) => flags.isOptional) ?? declarations[0]!;
      return new Lines(shown, writers).all(declarations.map(({ type }) => type));
    }
    return declarations.flatMap((declaration) => new Lines(declaration, writers).all());
  }

  private supertype(user: number, relation: Supertype["relation"], type: SomeType): Supertype {
    const text = new TypeText(() => {}).of(type);
    const base = namedBy(type);
    if (!base) return { relation, text };
    const id = this.idOf(base);
    this.addUse(id, { id: user, role: "subtype" });
    return { relation, text, id };
  }

  private mention(user: number, reference: ReferenceType, role: Use["role"] | undefined): void {
    const target = namedBy(reference);
    if (!target?.kindOf(ReflectionKind.SomeExport) || target.kindOf(ReflectionKind.SomeModule)) return;
    const id = this.idOf(target);
    if (id === user) return;
    const item = this.all[user]!;
    item.mentions ??= [];
    if (!item.mentions.some((mention) => mention.id === id))
      item.mentions.push({ name: reference.name.split(".").at(-1)!, id });
    if (role) this.addUse(id, { id: user, role });
  }

  private addUse(id: number, use: Use): void {
    cached(this.uses, id, () => []).push(use);
  }
}
