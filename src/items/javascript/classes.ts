import ts from "typescript";
import { commentOf, preamble } from "./comments.js";
import { classMembersText, visibilityOf } from "./members.js";
import type { Properties } from "./properties.js";
import { callOf, typeParametersText } from "./signatures.js";
import { inJavaScript } from "./syntax.js";
import type { Value } from "./values.js";
import type { Writer } from "./writer.js";
import { writtenText } from "./written-types.js";

/** ES5 builds pass the base class to a wrapper: `(function (_super) { … })(Base)`. */
function passedAs({ checker }: Writer, name: ts.Expression): ts.Expression {
  const parameter = ts.isIdentifier(name) ? checker.getSymbolAtLocation(name)?.valueDeclaration : undefined;
  if (!parameter || !ts.isParameter(parameter)) return name;
  const call = ts.findAncestor(parameter.parent.parent, (above) => !ts.isParenthesizedExpression(above));
  return (call && ts.isCallExpression(call) && call.arguments[parameter.parent.parameters.indexOf(parameter)]) || name;
}

/** Undefined for a base that has no name, such as the result of a mixin. */
function baseName(writer: Writer, written: ts.Expression): string | undefined {
  const expression = passedAs(writer, written);
  const base = writer.reader.values.ofExpression(expression, expression);
  const hint = /[\w$]+(?=\W*$)/.exec(expression.getText())?.[0] ?? "Base";
  if (base.imported) return writer.nameOfImport(base.imported, hint);
  if (writer.reader.isClass(base)) return writer.nameOf(base, hint);
  if (!/^[\w$.]+$/.test(expression.getText())) return undefined;
  const symbol = writer.checker.getSymbolAtLocation(expression);
  if (symbol?.declarations?.some(inJavaScript)) return undefined;
  return (symbol?.declarations && writer.nameOfSymbol(symbol)) || expression.getText();
}

function argumentsText(writer: Writer, { typeArguments }: ts.ExpressionWithTypeArguments): string {
  return typeArguments ? `<${typeArguments.map((type) => writtenText(writer, type)).join(", ")}>` : "";
}

function extendsText(writer: Writer, value: Value, node: ts.Node): string {
  const clause = ts.isClassLike(node) ? node.heritageClauses?.[0]?.types[0]?.expression : undefined;
  const written = clause ?? writer.reader.assignedBase(value);
  const name = written && baseName(writer, written);
  if (!name) return "";
  const tag = ts.getJSDocAugmentsTag(node);
  return ` extends ${name}${tag ? argumentsText(writer, tag.class) : ""}`;
}

function implementsText(writer: Writer, node: ts.Node): string {
  const names = ts.getJSDocImplementsTags(node).map(({ class: face }) => {
    const symbol = writer.checker.getSymbolAtLocation(face.expression);
    const name = symbol?.declarations && writer.nameOfSymbol(symbol);
    return (name ?? face.expression.getText()) + argumentsText(writer, face);
  });
  return names.length > 0 ? ` implements ${names.join(", ")}` : "";
}

function constructorsText(writer: Writer, { type, nodes }: Value, node: ts.Node, hasBase: boolean): string {
  const signatures = ts.isClassLike(node) ? type.getConstructSignatures() : type.getCallSignatures();
  const texts = signatures.map((signature) => {
    const { declaration } = signature;
    if (!declaration || (hasBase && !ts.findAncestor(declaration, (above) => above === node))) return "";
    const lead = preamble(declaration === node ? [node, ...nodes] : [declaration]);
    const visibility = declaration === node ? "" : visibilityOf([declaration]);
    return `${lead}${visibility}constructor${callOf(writer, signature).parameters};\n`;
  });
  return texts.join("");
}

/** Leaves out the members that the base class declares. */
function without(properties: Properties, base: ts.Type | undefined): Properties {
  const isInherited = (name: string, { nodes }: Value): boolean =>
    base?.getProperties().some(({ declarations, name: other }) => {
      return (other === name || name.startsWith("[")) && declarations?.some((node) => nodes.includes(node));
    }) ?? false;
  return new Map([...properties].filter(([name, value]) => !isInherited(name, value)));
}

/** The static members that a class has of its own. */
export function staticsOf({ reader, checker }: Writer, value: Value): Properties {
  const node = value.origin!;
  const base = ts.isClassLike(node) ? node.heritageClauses?.[0]?.types[0]?.expression : undefined;
  return without(reader.propertiesOf(value), base && checker.getTypeAtLocation(base));
}

/** A class of any syntax as `declare class`. */
export function classText(writer: Writer, name: string, value: Value, statics: Properties): string {
  const node = value.origin as ts.ClassLikeDeclaration | ts.FunctionDeclaration;
  const instance = writer.reader.instanceTypeOf(value);
  const heritage = extendsText(writer, value, node);
  const all = writer.reader.instanceProperties(value, instance);
  // Where the base cannot be named, its members are listed as the class's own.
  const members = heritage ? without(all, instance?.getBaseTypes()?.[0]) : all;
  const typeParameters = typeParametersText(writer, ts.getEffectiveTypeParameterDeclarations(node));
  const lead = preamble(commentOf(node) ? [node] : value.nodes, value.nodes[0]);
  return [
    `${lead}declare class ${name}${typeParameters}${heritage}${implementsText(writer, node)} {\n`,
    constructorsText(writer, value, node, heritage !== ""),
    classMembersText(writer, members, ""),
    classMembersText(writer, statics, "static "),
    "}\n",
  ].join("");
}
