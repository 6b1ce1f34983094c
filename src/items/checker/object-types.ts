import { SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { choices, presentChoices } from "../../compiler/questions.js";
import { isLibFile } from "../../store/tracked-files.js";
import type { Graph } from "./graph.js";

const PRIMITIVE = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.BigIntLike;
const DEEPEST_ELEMENT = 3;
const MOST_COMBINATIONS = 256;

/** Whether a type is mapped over keys that wait for type arguments. */
export function hasOpenKeys(type: Type): boolean {
  return type.isMappedType() && choices(type.getConstraintType()).some(({ flags }) => flags & TypeFlags.Instantiable);
}

function isGeneric(type: Type): boolean {
  if (type.isIntersectionType()) return type.getTypes().some(isGeneric);
  return (type.flags & TypeFlags.InstantiableNonPrimitive) !== 0;
}

/** Conditional types that are joined by `&` multiply out to more choices than can be listed. */
function isUnwieldy(bound: Type): boolean {
  return choices(bound).filter((choice) => choice.isIntersectionType()).length > MOST_COMBINATIONS;
}

/** What a value may be, other than null or undefined. A type that waits for arguments counts as its constraint. */
export function possibleTypes(graph: Graph, type: Type): Type[] {
  const all = presentChoices(type).flatMap((choice) => {
    const bound = isGeneric(choice) ? graph.checker.getBaseConstraintOfType(choice) : undefined;
    return bound && !(bound.flags & TypeFlags.Never) && !isUnwieldy(bound) ? presentChoices(bound) : [choice];
  });
  return [...new Set(all)];
}

/** The class or interface of the language or the web that a type is an instance of. */
export function builtInOf(type: Type): TsSymbol | undefined {
  const symbol = type.flags & TypeFlags.Object ? type.getSymbol() : undefined;
  const isNamed = symbol && symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class);
  return isNamed && isLibFile(symbol.declarations[0]!.path) ? symbol : undefined;
}

export function isList(type: Type): boolean {
  return type.isTupleType() || /^(?:Readonly)?Array$/.test(builtInOf(type)?.name ?? "");
}

function isObject(type: Type): boolean {
  if (!type.isIntersectionType()) return (type.flags & TypeFlags.Object) !== 0 && !isList(type);
  const parts = type.getTypes();
  return parts.some(isObject) && !parts.some((part) => part.flags & PRIMITIVE || isList(part));
}

/** The choices of a type whose members are worth listing: `Options` of `Options | false | Date | (() => void)`. */
export function objectTypesOf(graph: Graph, type: Type): Type[] {
  return possibleTypes(graph, type).filter((choice) => {
    if (graph.isOfWeb(choice)) return false;
    const builtIn = builtInOf(choice);
    return isObject(choice) && !(builtIn && graph.isBuiltIn(builtIn)) && choice.getProperties().length > 0;
  });
}

/** A list or a string with members joined to it, as `string[] & { total: number }` has. */
function hasJoinedMembers(graph: Graph, type: Type): boolean {
  return (
    type.isIntersectionType() &&
    !isObject(type) &&
    type.getTypes().some((part) => objectTypesOf(graph, part).length > 0)
  );
}

/** The choices of a type that have members of their own. */
export function typesWithMembers(graph: Graph, type: Type): Type[] {
  const objects = objectTypesOf(graph, type);
  return objects.length > 0 ? objects : possibleTypes(graph, type).filter((choice) => hasJoinedMembers(graph, choice));
}

/** Whether a type is an instance of a class, perhaps with more members joined to it. */
export function isClassInstance(type: Type): boolean {
  const pieces = type.isIntersectionType() ? type.getTypes() : [type];
  return pieces.some((piece) => (piece.getSymbol()?.flags ?? 0) & SymbolFlags.Class);
}

/** The declaration that lists a type's members, where one does. */
export function namedSymbol(type: Type): TsSymbol | undefined {
  const alias = type.getAliasSymbol();
  if (alias && !isLibFile(alias.declarations[0]?.path ?? "")) return alias;
  const symbol = type.getSymbol();
  const named = SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.Enum | SymbolFlags.ValueModule;
  return symbol && symbol.flags & (named | SymbolFlags.Function) && !symbol.name.startsWith("__") ? symbol : undefined;
}

/** What a list, a record or a promise holds. */
export function elementOf(graph: Graph, type: Type): Type | undefined {
  if (!(type.flags & TypeFlags.Object) || graph.isOfWeb(type)) return undefined;
  if (isList(type)) return type.getNumberIndexType();
  if (/^Promise(?:Like)?$/.test(builtInOf(type)?.name ?? "")) return graph.checker.getAwaitedType(type);
  return !builtInOf(type) && type.getProperties().length === 0 ? type.getIndexInfos()[0]?.valueType : undefined;
}

/** Whether a path can go on through a type: it has members, or holds something that has. */
export function leadsOn(graph: Graph, type: Type, depth = 0): boolean {
  if (objectTypesOf(graph, type).length > 0) return true;
  const elements =
    depth < DEEPEST_ELEMENT ? possibleTypes(graph, type).flatMap((each) => elementOf(graph, each) ?? []) : [];
  return elements.some((element) => leadsOn(graph, element, depth + 1));
}
