import ts from "typescript";
import { groupBy } from "../../util/collections.js";
import type { Names } from "./names.js";
import { type Declaration, hasModifier, MEANING, type Named, type Scope, textOf } from "./symbols.js";
import { referenceAt } from "./written-types.js";

/** The language's helpers that keep the names of the members of their argument. */
const KEEPS_MEMBERS = /^(?:Readonly|Partial|Required|NonNullable)$/;

/** The type that a declaration gives a value or an alias. That of a function is not the function's own. */
export function typeOf(node: ts.Node): ts.TypeNode | undefined {
  if (ts.isSetAccessorDeclaration(node)) return node.parameters[0]?.type;
  if (ts.isFunctionLike(node) && !ts.isGetAccessorDeclaration(node)) return undefined;
  return (node as ts.VariableDeclaration).type;
}

/** The choices and parts that a type is written as. */
export function operandsOf(type: ts.TypeNode | undefined): ts.TypeNode[] {
  if (!type) return [];
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) return type.types.flatMap(operandsOf);
  return ts.isParenthesizedTypeNode(type) ? operandsOf(type.type) : [type];
}

/** The calls that a function type or an object literal spells out. */
export function callsIn(type: ts.TypeNode): ts.SignatureDeclaration[] {
  if (ts.isFunctionTypeNode(type)) return [type];
  return ts.isTypeLiteralNode(type) ? type.members.filter(ts.isCallSignatureDeclaration) : [];
}

function memberName(element: ts.Node, { file }: Scope): string | undefined {
  if (ts.isConstructorDeclaration(element) || ts.isConstructSignatureDeclaration(element)) return "constructor";
  const { name } = element as ts.NamedDeclaration;
  if (!name || !ts.isComputedPropertyName(name)) return textOf(name);
  return ts.isStringLiteral(name.expression) ? name.expression.text : name.getText(file).replace(/\s/g, "");
}

function isParameter(node: ts.Node, name: string): boolean {
  return ts.isTypeReferenceNode(node) && textOf(node.typeName) === name;
}

/** Whether `type` has the members of `parameter` as they are, as `T & Other` and `{ [K in keyof T]: T[K] }` have. */
function keepsMembersOf(type: ts.TypeNode, parameter: string): boolean {
  const keeps = (inner: ts.TypeNode): boolean => keepsMembersOf(inner, parameter);
  if (ts.isIntersectionTypeNode(type) || ts.isUnionTypeNode(type)) return type.types.some(keeps);
  if (ts.isParenthesizedTypeNode(type)) return keeps(type.type);
  if (ts.isConditionalTypeNode(type))
    return keeps(type.trueType) && (type.falseType.kind === ts.SyntaxKind.NeverKeyword || keeps(type.falseType));
  if (!ts.isMappedTypeNode(type)) return isParameter(type, parameter);
  const keys = type.typeParameter.constraint;
  if (type.nameType || type.questionToken || !keys || !ts.isTypeOperatorNode(keys)) return false;
  return isParameter(keys.type, parameter) && type.type !== undefined && ts.isIndexedAccessTypeNode(type.type);
}

/** What the text of declarations tells of their members, bases and calls. */
export class Shapes {
  private readonly members = new Map<Named, { count: number; all: Named[] }>();
  private readonly calledValues = new Map<Named, boolean>();
  private readonly calledTypes = new Map<Named, boolean>();

  constructor(private readonly names: Names) {}

  /** The members that a declaration spells out itself. */
  membersOf(owner: Named): Named[] {
    const known = this.members.get(owner);
    // A block may have added a declaration since.
    if (known?.count === owner.declarations.length) return known.all;
    const elements = this.elementsOf(owner).filter(({ node, scope }) => memberName(node, scope) !== undefined);
    const isStatic = ({ node }: Declaration): boolean => hasModifier(node, ts.SyntaxKind.StaticKeyword);
    const groups = groupBy(elements, (each) => `${isStatic(each)} ${memberName(each.node, each.scope)}`);
    const all = [...groups.values()].map((declarations): Named => {
      const first = declarations[0]!;
      const member = { isStatic: isStatic(first), owner: owner.member?.owner ?? owner.name };
      return { name: memberName(first.node, first.scope)!, declarations, member };
    });
    this.members.set(owner, { count: owner.declarations.length, all });
    return all;
  }

  /** The call and index signatures of an item, whose comments speak of the item itself. */
  namelessElementsOf(owner: Named): Declaration[] {
    return this.elementsOf(owner).filter(({ node, scope }) => memberName(node, scope) === undefined);
  }

