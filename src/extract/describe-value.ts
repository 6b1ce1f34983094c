import ts from "typescript";
import { type Kind, NAME } from "../model/item.js";
import { resolvedCall, writtenCall } from "./call-text.js";
import { literalsIn } from "./describe-type.js";
import type { Draft } from "./draft.js";
import { addConstructor, addProperties, addShape, largeAlias, namedSymbol, objectPart } from "./members.js";
import { declarationsOf, initializerOf, inJavaScript } from "./symbols.js";
import { tidy } from "./type-text.js";

const LONGEST_VALUE = 80;
const MOST_INLINE_MEMBERS = 4;

function linkReturnType(draft: Draft, signature: ts.Signature | undefined): void {
  const { graph, subject, item } = draft;
  const written = signature?.declaration?.type;
  if (!written || !ts.isTypeReferenceNode(written) || subject.distance > 0) return;
  const found = graph.checker.getSymbolAtLocation(written.typeName);
  const symbol = found && found.flags & ts.SymbolFlags.Alias ? graph.checker.getAliasedSymbol(found) : found;
  if (symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter)) item.returnId = graph.referTo(symbol, subject, 1);
}

function prefixOf(node: ts.Declaration | undefined): string {
  const flags = node ? ts.getCombinedModifierFlags(node) : 0;
  return `${flags & ts.ModifierFlags.Abstract ? "abstract " : ""}${flags & ts.ModifierFlags.Readonly ? "readonly " : ""}`;
}

/** A function's or method's overloads. */
export function describeCallable(draft: Draft, kind: "function" | "method"): void {
  const { graph, subject } = draft;
  const nodes = declarationsOf(subject.symbols).filter(
    (node): node is ts.SignatureDeclaration => ts.isFunctionLike(node) && !ts.isAccessor(node),
  );
  const head =
    kind === "function" ? `function ${NAME}` : `${prefixOf(nodes[0])}${NAME}${subject.member?.optional ? "?" : ""}`;
  const type = (): ts.Type => graph.checker.getNonNullableType(graph.checker.getTypeOfSymbol(subject.symbols[0]!));
  if (nodes.length === 0 || nodes.some(inJavaScript)) {
    for (const signature of type().getCallSignatures()) {
      draft.addSignature(kind, head + resolvedCall(draft, signature), [signature.declaration, ...nodes], true);
    }
  } else {
    // Callers cannot see the signature of an overloaded function's body, but its comment may serve them all.
    const overloads = nodes.filter((node) => !(node as ts.FunctionDeclaration).body);
    const body = nodes.find((node) => !overloads.includes(node));
    for (const node of overloads.length > 0 ? overloads : nodes)
      draft.addSignature(kind, head + writtenCall(draft, node), [node, body], true);
    linkReturnType(draft, graph.checker.getSignatureFromDeclaration(nodes[0]!));
  }
  const hasExpandos = kind === "function" && subject.symbols[0]!.exports && !draft.item.kinds.includes("namespace");
  if (hasExpandos && !draft.item.kinds.includes("class")) addProperties(draft, type());
}

