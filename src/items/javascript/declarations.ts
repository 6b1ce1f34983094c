import ts from "typescript";
import { classText, staticsOf } from "./classes.js";
import { commentOf, fileComment, isDefinitionTag, placeMarker, preamble } from "./comments.js";
import { extendedText, isPlainFunction, objectText, valueTypeText } from "./members.js";
import { type Properties, presentType } from "./properties.js";
import { callsOf, callText, taggedCall, typeParametersText } from "./signatures.js";
import { renaming } from "./syntax.js";
import { type Value, writtenTypeOf } from "./values.js";
import type { Writer } from "./writer.js";
import { annotation, writtenText } from "./written-types.js";

/** One `export { a as b }` to a line, each with the comment that was written on the export itself. */
export function exportsText(writer: Writer, properties: Properties): string {
  const named = [...properties].filter(([name]) => !name.startsWith("[Symbol."));
  const lines = named.map(([name, value]) => {
    const local = writer.nameOf(value, name);
    const holder = value.nodes.slice(1).findLast(commentOf);
    const lead = holder ? preamble([holder]) : "";
    return `${lead}export { ${renaming(local, name)} };\n`;
  });
  return lines.join("");
}

function namespaceText(writer: Writer, name: string, properties: Properties, lead: string): string {
  return `${lead}declare namespace ${name} {\n${exportsText(writer, properties)}}\n`;
}

/** The namespace that gives a function or class its other members. */
function companionText(writer: Writer, name: string, value: Value, properties: Properties): string {
  return properties.size > 0 ? namespaceText(writer, name, properties, preamble([], value.nodes[0])) : "";
}

function definedType(writer: Writer, tag: ts.JSDocTypedefTag | ts.JSDocCallbackTag | ts.JSDocEnumTag): string {
  if (!ts.isJSDocCallbackTag(tag)) return tag.typeExpression ? writtenText(writer, tag.typeExpression) : "unknown";
  const { parameters, type } = tag.typeExpression;
  const call = taggedCall(writer, type ? [...parameters, type] : parameters);
  return `${call.parameters} => ${call.returns ?? (type ? "any" : "void")}`;
}

/** The `@typedef`, `@callback` or `@enum` that has the value's name. */
function aliasText(writer: Writer, name: string, { symbol }: Value): string {
  const tag = symbol?.declarations?.find((node) => isDefinitionTag(node) || ts.isJSDocEnumTag(node));
  if (!tag) return "";
  const declared = ts.isJSDocEnumTag(tag) ? [] : ts.getEffectiveTypeParameterDeclarations(tag);
  const typeParameters = typeParametersText(writer, declared);
  return `${preamble([tag])}type ${name}${typeParameters} = ${definedType(writer, tag)};\n`;
}

function isType({ symbol }: Value): boolean {
  const flags = symbol?.flags ?? 0;
  return (flags & ts.SymbolFlags.TypeAlias) !== 0 && !(flags & ts.SymbolFlags.Value);
}

function partition(properties: Properties, test: (value: Value) => boolean): [Properties, Properties] {
  const all = [...properties];
  return [new Map(all.filter(([, value]) => test(value))), new Map(all.filter(([, value]) => !test(value)))];
}

function keywordOf([node]: ts.Node[]): string {
  if (!node || !ts.isVariableDeclaration(node)) return "const";
  const flags = ts.getCombinedNodeFlags(node);
  if (flags & ts.NodeFlags.Const) return "const";
  return flags & ts.NodeFlags.Let ? "let" : "var";
}

function variableType(writer: Writer, value: Value, members: Properties): string | undefined {
  const type = presentType(writer.checker, value.type);
  if (writtenTypeOf(value.nodes[0])) return valueTypeText(writer, value);
  // The type of an object that has a name is `typeof` that name, so here it must be spelled out.
  const isLiteral = writer.reader.listsMembers(type) && !type.isUnion() && type.getCallSignatures().length === 0;
  if (isLiteral && (members.size > 0 || !type.getStringIndexType())) return objectText(writer, members);
  const added = new Map([...members].filter(([name]) => !type.getProperty(name)));
  return extendedText(writer, valueTypeText(writer, value), added);
}