  /** The types that a declaration takes all members from. With `implemented`, also those that it only matches. */
  basesOf({ declarations }: Named, implemented = false): Named[] {
    return declarations.flatMap(({ node, scope }) => {
      const clauses = (node as ts.ClassDeclaration).heritageClauses ?? [];
      const taken = [...clauses].filter(({ token }) => implemented || token === ts.SyntaxKind.ExtendsKeyword);
      const written = [...taken.flatMap(({ types }) => [...types]), ...this.piecesOf(typeOf(node), scope)];
      return written.flatMap((type) => (ts.isTypeQueryNode(type) ? [] : this.named(type, scope, MEANING.type)));
    });
  }

  /** Whether a value of this type can be called. */
  isCalled(type: ts.TypeNode | undefined, scope: Scope): boolean {
    if (!type || ts.isUnionTypeNode(type)) return false;
    return this.piecesOf(type, scope).some((piece) => callsIn(piece).length > 0 || this.namesCallable(piece, scope));
  }

  named(type: ts.Node, scope: Scope, meaning?: number): Named[] {
    const reference = referenceAt(type, scope);
    return reference ? this.names.follow(reference, meaning ?? reference.meaning) : [];
  }

  /** The pieces that a type is put together from, where each piece's members are the type's too. */
  piecesOf(type: ts.TypeNode | undefined, scope: Scope): ts.TypeNode[] {
    return operandsOf(type).flatMap((piece) => {
      if (!ts.isTypeReferenceNode(piece) || !piece.typeArguments) return [piece];
      if (KEEPS_MEMBERS.test(textOf(piece.typeName) ?? "")) return this.piecesOf(piece.typeArguments[0], scope);
      // Finding the helper may load a file, so that is done only where it could add members.
      const hasLiteral = piece.typeArguments.some((given) => operandsOf(given).some(ts.isTypeLiteralNode));
      const kept = hasLiteral ? this.keptArguments(piece, scope) : [];
      return [piece, ...kept.flatMap((given) => this.piecesOf(given, scope))];
    });
  }

  /** The types that a helper of the package's own is given, where it keeps their members as they are. */
  private keptArguments(reference: ts.TypeReferenceNode, scope: Scope): ts.TypeNode[] {
    const declarations = this.named(reference, scope).flatMap((helper) => helper.declarations);
    const alias = declarations.map(({ node }) => node).find(ts.isTypeAliasDeclaration);
    const parameters = alias?.typeParameters ?? [];
    return (reference.typeArguments ?? []).filter(
      (_given, at) => parameters[at] && keepsMembersOf(alias!.type, parameters[at].name.text),
    );
  }

  private namesCallable(type: ts.TypeNode, scope: Scope): boolean {
    const isQuery = ts.isTypeQueryNode(type) || (ts.isImportTypeNode(type) && type.isTypeOf);
    const named = this.named(type, scope);
    if (isQuery) return named.some((value) => this.once(this.calledValues, value, (each) => this.isCalledValue(each)));
    if (named.some((each) => this.once(this.calledTypes, each, (declaration) => this.isCalledType(declaration))))
      return true;
    return ts.isTypeReferenceNode(type) && this.keptArguments(type, scope).some((given) => this.isCalled(given, scope));
  }

  private isCalledValue({ node, scope }: Declaration): boolean {
    if (ts.isFunctionDeclaration(node) || ts.isMethodSignature(node)) return true;
    return !ts.isTypeAliasDeclaration(node) && this.isCalled(typeOf(node), scope);
  }

  private isCalledType({ node, scope }: Declaration): boolean {
    if (ts.isTypeAliasDeclaration(node)) return this.isCalled(node.type, scope);
    if (!ts.isInterfaceDeclaration(node)) return false;
    const bases = node.heritageClauses?.[0]?.types ?? [];
    return node.members.some(ts.isCallSignatureDeclaration) || bases.some((base) => this.isCalled(base, scope));
  }

  /** Whether any declaration passes a test, which may come back to the same name. */
  private once(known: Map<Named, boolean>, named: Named, test: (declaration: Declaration) => boolean): boolean {
    if (!known.has(named)) {
      known.set(named, false);
      known.set(named, named.declarations.some(test));
    }
    return known.get(named)!;
  }

  private elementsOf({ declarations }: Named): Declaration[] {
    return declarations.flatMap(({ node, scope, outerParameters: around = [] }) => {
      const holders =
        ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)
          ? [node]
          : this.piecesOf(typeOf(node), scope).filter(ts.isTypeLiteralNode);
      if (holders.length === 0) return [];
      const own = (node as ts.ClassDeclaration).typeParameters ?? [];
      const outerParameters = [...around, ...own.map(({ name }) => name.text)];
      return holders.flatMap(({ members }) =>
        members.map((member): Declaration => ({ node: member, scope, outerParameters })),
      );
    });
  }
}
