import ts from "typescript";
import { NAME } from "../model/item.js";
import { resolvedCall, writtenCall } from "./call-text.js";
import type { Draft } from "./draft.js";
import { addProperties } from "./members.js";
import { declarationsOf, inJavaScript } from "./symbols.js";

export function linkReturnType(draft: Draft, signature: ts.Signature | undefined): void {
  const { graph, subject, item } = draft;
  const written = signature?.declaration?.type;
  if (!written || !ts.isTypeReferenceNode(written) || subject.distance > 0) return;
  const found = graph.checker.getSymbolAtLocation(written.typeName);
  const symbol = found && found.flags & ts.SymbolFlags.Alias ? graph.checker.getAliasedSymbol(found) : found;
  if (symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter)) item.returnId = graph.referTo(symbol, subject, 1);
}

export function prefixOf(node: ts.Declaration | undefined): string {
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
    if (draft.subject.ofClass) {
      // A class's constructor returns the class, whatever its base's signature says.
      const text = resolvedCall(draft, signature);
      draft.addSignature("method", `constructor${parameterList(text)}`, [node], true);
    } else draft.addSignature("method", `new ${resolvedCall(draft, signature)}`, [node], true);
  }
}

/** The `(…)` of `<T>(…): R`. */
function parameterList(call: string): string {
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of call.matchAll(/"[^"]*"|'[^']*'|=>|[()<>]/g)) {
    if (token === "(" && depth === 0) start = index;
    if (token === "(" || token === "<") depth++;
    if ((token === ")" || token === ">") && --depth === 0 && token === ")") return call.slice(start, index + 1);
  }
  return call;
}
