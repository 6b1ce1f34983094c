import { type TsSignature, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import { builtInOf } from "../../items/checker/object-types.js";
import { lowest } from "../../util/collections.js";
import { type Both, mapBoth, OLD } from "./both.js";
import type { Judge, Words } from "./judge.js";
import { judgeThis } from "./judge-this.js";
import { judgeTypeParameters } from "./judge-type-parameters.js";
import { type Parameter, parameterAt, parameterListsOf, predicateOf } from "./shapes.js";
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

export function judgeParameters(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  const [olds, news] = mapBoth(signatures, (signature, side) => parameterListsOf(judge.graphs[side], signature));
  const verdicts = olds.flatMap((old) => judgeAgainstBest(judge, old, news));
  return news.length > olds.length ? [...verdicts, harmless("new overload")] : verdicts;
}

/** Undefined where neither signature is a type guard or an assertion. */
function judgePredicate(judge: Judge, signatures: Both<TsSignature>): Verdict[] | undefined {
  const [old, now] = mapBoth(signatures, (signature, side) => predicateOf(judge.graphs[side], signature));
  const asserts = mapBoth(signatures, (signature) => (signature.getReturnType().flags & TypeFlags.Void) !== 0);
  const [was, is] = mapBoth(asserts, (isAssertion) => (isAssertion ? "an assertion" : "a type guard"));
  if (!old) return now && was === is ? [breaksWriters(`now ${is}`)] : undefined;
  if (!now || was !== is) return [breaksReaders(`no longer ${was}`)];
  const subject = asserts[OLD] ? "assertion" : "type guard";
  if (old.parameterIndex !== now.parameterIndex || !old.type !== !now.type) return [fatal(`${subject} changed`)];
  return old.type && now.type ? judge.types(old.type, now.type, { ...RESULT, type: subject }) : [];
}

/** A callback that returns nothing still fits a result such as `void | Promise<void>`. */
function judgeFirstResult(result: Type): Verdict {
  const takesNothing = result.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Union);
  const verdict = (takesNothing ? harmless : breaksWriters)("now returns a value");
  const isPromise = choices(result).some((choice) => builtInOf(choice)?.name.startsWith("Promise"));
  // A caller may have to await it, and `() => go()` no longer fits where a promise is refused.
  return isPromise ? { ...verdict, reason: "now returns a promise", out: undefined } : verdict;
}

export function judgeResult(judge: Judge, signatures: Both<TsSignature>): Verdict[] {
  const [old, now] = mapBoth(signatures, (signature) => signature.getReturnType());
  const ofPredicate = judgePredicate(judge, signatures);
  if (ofPredicate) return ofPredicate;
  if (old.flags & TypeFlags.Void && !(now.flags & TypeFlags.Void)) return [judgeFirstResult(now)];
  return judge.types(old, now, RESULT);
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
    ...judgeThis(judge, signatures),
    ...judgeParameters(judge, signatures),
    ...judgeResult(judge, signatures),
    ...judgeGenerics(judge, signatures),
  ];
}
