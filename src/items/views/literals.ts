import { ast, CheckFlags, SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { choices, presentChoices } from "../../compiler/questions.js";
import type { Labelled } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { resolvedCall } from "../checker/call-text.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { builtInOf, isList, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { declarationsOf, plainName, writtenTypeOf } from "../checker/syntax.js";
import { withoutUndefined } from "../checker/value-type.js";
import { literalText } from "../checker/variants.js";

const LONGEST_BESIDE_VALUES = 60;
const VALUE = TypeFlags.StringLiteral | TypeFlags.NumberLiteral;
const PRIMITIVE =
  TypeFlags.String | TypeFlags.Number | TypeFlags.BigInt | TypeFlags.BooleanLike | TypeFlags.Null | TypeFlags.Undefined;
const SAYS_NOTHING = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never;

/** How a type reads so far: the text that shows it, and the author's node for it. */
interface Wording {
  shown: string;
  written?: ast.Node;
}

function isValue({ flags }: Type): boolean {
  return (flags & VALUE) !== 0 && !(flags & TypeFlags.EnumLike);
}

/** Beside literal values, long type arguments would bury what is to be typed. */
function otherText({ text }: Graph, type: Type): string {
  const printed = text.printed(type);
  const isLongGeneric = printed.length > LONGEST_BESIDE_VALUES && /^[\w$.]+<.*>$/.test(printed) && !text.uncut;
  return isLongGeneric && !type.isIntersectionType() ? printed.replace(/<.*/, "<…>") : printed;
}

/** The checker sorts literals. `order` is text in which the author lists them, which reads better. */
export function unionText(graph: Graph, types: Type[], order: string): string {
  const placeOf = (type: Type): number => {
    const at = type.isStringLiteralType() ? order.replaceAll("'", '"').indexOf(JSON.stringify(type.value)) : -1;
    return at < 0 ? order.length : at;
  };
  const values = types.filter(isValue).sort((a, b) => placeOf(a) - placeOf(b));
  const others = types.filter((type) => !isValue(type)).map((type) => otherText(graph, type));
  const isBoolean = others.includes("true") && others.includes("false");
  const rest = others.flatMap((text) => {
    if (isBoolean && text === "false") return [];
    if (isBoolean && text === "true") return ["boolean"];
    return [text.includes("=>") || text.includes(" & ") ? `(${text})` : text];
  });
  return [...values.map((type) => literalText(graph, type)), ...rest].join(" | ");
}

/** An optional property's type has lost its alias, so the alias is read from what was `written`. */
function orderOf(graph: Graph, type: Type, { shown, written }: Wording): string {
  const alias = type.getAliasSymbol() ?? (written && graph.ask.typesAt([written])[0]!.getAliasSymbol());
  const declared = alias && !graph.isBuiltIn(alias) ? declarationsOf([alias])[0]?.getText() : "";
  return `${shown} ${declared}`;
}

/** A type with its literal values spelled out, where it has several and `shown` does not have them all. */
function literalsText(graph: Graph, type: Type, wording: Wording, most = Number.POSITIVE_INFINITY): string | undefined {
  if (!(type.flags & (TypeFlags.Union | TypeFlags.Object | TypeFlags.Instantiable))) return undefined;
  const all = possibleTypes(graph, type);
  const [only] = all;
  // Asking for the symbol of a type of the DOM makes the compiler index all of that lib, so plain interfaces are spared.
  const hasArguments = all.length === 1 && only!.isTypeReference() && !only!.isClassOrInterface();
  if (hasArguments && isList(only!) && !only!.isTupleType()) {
    const element = only!.getNumberIndexType();
    const inner = element?.isUnionType() ? literalsText(graph, element, wording, most) : undefined;
    return inner && `(${inner})[]`;
  }
  const values = all.filter(isValue);
  const shown = wording.shown.replaceAll("'", '"');
  // Values that stand as the argument of a helper type, as in `Overridable<"a" | "b">`, read better without it.
  const isShown = values.every((value) => shown.includes(literalText(graph, value))) && !/<["']/.test(shown);
  if (values.length < 2 || values.length > most || isShown) return undefined;
  const isNullable = type.isUnionType() && type.getTypes().some(({ flags }) => flags & TypeFlags.Null);
  return unionText(graph, all, orderOf(graph, type, wording)) + (isNullable ? " | null" : "");
}

/** `Schemas["user"]["name"]` says where a type is from, and not that it is a string. */
function primitivesText({ graph, item }: Draft, type: Type, { shown, written }: Wording): string | undefined {
  if (!written || !ast.isIndexedAccessTypeNode(written) || !shown.endsWith("]")) return undefined;
  const all = choices(type).filter(({ flags }) => !(item.optional && flags & TypeFlags.Undefined));
  return all.length > 0 && all.every(({ flags }) => flags & PRIMITIVE) ? unionText(graph, all, "") : undefined;
}

/** `Partial<T>` has the members of T's constraint. Each has the type `T["name"]`, which does not say what to pass. */
function constraintText(draft: Draft, type: Type, { shown, written }: Wording): string | undefined {
  const isMapped = draft.subject.symbols.every(({ checkFlags }) => checkFlags & CheckFlags.Mapped);
  // An author who writes `Env["Bindings"]` says that the member is whatever the user gives there.
  const isAuthors = written !== undefined && ast.isIndexedAccessTypeNode(written);
  if (!isMapped || isAuthors || !shown.endsWith("]")) return undefined;
  const [only, other] = presentChoices(type);
  if (!only?.isIndexedAccessType() || other) return undefined;
  const bound = draft.graph.checker.getBaseConstraintOfType(only);
  if (!bound || bound.flags & SAYS_NOTHING) return undefined;
  const text = draft.graph.text.printed(bound);
  return draft.item.optional ? withoutUndefined(text) : text;
}

/** What a property or constant computes to, where its line hides that. */
export function spellValue(draft: Draft, most?: number): void {
  const { graph, subject, item } = draft;
  const values = subject.symbols.filter(({ flags }) => flags & (SymbolFlags.Property | SymbolFlags.Variable));
  const types = new Set(graph.ask.typesOf(values));
  if (types.size !== 1) return;
  const wording = { shown: item.signatures[0]!.text, written: writtenTypeOf(declarationsOf(values)[0]) };
  const [type] = types;
  item.computed =
    literalsText(graph, type!, wording, most) ??
    primitivesText(draft, type!, wording) ??
    constraintText(draft, type!, wording);
}

/** Whether a type is written as the way to it, and not as what it is. */
function isComputed(written: ast.TypeNode): boolean {
  return (
    ast.isTypeReferenceNode(written) ||
    ast.isIndexedAccessTypeNode(written) ||
    ast.isTypeQueryNode(written) ||
    ast.isConditionalTypeNode(written) ||
    ast.isTypeOperatorNode(written)
  );
}

/** What an alias computes to, where that is neither an object, whose members are listed, nor in its line already. */
export function spellAlias(draft: Draft): void {
  const { graph, item } = draft;
  const alias = symbolWith(draft, SymbolFlags.TypeAlias);
  const written = draft.declarations.find(ast.isTypeAliasDeclaration)?.type;
  if (!alias || !written) return;
  const declared = graph.ask.declaredTypeOf(alias);
  const type = declared.flags & TypeFlags.Instantiable ? (graph.defaulted.get(alias) ?? declared) : declared;
  if (type.flags & TypeFlags.InstantiableNonPrimitive || type.isErrorType()) return;
  const shown = item.signatures.find(({ kind }) => kind === "type")!.text;
  const isListed =
    objectTypesOf(graph, type).length === presentChoices(type).length || item.signatures.some(({ call }) => call);
  const computed =
    literalsText(graph, type, { shown }) ??
    (isComputed(written) && !isListed ? graph.text.printedBody(type) : undefined);
  if (!computed || shown.endsWith(` = ${computed}`) || computed === plainName(alias.name)) return;
  item.computed = computed;
  if (type !== declared) item.withDefaults = true;
}

/** The call that a parameter's named callback type stands for. */
function callbackText(draft: Draft, type: Type, written: ast.Node): string | undefined {
  const possible = possibleTypes(draft.graph, type);
  const callables = possible.filter(
    (choice) =>
      choice.flags & TypeFlags.StructuredType && !builtInOf(choice) && choice.getCallSignatures().length === 1,
  );
  const [only, other] = callables;
  if (!only || other || written.getText().includes("=>")) return undefined;
  const { call } = resolvedCall(draft, only.getCallSignatures()[0]!);
  const text = printCall({ ...call, tail: call.tail.replace(/^:/, " =>") });
  return possible.length > 1 ? `(${text}) | …` : text;
}

/** The literal values and callbacks that hide behind the names in the types of `parameters`. */
export function spellParameters(draft: Draft, parameters: TsSymbol[]): Labelled[] {
  const { graph } = draft;
  const types = graph.ask.typesOf(parameters);
  graph.ask.prepare(types);
  const seen = new Set<string>();
  // Overloads that each take one of the values list them already.
  const overloads = draft.item.signatures
    .map(({ text }) => /\([\w$]+: (["'][^"']*["'])[,)]/.exec(text)?.[1] ?? "")
    .join(" ");
  const spelled = parameters.flatMap((parameter, at) => {
    const written = writtenTypeOf(declarationsOf([parameter])[0]);
    const type = types[at]!;
    const key = `${parameter.name} ${type.id}`;
    if (!written || seen.has(key) || !/[A-Z]/.test(written.getText())) return [];
    seen.add(key);
    const shown = `${written.getText()} ${overloads}`;
    const text = literalsText(graph, type, { shown, written }) ?? callbackText(draft, type, written);
    return text ? [{ name: plainName(parameter.name), written, text }] : [];
  });
  // Where overloads give one name several types, the name alone would not say which is meant.
  const isShared = (name: string): boolean => spelled.filter((other) => other.name === name).length > 1;
  return spelled.map(({ name, written, text }) => ({
    label: isShared(name) ? `${name} (${graph.text.written(written, [])})` : name,
    text,
  }));
}
