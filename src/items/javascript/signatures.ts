import ts from "typescript";
import { commentOf, describesCall, preamble } from "./comments.js";
import { createdResult } from "./created.js";
import { isInstantiated } from "./internals.js";
import { listText, parameterOf, taggedParameter, thisParameter } from "./parameters.js";
import { presentType } from "./properties.js";
import { inJavaScript, isAssignment, plainName } from "./syntax.js";
import { isFunctionOrClass, type Value } from "./values.js";
import type { Writer } from "./writer.js";
import { annotation, inferredText, writtenText } from "./written-types.js";

export interface Call {
  /** The comment and the place. */
  preamble: string;
  typeParameters: string;
  /** With their parentheses. */
  parameters: string;
  returns: string | undefined;
}

export function callText({ typeParameters, parameters, returns }: Call): string {
  return typeParameters + parameters + annotation(returns);
}

export function typeParametersText(writer: Writer, parameters: readonly ts.TypeParameterDeclaration[]): string {
  const textOf = (node: ts.TypeNode): string =>
    inJavaScript(node) ? writtenText(writer, node) : writer.typeText(writer.checker.getTypeFromTypeNode(node));
  const texts = parameters.map((parameter) => {
    const constraint = ts.getEffectiveConstraintOfTypeParameter(parameter);
    const bound = constraint ? ` extends ${textOf(constraint)}` : "";
    return parameter.name.text + bound + (parameter.default ? ` = ${textOf(parameter.default)}` : "");
  });
  return texts.length > 0 ? `<${texts.join(", ")}>` : "";
}

function returnText(writer: Writer, signature: ts.Signature, isWritten: boolean): string | undefined {
  const node = isWritten ? signature.declaration : undefined;
  const written = node && (ts.isJSDocSignature(node) ? node.type?.typeExpression : ts.getJSDocReturnType(node));
  if (written) return writtenText(writer, written);
  return inferredText(writer, signature.getReturnType()) ?? (node && createdResult(writer, node));
}

export function callOf(writer: Writer, signature: ts.Signature, lead = ""): Call {
  const node = signature.declaration;
  const isWritten = node !== undefined && inJavaScript(node) && !isInstantiated(signature);
  const declared = (signature.typeParameters ?? []).flatMap(
    ({ symbol }) => symbol.declarations?.find(ts.isTypeParameterDeclaration) ?? [],
  );
  const parameters = signature.parameters.map((symbol) => parameterOf(writer, symbol, isWritten));
  return {
    preamble: lead,
    typeParameters: typeParametersText(writer, declared),
    parameters: listText([...thisParameter(writer, node), ...parameters]),
    returns: returnText(writer, signature, isWritten),
  };
}

/** The call that `@param` and `@returns` tags describe, on a `@callback` or on a value that is no plain function. */
export function taggedCall(writer: Writer, tags: readonly ts.JSDocTag[], lead = ""): Call {
  const returned = tags.find(ts.isJSDocReturnTag)?.typeExpression;
  const templates = tags.filter(ts.isJSDocTemplateTag).flatMap((tag) => [...tag.typeParameters]);
  const parameters = tags.filter(ts.isJSDocParameterTag).filter(({ name }) => ts.isIdentifier(name));
  return {
    preamble: lead,
    typeParameters: typeParametersText(writer, templates),
    parameters: listText(parameters.map((tag) => taggedParameter(writer, tag))),
    returns: returned && writtenText(writer, returned),
  };
}

/** The tags above `const repeat = wrap((text, times) => …)`. They describe the call, but the compiler ignores them. */
function wrapperTags({ origin, nodes: [holder] }: Value, hasCalls: boolean): readonly ts.JSDocTag[] | undefined {
  if (!holder || !origin || isFunctionOrClass(origin) || !ts.isExpression(origin)) return undefined;
  const tags = ts.getJSDocTags(isAssignment(holder.parent) ? holder.parent : holder);
  const parameters = tags.filter(ts.isJSDocParameterTag);
  // Tags that name no parameter say less than the function's own signature.
  if (hasCalls && parameters.some(({ name }) => name.getText() === "")) return undefined;
  // The compiler also finds a constructor's `@param` tags for `this.name = name`, which is no function.
  if (!hasCalls && /^this\b/.test(holder.getText())) return undefined;
  if (parameters.length > 0) return tags;
  const wrapsFunction = ts.isCallExpression(origin) && origin.arguments.some(isFunctionOrClass);
  return wrapsFunction && !hasCalls && tags.some(ts.isJSDocReturnTag) ? tags : undefined;
}

/** The `map$1` of `const map = wrap(map$1)`, which is where a bundle has the comment. */
function wrappedNamesake({ checker }: Writer, { origin, symbol }: Value): ts.Node | undefined {
  const [wrapped] = origin && ts.isCallExpression(origin) ? origin.arguments : [];
  const isNamesake = wrapped && ts.isIdentifier(wrapped) && plainName(wrapped.text) === plainName(symbol?.name ?? "");
  return isNamesake ? checker.getSymbolAtLocation(wrapped)?.valueDeclaration : undefined;
}

/** A function may have comments in several places: on an overload, on itself, and on each name that passes it on. */
function preambleOf(writer: Writer, value: Value, { declaration }: ts.Signature): string {
  const own = declaration && inJavaScript(declaration) ? declaration : undefined;
  const isOverload = own !== undefined && ts.isJSDocSignature(own);
  const commented = [...(isOverload ? [own] : []), ...value.nodes, wrappedNamesake(writer, value), own];
  const [place] = value.nodes;
  if (!isOverload && value.origin && isFunctionOrClass(value.origin)) return preamble(commented, place);
  // "Module exports." above an assignment says less than the comment that lists the parameters.
  const fullest = commented.find((node) => node && describesCall(commentOf(node) ?? ""));
  return preamble([fullest, ...commented], place);
}

/** The ways to call a value, each with its comment. */
export function callsOf(writer: Writer, value: Value): Call[] {
  const signatures = presentType(writer.checker, value.type).getCallSignatures();
  const tags = wrapperTags(value, signatures.length > 0);
  if (tags) return [taggedCall(writer, tags, preamble(value.nodes))];
  return signatures.map((signature) => callOf(writer, signature, preambleOf(writer, value, signature)));
}
