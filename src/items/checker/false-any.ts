import type { TsSignature, Type } from "../../compiler/native.js";
import { ObjectFlags, TypeFlags } from "../../compiler/native.js";
import type { Questions } from "../../compiler/questions.js";
import { UNRESOLVED } from "../../model/item.js";

// The checker prints `any` for two things that are not: what it failed to resolve, and a type inside itself.

/** A bound on the types that are looked at for one text. Each costs a question to the compiler. */
const MOST_PARTS = 200;
/** The keyword, or a string that may hold the word, or a member that is called so. */
const ANY = /"(?:\\.|[^"\\])*"|(?<![\w$.])any(?![\w$]|\??[:(])/g;

/** An object, a function or a list of choices that is spelled out, and so has no name to recur by. */
const NAMELESS = /\{ |=>|\)\[\]/;
/** No part of a printed type is shorter, with its comma. */
const SHORTEST_PART = 3;

function countAny(text: string): number {
  return text.match(ANY)?.filter((word) => word === "any").length ?? 0;
}

export function partsOfCall({ checker }: Questions, call: TsSignature): Type[] {
  return [...checker.getTypeOfSymbol(call.getParameters()), call.getReturnType()];
}

/** The types that the checker prints inside one, in the order in which it prints them. */
function printedParts(ask: Questions, type: Type): readonly Type[] {
  return type.getAliasSymbol() ? type.getAliasTypeArguments() : partsOfBody(ask, type);
}

/** As `printedParts`, for a type that is spelled out although it may have an alias. */
export function partsOfBody(ask: Questions, type: Type): readonly Type[] {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes();
  if (type.isTypeReference()) return ask.checker.getTypeArguments(type);
  if (!type.isObjectType() || type.objectFlags & ObjectFlags.ClassOrInterface) return [];
  const calls = type.getCallSignatures().flatMap((call) => partsOfCall(ask, call));
  const values = ask.checker.getIndexInfosOfType(type).map(({ valueType }) => valueType);
  return [...calls, ...values, ...ask.typesOf([...type.getProperties()])];
}

/** The members of one type mostly repeat its type arguments, which may be huge. */
const walked = new WeakMap<Type, boolean[]>();

/** For each `any` in the text of some types, whether it stands for a failure. */
function failuresIn(ask: Questions, types: readonly Type[]): boolean[] {
  let room = MOST_PARTS;
  const visit = (type: Type): boolean[] => {
    // An error type that has a name is printed by that name.
    if (type.flags & TypeFlags.Any) return type.getAliasSymbol() ? [] : [type.isErrorType()];
    if (walked.has(type) || !(type.flags & TypeFlags.StructuredType)) return walked.get(type) ?? [];
    if (room-- <= 0) return [];
    // A type that holds itself is printed once.
    walked.set(type, []);
    const failures = printedParts(ask, type).flatMap(visit).slice(0, MOST_PARTS);
    walked.set(type, failures);
    return failures;
  };
  return types.flatMap(visit);
}

/**
 * The checker prints what it failed to resolve as `any`, also inside another type: `Promise<any>` for a call of a
 * client that is yet to be generated. Where the two sorts cannot be told apart in the text, all are called unresolved.
 */
export function markFailures(ask: Questions, text: string, printed: Type | TsSignature): string {
  const count = countAny(text);
  if (count === 0) return text;
  const failures = failuresIn(ask, "getReturnType" in printed ? partsOfCall(ask, printed) : [printed]);
  if (!failures.includes(true)) return text;
  let at = 0;
  return text.replace(ANY, (word) =>
    word === "any" && (failures.length !== count || failures[at++]) ? UNRESOLVED : word,
  );
}

/** Whether an `any` in the unabbreviated text of some types may be where one of them holds itself, as JSON does. */
export function hidesRecursion(ask: Questions, text: string, parts: () => readonly Type[]): boolean {
  if (!NAMELESS.test(text) || countAny(text) === 0) return false;
  const open = new Set<Type>();
  const done = new Set<Type>();
  const recurs = (type: Type): boolean => {
    if (done.has(type) || !(type.flags & TypeFlags.StructuredType)) return false;
    // One that unfolds into ever new types has more of them than the text can show.
    if (open.has(type) || open.size + done.size > text.length / SHORTEST_PART) return true;
    open.add(type);
    if (printedParts(ask, type).some(recurs)) return true;
    open.delete(type);
    done.add(type);
    return false;
  };
  return parts().some(recurs);
}
