import { ast, CheckFlags, SymbolFlags, type Type, TypeFlags } from "../../compiler/native.js";
import { choices, presentChoices } from "../../compiler/questions.js";
import { abridged, withoutMachinery } from "../../model/abridge.js";
import { needsBrackets } from "../../model/type-syntax.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { isList, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { valueTypesOf } from "../checker/sides.js";
import { declarationsOf, plainName, writtenTypeOf } from "../checker/syntax.js";
import type { TypeText } from "../checker/type-text.js";
import { withoutUndefined } from "../checker/value-type.js";
import { literalText } from "../checker/variants.js";
import { callbacksOf } from "./calls.js";
import { constantNames } from "./values.js";

const LONGEST_RESULT = 120;
const LONGEST_BESIDE_VALUES = 60;
/** The names of all HTML elements, say, would take the room of a dozen other members. */
export const MOST_VALUES_IN_LIST = 48;
const VALUE = TypeFlags.StringLiteral | TypeFlags.NumberLiteral | TypeFlags.TemplateLiteral | TypeFlags.UniqueESSymbol;
/** These say nothing to a reader, who writes the constants that hold them. */
const OPAQUE = TypeFlags.NumberLiteral | TypeFlags.UniqueESSymbol;
const PRIMITIVE =
  TypeFlags.String | TypeFlags.Number | TypeFlags.BigInt | TypeFlags.BooleanLike | TypeFlags.Null | TypeFlags.Undefined;
const SAYS_NOTHING = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never;

/** How a type reads so far: the text that shows it, and the author's node for it. */
interface Wording {
  shown: string;
  written?: ast.Node;
}

function isValue({ flags }: Type): boolean {
  return (flags & VALUE) !== 0;
}

/** What the alias of a tuple or of a list stands for, since `[number, number]` is what one writes. */
export function listText(text: TypeText, type: Type, depth = 0): string | undefined {
  if (!type.isTypeReference() || type.isClassOrInterface() || !type.getAliasSymbol() || !isList(type)) return undefined;
  const element = type.isTupleType() || depth > 0 ? undefined : type.getNumberIndexType();
  const inner = element && listText(text, element, depth + 1);
  return inner ? `${inner}[]` : text.printedBody(type);
}

/** Beside literal values, long type arguments would bury what is to be typed. */
function otherText({ text }: Graph, type: Type): string {
  const printed = listText(text, type) ?? text.printed(type);
  return text.uncut ? printed : abridged(withoutMachinery(printed), LONGEST_BESIDE_VALUES);
}

/**
 * The checker sorts literals. `order` is text in which the author lists them, which reads better.
 * `spell` may give a choice other words than the checker's.
 */
export function unionText(
  graph: Graph,
  types: Type[],
  order: string,
  spell?: (type: Type) => string | undefined,
): string {
  const placeOf = (type: Type): number => {
    const at =
      type.isStringLiteralType() && !(type.flags & TypeFlags.EnumLike)
        ? order.replaceAll("'", '"').indexOf(JSON.stringify(type.value))
        : -1;
    return at < 0 ? order.length : at;
  };
  const values = types.filter(isValue).sort((a, b) => placeOf(a) - placeOf(b));
  const others = types.filter((type) => !isValue(type)).map((type) => spell?.(type) ?? otherText(graph, type));
  const isBoolean = others.includes("true") && others.includes("false");
  const rest = others.flatMap((text) => {
    if (isBoolean && text === "false") return [];
    if (isBoolean && text === "true") return ["boolean"];
    return [needsBrackets(text) ? `(${text})` : text];
  });
  return [...new Set([...values.map((type) => spell?.(type) ?? literalText(graph, type)), ...rest])].join(" | ");
}

/** An optional property's type has lost its alias, so the alias is read from what was `written`. */
function orderOf(graph: Graph, type: Type, { shown, written }: Wording): string {
  const alias = type.getAliasSymbol() ?? (written && graph.ask.typesAt([written])[0]!.getAliasSymbol());
  const declared = alias && !graph.isBuiltIn(alias) ? declarationsOf([alias])[0]?.getText() : "";
  return `${shown} ${declared}`;
}

