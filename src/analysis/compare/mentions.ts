import { ast, SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { declarationsOf } from "../../items/checker/syntax.js";
import { cached } from "../../util/collections.js";
import type { Direction, References } from "./references.js";

/** A type that a declaration names. */
export interface Mention {
  symbol: TsSymbol;
  /** The way that its values pass, where those of the declaration pass out. */
  direction: Direction;
  /** How much further from the package's exports it lies than the declaration. */
  steps: number;
  /** Set where a function returns it without having been given one. */
  isResult: boolean;
  /** Set where the constructor of an error class takes it. */
  isForError: boolean;
}

/** A base type or a part of an alias has the members of the type that names it, and so is no further away. */
const STEPS = { part: 0, member: 1, method: 2 };

/** The innermost member, signature or type parameter of `declaration` that holds `node`. */
function holderOf(node: ast.Node, declaration: ast.Node): ast.Node | undefined {
  const isHolder = (above: ast.Node): boolean =>
    ast.isTypeElement(above) ||
    ast.isClassElement(above) ||
    ast.isFunctionLike(above) ||
    ast.isTypeParameterDeclaration(above);
  const found = ast.findAncestor(node, (above) => isHolder(above) || above === declaration)!;
  return isHolder(found) ? found : undefined;
}

function memberAround(node: ast.Node, declaration: ast.Node): ast.Node | undefined {
  return ast.findAncestor(node, (above) => above.parent === declaration);
}

/** A class's methods count as further away than its constructor, so that its options come first. */
function stepsTo(node: ast.Node, declaration: ast.Node, direction: Direction): number {
  if (!holderOf(node, declaration)) return direction === "in" ? STEPS.member : STEPS.part;
  const member = memberAround(node, declaration);
  return member && ast.isMethodDeclaration(member) ? STEPS.method : STEPS.member;
}

/** The types that the declarations of one version name. */
export class Mentions {
  private readonly known = new Map<TsSymbol, Mention[]>();

  constructor(
    private readonly graph: Graph,
    private readonly references: References,
  ) {}

  of(owner: TsSymbol): Mention[] {
    return cached(this.known, owner, () =>
      declarationsOf([owner])
        .filter((node) => !ast.isSourceFile(node) && !ast.isModuleDeclaration(node))
        .flatMap((declaration) => this.within(owner, declaration)),
    );
  }

  private within(owner: TsSymbol, declaration: ast.Node): Mention[] {
    return this.references.in(declaration).flatMap(({ node, symbol }) => {
      if (!symbol || symbol.flags & Flags.TypeParameter || this.graph.isPlatform(symbol)) return [];
      return this.references.directionsOf(node, declaration).map((direction) => ({
        symbol,
        direction,
        steps: stepsTo(node, declaration, direction),
        isResult: direction === "out" && this.isResult(node, symbol, declaration),
        isForError: direction === "in" && this.isInErrorConstructor(node, owner, declaration),
      }));
    });
  }

  /** `defineConfig(config: Config): Config` only gives back what it got, so a result is named once in its signature. */
  private isResult(node: ast.Node, symbol: TsSymbol, declaration: ast.Node): boolean {
    const signature = holderOf(node, declaration);
    if (!signature || !ast.isFunctionLike(signature) || ast.isGetAccessorDeclaration(signature)) return false;
    const isTaken = (other: ast.Node): boolean =>
      ast.findAncestor(other, (above) => above.parent === signature && ast.isParameterDeclaration(above)) !== undefined;
    return !this.references.in(declaration).some((other) => other.symbol === symbol && isTaken(other.node));
  }

  private isInErrorConstructor(node: ast.Node, owner: TsSymbol, declaration: ast.Node): boolean {
    const member = memberAround(node, declaration);
    if (!member || !ast.isConstructorDeclaration(member)) return false;
    const stack = this.graph.ask.declaredTypeOf(owner).getProperty("stack");
    return stack !== undefined && this.graph.isBuiltIn(stack);
  }
}
