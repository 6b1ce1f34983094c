import type { Member } from "../../model/item.js";
import { groupBy } from "../../util/collections.js";
import { ast } from "../compiler/native.js";
import type { Draft } from "../describe/draft.js";
import { fieldsOf, hasModifier, isClassLike, referenceIn, writtenTypeOf } from "../describe/syntax.js";
import { commonVisibility } from "../describe/visibility.js";

/** The language's helpers that keep the names of the members of their argument. */
const KEEPS_MEMBERS = /^(?:Readonly|Partial|Required|NonNullable)$/;

/** The pieces that a type is put together from, where each piece's members are the type's too. */
export function piecesOf(type: ast.TypeNode | undefined): ast.TypeNode[] {
  if (!type) return [];
  if (ast.isUnionTypeNode(type) || ast.isIntersectionTypeNode(type)) return type.types.flatMap(piecesOf);
  if (ast.isParenthesizedTypeNode(type)) return piecesOf(type.type);
  const isHelper = ast.isTypeReferenceNode(type) && KEEPS_MEMBERS.test(referenceIn(type)!.getText());
  return isHelper ? piecesOf(type.typeArguments?.[0]) : [type];
}

function elementsOf(declaration: ast.Node): readonly ast.Node[] {
  if (isClassLike(declaration) || ast.isInterfaceDeclaration(declaration)) return declaration.members;
  const holdsMembers = !ast.isFunctionLike(declaration) || ast.isGetAccessorDeclaration(declaration);
  const literals = holdsMembers ? piecesOf(writtenTypeOf(declaration)).filter(ast.isTypeLiteralNode) : [];
  return literals.flatMap(({ members }) => [...members]);
}

function nameOf(element: ast.Node): string | undefined {
  if (ast.isConstructorDeclaration(element) || ast.isConstructSignatureDeclaration(element)) return "constructor";
  const { name } = fieldsOf(element);
  if (!name || !ast.isComputedPropertyName(name)) return (name as ast.Identifier | undefined)?.text;
  return ast.isStringLiteral(name.expression) ? name.expression.text : name.getText().replace(/\s/g, "");
}

/** The call and index signatures of an item, whose comments speak of the item itself. */
export function namelessElements({ declarations }: Draft): ast.Node[] {
  return declarations.flatMap(elementsOf).filter((element) => nameOf(element) === undefined);
}

/** The members that an item's declarations spell out. */
export function writtenMembers({ graph, declarations }: Draft): Member[] {
  const isStatic = (node: ast.Node): boolean => hasModifier(node, ast.ModifierFlags.Static);
  const named = declarations.flatMap(elementsOf).filter((element) => nameOf(element) !== undefined);
  const groups = [...groupBy(named, (element) => `${isStatic(element)} ${nameOf(element)}`).values()];
  return groups
    .filter((nodes) => graph.job.private || commonVisibility(nodes) === undefined)
    .map((nodes) => {
      const name = nameOf(nodes[0]!)!;
      const optional = nodes.some((node) => fieldsOf(node).postfixToken?.kind === ast.SyntaxKind.QuestionToken);
      const id = graph.idOf(nodes[0], { name, symbols: [], nodes, member: { optional, asWritten: true } });
      return { name, id, kind: graph.item(id).kinds[0]!, static: isStatic(nodes[0]!) || undefined };
    });
}
