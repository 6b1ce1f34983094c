import ts from "typescript";
import { commentOf, defaultIn, describesCall, preamble } from "./comments.js";
import { createdResult } from "./created.js";
import { isInstantiated } from "./internals.js";
import { presentType } from "./properties.js";
import { inJavaScript, isAssignment, isIdentifierName, plainName } from "./syntax.js";
import { isFunctionOrClass, type Value } from "./values.js";
import type { Writer } from "./writer.js";
import { grouped, isOptionalTag, writtenText } from "./written-types.js";

/** A default that means the same outside its file. */
const PLAIN_LITERAL = /^(?:-?\d[\w.]*|true|false|null|\{\}|\[\]|"[^"\n]{0,40}"|'[^'\n]{0,40}')$/;

interface Parameter {
  name: string;
  /** Undefined where nobody wrote a type and none can be inferred. */
  type: string | undefined;
  optional: boolean;
  rest: boolean;
  initial?: string | undefined;
}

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

export function annotation(type: string | undefined): string {
  return type === undefined ? "" : `: ${type}`;
}

export function inferredText(writer: Writer, type: ts.Type): string | undefined {
  return type.flags & ts.TypeFlags.Any ? undefined : writer.typeText(type);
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

function listText(parameters: Parameter[]): string {
  const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  const texts = parameters.map(({ name, type, optional, rest, initial }, at) => {
    if (rest && at === parameters.length - 1) return `...${name}${annotation(type)}`;
    if (initial && PLAIN_LITERAL.test(initial)) return `${name}${annotation(type)} = ${initial}`;
    if (optional && at > lastRequired) return `${name}?${annotation(type)}`;
    // No optional parameter may come before a required one.
    return name + annotation(optional && type ? `${grouped(type, /=>/)} | undefined` : type);
  });
  return `(${texts.join(", ")})`;
}

function patternText(name: ts.BindingName): string {
  if (ts.isIdentifier(name)) return plainName(name.text);
  const elements = name.elements.map((element) => {
    if (ts.isOmittedExpression(element)) return "";
    const key = element.propertyName?.getText();
    return key && isIdentifierName(key) ? key : (element.dotDotDotToken ? "..." : "") + patternText(element.name);
  });
  return ts.isArrayBindingPattern(name) ? `[${elements.join(", ")}]` : `{ ${elements.join(", ")} }`;
}

function taggedParameter(writer: Writer, tag: ts.JSDocParameterTag): Parameter {
  const written = tag.typeExpression?.type;
  return {
    name: tag.name.getText().replace(/\W/g, "_") || "arg",
    type: written && writtenText(writer, written),
    optional: isOptionalTag(tag),
    rest: written !== undefined && ts.isJSDocVariadicType(written),
    initial: defaultIn(tag),
  };
}

function inferredParameter(writer: Writer, symbol: ts.Symbol, isOptional: boolean): string | undefined {
  const text = inferredText(writer, writer.checker.getTypeOfSymbol(symbol));
  // A default of `null`, `{}` or `[]` tells nothing of what may be passed.
  if (text === undefined || /^(?:null|undefined|\{\}|(?:any|never)\[\])(?: \| undefined)?$/.test(text))
    return undefined;
  return isOptional ? text.replace(/ \| undefined$/, "") : text;
}

function parameterOf(writer: Writer, symbol: ts.Symbol, isWritten: boolean): Parameter {
  const node = symbol.valueDeclaration;
  if (node && ts.isJSDocParameterTag(node)) {
    const tagged = taggedParameter(writer, node);
    return isWritten ? tagged : { ...tagged, type: inferredParameter(writer, symbol, tagged.optional) };
  }
  // The compiler adds a parameter of its own to a function that reads `arguments`.
  if (!node || !ts.isParameter(node)) {
    const type = writer.checker.getTypeOfSymbol(symbol);
    const rest = writer.checker.isArrayType(type);
    return { name: symbol.name, type: inferredParameter(writer, symbol, false), optional: false, rest };
  }
  const [tag] = ts.getJSDocParameterTags(node);
  const written = isWritten ? ts.getJSDocType(node) : undefined;
  const optional = Boolean(node.initializer ?? node.questionToken) || (tag !== undefined && isOptionalTag(tag));
  const isVariadic = written !== undefined && ts.isJSDocVariadicType(written);
  return {
    name: node.name ? patternText(node.name) : symbol.name,
    type: written ? writtenText(writer, written) : inferredParameter(writer, symbol, optional),
    optional,
    rest: node.dotDotDotToken !== undefined || isVariadic,
    initial: node.initializer?.getText() ?? (tag && defaultIn(tag)),
  };
}

function thisParameter(writer: Writer, node: ts.Node | undefined): Parameter[] {
  const written = node && ts.getJSDocThisTag(node)?.typeExpression;
  return written ? [{ name: "this", type: writtenText(writer, written), optional: false, rest: false }] : [];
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

/** The tags of `const repeat = wrap((text, times) => …)`, which the compiler takes for no function's. */
function wrapperTags({ origin, nodes: [holder] }: Value, hasCalls: boolean): readonly ts.JSDocTag[] | undefined {
  if (!holder || !origin || isFunctionOrClass(origin) || !ts.isExpression(origin)) return undefined;
  const tags = ts.getJSDocTags(isAssignment(holder.parent) ? holder.parent : holder);
  const parameters = tags.filter(ts.isJSDocParameterTag);
  // Tags that name no parameter say less than the function's own signature.
  if (hasCalls && parameters.some(({ name }) => name.getText() === "")) return undefined;
  // Above a field, they are left over from the constructor.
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

/** The ways to call a value, each with its comment. */
export function callsOf(writer: Writer, value: Value): Call[] {
  const signatures = presentType(writer.checker, value.type).getCallSignatures();
  const tags = wrapperTags(value, signatures.length > 0);
  if (tags) return [taggedCall(writer, tags, preamble(value.nodes))];
  return signatures.map((signature) => {
    const { declaration } = signature;
    const own = declaration && inJavaScript(declaration) ? declaration : undefined;
    const isOverload = own !== undefined && ts.isJSDocSignature(own);
    const commented = [...(isOverload ? [own] : []), ...value.nodes, wrappedNamesake(writer, value), own];
    // "Module exports." above an assignment says less than the comment that lists the parameters.
    const fullest = commented.find((node) => node && describesCall(commentOf(node) ?? ""));
    const first = value.origin && isFunctionOrClass(value.origin) && !isOverload ? value.nodes[0] : fullest;
    return callOf(writer, signature, preamble([first, ...commented], value.nodes[0]));
  });
}
