import type ts from "typescript";
import type { Doc, Item, Use } from "../model/item.js";
import { cached } from "../util/collections.js";
import { rawCommentOf } from "./comments/comment-source.js";
import { parseComment } from "./comments/comments.js";
import { isLibFile, type Packages } from "./packages.js";
import { declaredName, plainName } from "./symbols.js";
import type { TypeText } from "./type-text.js";

/** Something that becomes an item. */
export interface Subject {
  name: string;
  symbols: ts.Symbol[];
  /** How many steps into other packages it lies. */
  distance: number;
  /** How many types that the checker computed lie around it. Such types can nest without end. */
  depth: number;
  /** Set for a member of a type. `retyped` means that its declaration's text does not hold here. */
  member?: { optional: boolean; retyped: boolean };
  /** Set for a constructor. */
  constructs?: readonly ts.Signature[];
  ofClass?: boolean;
  /** Set for a type with no name, which only lends its members to the values that have it. */
  shape?: ts.Type;
  /** A re-export whose comment serves if the declaration has none. */
  reexport?: ts.Node;
}

const FARTHEST = 2;

/** Hands out item ids, and keeps the subjects that still wait to be described. */
export class Graph {
  readonly items: Item[] = [];
  readonly uses = new Map<number, Use[]>();
  /** The packages that declare the documented exports. Their types are followed without limit. */
  readonly home = new Set<number>();
  /** Namespaces whose members are left for another index. */
  readonly deferred = new Set<ts.Symbol>();
  private readonly ids = new Map<unknown, number>();
  private readonly waiting: [number, Subject][][] = Array.from({ length: FARTHEST + 1 }, () => []);
  private readonly docs = new Map<string, Doc | undefined>();
  private count = 0;

  constructor(
    readonly checker: ts.TypeChecker,
    readonly text: TypeText,
    readonly packages: Packages,
    readonly withPrivate: boolean,
  ) {}

  /** Each key is described once, however many types inherit or export it. */
  idOf(key: unknown, subject: Subject): number {
    return cached(this.ids, key, () => {
      this.waiting[subject.distance]!.push([this.count, subject]);
      return this.count++;
    });
  }

  /** The id of a named type that an item refers to, unless it lies more than `reach` steps into other packages. */
  referTo(symbol: ts.Symbol, from: Subject, reach: 1 | 2): number | undefined {
    const known = this.ids.get(symbol);
    const file = symbol.declarations?.[0]?.getSourceFile();
    if (known !== undefined || !file) return known;
    const isHome = this.home.has(this.packages.numberOf(file));
    const distance = isHome ? 0 : from.distance + 1;
    if (!isHome && (isLibFile(file) || distance > reach)) return undefined;
    return this.idOf(symbol, {
      name: declaredName(symbol) ?? plainName(symbol.name),
      symbols: [symbol],
      distance,
      depth: 0,
    });
  }

  addUse(type: number, use: Use): void {
    const uses = cached(this.uses, type, () => []);
    if (!uses.slice(-2).some(({ id, role }) => id === use.id && role === use.role)) uses.push(use);
  }

  docOf(node: ts.Node): Doc | undefined {
    const raw = rawCommentOf(node);
    // Overloads repeat their function's comment at another indent.
    return raw === undefined
      ? undefined
      : cached(this.docs, raw.replace(/\n[ \t]+(?=\*)/g, "\n"), () => parseComment(raw));
  }

  /** The waiting subjects, nearest first, so that each is met at its least distance. */
  *pending(): Generator<[number, Subject]> {
    for (let queue = this.nextQueue(); queue; queue = this.nextQueue()) yield* queue.splice(0);
  }

  private nextQueue(): [number, Subject][] | undefined {
    return this.waiting.find((queue) => queue.length > 0);
  }
}
