import { type TsSignature, type Type, TypeFlags } from "../../compiler/native.js";
import { lowest } from "../../util/collections.js";
import { type Both, mapBoth, OLD } from "./both.js";
import type { Judge, Words } from "./judge.js";
import { judgeTypeParameters } from "./judge-type-parameters.js";
import { type Parameter, parameterAt, parameterListsOf } from "./shapes.js";
import {
  breaksReaders,
  breaksWriters,
  fatal,
  harmless,
  harmToCallers,
  reversedVerdict,
  type Verdict,
} from "./verdict.js";

const PARAMETER: Words = { type: "parameter", member: "option", callable: "callback", isOpened: true };
const RESULT: Words = { type: "result", member: "result member" };

/** Judges a parameter as a value that callers write and pass in. */
function judgeParameter(judge: Judge, before: Parameter | undefined, after: Parameter | undefined): Verdict[] {
  if (!after) return [fatal("parameter removed")];
  if (!before) return [after.isOptional ? harmless("new optional parameter") : breaksWriters("new required parameter")];
  if (before.isRest && !after.isRest) return [fatal("rest parameter removed")];
  if (before.isOptional === after.isOptional) return judge.types(before.type, after.type, PARAMETER);
  const presence = after.isOptional ? breaksReaders("parameter now optional") : breaksWriters("parameter now required");
  return [presence, ...judge.types(before.type.getNonNullableType(), after.type.getNonNullableType(), PARAMETER)];
}

function judgeList(judge: Judge, olds: Parameter[], news: Parameter[]): Verdict[] {
  const longer = olds.length > news.length ? olds : news;
  const verdicts = longer.flatMap((_each, at) => judgeParameter(judge, parameterAt(olds, at), parameterAt(news, at)));
  const gainsRest = news.some(({ isRest }) => isRest) && !olds.some(({ isRest }) => isRest);
  return [...verdicts.map(reversedVerdict), ...(gainsRest ? [harmless("new optional parameter")] : [])];
}

/** Judges an old list of arguments against the new one that serves it best. */
function judgeAgainstBest(judge: Judge, old: Parameter[], news: Parameter[][]): Verdict[] {
  const nearestFirst = news.toSorted((a, b) => Math.abs(a.length - old.length) - Math.abs(b.length - old.length));
  const tried = nearestFirst.map((now) => judgeList(judge, old, now));
  return tried.find((verdicts) => verdicts.length === 0) ?? lowest(tried, harmToCallers)[0]!;
}

function judgeParameters(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  const [olds, news] = mapBoth(signatures, (signature, side) => parameterListsOf(judge.graphs[side], signature));
  const verdicts = olds.flatMap((old) => judgeAgainstBest(judge, old, news));
  return news.length > olds.length ? [...verdicts, harmless("new overload")] : verdicts;
}

/** Undefined where neither signature is a type guard. */
function judgeGuard(judge: Judge, signatures: Both<TsSignature>): Verdict[] | undefined {
  const [old, now] = mapBoth(
    signatures,
    (signature, side) => judge.graphs[side].checker.getTypePredicateOfSignature(signature)?.type,
  );
  if (old && now) return judge.types(old, now, { ...RESULT, type: "type guard" });
  if (old) return [breaksReaders("no longer a type guard")];
  return now && [breaksWriters("now a type guard")];
}

/** A callback that returns nothing still fits a result such as `void | Promise<void>`. */
function judgeFirstResult(result: Type): Verdict {
  const reason = "now returns a value";
  const takesNothing = result.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Union);
  return takesNothing ? harmless(reason) : breaksWriters(reason);
}

function judgeResult(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  const [old, now] = mapBoth(signatures, (signature) => signature.getReturnType());
  if (old.flags & TypeFlags.Void && !(now.flags & TypeFlags.Void)) return [judgeFirstResult(now)];
  const ofGuard = old.flags & TypeFlags.Boolean ? judgeGuard(judge, signatures) : undefined;
  return ofGuard ?? judge.types(old, now, RESULT);
}

function judgeGenerics(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  const parameters = mapBoth(signatures, (signature) => signature.getTypeParameters());
  // A call that could name no type arguments has them inferred, and a constructor's are its class's.
  if (signatures[OLD].isConstruct || parameters[OLD].length === 0) return [];
  return judgeTypeParameters(judge, parameters, "function");
}

/** How one signature differs from another. */
export function judgeCall(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  return [
    ...judgeParameters(judge, signatures),
    ...judgeResult(judge, signatures),
    ...judgeGenerics(judge, signatures),
  ];
}
