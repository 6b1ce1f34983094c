import ts from "typescript";
import { preamble } from "./comments.js";
import { importAt, staysImport } from "./imports.js";
import { isTypeSyntax } from "./internals.js";
import { inJavaScript, quotedIfNeeded } from "./syntax.js";
import type { Writer } from "./writer.js";

const { SymbolFlags: Flags, SyntaxKind: Kind } = ts;

/** What JSDoc means by names that TypeScript reads otherwise, or not without type arguments. */
const JSDOC_NAMES = new Map([
  ["String", "string"],
  ["Number", "number"],
  ["Boolean", "boolean"],
  ["bool", "boolean"],
  ["Void", "void"],
  ["Undefined", "undefined"],
  ["Null", "null"],
  ["function", "Function"],
  ["array", "any[]"],
  ["Array", "any[]"],
  ["promise", "Promise<any>"],
]);

/** For each place that a type may stand in, the operators that would bind wrongly there. */
const LOOSE_OPERATORS = {
  element: /[|&?]|=>|^(?:keyof|typeof|readonly) /,
  intersection: /[|?]|=>/,
  union: /\?|=>/,
};

/** Parenthesises a type that may not stand as it is before `[]`, or in an intersection or union. */
export function grouped(text: string, place: keyof typeof LOOSE_OPERATORS = "element"): string {
  // Comments, strings and brackets are taken out. An arrow is hidden meanwhile, since its `>` closes nothing.
  let outer = text.replace(/\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\])*"/g, "").replaceAll("=>", "\0");
  for (let before = ""; before !== outer; ) {
    before = outer;
    outer = outer.replace(/\([^()]*\)|\{[^{}]*\}|<[^<>]*>|\[[^[\]]*\]/g, "");
  }
  return LOOSE_OPERATORS[place].test(outer.replaceAll("\0", "=>")) ? `(${text})` : text;
}

export function annotation(type: string | undefined): string {
  return type === undefined ? "" : `: ${type}`;
}

export function inferredText(writer: Writer, type: ts.Type): string | undefined {
  return type.flags & ts.TypeFlags.Any ? undefined : writer.typeText(type);
}

export function unionText(parts: string[]): string {
  const distinct = [...new Set(parts)];
  return distinct.length === 1 ? distinct[0]! : distinct.map((part) => grouped(part, "union")).join(" | ");
}

export function isOptionalTag(tag: ts.JSDocPropertyLikeTag): boolean {
  return tag.isBracketed || tag.typeExpression?.type.kind === Kind.JSDocOptionalType;
}

function literalText(writer: Writer, literal: ts.JSDocTypeLiteral): string {
  const members = (literal.jsDocPropertyTags ?? []).map((tag) => {
    const name = ts.isIdentifier(tag.name) ? tag.name.text : tag.name.right.text;
    const type = tag.typeExpression ? `: ${writtenText(writer, tag.typeExpression.type)}` : "";
    return `${preamble([tag])}${quotedIfNeeded(name)}${isOptionalTag(tag) ? "?" : ""}${type};\n`;
  });
  return `{\n${members.join("")}}${literal.isArrayType ? "[]" : ""}`;
}

/** Closure's `function(this: A, string=, ...number): B`. */
function closureFunctionText(writer: Writer, node: ts.JSDocFunctionType): string {
  const created = node.parameters.find(({ name }) => name?.getText() === "new");
  const parameters = node.parameters.filter((parameter) => parameter !== created);
  const texts = parameters.map(({ name, type }, at) => {
    const rest = type && ts.isJSDocVariadicType(type) ? "..." : "";
    const optional = type && ts.isJSDocOptionalType(type) ? "?" : "";
    return `${rest}${name?.getText() || `arg${at}`}${optional}: ${type ? rewritten(writer, type) : "any"}`;
  });
  const result = created?.type ?? node.type;
  return `${created ? "new " : ""}(${texts.join(", ")}) => ${result ? rewritten(writer, result) : "any"}`;
}

function leftmost(name: ts.EntityName): ts.Identifier {
  return ts.isIdentifier(name) ? name : leftmost(name.left);
}

/** What the declaration file calls the thing that a JSDoc name stands for. Undefined where it is global or unknown. */
function boundName(writer: Writer, name: ts.EntityName): { text: string; isValue?: boolean } | undefined {
  const { checker, reader } = writer;
  const first = leftmost(name);
  const outer = checker.resolveName(first.text, name, Flags.Value | Flags.Type | Flags.Namespace | Flags.Alias, true);
  if (outer && outer.flags & Flags.TypeParameter) return undefined;
  const imported = outer?.declarations?.[0] && importAt(checker, outer.declarations[0]);
  if (imported) return { text: writer.nameOfImport(imported, first.text) + name.getText().slice(first.text.length) };
  const found = [checker.getSymbolAtLocation(name), first === name ? outer : undefined];
  const symbol = found.find((each) => each?.declarations?.some(inJavaScript));
  if (!symbol) return undefined;
  const value = reader.values.ofSymbol(symbol);
  // An `@import` of a name that its file lacks leads nowhere, and is no declaration itself.
  if (!value.imported && ts.findAncestor(value.origin, ts.isJSDocImportTag)) return undefined;
  const isType = value.imported || (value.symbol?.flags ?? 0) & Flags.TypeAlias || reader.isClass(value);
  return { text: writer.nameOf(value, name.getText().split(".").at(-1)), isValue: !isType };
}

