import { SymbolFlags, type TsSignature, type TsSymbol, type Type, TypeFlags } from "../compiler/native.js";
import { builtInOf, isList } from "../describe/object-types.js";
import { hasGaps } from "./gaps.js";
import type { Relation } from "./relation.js";
import { isOptional, membersOf, parameterAt, parametersOf } from "./shapes.js";
import { all, and, any, type Truth } from "./truth.js";

/** A function of the `source` signature can stand where one of the `target` signature is expected. */
function fitsSignature(relation: Relation, source: TsSignature, target: TsSignature): Truth {
  const [own, expected] = [parametersOf(relation.from, source), parametersOf(relation.to, target)];
  const fitsParameter = (at: number): Truth => {
    const [taken, given] = [parameterAt(own, at), parameterAt(expected, at)];
    if (!given) return taken!.isOptional && !relation.exact;
    if (!taken) return relation.isFromOld && !relation.exact;
    return (taken.isOptional || !given.isOptional) && relation.back.fits(given.type, taken.type);
  };
  const isIgnored = !relation.exact && target.getReturnType().flags & TypeFlags.Void;
  return and(
    () => all(own.length > expected.length ? own : expected, (_parameter, at) => fitsParameter(at)),
    () => Boolean(isIgnored) || relation.fits(source.getReturnType(), target.getReturnType()),
  );
}

function fitsSignatures(relation: Relation, sources: readonly TsSignature[], targets: readonly TsSignature[]): Truth {
  return all(targets, (target, at) => {
    const mayFit = ({ parameters }: TsSignature): boolean =>
      !relation.exact || parameters.length === target.parameters.length;
    const likeliestFirst = [...sources.slice(at), ...sources.slice(0, at)].filter(mayFit);
    return any(likeliestFirst, (source) => fitsSignature(relation, source, target));
  });
}

function fitsMember(relation: Relation, source: TsSymbol | undefined, target: TsSymbol): Truth {
  // Code that names a member breaks when that goes, even if it was optional.
  if (!source) return isOptional(target) && relation.isFromOld && !relation.exact;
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
    const isLiteral = (source.getSymbol()?.flags ?? 0) & (SymbolFlags.TypeLiteral | SymbolFlags.ObjectLiteral);
    if (relation.exact || !relation.isFromOld) return false;
    if (!isLiteral) return (valueType.flags & TypeFlags.Any) !== 0;
    const types = relation.from.ask.typesOf([...membersOf(relation.from, source).values()]);
    return all(types, (type) => relation.fits(type, valueType));
  });
}

function fitsList(relation: Relation, source: Type, target: Type): Truth {
  const isReadonly = (list: Type): boolean =>
    list.isTupleType() ? list.getTarget().readonly : builtInOf(list)?.name === "ReadonlyArray";
  if (!isList(source) || (isReadonly(source) && !isReadonly(target))) return false;
  if (!target.isTupleType()) return relation.fits(source.getNumberIndexType()!, target.getNumberIndexType()!);
  if (!source.isTupleType()) return false;
  const [own, expected] = [source.getTarget().elementFlags, target.getTarget().elementFlags];
  // A tuple that only gained optional elements at its end still takes the old ones.
  const isExtra = (at: number): boolean =>
    at >= target.getTarget().fixedLength || isOptional(target.getProperty(`${at}`)!);
  const isSameLayout = expected.every((flags, at) => (at < own.length ? flags === own[at] : isExtra(at)));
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
