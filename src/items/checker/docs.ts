import { ast, SymbolFlags, type TsSymbol } from "../../compiler/native.js";
import type { Questions } from "../../compiler/questions.js";
import type { Doc, Labelled } from "../../model/item.js";
import { isLibFile } from "../../store/tracked-files.js";
import { cached, firstDefined } from "../../util/collections.js";
import { rawCommentOf } from "../comments/comment-source.js";
import { bodyOf } from "../comments/comments.js";
import { INHERIT_DOC, ParsedComments } from "../comments/parsed-comments.js";
import { declarationsOf, fieldsOf, hasModifier, heritageOf } from "./syntax.js";

const ANY_MEANING = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias;

function joined(inherited: Labelled[] = [], own: Labelled[] = []): Labelled[] | undefined {
  const all = [...inherited.filter(({ label }) => !own.some((other) => other.label === label)), ...own];
  return all.length > 0 ? all : undefined;
}

/** What a comment says itself comes on top of what it inherits. A deprecation is never inherited. */
function merge(inherited: Doc, own: Doc = { prose: "" }): Doc {
  return {
    ...inherited,
    deprecated: undefined,
    ...own,
    prose: [inherited.prose, own.prose].filter(Boolean).join("\n\n"),
    params: joined(inherited.params, own.params),
    tags: joined(inherited.tags, own.tags),
    examples: own.examples ?? inherited.examples,
  };
}

/** The comments of declarations, parsed when they are first needed. */
export class Docs {
  readonly parsed: ParsedComments = new ParsedComments();

  private readonly bodies = new Map<string, string>();

  constructor(private readonly ask: Questions) {}

  bodyOf(raw: string): string {
    return cached(this.bodies, raw, () => bodyOf(raw));
  }

  /** A declaration's comment, with what `@inheritDoc` brings. Unless `isFull`, only what a listing shows of it. */
  of(node: ast.Node, isFull: boolean, seen = new Set<ast.Node>()): Doc | undefined {
    const raw = rawCommentOf(node);
    if (raw === undefined) return undefined;
    const body = this.bodyOf(raw);
    const tag = INHERIT_DOC.exec(body);
    if (!tag) return this.parsed.parse(body, isFull);
    const own = this.parsed.parse(body.replace(tag[0], "").trim(), isFull);
    const target = tag[1] || tag[2];
    const sources = target ? this.named(target, node) : this.overridden(node);
    const inherited = this.firstOf(sources, isFull, seen.add(node));
    if (inherited) return merge(inherited, own);
    return own ?? (target ? { prose: `See \`${target}\`.` } : undefined);
  }

  /** The comment of the member that one without a comment overrides or implements. */
  inheritedBy(node: ast.Node, isFull: boolean): Doc | undefined {
    const doc = this.firstOf(this.overridden(node), isFull, new Set([node]));
    return doc && merge(doc);
  }

  private firstOf(nodes: ast.Node[], isFull: boolean, seen: Set<ast.Node>): Doc | undefined {
    return firstDefined(nodes, (node) => {
      if (seen.has(node)) return undefined;
      return this.of(node, isFull, seen) ?? this.firstOf(this.overridden(node), isFull, seen.add(node));
    });
  }

  private overridden(node: ast.Node): ast.Node[] {
    const bases = node.parent ? heritageOf(node.parent).flatMap((clause): ast.Node[] => [...clause.types]) : [];
    const name = bases.length > 0 ? (fieldsOf(node).name as ast.Identifier | undefined)?.text : undefined;
    if (!name || hasModifier(node, ast.ModifierFlags.Static)) return [];
    const above = this.ask.typesAt(bases).flatMap((type) => this.ask.propertyOf(type, name) ?? []);
    // The web's declarations are too large to fetch for the sake of a comment.
    return declarationsOf(
      above.filter(({ declarations }) => !declarations.some(({ path }) => isLibFile(path) && path.includes("dom"))),
    );
  }

  /** The declarations that a reference such as `Class.method` or `package#Class` names, as seen from `node`. */
  private named(reference: string, node: ast.Node): ast.Node[] {
    const { checker } = this.ask;
    const words = reference
      .replace(/^[^#!]*[/-][^#!]*[#!]|[()]|:\w+/g, "")
      .split(/[.#!~]/)
      .filter(Boolean);
    const sibling = node.parent && words.length === 1 ? this.sibling(node, words[0]!) : [];
    let symbol: TsSymbol | undefined = this.ask.resolve(checker.resolveName(words[0] ?? "", ANY_MEANING, node));
    for (const word of words.slice(1)) symbol = symbol && this.memberOf(symbol, word);
    return symbol ? declarationsOf([symbol]) : sibling;
  }

  private sibling(node: ast.Node, name: string): ast.Node[] {
    const { members = [] } = node.parent as { members?: readonly ast.Node[] };
    return members.filter((member) => fieldsOf(member).name?.getText() === name);
  }

  private memberOf(symbol: TsSymbol, name: string): TsSymbol | undefined {
    const onInstance = symbol.flags & SymbolFlags.Type ? this.ask.declaredTypeOf(symbol).getProperty(name) : undefined;
    const exported = [...symbol.getExports().values()].find((other) => other.name === name);
    return this.ask.resolve(onInstance ?? exported ?? this.ask.typeOf(symbol).getProperty(name));
  }
}
