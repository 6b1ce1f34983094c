import { lowest } from "../../util/collections.js";
import { type TsSignature, type Type, TypeFlags } from "../compiler/native.js";
import type { Judge } from "./judge.js";
import { type Parameter, parameterAt, parametersOf } from "./shapes.js";
import { fatal, harmless, reversedVerdict, type Verdict } from "./verdict.js";

const MANY_OVERLOADS = 8;

/** A default also changes what the user's own annotations mean, and those pass values either way. */
function asDefault(verdict: Verdict): Verdict {
  if (verdict.in === false && verdict.out === false) return verdict;
  return { ...verdict, in: verdict.in || undefined, out: verdict.out || undefined };
}

/** Type parameters that code names by position, and the limits on their arguments. It gives `fewest` if any. */
export function judgeTypeParameters(
  judge: Judge,
  before: readonly Type[],
  after: readonly Type[],
  fewest = 0,
): Verdict[] {
  const defaultOf = (type: Type): Type | undefined => (type.isTypeParameter() ? type.getDefault() : undefined);
  const boundOf = (type: Type, side: 0 | 1): Type =>
    (type.isTypeParameter() ? type.getConstraint() : undefined) ?? judge.graphs[side].checker.getUnknownType();
  for (const added of after.slice(before.length)) judge.counterparts.newParameters.add(added);
  if (after.length < before.length) return [fatal("type parameter removed")];
  const [olds, news] = [before, after].map((types) => types.map((type) => type.getSymbol()?.name));
  if (olds!.some((name, at) => news!.includes(name) && news![at] !== name)) return [fatal("type parameters reordered")];
  return after.flatMap((now, at): Verdict[] => {
    const old = before[at];
    if (!old) return [defaultOf(now) ? harmless("new type parameter") : fatal("new required type parameter")];
    const subject = `constraint of ${news![at]}`;
    const bounds = judge.types(boundOf(old, 0), boundOf(now, 1), { type: subject, member: `${subject}: member` });
    const limits = bounds.map((verdict) => ({ reason: verdict.reason, in: verdict.in, out: verdict.in }));
    const [was, is] = [defaultOf(old), defaultOf(now)];
    if (!was) return limits;
    if (!is) return at < fewest ? limits : [...limits, fatal(`type parameter ${news![at]} now required`)];
    const defaults = judge.types(was, is, { type: `default of ${news![at]}`, member: "member" });
    return [...limits, ...defaults.map(asDefault)];
  });
}

/** From the side of the code that passes the argument, as if that were `in`. */
function judgeParameter(judge: Judge, before: Parameter | undefined, after: Parameter | undefined): Verdict[] {
  if (!after) return [fatal("parameter removed")];
  if (!before)
    return [
      after.isOptional
        ? harmless("new optional parameter")
        : { reason: "new required parameter", in: true, out: false },
    ];
  const words = { type: "parameter", member: "option", callable: "callback" };
  if (before.isRest && !after.isRest) return [fatal("rest parameter removed")];
  if (before.isOptional === after.isOptional) return judge.types(before.type, after.type, words);
  const presence = {
    reason: `parameter now ${after.isOptional ? "optional" : "required"}`,
    in: !after.isOptional,
    out: after.isOptional,
  };
  return [presence, ...judge.types(before.type.getNonNullableType(), after.type.getNonNullableType(), words)];
}

function judgeResult(judge: Judge, before: TsSignature, after: TsSignature): Verdict[] {
  const [old, now] = [before.getReturnType(), after.getReturnType()];
  if (old.flags & TypeFlags.Void && !(now.flags & TypeFlags.Void))
    return [
      { reason: "now returns a value", out: false, in: !(now.flags & (TypeFlags.AnyOrUnknown | TypeFlags.Union)) },
    ];
  const words = { type: "result", member: "result member" };
  if (!(old.flags & TypeFlags.Boolean)) return judge.types(old, now, words);
  const guarded = judge.graphs[0].checker.getTypePredicateOfSignature(before)?.type;
  const guards = judge.graphs[1].checker.getTypePredicateOfSignature(after)?.type;
  if (guarded && guards) return judge.types(guarded, guards, { ...words, type: "type guard" });
  if (guarded) return [{ reason: "no longer a type guard", out: true, in: false }];
  return guards ? [{ reason: "now a type guard", out: false, in: true }] : judge.types(old, now, words);
}