function variableText(writer: Writer, name: string, value: Value, properties: Properties): string {
  const [types, members] = partition(properties, isType);
  const keyword = keywordOf(value.nodes);
  const type = variableType(writer, value, members);
  const isConstant =
    keyword === "const" && value.type.isLiteral() && type !== "string" && !writtenTypeOf(value.nodes[0]);
  const declaration = `declare ${keyword} ${name}${isConstant ? ` = ${type}` : annotation(type)};\n`;
  return preamble(value.nodes) + declaration + companionText(writer, name, value, types);
}

/** `module.exports.default = module.exports` adds nothing. */
function withoutOwnDefault(properties: Properties, { origin, type }: Value): Properties {
  const made = type.getSymbol()?.valueDeclaration;
  const isSelf = (value: Value): boolean => value.origin === origin || value.origin === made;
  return new Map([...properties].filter(([name, value]) => name !== "default" || !isSelf(value)));
}

function classWithCompanion(writer: Writer, name: string, value: Value, isModule: boolean): string {
  const statics = withoutOwnDefault(staticsOf(writer, value), value);
  // What is assigned to a class that is a whole module can be imported by name.
  const isExport = (member: Value): boolean => isType(member) || (isModule && !member.nodes.some(ts.isClassElement));
  const [exported, members] = partition(statics, isExport);
  return classText(writer, name, value, members) + companionText(writer, name, value, exported);
}

/** Whether `module.exports` is a plain object, whose members can then be declared as the module's exports. */
function isHolder(writer: Writer, value: Value, properties: Properties): boolean {
  if (properties.size === 0 || writtenTypeOf(value.nodes[0])) return false;
  const type = presentType(writer.checker, value.type);
  return (type.flags & ts.TypeFlags.Any) !== 0 || writer.reader.listsMembers(type);
}

/** An untyped `module.exports = wrap(run)` can be called, although nothing tells how. */
function wrapsFunction({ checker }: Writer, { origin, type }: Value): boolean {
  if (!(type.flags & ts.TypeFlags.Any) || !origin || !ts.isCallExpression(origin)) return false;
  const [only, other] = origin.arguments;
  if (!only || other || !ts.isIdentifier(origin.expression)) return false;
  return checker.getTypeAtLocation(only).getCallSignatures().length > 0;
}

function valueText(writer: Writer, name: string, value: Value, isModule: boolean): string {
  if (writer.reader.isClass(value)) return classWithCompanion(writer, name, value, isModule);
  const { origin } = value;
  const properties = withoutOwnDefault(writer.reader.propertiesOf(value), value);
  if (origin && ts.isSourceFile(origin)) {
    const comment = fileComment(origin)?.replace(/@(?:packageDocumentation|module\b[^\n*]*)/, "");
    return namespaceText(writer, name, properties, (comment ? `${comment}\n` : "") + placeMarker(origin));
  }
  const calls = isPlainFunction(writer, value) ? callsOf(writer, value) : [];
  if (calls.length > 0) {
    const overloads = calls.map((call) => `${call.preamble}declare function ${name}${callText(call)};\n`);
    return overloads.join("") + companionText(writer, name, value, properties);
  }
  if (isModule && wrapsFunction(writer, value)) {
    const unknown = `${preamble(value.nodes)}declare function ${name}(...args);\n`;
    return unknown + companionText(writer, name, value, properties);
  }
  if (isModule && isHolder(writer, value, properties)) {
    return namespaceText(writer, name, properties, preamble(value.nodes));
  }
  return variableText(writer, name, value, properties);
}

/** All that declares a value under a name. `isModule` is set for the value of the root's `module.exports`. */
export function declarationText(writer: Writer, name: string, value: Value, isModule: boolean): string {
  return aliasText(writer, name, value) + (isType(value) ? "" : valueText(writer, name, value, isModule));
}
