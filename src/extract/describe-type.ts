import ts from "typescript";
import { type Kind, NAME } from "../model/item.js";
import { resolvedCall, typeParametersText, writtenCall } from "./call-text.js";
import type { Draft } from "./draft.js";
import { addConstructor, addProperties } from "./members.js";
import { objectPart } from "./shapes.js";
import { inJavaScript, resolveAlias } from "./symbols.js";

/** The object literals at the top of a type, whose members are listed and so need not be spelled out. */
export function literalsIn(type: ts.TypeNode): ts.TypeLiteralNode[] {
  if (ts.isIntersectionTypeNode(type)) return type.types.flatMap(literalsIn);
  return ts.isTypeLiteralNode(type) && type.members.length > 0 ? [type] : [];
}

function addSupertype(draft: Draft, relation: "extends" | "implements", node: ts.ExpressionWithTypeArguments): string {
  const { checker, text } = draft.graph;
  // The compiler hoists a mixin call into a constant that exists only in the declaration file.
  const found = checker.getSymbolAtLocation(node.expression);
  const hoisted = /_base(?:_\d+|\$\d+)?$/.test(node.expression.getText()) && found?.valueDeclaration;
  const written = text.written(node, draft.notice());
  const symbol = found && resolveAlias(checker, found);
  const isType = symbol && symbol.flags & ts.SymbolFlags.Type;
  const type = isType ? undefined : checker.getTypeAtLocation(node);
  const bases = isType ? [symbol] : (type?.isIntersection() ? type.types : [type]).map((part) => part?.getSymbol());
  const shown = hoisted && type ? text.inferred(type, draft.notice()) : written;
  const ids = bases.map((base) =>
    base && !base.name.startsWith("__") ? draft.graph.referTo(base, draft.subject, 2) : undefined,
  );
  draft.item.supertypes ??= [];
  for (const id of ids.some((known) => known !== undefined)
    ? ids.filter((known) => known !== undefined)
    : [undefined]) {
    draft.item.supertypes.push({ relation, text: shown, id });
    if (id !== undefined) draft.graph.addUse(id, { id: draft.id, role: "subtype" });
  }
  return shown;
}

function heritageText(draft: Draft, node: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): string {
  const clauses = (node.heritageClauses ?? []).map((clause) => {
    const relation = clause.token === ts.SyntaxKind.ExtendsKeyword ? "extends" : "implements";
    return ` ${relation} ${clause.types.map((base) => addSupertype(draft, relation, base)).join(", ")}`;
  });
  return clauses.join("");
}

/** Call, construct and index signatures, which have no name to be members under. */
function addNamelessSignatures(draft: Draft, kind: Kind, type: ts.Type): void {
  const add = (text: string, node: ts.Node | undefined): void => draft.addSignature(kind, text, [node], true);
  for (const signature of type.getCallSignatures()) add(resolvedCall(draft, signature), signature.declaration);
  for (const signature of type.getConstructSignatures())
    add(`new ${resolvedCall(draft, signature)}`, signature.declaration);
  for (const { declaration, isReadonly } of draft.graph.checker.getIndexInfosOfType(type)) {
    if (!declaration) continue;
    const text = writtenCall(draft, declaration).replace(/^\((.*?)\):/, "[$1]:");
    add(`${isReadonly ? "readonly " : ""}${text}`, declaration);
  }
}

export function describeClass(draft: Draft, symbol: ts.Symbol): void {
  const { checker } = draft.graph;
  const declarations = symbol.declarations ?? [];
  const node = declarations.find(ts.isClassLike);
  const abstract = node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract ? "abstract " : "";
  const rest = node ? typeParametersText(draft, node) + heritageText(draft, node) : "";
  draft.addSignature("class", `${abstract}class ${NAME}${rest}`, node ? [node] : declarations);
  const staticSide = checker.getTypeOfSymbol(symbol);
  addConstructor(draft, staticSide);
  addProperties(draft, staticSide, true);
  describeInterface(draft, symbol);
}

export function describeInterface(draft: Draft, symbol: ts.Symbol): void {
  const kind = symbol.flags & ts.SymbolFlags.Class ? "class" : "interface";
  // An interface that is reopened to add members needs no second heading.
  let needsHeading = kind === "interface";
  const nodes = (symbol.declarations ?? []).filter(ts.isInterfaceDeclaration);
  for (const node of nodes.toSorted((a, b) => Number(!a.heritageClauses) - Number(!b.heritageClauses))) {
    if (needsHeading || node.heritageClauses) {
      const text = `interface ${NAME}${typeParametersText(draft, node)}${heritageText(draft, node)}`;
      draft.addSignature("interface", text, [node]);
    } else draft.addDoc(draft.graph.docOf(node));
    needsHeading = false;
  }
  const type = draft.graph.checker.getDeclaredTypeOfSymbol(symbol);
  addNamelessSignatures(draft, kind, type);
  addProperties(draft, type);
}

export function describeAlias(draft: Draft, symbol: ts.Symbol): void {
  const { checker, text } = draft.graph;
  const node = symbol.declarations?.find(
    (candidate) => ts.isTypeAliasDeclaration(candidate) || inJavaScript(candidate),
  );
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const written = node && ts.isTypeAliasDeclaration(node) ? node.type : undefined;
  const literals = written ? literalsIn(written) : [];
  const body = written
    ? text.written(written, draft.notice(), literals)
    : text.inferred(declared, draft.notice(), true);
  const parameters = node ? typeParametersText(draft, node as ts.TypeAliasDeclaration) : "";
  draft.addSignature("type", `type ${NAME}${parameters} = ${body}`, [node]);

  // One object among primitives does not speak for the alias.
  if (objectPart(checker, declared) !== declared) return;
  if (written && !ts.isFunctionOrConstructorTypeNode(written) && !declared.isUnion())
    addNamelessSignatures(draft, "type", declared);
  addProperties(draft, declared);
}

export function describeEnum(draft: Draft, symbol: ts.Symbol): void {
  const keyword = symbol.flags & ts.SymbolFlags.ConstEnum ? "const enum" : "enum";
  for (const node of symbol.declarations?.filter(ts.isEnumDeclaration) ?? []) {
    draft.addSignature("enum", `${keyword} ${NAME}`, [node]);
  }
}
