import { ast, SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { type Kind, NAME } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { byRanks } from "../../util/collections.js";
import { callLine, typeParametersText, writtenCall } from "./call-text.js";
import type { Draft } from "./graph.js";
import { hasModifier, heritageOf, inJavaScript, isClassLike, isOpen, referenceIn } from "./syntax.js";
import { HOISTED_BASE } from "./written-text.js";

/** The object literals at the top of a type, whose members are listed and so need not be spelled out. */
export function literalsIn(type: ast.TypeNode): ast.TypeLiteralNode[] {
  if (ast.isIntersectionTypeNode(type)) return type.types.flatMap(literalsIn);
  return ast.isTypeLiteralNode(type) && type.members.some((member) => "name" in member && member.name) ? [type] : [];
}

export function baseText(draft: Draft, base: ast.Node): string {
  const isHoisted = HOISTED_BASE.test(referenceIn(base)?.getText() ?? "");
  return isHoisted ? draft.printed(draft.graph.ask.typesAt([base])[0]!) : draft.written(base);
}

export function relationOf(clause: ast.HeritageClause): "extends" | "implements" {
  return clause.token === ast.SyntaxKind.ExtendsKeyword ? "extends" : "implements";
}

function heritageText(draft: Draft, node: ast.Node): string {
  const clauses = heritageOf(node).map(
    (clause) => ` ${relationOf(clause)} ${clause.types.map((base) => baseText(draft, base)).join(", ")}`,
  );
  return clauses.join("");
}

/** Call, construct and index signatures, which have no name to be members under. */
export function addNamelessSignatures(draft: Draft, kind: Kind, type: Type): void {
  for (const signature of type.getCallSignatures())
    draft.addSignature(kind, callLine(draft, "", signature), [signature.declaration?.resolve()], true);
  for (const signature of type.getConstructSignatures())
    draft.addSignature(kind, callLine(draft, "new ", signature), [signature.declaration?.resolve()], true);
  for (const { declaration, isReadonly, keyType, valueType } of type.getIndexInfos()) {
    const node = declaration?.resolve();
    const text =
      node && !isOpen(node)
        ? printCall(writtenCall(draft, node)).replace(/^\((.*?)\):/, "[$1]:")
        : `[key: ${draft.printed(keyType)}]: ${draft.printed(valueType, "returns")}`;
    draft.addSignature(kind, { text: `${isReadonly ? "readonly " : ""}${text}` }, [node], true);
  }
}

export function describeClass(draft: Draft, symbol: TsSymbol): void {
  const node = draft.declarations.find(isClassLike);
  const abstract = hasModifier(node, ast.ModifierFlags.Abstract) ? "abstract " : "";
  const rest = node ? typeParametersText(draft, node) + heritageText(draft, node) : "";
  draft.addSignature("class", { text: `${abstract}class ${NAME}${rest}` }, node ? [node] : draft.declarations);
  describeInterface(draft, symbol);
}

export function describeInterface(draft: Draft, symbol: TsSymbol): void {
  // An interface that is reopened to add members needs no second heading.
  let needsHeading = !(symbol.flags & SymbolFlags.Class);
  const nodes = draft.declarations.filter(ast.isInterfaceDeclaration);
  const order = byRanks<ast.InterfaceDeclaration>(
    (node) => draft.graph.additionOf(node) !== undefined,
    (node) => !node.heritageClauses,
  );
  for (const node of nodes.toSorted(order)) {
    if (needsHeading || node.heritageClauses) {
      const text = `interface ${NAME}${typeParametersText(draft, node)}${heritageText(draft, node)}`;
      draft.addSignature("interface", { text }, [node]);
    } else draft.addCommentOf(node);
    needsHeading = false;
  }
}

export function describeAlias(draft: Draft, symbol: TsSymbol): void {
  const { ask, text } = draft.graph;
  const node = draft.declarations.find((each) => ast.isTypeAliasDeclaration(each) || inJavaScript(each));
  const written = node && ast.isTypeAliasDeclaration(node) && !inJavaScript(node) ? node.type : undefined;
  const body = written
    ? draft.written(written, "other", literalsIn(written))
    : text.printedBody(ask.declaredTypeOf(symbol));
  const parameters = node ? typeParametersText(draft, node) : "";
  draft.addSignature("type", { text: `type ${NAME}${parameters} = ${body}` }, [node]);
}

/** Whether an alias's own line leaves out the calls and keys of the object that it stands for. */
export function hidesSignatures(draft: Draft, type: Type): boolean {
  const written = draft.declarations.find(ast.isTypeAliasDeclaration)?.type;
  if (!written || !(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return false;
  if (ast.isFunctionOrConstructorTypeNode(written) || ast.isArrayTypeNode(written) || type.isTupleType()) return false;
  if (ast.isTypeLiteralNode(written)) return literalsIn(written).length > 0;
  return !/^(?:Readonly)?Array$/.test(type.getSymbol()?.name ?? "") && !/^Record</.test(written.getText());
}

export function describeEnum(draft: Draft, symbol: TsSymbol): void {
  const keyword = symbol.flags & SymbolFlags.ConstEnum ? "const enum" : "enum";
  for (const node of draft.declarations.filter(ast.isEnumDeclaration))
    draft.addSignature("enum", { text: `${keyword} ${NAME}` }, [node]);
}
