import { ast, SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { declarationsOf, fieldsOf, hasModifier, referenceIn, splitName } from "../../items/checker/syntax.js";
import { cached } from "../../util/collections.js";

/** Which way values pass: out of the package to code that reads them, or into it from code that writes them. */
export type Direction = "out" | "in";

export const DIRECTIONS: Direction[] = ["out", "in"];

export function reversed(direction: Direction): Direction {
  return direction === "out" ? "in" : "out";
}

/** A name in a declaration's types. */
export interface Reference {
  node: ast.Node;
  /** Absent where the name leads nowhere. */
  symbol: TsSymbol | undefined;
}

/** `T extends U ? A : B` and `keyof T` only look at `T` and `U`, and no value passes through them. */
function isTested(child: ast.Node, parent: ast.Node): boolean {
  if (ast.isTypeOperatorNode(parent)) return parent.operator === ast.SyntaxKind.KeyOfKeyword;
  return ast.isConditionalTypeNode(parent) && (child === parent.checkType || child === parent.extendsType);
}

function namingNodes(node: ast.Node, found: ast.Node[]): ast.Node[] {
  if (referenceIn(node)) found.push(node);
  node.forEachChild((child) => {
    const isCode = child === fieldsOf(node).body || child === fieldsOf(node).initializer;
    if (!isCode && !hasModifier(child, ast.ModifierFlags.NonPublicAccessibilityModifier)) namingNodes(child, found);
  });
  return found;
}

/** The names in one version's declarations, and which way values pass through each. */
export class References {
  private readonly known = new Map<ast.Node, Reference[]>();
  private readonly variances = new Map<TsSymbol, Direction[][]>();
  private readonly targets = new Map<ast.Node, TsSymbol | undefined>();

  constructor(private readonly graph: Graph) {}

  in(declaration: ast.Node): Reference[] {
    return cached(this.known, declaration, () => {
      const { ask } = this.graph;
      const nodes = namingNodes(declaration, []);
      const symbols = ask.resolveAll(ask.symbolsAt(nodes.map((node) => splitName(referenceIn(node)!)[1])));
      for (const [at, node] of nodes.entries()) this.targets.set(node, symbols[at]);
      return nodes.map((node, at) => ({ node, symbol: symbols[at] }));
    });
  }

  /** The ways that values pass through `node`, where they pass out through the declaration around it. */
  directionsOf(node: ast.Node, declaration: ast.Node): Direction[] {
    if (node === declaration) return ["out"];
    const { parent } = node;
    if (isTested(node, parent)) return [];
    const outer = this.directionsOf(parent, declaration);
    // A type parameter's constraint limits what callers may pass.
    const isTaken =
      ast.isParameterDeclaration(node) || (ast.isTypeParameterDeclaration(node) && ast.isFunctionLike(parent));
    if (isTaken) return outer.map(reversed);
    const generic = this.targets.get(parent);
    const position = (parent as ast.TypeReferenceNode).typeArguments?.indexOf(node as ast.TypeNode) ?? -1;
    if (!generic || position < 0) return outer;
    const through = (inner: Direction): Direction[] => (inner === "out" ? outer : outer.map(reversed));
    return [...new Set(this.varianceOf(generic, position).flatMap(through))];
  }

  /** The ways that values of a type argument pass through a generic type. */
  varianceOf(generic: TsSymbol, position: number): Direction[] {
    // An array has `push`, but the checker takes it for something to read from.
    if (this.graph.isBuiltIn(generic) || !(generic.flags & Flags.Type)) return ["out"];
    if (!this.variances.has(generic)) {
      // The empty entry ends the recursion where a type mentions itself.
      this.variances.set(generic, []);
      this.variances.set(generic, this.measure(generic));
    }
    const found = this.variances.get(generic)![position];
    return found?.length ? found : ["out"];
  }

  private measure(generic: TsSymbol): Direction[][] {
    const declaration = declarationsOf([generic]).find((node) => fieldsOf(node).typeParameters);
    if (!declaration) return [];
    return fieldsOf(declaration).typeParameters!.map(({ name }) => {
      const uses = this.in(declaration).filter(({ symbol }) => symbol?.name === name.text);
      return [...new Set(uses.flatMap(({ node }) => this.directionsOf(node, declaration)))];
    });
  }
}
