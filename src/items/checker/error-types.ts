import type { TsSignature, Type } from "../../compiler/native.js";
import { ObjectFlags, TypeFlags } from "../../compiler/native.js";
import type { Questions } from "../../compiler/questions.js";
import { UNRESOLVED } from "../../model/item.js";

/** A bound on the types that are looked at for one text. Each costs a question to the compiler. */
const MOST_PARTS = 200;
/** The keyword, or a string that may hold the word, or a member that is called so. */
const ANY = /"(?:\\.|[^"\\])*"|(?<![\w$.])any(?![\w$]|\??[:(])/g;

function partsOfCall({ checker }: Questions, call: TsSignature): Type[] {
  return [...checker.getTypeOfSymbol(call.getParameters()), call.getReturnType()];
}

/** The types that the checker prints inside one, in the order in which it prints them. */
function printedParts(ask: Questions, type: Type): readonly Type[] {
  if (type.getAliasSymbol()) return type.getAliasTypeArguments();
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
  const count = text.match(ANY)?.filter((word) => word === "any").length ?? 0;
  if (count === 0) return text;
  const failures = failuresIn(ask, "getReturnType" in printed ? partsOfCall(ask, printed) : [printed]);
  if (!failures.includes(true)) return text;
  let at = 0;
  return text.replace(ANY, (word) =>
    word === "any" && (failures.length !== count || failures[at++]) ? UNRESOLVED : word,
  );
}