export function describeConstructor(draft: Draft, signatures: readonly ts.Signature[]): void {
  for (const signature of signatures) {
    const node = signature.declaration!;
    const text = resolvedCall(draft, signature);
    const isClass = !ts.isConstructSignatureDeclaration(node) && !ts.isConstructorTypeNode(node);
    // The checker prints what a class's constructor returns; its declaration cannot.
    const returned = `: ${draft.graph.text.inferred(signature.getReturnType(), () => {})}`;
    const parameters =
      isClass && text.endsWith(returned) ? text.slice(0, -returned.length).replace(/^<.*?>(?=\()/, "") : text;
    draft.addSignature("method", isClass ? `constructor${parameters}` : `new ${text}`, [node], true);
  }
}

export function describeEnumMember(draft: Draft, node: ts.EnumMember): void {
  const value = draft.graph.checker.getConstantValue(node);
  const text = value === undefined ? node.initializer && tidy(node.initializer.getText()) : JSON.stringify(value);
  draft.addSignature("const", text ? `${NAME} = ${text}` : NAME, [node]);
}

function writtenType(draft: Draft, node: ts.Declaration | undefined): ts.TypeNode | undefined {
  if (!node || draft.subject.member?.retyped || inJavaScript(node)) return undefined;
  return ts.isSetAccessorDeclaration(node) ? node.parameters[0]?.type : (node as { type?: ts.TypeNode }).type;
}

/** `: Type`, or ` = value` for a constant that is a short literal. */
function annotation(draft: Draft, node: ts.Declaration | undefined, type: ts.Type): string {
  const { text } = draft.graph;
  const { member } = draft.subject;
  const notice = draft.notice("returns");
  const written = writtenType(draft, node);
  if (written) {
    const elided = literalsIn(written).filter((literal) => !member || literal.members.length > MOST_INLINE_MEMBERS);
    return `: ${text.written(written, notice, elided)}`;
  }
  const inferred = text.inferred(type, notice);
  const value = node && initializerOf(node);
  if (value && type.isLiteral() && inferred.length <= LONGEST_VALUE) return ` = ${inferred}`;
  const isListed =
    inferred.length > LONGEST_VALUE && /^\{.*\}$/.test(inferred) && !type.isUnion() && type.getProperties().length > 0;
  return `: ${isListed ? "{ … }" : member?.optional ? inferred.replace(/ \| undefined$/, "") : inferred}`;
}

function headOf(draft: Draft, node: ts.Declaration | undefined, nodes: ts.Declaration[]): string {
  const { member } = draft.subject;
  if (!member) {
    const flags = node && ts.isVariableDeclaration(node) ? ts.getCombinedNodeFlags(node) : ts.NodeFlags.Const;
    return `${flags & ts.NodeFlags.Const ? "const" : flags & ts.NodeFlags.Let ? "let" : "var"} ${NAME}`;
  }
  const getsOnly = node && ts.isGetAccessorDeclaration(node) && !nodes.some(ts.isSetAccessorDeclaration);
  return `${getsOnly ? "readonly " : prefixOf(node)}${NAME}${member.optional ? "?" : ""}`;
}

function describeAccessors(draft: Draft, accessors: ts.AccessorDeclaration[]): void {
  for (const node of accessors) {
    const keyword = ts.isGetAccessorDeclaration(node) ? "get" : "set";
    draft.addSignature("property", `${prefixOf(node)}${keyword} ${NAME}${writtenCall(draft, node)}`, [node]);
  }
}

/** The signatures of a value. Where JavaScript picks among several at run time, those of the first. */
function callsOf(type: ts.Type): readonly ts.Signature[] {
  const direct = type.getCallSignatures();
  return direct.length > 0 || !type.isUnion() || !type.types.every((part) => part.getCallSignatures().length > 0)
    ? direct
    : type.types[0]!.getCallSignatures();
}

/** A variable or property: its type, the calls that it takes, and the members that it leads to. Returns its kinds. */
export function describeValue(draft: Draft, symbol: ts.Symbol): Kind[] {
  const { graph, subject } = draft;
  const { checker } = graph;
  const kind = subject.member ? "property" : "const";
  const callKind = subject.member ? "method" : "function";
  const isValue = (node: ts.Node): boolean =>
    !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node) && !ts.isModuleDeclaration(node);
  const nodes = declarationsOf(subject.symbols).filter(isValue);
  const [node] = nodes;
  const type = checker.getTypeOfSymbol(symbol);
  const present = checker.getNonNullableType(type);
  const written = writtenType(draft, node);
  // Resolving each instance of a large alias is costly, and the alias itself tells whether any can be called.
  const alias = largeAlias(checker, present);
  const general = alias ? checker.getDeclaredTypeOfSymbol(alias) : present;
  const calls = callsOf(general).length > 0 ? callsOf(present) : [];
  const constructs = general.getConstructSignatures().length > 0;
  const isBare = calls.length > 0 && present.getProperties().length === 0 && !constructs;
  const spellsCall =
    written !== undefined &&
    !ts.isTypeReferenceNode(written) &&
    !ts.isTypeQueryNode(written) &&
    written.getText().includes("=>") &&
    !ts.isTypeLiteralNode(written);
  const isAnonymous = written
    ? ts.isTypeLiteralNode(written) || ts.isFunctionTypeNode(written)
    : !present.aliasSymbol && !(namedSymbol(present)?.flags! & ts.SymbolFlags.Interface);

  // A function's own calls say all, except that a callback option reads best as it is declared.
  const showsType = calls.length === 0 || !isAnonymous || (subject.member !== undefined && spellsCall);
  const accessors = nodes.filter(ts.isAccessor);
  if (accessors.length > 0 && !subject.member?.retyped && !inJavaScript(accessors[0]!))
    describeAccessors(draft, accessors);
  else if (showsType) {
    const declared = written && subject.symbols.length > 1 ? nodes : [node];
    for (const each of declared)
      draft.addSignature(
        kind,
        headOf(draft, each, nodes) + annotation(draft, each, type),
        each === node ? nodes : [each],
      );
  }
  if (!(subject.member && spellsCall)) {
    const head = subject.member
      ? `${NAME}${subject.member.optional && !showsType ? "?" : ""}`
      : showsType
        ? NAME
        : `function ${NAME}`;
    if (!showsType) for (const each of nodes) draft.addDoc(graph.docOf(each));
    for (const call of calls) {
      const commented = showsType ? [call.declaration] : [call.declaration, ...nodes];
      draft.addSignature(callKind, head + resolvedCall(draft, call), commented, true);
    }
  }
  linkReturnType(draft, calls[0]);

  const isConstructorOfType = draft.item.kinds.some((merged) => merged === "interface" || merged === "type");
  if (constructs && !(namedSymbol(present)?.flags! & ts.SymbolFlags.Class)) addConstructor(draft, present);
  if (isConstructorOfType) {
    const isInstance = subject.symbols.includes(namedSymbol(present)!);
    if (!isInstance && objectPart(checker, type)) addProperties(draft, present, true);
  } else if (present.isUnion() && node && inJavaScript(node))
    for (const part of present.types) objectPart(checker, part) && addProperties(draft, part);
  else addShape(draft, type, written);

  if (calls.length === 0) return constructs && !subject.member ? [kind, "class"] : [kind];
  const isFunction = subject.member ? !showsType : isBare || isAnonymous;
  return isFunction ? [callKind, kind] : [kind, callKind];
}
