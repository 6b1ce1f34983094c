import ts from "typescript";
import { isTypeSyntax, printType } from "./internals.js";
import { objectText } from "./members.js";
import { isAnonymous } from "./properties.js";
import { callOf, callText } from "./signatures.js";
import { inJavaScript } from "./syntax.js";
import type { Value } from "./values.js";
import type { Writer } from "./writer.js";
import { grouped, unionText } from "./written-types.js";

const { TypeFlags: Flags } = ts;
/** Objects and functions inside each other are spelled out to this depth. */
const DEEPEST = 5;
/** Types of any sort inside each other, such as type arguments, are written to this depth. */
const DEEPEST_ARGUMENT = 12;
const LONGEST_LITERAL = 200;

/** Writes the types that the compiler inferred, with names that hold in the declaration file. */
export class InferredTypes {
  /** The types that are being written, the outermost first. */
  private readonly open: ts.Type[] = [];

  constructor(private readonly writer: Writer) {}

  text(type: ts.Type): string {
    if (this.open.length > DEEPEST_ARGUMENT || this.open.includes(type)) return this.cutShort(type);
    this.open.push(type);
    try {
      return this.aliasText(type) ?? this.structureText(type);
    } finally {
      this.open.pop();
    }
  }

  private cutShort(type: ts.Type): string {
    if (!(type.flags & (Flags.Object | Flags.UnionOrIntersection))) return this.printed(type);
    if (type.getCallSignatures().length > 0) return "Function";
    return type.flags & Flags.Object ? "object" : "unknown";
  }

  /** The compiler abbreviates a long type with `...`, which would be a syntax error in the declaration file. */
  private printed(type: ts.Type): string {
    const text = printType(this.writer.checker, type);
    return isTypeSyntax(text) ? text : "unknown";
  }

  private aliasText({ aliasSymbol, aliasTypeArguments }: ts.Type): string | undefined {
    const name = aliasSymbol && this.writer.nameOfSymbol(aliasSymbol);
    return name && name + this.argumentsText(aliasTypeArguments ?? []);
  }

  private argumentsText(types: readonly ts.Type[]): string {
    return types.length > 0 ? `<${types.map((type) => this.text(type)).join(", ")}>` : "";
  }

  private structureText(type: ts.Type): string {
    const { checker } = this.writer;
    if (type.flags & Flags.UniqueESSymbol) return "symbol";
    if (type.flags & Flags.Any) return "any";
    if (type.flags & Flags.EnumLike) return this.enumText(type);
    if (type.isTypeParameter() && printType(checker, type) === "this") return this.thisText(type);
    if (type.isUnion()) return this.unionText(type);
    if (type.isIntersection()) return type.types.map((part) => grouped(this.text(part), "intersection")).join(" & ");
    if (type.isStringLiteral()) return type.value.length > LONGEST_LITERAL ? "string" : JSON.stringify(type.value);
    if (!(type.flags & Flags.Object)) return this.printed(type);
    const typeArguments = checker.getTypeArguments(type as ts.TypeReference);
    if (checker.isArrayType(type)) return this.arrayText(type, typeArguments[0]!);
    if (checker.isTupleType(type)) return this.tupleText(type as ts.TupleTypeReference, typeArguments);
    return this.instanceText(type) ?? this.declaredValueText(type) ?? this.literalText(type);
  }

  /** `this` can be written only directly in a member of a class. */
  private thisText(type: ts.Type): string {
    const instance = this.instanceText(this.writer.checker.getDeclaredTypeOfSymbol(type.symbol)) ?? "object";
    return instance === "object" || this.open.some(isAnonymous) ? instance : "this";
  }

  private enumText(type: ts.Type): string {
    const symbol = this.writer.checker.getBaseTypeOfLiteralType(type).getSymbol();
    return (symbol && this.writer.nameOfSymbol(symbol)) ?? "unknown";
  }

  private unionText({ types }: ts.UnionType): string {
    const isAbsent = (part: ts.Type): boolean => (part.flags & (Flags.Null | Flags.Undefined)) !== 0;
    const present = types.filter((part) => !isAbsent(part)).map((part) => this.text(part));
    const hasBoolean = present.includes("true") && present.includes("false");
    const parts = present.map((part) => (hasBoolean && /^(?:true|false)$/.test(part) ? "boolean" : part));
    const absent = types.filter(isAbsent).map((part) => this.text(part));
    return unionText([...parts, ...absent.sort()]);
  }

