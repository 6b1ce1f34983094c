import { ast, SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import { includes } from "../../model/extent.js";
import type { Use } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { original } from "./exports.js";
import type { Draft, Graph } from "./graph.js";
import { heritageOf, plainName, referenceIn, splitName, typeParametersIn } from "./syntax.js";
import { baseText, relationOf } from "./type.js";
import type { Reference } from "./type-text.js";

const INFERRED_DEPTH = 3;
const NOT_AN_ITEM =
  Flags.TypeParameter | Flags.TypeLiteral | Flags.FunctionScopedVariable | Flags.Property | Flags.EnumMember;

function namedIn(graph: Graph, type: Type, depth: number): TsSymbol[] {
  const alias = type.getAliasSymbol();
  const symbol = alias ?? type.getSymbol();
  const own = symbol && symbol.flags & Flags.Type && !symbol.name.startsWith("__") ? [symbol] : [];
  if (depth === 0) return own;
  let parts: readonly Type[] = [];
  if (alias) parts = type.getAliasTypeArguments();
  else if (type.isUnionType() || type.isIntersectionType()) parts = type.getTypes();
  else if (type.isTypeReference()) parts = graph.checker.getTypeArguments(type);
  return [...own, ...parts.flatMap((part) => (part === type ? [] : namedIn(graph, part, depth - 1)))];
}

/** Links items to the types that they mention and extend. */
export class Links {
  /** One name means one thing throughout a file or a namespace, so it is resolved once in each. */
  private readonly standIns = new Map<ast.Node, Map<string, ast.Node>>();

  /** `follows` tells the names that are worth resolving. */
  constructor(
    private readonly graph: Graph,
    private readonly follows: (name: string) => boolean,
  ) {}

  /** Resolves at once the names that linking each of these would ask about in turn. */
  prepare(drafts: Draft[]): void {
    const references = drafts.flatMap((draft) => this.followed(Object.values(draft.references).flat()));
    const bases = drafts
      .flatMap(({ declarations }) => declarations.flatMap(heritageOf))
      .flatMap(({ types }) => [...types]);
    const names = [...references.map(({ node }) => node), ...bases.map((base) => splitName(referenceIn(base)!)[1])];
    this.graph.ask.resolveAll(this.graph.ask.symbolsAt(names));
  }

  addMentions(draft: Draft): void {
    const { ask, job } = this.graph;
    for (const [role, references] of Object.entries(draft.references)) {
      for (const { name, node } of this.followed(references))
        this.mention(draft, ask.resolve(ask.symbolsAt([node])[0]), name, role);
    }
    // Asking the checker about every inferred type would take longer than the rest of a catalog.
    const inferred = draft.inferred.filter(([, type]) => includes(job.extent, "mentions") || this.namesFollowed(type));
    for (const [role, type] of inferred) {
      for (const symbol of namedIn(this.graph, type, INFERRED_DEPTH))
        if (this.follows(plainName(symbol.name))) this.mention(draft, symbol, plainName(symbol.name), role);
    }
  }

  addSupertypes(draft: Draft): void {
    for (const clause of draft.declarations.flatMap(heritageOf)) {
      for (const base of clause.types) {
        const ids = this.basesAt(base).map((symbol) => this.graph.idOfDeclared(symbol));
        const supertype = { relation: relationOf(clause), text: baseText(draft, base) };
        draft.item.supertypes ??= [];
        draft.item.supertypes.push(...(ids.length > 0 ? ids.map((id) => ({ ...supertype, id })) : [supertype]));
        for (const id of ids) this.graph.addUse(id, { id: draft.id, role: "subtype" });
      }
    }
  }

  private namesFollowed(type: Type): boolean {
    return (this.graph.text.printed(type).match(/\b[A-Z][\w$]+/g) ?? []).some(this.follows);
  }

  private basesAt(base: ast.Node): TsSymbol[] {
    const { ask } = this.graph;
    const symbol = ask.resolve(ask.symbolsAt([splitName(referenceIn(base)!)[1]])[0]);
    const isNamed = symbol && symbol.flags & Flags.Type;
    const type = isNamed ? undefined : ask.typesAt([base])[0]!;
    const mixed = type?.isIntersectionType() ? type.getTypes() : [type];
    const symbols = type
      ? mixed.map((part) => part?.getSymbol())
      : [symbol].filter((each) => each && each.flags & Flags.Type);
    return symbols.filter((each): each is TsSymbol => Boolean(each && this.isItem(each)));
  }

  private isItem(symbol: TsSymbol): boolean {
    const isOwn = symbol.flags & (Flags.Interface | Flags.Class) || !(symbol.flags & NOT_AN_ITEM);
    return Boolean(isOwn) && !symbol.name.startsWith("__") && !this.graph.isBuiltIn(symbol);
  }

  private followed(references: Reference[]): Reference[] {
    return references.flatMap(({ name, node }) => {
      if (!this.follows(name) || typeParametersIn(node.parent).includes((node as ast.Identifier).text)) return [];
      const scope = ast.findAncestor(node, ast.isModuleDeclaration) ?? node.getSourceFile();
      const reference = ast.findAncestor(node, (above) => referenceIn(above) !== undefined)!;
      const spelling = `${reference.kind} ${reference.getSourceFile().text.slice(reference.pos, node.end).trim()}`;
      return [
        {
          name,
          node: cached(
            cached(this.standIns, scope, () => new Map()),
            spelling,
            () => node,
          ),
        },
      ];
    });
  }

  private mention({ item, id: user }: Draft, symbol: TsSymbol | undefined, name: string, role: string): void {
    if (!symbol || !this.isItem(symbol)) return;
    const id = this.graph.idOfDeclared(original(this.graph, symbol));
    if (id === user) return;
    item.mentions ??= [];
    if (!item.mentions.some((mention) => mention.id === id)) item.mentions.push({ name, id });
    if (role !== "other") this.graph.addUse(id, { id: user, role: role as Use["role"] });
  }
}