/** A type with its literal values spelled out, where it has several and `shown` does not have them all. */
function literalsText(
  graph: Graph,
  [type, ...others]: Type[],
  wording: Wording,
  most = Number.POSITIVE_INFINITY,
): string | undefined {
  if (!type) return undefined;
  if (!(type.flags & (TypeFlags.Union | TypeFlags.Object | TypeFlags.Instantiable))) return undefined;
  const all = [...new Set([type, ...others].flatMap((each) => possibleTypes(graph, each)))];
  const [only] = all;
  // Asking for the symbol of a type of the DOM makes the compiler index all of that lib, so plain interfaces are spared.
  const hasArguments = all.length === 1 && only!.isTypeReference() && !only!.isClassOrInterface();
  if (hasArguments && isList(only!) && !only!.isTupleType()) {
    const element = only!.getNumberIndexType();
    const inner = element?.isUnionType() ? literalsText(graph, [element], wording, most) : undefined;
    return inner && `(${inner})[]`;
  }
  const values = all.filter(isValue);
  const fewest = values.some((value) => value.isTemplateLiteralType()) ? 1 : 2;
  if (values.length < fewest || values.length > most) return undefined;
  const isOpaque = ({ flags }: Type): boolean => (flags & OPAQUE) !== 0 && !(flags & TypeFlags.EnumLike);
  const names = constantNames(graph, values.some(isOpaque) ? wording.written : undefined);
  const spell = (value: Type): string | undefined => (isOpaque(value) ? names.get(value) : undefined);
  const shown = wording.shown.replaceAll("'", '"');
  // Values that stand as the argument of a helper type, as in `Overridable<"a" | "b">`, read better without it.
  const isShown =
    values.every((value) => shown.includes(spell(value) ?? literalText(graph, value))) && !/<["']/.test(shown);
  if (isShown) return undefined;
  const isNullable = [type, ...others].flatMap(choices).some(({ flags }) => flags & TypeFlags.Null);
  return unionText(graph, all, orderOf(graph, type, wording), spell) + (isNullable ? " | null" : "");
}

/** `Schemas["user"]["name"]` says where a type is from, and not that it is a string. */
function primitivesText({ graph, item }: Draft, type: Type, { shown, written }: Wording): string | undefined {
  if (!written || !ast.isIndexedAccessTypeNode(written) || !shown.endsWith("]")) return undefined;
  const all = choices(type).filter(({ flags }) => !(item.optional && flags & TypeFlags.Undefined));
  return all.length > 0 && all.every(({ flags }) => flags & PRIMITIVE) ? unionText(graph, all, "") : undefined;
}

/** `Partial<T>` has the members of T's constraint. Each has the type `T["name"]`, which does not say what to pass. */
function constraintText(draft: Draft, type: Type, { shown, written }: Wording): string | undefined {
  const isMapped =
    !draft.subject.part && draft.subject.symbols.every(({ checkFlags }) => checkFlags & CheckFlags.Mapped);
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

/** A result's name may hide that there is none, or that it is a plain value under the default type arguments. */
function resultText({ graph, subject: { part, name } }: Draft, type: Type, { shown }: Wording): string | undefined {
  if (name !== "returns") return undefined;
  const tuple = type.isTupleType() ? listText(graph.text, type) : undefined;
  if (tuple || part?.role !== "hidden") return tuple;
  const isAbsent = ({ flags }: Type): boolean => (flags & (TypeFlags.Null | TypeFlags.Undefined)) !== 0;
  const isHidden = choices(type).some(isAbsent) && !/\b(?:null|undefined|void)\b/.test(shown);
  const text = part.withDefaults || isHidden ? unionText(graph, [...choices(type)], "") : "";
  return text && text.length <= LONGEST_RESULT ? text : undefined;
}

/** What a property, constant or part computes to, where its line hides that. */
export function spellValue(draft: Draft, most?: number): void {
  const { graph, subject, item } = draft;
  const values = subject.symbols.filter(
    ({ flags }) => flags & (SymbolFlags.Property | SymbolFlags.GetAccessor | SymbolFlags.Variable),
  );
  const [type, ...others] = new Set(subject.part ? valueTypesOf(draft) : graph.ask.typesOf(values));
  if (!type) return;
  const written = subject.part ? subject.part.node : writtenTypeOf(declarationsOf(values)[0]);
  const wording = { shown: item.signatures[0]!.text, written };
  // A member of a union has a type in each variant.
  if (others.length > 0) {
    item.computed = literalsText(graph, [type, ...others], wording, most);
    return;
  }
  const computed =
    resultText(draft, type, wording) ??
    literalsText(graph, [type], wording, most) ??
    primitivesText(draft, type, wording) ??
    constraintText(draft, type, wording);
  // The line of a parameter that a plain call has settled is not the one in the signature above it.
  const isSettledValue =
    subject.part?.withDefaults && subject.part.role === "parameter" && !callbacksOf(graph, type)[0];
  item.computed = computed ?? (isSettledValue ? wording.shown.replace(/^[^:]*: /, "") : undefined);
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
    literalsText(graph, [type], { shown, written }) ??
    (isComputed(written) && !isListed ? graph.text.printedBody(type) : undefined);
  if (!computed || shown.endsWith(` = ${computed}`) || computed === plainName(alias.name)) return;
  item.computed = computed;
  if (type !== declared) item.withDefaults = true;
}