/** JSDoc may leave out type arguments, and TypeScript may not. */
function argumentsText(writer: Writer, node: ts.NodeWithTypeArguments): string {
  const written = node.typeArguments?.map((argument) => rewritten(writer, argument));
  if (written) return `<${written.join(", ")}>`;
  const type = writer.checker.getTypeFromTypeNode(node);
  const declaration = (type.aliasSymbol ?? type.getSymbol())?.declarations?.[0];
  if (!declaration || !ts.isTypeReferenceNode(node) || node.typeName.getText() !== declaredName(declaration)) return "";
  const parameters = ts.getEffectiveTypeParameterDeclarations(declaration as ts.InterfaceDeclaration);
  const required = parameters.filter((parameter) => !parameter.default);
  return required.length > 0 ? `<${required.map(() => "any").join(", ")}>` : "";
}

function declaredName(declaration: ts.Declaration): string | undefined {
  return ts.isTypeParameterDeclaration(declaration) ? undefined : ts.getNameOfDeclaration(declaration)?.getText();
}

function referenceText(writer: Writer, node: ts.TypeReferenceNode): string {
  const written = node.typeName.getText();
  const meant = node.typeArguments ? undefined : JSDOC_NAMES.get(written);
  if (meant) return meant;
  if (written === "Object" && node.typeArguments?.length === 2) return `Record${argumentsText(writer, node)}`;
  if (written === "Array" && node.typeArguments?.length === 1) {
    return `${grouped(rewritten(writer, node.typeArguments[0]!))}[]`;
  }
  const bound = boundName(writer, node.typeName);
  // JSDoc lets a value's name stand for its type.
  if (bound?.isValue) return `typeof ${bound.text}`;
  return (bound?.text ?? globalName(writer, node.typeName)) + argumentsText(writer, node);
}

/** Asking the writer for a global's name reserves it, so that no declaration in the file shadows the global. */
function globalName(writer: Writer, name: ts.EntityName): string {
  const symbol = ts.isIdentifier(name) ? writer.checker.getSymbolAtLocation(name) : undefined;
  const isGlobal = symbol?.declarations?.length && !symbol.declarations.some(inJavaScript);
  return (isGlobal && writer.nameOfSymbol(symbol)) || name.getText();
}

function importTypeText(writer: Writer, node: ts.ImportTypeNode): string {
  const { checker, reader } = writer;
  const literal = ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  if (!literal || !ts.isStringLiteral(literal)) return node.getText();
  const query = node.isTypeOf ? "typeof " : "";
  const symbol = staysImport(checker, literal) ? undefined : checker.getSymbolAtLocation(node.qualifier ?? literal);
  const name = symbol?.declarations?.length
    ? writer.nameOf(reader.values.ofSymbol(symbol), node.qualifier?.getText())
    : `import(${writer.specifierText(literal)})${node.qualifier ? `.${node.qualifier.getText()}` : ""}`;
  return query + name + argumentsText(writer, node);
}

/** The node's own text, with its children rewritten and without the stars that start a comment's lines. */
function spliced(writer: Writer, node: ts.Node): string {
  const { text } = node.getSourceFile();
  const between = (from: number, to: number): string => text.slice(from, to).replace(/\n[ \t]*\*(?!\/)/g, "\n");
  let result = "";
  let at = node.getStart();
  node.forEachChild((child) => {
    const start = Math.max(at, child.getStart());
    result += between(at, start) + rewritten(writer, child);
    at = child.end;
  });
  return result + between(at, node.end);
}

/** The forms that only JSDoc has. Undefined for any other. */
function fromJSDocSyntax(writer: Writer, node: ts.Node): string | undefined {
  if (ts.isJSDocAllType(node)) return "any";
  if (ts.isJSDocUnknownType(node) || node.kind === Kind.JSDocNamepathType) return "unknown";
  if (ts.isJSDocNullableType(node)) return unionText([rewritten(writer, node.type), "null"]);
  if (ts.isJSDocVariadicType(node)) return `${grouped(rewritten(writer, node.type))}[]`;
  if (ts.isJSDocTypeExpression(node) || ts.isJSDocNonNullableType(node) || ts.isJSDocOptionalType(node)) {
    return rewritten(writer, node.type);
  }
  if (ts.isJSDocTypeLiteral(node)) return literalText(writer, node);
  return ts.isJSDocFunctionType(node) ? closureFunctionText(writer, node) : undefined;
}

function rewritten(writer: Writer, node: ts.Node): string {
  const translated = fromJSDocSyntax(writer, node);
  if (translated !== undefined) return translated;
  if (ts.isTypeReferenceNode(node)) return referenceText(writer, node) || "unknown";
  if (ts.isImportTypeNode(node)) return importTypeText(writer, node);
  if (ts.isTypeQueryNode(node)) return `typeof ${boundName(writer, node.exprName)?.text ?? node.exprName.getText()}`;
  if (ts.isUnionTypeNode(node)) return unionText(node.types.map((part) => rewritten(writer, part)));
  if (ts.isParenthesizedTypeNode(node) && ts.isJSDocTypeExpression(node.parent)) return rewritten(writer, node.type);
  return spliced(writer, node);
}

/** A JSDoc type in TypeScript's syntax. A name that cannot be resolved stays as it was written. */
export function writtenText(writer: Writer, node: ts.Node): string {
  const text = rewritten(writer, node);
  // A malformed type would take the declarations after it along.
  return isTypeSyntax(text) ? text : "unknown";
}