function judgeCall(judge: Judge, before: TsSignature, after: TsSignature): Verdict[] {
  const [olds, news] = [parametersOf(judge.graphs[0], before), parametersOf(judge.graphs[1], after)];
  const longer = olds.length > news.length ? olds : news;
  const parameters = longer.flatMap((_each, at) => judgeParameter(judge, parameterAt(olds, at), parameterAt(news, at)));
  const gainsRest = news.some(({ isRest }) => isRest) && !olds.some(({ isRest }) => isRest);
  // A call that named no type arguments has them inferred, and a constructor's are its class's.
  const hasTypeArguments = !before.isConstruct && before.getTypeParameters().length > 0;
  const generics = hasTypeArguments
    ? judgeTypeParameters(judge, before.getTypeParameters(), after.getTypeParameters(), 1)
    : [];
  return [
    ...parameters.map(reversedVerdict),
    ...(gainsRest ? [harmless("new optional parameter")] : []),
    ...judgeResult(judge, before, after),
    ...generics,
  ];
}

function harmOf(verdicts: Verdict[]): number {
  if (verdicts.some(({ out }) => out)) return 2;
  return Number(verdicts.some(({ out }) => out === undefined));
}

/** The new overload that serves the calls of an old one best. */
function successorOf(
  judge: Judge,
  old: TsSignature,
  candidates: TsSignature[],
): { now: TsSignature; verdicts: Verdict[] } {
  const tried: { now: TsSignature; verdicts: Verdict[] }[] = [];
  // Of dozens of overloads, those with as many parameters are the ones to ask.
  const alike = candidates.filter(({ parameters }) => parameters.length === old.parameters.length);
  for (const now of candidates.length > MANY_OVERLOADS && alike.length > 0 ? alike : candidates) {
    const nodes = [old, now].map(({ declaration, target }) =>
      target === undefined ? declaration?.resolve() : undefined,
    );
    const isAlike = nodes[0] && nodes[1] && judge.counterparts.areWrittenAlike([nodes[0]], [nodes[1]]);
    const verdicts = isAlike ? [] : judgeCall(judge, old, now);
    if (verdicts.length === 0) return { now, verdicts };
    tried.push({ now, verdicts });
  }
  const mildest = lowest(tried, ({ verdicts }) => harmOf(verdicts));
  const nearest = lowest(mildest, ({ now }) => Math.abs(now.parameters.length - old.parameters.length));
  return lowest(nearest, ({ verdicts }) => verdicts.length)[0]!;
}

/** Every call that an old overload took must be taken by a new one. */
export function judgeOverloads(judge: Judge, before: readonly TsSignature[], after: readonly TsSignature[]): Verdict[] {
  if (after.length === 0) return before.length > 0 ? [fatal("no longer callable")] : [];
  if (before.length === 0) return [{ reason: "now callable", out: false, in: true, isContract: true }];
  const successors = before.map((old, at) => successorOf(judge, old, [...after.slice(at), ...after.slice(0, at)]));
  const isDropped = ({ now, verdicts }: (typeof successors)[number]): boolean =>
    after.length < before.length &&
    harmOf(verdicts) > 0 &&
    lowest(
      successors.filter((other) => other.now === now),
      (other) => other.verdicts.length,
    )[0]!.verdicts !== verdicts;
  const dropped = successors.filter(isDropped);
  const verdicts = successors.filter((each) => !dropped.includes(each)).flatMap((each) => each.verdicts);
  if (dropped.length > 0)
    verdicts.unshift({ reason: dropped.length > 1 ? "overloads removed" : "overload removed", out: true, in: false });
  if (after.length > before.length) verdicts.push(harmless("new overload"));
  return verdicts.map((verdict) => ({ ...verdict, isContract: true }));
}