  private arrayText(array: ts.Type, element: ts.Type): string {
    // `[]` is `never[]` only because nothing is in it yet.
    const text = element.flags & Flags.Never ? "any" : grouped(this.text(element));
    return `${array.symbol.name === "ReadonlyArray" ? "readonly " : ""}${text}[]`;
  }

  private tupleText({ target }: ts.TupleTypeReference, elements: readonly ts.Type[]): string {
    const texts = target.elementFlags.map((flags, at) => {
      const text = this.text(elements[at]!);
      if (flags & ts.ElementFlags.Rest) return `...${grouped(text)}[]`;
      if (flags & ts.ElementFlags.Variadic) return `...${text}`;
      return flags & ts.ElementFlags.Optional ? `${grouped(text)}?` : text;
    });
    return `${target.readonly ? "readonly " : ""}[${texts.join(", ")}]`;
  }

  private instanceText(type: ts.Type): string | undefined {
    const { writer } = this;
    const target = (type as ts.TypeReference).target ?? type;
    if (isAnonymous(type) || !target.isClassOrInterface()) return undefined;
    const isFromJavaScript = target.symbol.declarations?.some(inJavaScript);
    if (isFromJavaScript && !writer.reader.isClass(writer.reader.values.ofSymbol(target.symbol))) return "object";
    const name = writer.nameOfSymbol(target.symbol);
    if (!name) return "object";
    const from = target.outerTypeParameters?.length ?? 0;
    const all = writer.checker.getTypeArguments(type as ts.TypeReference);
    return name + this.argumentsText(all.slice(from, from + (target.localTypeParameters?.length ?? 0)));
  }

  /** `typeof` a class, a module, or an object that has a name at the top of its file. */
  private declaredValueText(type: ts.Type): string | undefined {
    const { writer } = this;
    const symbol = type.getSymbol();
    const node = symbol?.valueDeclaration;
    if (!symbol || !node) return undefined;
    if (!inJavaScript(node)) {
      const isNamed = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule);
      const name = isNamed ? writer.nameOfSymbol(symbol) : undefined;
      return name && `typeof ${name}`;
    }
    const value = this.valueMadeBy(node, symbol);
    return value && `typeof ${writer.nameOf(value)}`;
  }

  private valueMadeBy(node: ts.Node, symbol: ts.Symbol): Value | undefined {
    const { writer } = this;
    const { values } = writer.reader;
    if (!ts.isObjectLiteralExpression(node)) {
      const value = values.ofSymbol(symbol);
      return ts.isSourceFile(node) || writer.reader.isClass(value) ? value : undefined;
    }
    const holder = node.parent;
    const isNamed = ts.isVariableDeclaration(holder) && !ts.findAncestor(holder, ts.isFunctionLike);
    const named = isNamed ? writer.checker.getSymbolAtLocation(holder.name) : undefined;
    return named && values.ofSymbol(named);
  }

  private literalText(type: ts.Type): string {
    const { writer } = this;
    if (this.open.filter(isAnonymous).length > DEEPEST) return this.cutShort(type);
    const calls = type.getCallSignatures().map((signature) => callOf(writer, signature));
    const properties = writer.reader.propertiesOfType(type);
    const constructs = calls.length > 0 ? [] : type.getConstructSignatures();
    const [only] = calls;
    if (only && calls.length === 1 && properties.size === 0) {
      return `${only.typeParameters}${only.parameters} => ${only.returns ?? "any"}`;
    }
    const signatures = [
      ...calls.map(callText),
      ...constructs.map((signature) => `new ${callText(callOf(writer, signature))}`),
      ...writer.checker.getIndexInfosOfType(type).map((index) => this.indexText(index)),
    ];
    return objectText(writer, properties, signatures.map((text) => `${text};\n`).join(""));
  }

  private indexText({ keyType, type }: ts.IndexInfo): string {
    return `[key: ${this.text(keyType)}]: ${this.text(type)}`;
  }
}
