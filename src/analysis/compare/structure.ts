import { SymbolFlags, type TsSignature, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { builtInOf, isList } from "../../items/checker/object-types.js";
import { hasGaps } from "./gaps.js";
import type { Relation } from "./relation.js";
import {
  isOptional,
  isOptionalElement,
  membersOf,
  type Parameter,
  parameterAt,
  parameterListsOf,
  predicateOf,
  startingAt,
  thisTypeOf,
} from "./shapes.js";
import { all, and, any, type Truth } from "./truth.js";

/** Whether a function with the parameters `own` takes every call that `expected` describes. */
function fitsParameters(relation: Relation, own: Parameter[], expected: Parameter[]): Truth {
  return all(own.length > expected.length ? own : expected, (_parameter, at) => {
    const [taken, given] = [parameterAt(own, at), parameterAt(expected, at)];
    if (!given) return taken!.isOptional && !relation.exact;
    if (!taken) return relation.allowsAdditions;
    const mayBeMissing = given.isOptional && !given.isRest;
    return (taken.isOptional || !mayBeMissing) && relation.back.fits(given.type, taken.type);
  });
}

function fitsThis(relation: Relation, source: TsSignature, target: TsSignature): Truth {
  const [taken, given] = [thisTypeOf(relation.from, source), thisTypeOf(relation.to, target)];
  if (taken && given) return relation.back.fits(given, taken);
  return !relation.exact || taken === given;
}

function fitsPredicate(relation: Relation, source: TsSignature, target: TsSignature): Truth {
  const expected = predicateOf(relation.to, target);
  if (!expected) return true;
  const own = predicateOf(relation.from, source);
  if (own?.kind !== expected.kind || own.parameterIndex !== expected.parameterIndex) return false;
  return own.type && expected.type ? relation.fits(own.type, expected.type) : own.type === expected.type;
}

/** Whether a function of the `source` signature can stand where one of the `target` signature is expected. */
function fitsSignature(relation: Relation, source: TsSignature, target: TsSignature): Truth {
  const [owns, expecteds] = [parameterListsOf(relation.from, source), parameterListsOf(relation.to, target)];
  const isResultIgnored = !relation.exact && (target.getReturnType().flags & TypeFlags.Void) !== 0;
  return and(
    () => all(expecteds, (expected) => any(owns, (own) => fitsParameters(relation, own, expected))),
    () => isResultIgnored || relation.fits(source.getReturnType(), target.getReturnType()),
    () => fitsThis(relation, source, target),
    () => fitsPredicate(relation, source, target),
  );
}

function fitsSignatures(relation: Relation, sources: readonly TsSignature[], targets: readonly TsSignature[]): Truth {
  return all(targets, (target, at) => {
    const mayFit = ({ parameters }: TsSignature): boolean =>
      !relation.exact || parameters.length === target.parameters.length;
    const likeliestFirst = startingAt(sources, at).filter(mayFit);
    return any(likeliestFirst, (source) => fitsSignature(relation, source, target));
  });
}

function fitsMember(relation: Relation, source: TsSymbol | undefined, target: TsSymbol): Truth {
  // Code that names a member breaks when that goes, even if it was optional.
  if (!source) return isOptional(target) && relation.allowsAdditions;
  if (isOptional(source) && !isOptional(target)) return false;
  if (source === target || relation.areDeclaredAlike(source, target)) return true;
  return relation.fits(relation.from.ask.typeOf(source), relation.to.ask.typeOf(target));
}

export function hasRequiredMembers({ from, to }: Relation, source: Type, target: Type): boolean {
  const own = membersOf(from, source);
  return [...membersOf(to, target)].every(([name, symbol]) => own.has(name) || isOptional(symbol));
}

function fitsMembers(relation: Relation, source: Type, target: Type): Truth {
  const [own, expected] = [membersOf(relation.from, source), membersOf(relation.to, target)];
  const isLost = ([name, symbol]: [string, TsSymbol]): boolean =>
    !expected.has(name) && !relation.from.isPlatform(symbol);
  // An object literal may not have a member that its type has lost.
  const rejectsOthers = relation.isFromOld && expected.size > 0 && !builtInOf(target) && !target.getStringIndexType();
  if (rejectsOthers && [...own].some(isLost)) return false;
  if (!hasRequiredMembers(relation, source, target)) return false;
  return all([...expected], ([name, symbol]) => fitsMember(relation, own.get(name), symbol));
}

function fitsIndexes(relation: Relation, source: Type, target: Type): Truth {
  return all(target.getIndexInfos(), ({ keyType, valueType }) => {
    const own = source.getIndexInfos().find((info) => relation.back.fits(keyType, info.keyType));
    if (own) return relation.fits(own.valueType, valueType);
    if (!relation.allowsAdditions) return false;
    // The checker gives an implicit index signature to an object type that is written out, but not to an interface.
    const isLiteral = (source.getSymbol()?.flags ?? 0) & (SymbolFlags.TypeLiteral | SymbolFlags.ObjectLiteral);
    if (!isLiteral) return (valueType.flags & TypeFlags.Any) !== 0;
    const types = relation.from.ask.typesOf([...membersOf(relation.from, source).values()]);
    return all(types, (type) => relation.fits(type, valueType));
  });
}

function isReadonlyList(list: Type): boolean {
  return list.isTupleType() ? list.getTarget().readonly : builtInOf(list)?.name === "ReadonlyArray";
}

function fitsList(relation: Relation, source: Type, target: Type): Truth {
  if (!isList(source) || (isReadonlyList(source) && !isReadonlyList(target))) return false;
  if (!target.isTupleType()) return relation.fits(source.getNumberIndexType()!, target.getNumberIndexType()!);
  if (!source.isTupleType()) return false;
  const [own, expected] = [source.getTarget().elementFlags, target.getTarget().elementFlags];
  // A tuple that only gained optional elements at its end still takes the old ones.
  const isSameLayout = expected.every((flags, at) =>
    at < own.length ? flags === own[at] : isOptionalElement(target, at),
  );
  if (own.length > expected.length || !isSameLayout) return false;
  const elements = relation.to.checker.getTypeArguments(target);
  const sources = relation.from.checker.getTypeArguments(source).slice(0, own.length);
  return all(sources, (element, at) => relation.fits(element, elements[at]!));
}

/** Whether `source` has all that the object type `target` has. */
export function fitsStructure(relation: Relation, source: Type, target: Type): Truth {
  if (source.flags & (TypeFlags.VoidLike | TypeFlags.Null | TypeFlags.Unknown)) return false;
  if (isList(target)) return fitsList(relation, source, target);
  const apparent = source.getApparentType();
  const fits = and(
    () => fitsMembers(relation, apparent, target),
    () => fitsSignatures(relation, apparent.getCallSignatures(), target.getCallSignatures()),
    () => fitsSignatures(relation, apparent.getConstructSignatures(), target.getConstructSignatures()),
    () => fitsIndexes(relation, apparent, target),
  );
  // What seems to be missing may come from a package that is not there.
  return fits === false && (hasGaps(relation.from, source) || hasGaps(relation.to, target)) ? undefined : fits;
}
