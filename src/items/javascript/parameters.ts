import ts from "typescript";
import { defaultIn } from "./comments.js";
import { isIdentifierName, plainName } from "./syntax.js";
import type { Writer } from "./writer.js";
import { annotation, grouped, inferredText, isOptionalTag, writtenText } from "./written-types.js";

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

export function listText(parameters: Parameter[]): string {
  const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  const texts = parameters.map(({ name, type, optional, rest, initial }, at) => {
    if (rest && at === parameters.length - 1) return `...${name}${annotation(type)}`;
    if (initial && PLAIN_LITERAL.test(initial)) return `${name}${annotation(type)} = ${initial}`;
    if (optional && at > lastRequired) return `${name}?${annotation(type)}`;
    // No optional parameter may come before a required one.
    return name + annotation(optional && type ? `${grouped(type, "union")} | undefined` : type);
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

export function taggedParameter(writer: Writer, tag: ts.JSDocParameterTag): Parameter {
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

/** `isWritten` is false where the JSDoc's types no longer hold, as after type arguments were put in. */
export function parameterOf(writer: Writer, symbol: ts.Symbol, isWritten: boolean): Parameter {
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
  return declaredParameter(writer, symbol, node, isWritten);
}

function declaredParameter(
  writer: Writer,
  symbol: ts.Symbol,
  node: ts.ParameterDeclaration,
  isWritten: boolean,
): Parameter {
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

export function thisParameter(writer: Writer, node: ts.Node | undefined): Parameter[] {
  const written = node && ts.getJSDocThisTag(node)?.typeExpression;
  return written ? [{ name: "this", type: writtenText(writer, written), optional: false, rest: false }] : [];
}
