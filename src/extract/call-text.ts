import ts from "typescript";
import type { Draft } from "./draft.js";
import { isInstantiated } from "./javascript/internals.js";
import { inJavaScript, plainName } from "./symbols.js";
import { tidy } from "./type-text.js";

const LONGEST_DEFAULT = 40;
const MOST_INSTANTIATED = 200;

export function typeParametersText(draft: Draft, node: ts.DeclarationWithTypeParameters): string {
  const parameters = ts.getEffectiveTypeParameterDeclarations(node).map((parameter) => {
    const text = draft.graph.text.written(parameter, draft.notice());
    return text.replace(parameter.name.text, () => plainName(parameter.name.text));
  });
  return parameters.length > 0 ? `<${parameters.join(", ")}>` : "";
}

function parameterText(draft: Draft, parameter: ts.ParameterDeclaration): string {
  const { checker, text } = draft.graph;
  const notice = draft.notice("accepts");
  const name = ts.isIdentifier(parameter.name) ? plainName(parameter.name.text) : tidy(parameter.name.getText());
  const type = parameter.type
    ? text.written(parameter.type, notice)
    : text.inferred(checker.getTypeAtLocation(parameter), notice);
  const initial = parameter.initializer && tidy(parameter.initializer.getText());
  const value = initial ? ` = ${initial.length > LONGEST_DEFAULT ? "…" : initial}` : "";
  return `${parameter.dotDotDotToken ? "..." : ""}${name}${parameter.questionToken ? "?" : ""}: ${type}${value}`;
}

function returnText(draft: Draft, node: ts.SignatureDeclaration): string {
  const { checker, text } = draft.graph;
  const notice = draft.notice("returns");
  if (ts.isConstructorDeclaration(node) || ts.isSetAccessorDeclaration(node)) return "";
  if (node.type) return `: ${text.written(node.type, notice)}`;
  const signature = checker.getSignatureFromDeclaration(node);
  return signature ? `: ${text.inferred(signature.getReturnType(), notice)}` : "";
}

/** `<T>(a: T): R` as written, with the types that are left out inferred. */
export function writtenCall(draft: Draft, node: ts.SignatureDeclaration): string {
  const parameters = node.parameters.map((parameter) => parameterText(draft, parameter));
  return `${typeParametersText(draft, node)}(${parameters.join(", ")})${returnText(draft, node)}`;
}

function inferredCall(draft: Draft, signature: ts.Signature): string {
  const printed = draft.graph.text.inferredSignature(signature, draft.notice("accepts"), draft.notice("returns"));
  // The checker adds to each optional parameter what its `?` says already.
  const text = printed.replace(/(\?: (?:[^,()]|\([^()]*\))*?) \| undefined(?=[,)])/g, "$1");
  // In JavaScript, `any` stands for a type that nobody wrote.
  return signature.declaration && inJavaScript(signature.declaration) ? text.replace(/: any(?=[,)]|$)/g, "") : text;
}

/** The text of a signature that the checker resolved. */
export function resolvedCall(draft: Draft, signature: ts.Signature): string {
  const node = signature.declaration;
  if (!node || ts.isJSDocSignature(node) || inJavaScript(node) || draft.subject.member?.retyped) {
    return inferredCall(draft, signature);
  }
  const written = writtenCall(draft, node);
  if (!isInstantiated(signature) || written.length > MOST_INSTANTIATED || draft.subject.distance > 0) return written;
  // `(props: ButtonProps)` says more than the `(props: P)` of `FC<P>`, as long as it stays short.
  const outer = ts.findAncestor(
    node.parent,
    (above) => "typeParameters" in above && above.typeParameters !== undefined,
  );
  const names = (outer as ts.InterfaceDeclaration | undefined)?.typeParameters?.map(({ name }) => name.text) ?? [];
  if (!written.split(/[^\w$]+/).some((word) => names.includes(word))) return written;
  const inferred = inferredCall(draft, signature);
  return inferred.length <= 2 * MOST_INSTANTIATED && !/\.\.\.[ >]/.test(inferred) ? inferred : written;
}
