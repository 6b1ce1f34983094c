import ts from "typescript";
import { plainName } from "../describe/syntax.js";
import { type Edit, ELIDED, edited, isBundlerNamespace, shownName } from "../describe/written-text.js";
import { type Link, MEANING, pathOf, type Scope, textOf } from "./symbols.js";

/** A name in a type, and what it must mean there. */
export interface Reference extends Link {
  meaning: number;
}

/** The name that a reference to a type is written with. */
function nameIn(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isExpressionWithTypeArguments(node)) return node.expression;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  return ts.isImportTypeNode(node) ? node.qualifier : undefined;
}

function meaningIn(node: ts.Node): number {
  // A class's base may be a constant, and an interface's must be a type.
  if (ts.isExpressionWithTypeArguments(node)) return MEANING.type | MEANING.value;
  return ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf) ? MEANING.value : MEANING.type;
}

export function referenceAt(node: ts.Node, scope: Scope): Reference | undefined {
  const name = nameIn(node);
  if (!name) return undefined;
  const from = ts.isImportTypeNode(node) ? textOf((node.argument as ts.LiteralTypeNode).literal) : undefined;
  return { scope, from, path: pathOf(name), meaning: meaningIn(node) };
}

/** The name that printed text shows for the `a` or the `a.b` that a type is written with. */
function shownNameOf(written: ts.Node, { file }: Scope): string {
  if (ts.isIdentifier(written)) return shownName(file, written.text);
  return plainName(ts.isQualifiedName(written) ? written.right.text : (pathOf(written).at(-1) ?? ""));
}

/** A type that an item's line names. */
export interface Mentioned {
  /** As the line shows it. */
  name: string;
  node: ts.Node;
  scope: Scope;
}

/** The object literals at the top of a type, whose members are listed and so need not be spelled out. */
export function literalsIn(type: ts.TypeNode): ts.Node[] {
  if (ts.isIntersectionTypeNode(type)) return type.types.flatMap(literalsIn);
  return ts.isTypeLiteralNode(type) && type.members.some(({ name }) => name) ? [type] : [];
}

/** Prints the types of one item as they are written, and gathers the names in them. */
export class WrittenTypes {
  /** The first use of each name. */
  private readonly mentioned = new Map<string, Mentioned>();
  private readonly typeParameters = new Set<string>();

  /** The types that the printed ones name, without type parameters. */
  mentions(outerParameters: string[]): Mentioned[] {
    return [...this.mentioned.values()].filter(
      ({ name }) => !this.typeParameters.has(name) && !outerParameters.includes(name),
    );
  }

  /** A type whose own object literals are left out. */
  heading(type: ts.TypeNode, scope: Scope): string {
    const edits: Edit[] = [];
    this.visit(type, scope, edits, literalsIn(type));
    return edited(scope.file.text, type, edits);
  }

  text(node: ts.Node, scope: Scope): string {
    return this.list(Object.assign([node], { pos: node.pos, end: node.end }), scope);
  }

  typeParametersOf({ typeParameters }: { typeParameters?: ts.NodeArray<ts.Node> }, scope: Scope): string {
    return typeParameters ? `<${this.list(typeParameters, scope)}>` : "";
  }

  /** `<T>(a: T): R` */
  call(node: ts.SignatureDeclaration, scope: Scope): string {
    const head = `${this.typeParametersOf(node, scope)}(${this.list(node.parameters, scope)})`;
    return node.type ? `${head}: ${this.text(node.type, scope)}` : head;
  }

  /** Gathers the names in a declaration that is not printed. */
  scan(node: ts.Node, scope: Scope): void {
    this.visit(node, scope, [], []);
  }

  list(nodes: readonly ts.Node[] & ts.ReadonlyTextRange, scope: Scope): string {
    if (nodes.length === 0) return "";
    const edits: Edit[] = [];
    for (const node of nodes) this.visit(node, scope, edits, []);
    return edited(scope.file.text, { pos: nodes.pos, end: nodes.at(-1)!.end }, edits);
  }

  private visit(root: ts.Node, scope: Scope, edits: Edit[], elided: ts.Node[]): void {
    const visitMember = (member: ts.Node): void => {
      visit(member);
      // A line break may be all that parts two members.
      if (!/[;,]/.test(scope.file.text[member.end - 1]!)) edits.push({ from: member.end, to: member.end, text: ";" });
    };
    const visit = (node: ts.Node): void => {
      if (elided.includes(node)) {
        edits.push({ from: node.pos, to: node.end, text: ELIDED });
        return;
      }
      if (ts.isTypeParameterDeclaration(node)) this.addTypeParameter(node.name, scope, edits);
      else this.addReference(node, scope, edits);
      ts.forEachChild(node, ts.isTypeLiteralNode(node) ? visitMember : visit);
    };
    visit(root);
  }

  private addTypeParameter(name: ts.Identifier, { file }: Scope, edits: Edit[]): void {
    this.typeParameters.add(plainName(name.text));
    if (name.text.includes("$")) edits.push({ from: name.getStart(file), to: name.end, text: plainName(name.text) });
  }

  private addReference(node: ts.Node, scope: Scope, edits: Edit[]): void {
    const written = nameIn(node);
    if (!written) return;
    const { file } = scope;
    const name = shownNameOf(written, scope);
    if (!this.mentioned.has(name) && !this.typeParameters.has(name)) this.mentioned.set(name, { name, node, scope });
    if (ts.isImportTypeNode(node))
      edits.push({ from: node.getStart(file), to: written.getStart(file), text: node.isTypeOf ? "typeof " : "" });
    if (ts.isIdentifier(written) && name === written.text) return;
    const path = pathOf(written);
    const last = path.at(-1) ?? name;
    if (path.length === 2 && isBundlerNamespace(path[0]!))
      edits.push({ from: written.getStart(file), to: written.end, text: name });
    else if (name !== last) edits.push({ from: written.end - last.length, to: written.end, text: name });
  }
}
