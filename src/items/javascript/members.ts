import ts from "typescript";
import { preamble } from "./comments.js";
import { createdText } from "./created.js";
import { isAnonymous, type Properties, presentType } from "./properties.js";
import { callsOf, callText } from "./signatures.js";
import { hasModifier, inJavaScript, quotedIfNeeded } from "./syntax.js";
import { type Value, writtenTypeOf } from "./values.js";
import type { Writer } from "./writer.js";
import { annotation, grouped, inferredText, writtenText } from "./written-types.js";

const { ModifierFlags: Modifier } = ts;

/** Whether a value is best told by its calls, and not by the name of its type. */
export function isPlainFunction(writer: Writer, value: Value): boolean {
  if (value.imported || writtenTypeOf(value.nodes[0]) || value.nodes.some(ts.isAccessor)) return false;
  const type = presentType(writer.checker, value.type);
  return isAnonymous(type) || type.getCallSignatures().length === 0 || value.nodes.some(hasParameterTags);
}

function hasParameterTags(node: ts.Node): boolean {
  return !ts.isSourceFile(node) && ts.getJSDocTags(node).some(ts.isJSDocParameterTag);
}

/** The type of a value that is not declared as a function or a class. Undefined where nothing is known of it. */
export function valueTypeText(writer: Writer, value: Value): string | undefined {
  const written = writtenTypeOf(value.nodes[0]);
  if (written) return inJavaScript(written) ? writtenText(writer, written) : undefined;
  if (value.imported) return `typeof ${writer.nameOfImport(value.imported, "imported")}`;
  // A field that starts as null tells nothing of what it will hold.
  if (value.type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) return undefined;
  return inferredText(writer, value.type) ?? createdText(writer, value.origin);
}

export function visibilityOf(nodes: ts.Node[]): string {
  const declarations = nodes.filter((node) => !ts.isSourceFile(node));
  if (declarations.some((node) => hasModifier(node, Modifier.Private))) return "private ";
  return declarations.some((node) => hasModifier(node, Modifier.Protected)) ? "protected " : "";
}

function isReadonly({ nodes, symbol }: Value): boolean {
  const declarations = symbol?.declarations ?? [];
  if (declarations.some(ts.isGetAccessor)) return !declarations.some(ts.isSetAccessor);
  const holder = nodes.at(-1);
  return holder !== undefined && !ts.isSourceFile(holder) && hasModifier(holder, Modifier.Readonly);
}

/** A value with a declaration of its own is named, so that it is one item wherever it is reached. */
function isDeclaredApart(writer: Writer, value: Value): boolean {
  if (value.imported || !value.origin) return false;
  if (ts.isSourceFile(value.origin) || writer.reader.isClass(value)) return true;
  const isNamed = value.nodes.length > 1 && ts.isSourceFile(scopeAround(value.nodes[0]!));
  if (!isNamed) return false;
  // Plain data reads best where it is used.
  const members = [...writer.reader.propertiesOf(value).values()];
  return members.length > 0 && [value, ...members].some(({ type }) => type.getCallSignatures().length > 0);
}

function scopeAround(node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, ts.isFunctionLike) ?? node.getSourceFile();
}

/** The literal that a member of an `@enum` holds, which the compiler widens to the enum's type. */
function enumValueOf(node: ts.Node | undefined): string | undefined {
  if (!node || !ts.isPropertyAssignment(node) || !ts.getJSDocEnumTag(node.parent.parent)) return undefined;
  const text = node.initializer.getText();
  return ts.isStringLiteral(node.initializer) || /^-?\d[\w.]*$/.test(text) ? text : undefined;
}

function memberText(writer: Writer, name: string, value: Value, modifiers: string): string {
  const key = /^(?:\[Symbol\.\w+\]|#[\w$]+)$/.test(name) ? name : quotedIfNeeded(name);
  // A property's own comment comes before that of the value which it holds.
  const lead = preamble(value.nodes.toReversed(), value.nodes.at(-1));
  if (isDeclaredApart(writer, value)) return `${lead}${modifiers}${key}: typeof ${writer.nameOf(value, name)};\n`;
  const calls = isPlainFunction(writer, value) ? callsOf(writer, value) : [];
  if (calls.length > 0) {
    const safe = key === "new" ? '"new"' : key;
    return calls.map((call) => `${call.preamble}${modifiers}${safe}${callText(call)};\n`).join("");
  }
  const optional = value.nodes.length === 1 && (value.symbol?.flags ?? 0) & ts.SymbolFlags.Optional ? "?" : "";
  const type = enumValueOf(value.nodes.at(-1)) ?? valueTypeText(writer, value);
  const shown = optional ? type?.replace(/ \| undefined$/, "") : type;
  return `${lead}${modifiers}${isReadonly(value) ? "readonly " : ""}${key}${optional}${annotation(shown)};\n`;
}

export function objectText(writer: Writer, properties: Properties, signatures = ""): string {
  const members = [...properties].map(([name, value]) => memberText(writer, name, value, "")).join("");
  return signatures || members ? `{\n${signatures}${members}}` : "{}";
}

export function classMembersText(writer: Writer, properties: Properties, modifier: "static " | ""): string {
  const texts = [...properties].map(([name, value]) => {
    const visibility = name.startsWith("#") ? "" : visibilityOf(value.nodes);
    return memberText(writer, name, value, visibility + modifier);
  });
  return texts.join("");
}

/** A type with the members that were added to its value. */
export function extendedText(writer: Writer, type: string | undefined, added: Properties): string | undefined {
  if (added.size === 0) return type;
  return type === undefined
    ? objectText(writer, added)
    : `${grouped(type, "intersection")} & ${objectText(writer, added)}`;
}
