import { ast } from "../../compiler/native.js";
import { declarationsOf, heritageOf } from "../../items/checker/syntax.js";
import type { Binding } from "./bindings.js";
import { type Both, mapBoth, OLD } from "./both.js";
import type { Counterparts } from "./counterparts.js";
import type { ApiPosition } from "./findings.js";

function extendsClauses({ symbols }: Binding): ast.Node[] {
  return declarationsOf(symbols)
    .flatMap(heritageOf)
    .filter(({ token }) => token === ast.SyntaxKind.ExtendsKeyword);
}

function isCallOrIndex(node: ast.Node): boolean {
  return ast.isCallSignatureDeclaration(node) || ast.isIndexSignatureDeclaration(node);
}

function isConstructor(node: ast.Node): boolean {
  return ast.isConstructorDeclaration(node) || ast.isConstructSignatureDeclaration(node);
}

/** Where both versions of a type extend the same types, what they inherit is compared there and not here. */
export class Inheritance {
  constructor(
    private readonly counterparts: Counterparts,
    private readonly bindings: Both<Binding>,
    private readonly place: ApiPosition,
  ) {}

  withoutInherited(members: Both<Binding[]>): Both<Binding[]> {
    if (!this.isAlike()) return members;
    const declared = new Set(members.flat().flatMap(({ name, isInherited }) => (isInherited ? [] : [name])));
    return mapBoth(members, (list) => list.filter(({ name }) => declared.has(name)));
  }

  coversCalls(): boolean {
    const hasCalls = (node: ast.Node) => ast.isFunctionDeclaration(node) || node.forEachChild(isCallOrIndex);
    return this.isAlike() && !this.declarations().some(hasCalls);
  }

  coversConstructors(): boolean {
    return this.isAlike() && !this.declarations().some((node) => node.forEachChild(isConstructor));
  }

  private declarations(): ast.Node[] {
    return declarationsOf(this.bindings.flatMap(({ symbols }) => symbols));
  }

  private isAlike(): boolean {
    if (this.place.isFocus) return false;
    const clauses = mapBoth(this.bindings, extendsClauses);
    return clauses[OLD].length > 0 && this.counterparts.areWrittenAlike(...clauses);
  }
}
