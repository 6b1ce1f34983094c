import { SymbolFlags, type TsSignature, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import { hasInternalName, quoteName } from "../../model/describe.js";
import type { Further, Item, Labelled, Member } from "../../model/item.js";
import { printCall } from "../../model/type-syntax.js";
import { resolvedCall } from "../checker/call-text.js";
import type { Wanted } from "../checker/exports.js";
import type { Draft, Graph } from "../checker/graph.js";
import { propertiesOf, toMembers } from "../checker/members.js";
import { elementOf, isList, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { sideOf, valueTypesOf } from "../checker/sides.js";
import { propertyName } from "../checker/syntax.js";
import { callbacksOf, isWrittenAsLiteral, literalTypesOf } from "./calls.js";
import { ATTRIBUTE } from "./frameworks/jsx.js";
import { listText, MOST_VALUES_IN_LIST, spellValue, unionText } from "./literals.js";
import { makersOf } from "./makers.js";
import { callsBy } from "./parameters.js";

// One rule answers "what can I write here?" for a parameter, an option, a prop and the item that was asked for.

/** More choices than this, as those of `ReactNode`, read better by their name. */
const MOST_CHOICES = 6;
const LONGEST_UNION = 110;
const MOST_NAMES = 30;
/** An object with fewer members than this has not taken over the attributes of an element. */
const MOST_ATTRIBUTES = 150;
/** Of an object with more members than this, only the required ones are shown along with what holds it. */
const MOST_FIELDS = 8;
/** An object with at most this many members is small enough to be told in full below what holds it. */
const SMALL_OBJECT = 16;

/** How much room a page has for one thing. A required one gets more, and the item that was asked for all. */
export type Room = "optional" | "required" | "page";

function callText(draft: Draft, signature: TsSignature): string {
  const { call } = resolvedCall(draft, signature);
  return printCall({ ...call, tail: call.tail.replace(/^:/, " =>") || " => any" });
}

/** What a name stands for: the call of a callback, or the choices of a union. */
function spelledType(draft: Draft, type: Type): string | undefined {
  const { graph, item } = draft;
  const shown = item.signatures[0]!.text.replace(/^[^:]*: /, "");
  const isNamed = /^[\w$.]+(?:<.*>|\[.*\])?(?: \| (?:undefined|null))*$/.test(shown) && item.kinds[0] === "property";
  const all = isNamed && !item.computed && shown !== "boolean" ? possibleTypes(graph, type) : [];
  const areListed = draft.subject.part?.role === "options" && all.length === literalTypesOf(graph, type).length;
  if (all.length === 0 || all.length > MOST_CHOICES || areListed) return undefined;
  const spell = (choice: Type): string | undefined => {
    const [only, other] = callbacksOf(graph, choice);
    return only && !other ? callText(draft, only) : undefined;
  };
  if (all.length === 1) return listText(graph.text, all[0]!) ?? spell(all[0]!);
  if (all.some((each) => graph.text.printed(each) === "{}")) return undefined;
  const text = unionText(graph, [...all, ...choices(type).filter(({ flags }) => flags & TypeFlags.Null)], "", spell);
  const isReadable = text.length <= LONGEST_UNION || draft.subject.part || draft.isFull;
  return text && isReadable && !shown.startsWith(text) ? text : undefined;
}

/** The names of the members of a type, without the work of describing them. */
export function memberNames(graph: Graph, type: Type): string[] {
  const symbols = objectTypesOf(graph, type).flatMap((each) => each.getProperties());
  // The file that declares the attributes of HTML elements is the framework's, whose names would bury the library's.
  const attribute = symbols.length > MOST_ATTRIBUTES ? symbols.find(({ name }) => ATTRIBUTE.test(name)) : undefined;
  const framework = attribute?.declarations[0]?.path;
  const isOfFramework = ({ declarations }: TsSymbol): boolean =>
    framework !== undefined && declarations[0]?.path === framework;
  const own = symbols.filter((symbol) => !graph.isPlatform(symbol) && !isOfFramework(symbol) && graph.isShown(symbol));
  return [...new Set(own.map(propertyName))].filter((name) => !hasInternalName(name) && name !== "constructor");
}

export function namesText(names: string[], most: number = MOST_NAMES): string {
  return [...names.slice(0, most).map(quoteName), ...(names.length > most ? ["…"] : [])].join(", ");
}

/** Whether an item's line spells out the members that have these names. */
function isOnLine({ signatures }: Item, names: string): boolean {
  const line = signatures[0]!.text;
  return (
    line.includes("{") && names.split(", ").every((name) => line.includes(`${name}:`) || line.includes(`${name}?:`))
  );
}

/** The names of the members of each object that a callback receives. */
function received({ graph, item }: Draft, type: Type): Labelled[] {
  const [callback] = callbacksOf(graph, type);
  const parameters = callback ? callsBy(graph, callback, undefined, false)[0]!.parameters : [];
  const all = parameters.map(({ name, type }) => ({ label: name, text: namesText(memberNames(graph, type)) }));
  return all.filter(({ text }) => text && !isOnLine(item, text));
}

/** The types of a value, with each list taken for what it holds. */
function heldTypes(graph: Graph, type: Type): Type[] {
  return possibleTypes(graph, type).flatMap((each) => {
    const element = !graph.isOfWeb(each) && isList(each) && !each.isTupleType() ? elementOf(graph, each) : undefined;
    return element ? possibleTypes(graph, element) : [each];
  });
}

/** Some members of the objects that a value may be, with their values, apart from its own list of members. */
export function fieldsIn(draft: Draft, objects: Type[], wanted: Wanted): Member[] {
  const { graph } = draft;
  const side = sideOf(draft, objects, true);
  const fields = toMembers(graph, side, propertiesOf(graph, side, wanted));
  for (const { id } of fields) spellValue(graph.drafts[id]!, MOST_VALUES_IN_LIST);
  return fields;
}

/** The members of a required object. Where it has many, the required ones, and the names of the others. */
function requiredFields(draft: Draft, held: Type[]): Pick<Further, "fields" | "others"> {
  // Beside other choices, one object's members would pass for what is required.
  const [object] = new Set(held).size === 1 ? literalTypesOf(draft.graph, held[0]!) : [];
  if (!object) return {};
  const all = object.getProperties();
  const required = all.filter(({ flags }) => !(flags & SymbolFlags.Optional));
  const shown = new Set((all.length > MOST_FIELDS ? required : all).slice(0, MOST_FIELDS).map(propertyName));
  const others = namesText(memberNames(draft.graph, object).filter((name) => !shown.has(name)));
  return { fields: fieldsIn(draft, [object], (name) => shown.has(name)), others: others || undefined };
}

/** What an object holds: with their types where it is required, and else by name where they are few. */
function objectOf(draft: Draft, held: Type[], room: Room): Pick<Further, "fields" | "others"> {
  const { graph, item } = draft;
  const required = room === "required" ? requiredFields(draft, held) : {};
  const objects = held.filter((type) => type.flags & TypeFlags.StructuredType && callbacksOf(graph, type).length === 0);
  const [object] = required.fields || objects.length !== 1 ? [] : literalTypesOf(graph, objects[0]!);
  const isSmall = object && object.getProperties().length <= SMALL_OBJECT;
  const others = isSmall ? namesText(memberNames(graph, object)) : "";
  return others && !isOnLine(item, others) ? { others } : required;
}

/** Whether an object was written in place, so that a line which names it, as `ReturnType<F>` does, only leads to it. */
function isNameless(object: Type): boolean {
  return Boolean((object.getSymbol()?.flags ?? 0) & SymbolFlags.TypeLiteral) && !object.getAliasSymbol();
}

/** The members of a value that is read, where they have no name of their own and its line does not spell them out. */
export function unnamedFields(draft: Draft): Further | undefined {
  const { graph, item } = draft;
  const { text } = item.signatures[0]!;
  const isElided = text.includes("{ … }") || (text.length > LONGEST_UNION && text.includes("{"));
  if (item.kinds[0] !== "property" || (text.includes("{") && !isElided)) return undefined;
  const held = valueTypesOf(draft).flatMap((type) => heldTypes(graph, type));
  if (!isElided && !held.every(isNameless)) return undefined;
  const [object, other] = new Set(held.flatMap((type) => objectTypesOf(graph, type)));
  if (!object || other) return undefined;
  const names = memberNames(graph, object);
  if (names.length > SMALL_OBJECT) return { others: namesText(names) };
  return withoutEmpty({ fields: fieldsIn(draft, [object], (name) => names.includes(name)) });
}

function withoutEmpty(further: Further): Further | undefined {
  const filled = Object.entries(further).filter(([, value]) => value?.length);
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** One level further than the line of a value goes. A page lists its own item's members and parameters by itself. */
export function furtherOf(draft: Draft, room: Room): Further | undefined {
  const { graph, subject } = draft;
  const [type, other] = new Set(valueTypesOf(draft));
  if (!type || other || !(type.flags & (TypeFlags.StructuredType | TypeFlags.Instantiable))) return undefined;
  const held = heldTypes(graph, type);
  if (held.length > MOST_CHOICES && room === "optional") return undefined;
  // Only a class, or an interface that shares its name with a value, has makers of its own.
  const mayBeMade = (each: Type): boolean =>
    each.isTypeReference() || each.isClassOrInterface()
      ? !graph.isOfWeb(each) && (room !== "optional" || ((each.getSymbol()?.flags ?? 0) & SymbolFlags.Value) !== 0)
      : false;
  const objects = held.filter(mayBeMade);
  const instances = objects.length > MOST_CHOICES ? [] : objects.filter((each) => !isWrittenAsLiteral(graph, each));
  const hasSections = room === "page" || subject.part?.role === "options";
  return withoutEmpty({
    type: room === "page" && draft.item.signatures.some(({ call }) => call) ? undefined : spelledType(draft, type),
    makers: [...new Set(instances.flatMap((each) => makersOf(graph, each, room !== "optional")))],
    receives: room === "page" || subject.part ? [] : received(draft, type),
    ...(hasSections ? {} : objectOf(draft, held, room)),
  });
}
