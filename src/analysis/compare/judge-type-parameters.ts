import type { Type } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { type Both, mapBoth, NEW } from "./both.js";
import type { Judge } from "./judge.js";
import { defaultOf, nameOf } from "./shapes.js";
import { fatal, harmless, isHarmless, type Verdict } from "./verdict.js";

function constraintOf({ checker }: Graph, parameter: Type): Type {
  return (parameter.isTypeParameter() ? parameter.getConstraint() : undefined) ?? checker.getUnknownType();
}

/** A constraint limits the arguments that code passes in, whichever way the values of the generic type pass. */
function judgeConstraint(judge: Judge, parameters: Both<Type>): Verdict[] {
  const subject = `constraint of ${nameOf(parameters[NEW])}`;
  const constraints = mapBoth(parameters, (parameter, side) => constraintOf(judge.graphs[side], parameter));
  const verdicts = judge.types(...constraints, { type: subject, member: `${subject}: member` });
  return verdicts.map((verdict) => ({ reason: verdict.reason, in: verdict.in, out: verdict.in }));
}

/** A default also changes what the user's own annotations mean, and those pass values either way. */
function asDefault(verdict: Verdict): Verdict {
  return isHarmless(verdict) ? verdict : { ...verdict, in: verdict.in || undefined, out: verdict.out || undefined };
}

function judgeDefault(judge: Judge, parameters: Both<Type>, isAlwaysGiven: boolean): Verdict[] {
  const [old, now] = mapBoth(parameters, defaultOf);
  const name = nameOf(parameters[NEW]);
  if (!old) return [];
  if (!now) return isAlwaysGiven ? [] : [fatal(`type parameter ${name} now required`)];
  const subject = `default of ${name}`;
  return judge.types(old, now, { type: subject, member: `${subject}: member` }).map(asDefault);
}

function areReordered(before: readonly Type[], after: readonly Type[]): boolean {
  const names = after.map(nameOf);
  return before.map(nameOf).some((name, at) => names.includes(name) && names[at] !== name);
}

/** Code names type arguments by position. A call that names any names the first, which so needs no default. */
export function judgeTypeParameters(
  judge: Judge,
  [before, after]: Both<readonly Type[]>,
  owner: "type" | "function",
): Verdict[] {
  for (const added of after.slice(before.length)) judge.counterparts.newParameters.add(added);
  if (after.length < before.length) return [fatal("type parameter removed")];
  if (areReordered(before, after)) return [fatal("type parameters reordered")];
  return after.flatMap((now, at): Verdict[] => {
    const old = before[at];
    if (!old) return [defaultOf(now) ? harmless("new type parameter") : fatal("new required type parameter")];
    const isAlwaysGiven = owner === "function" && at === 0;
    return [...judgeConstraint(judge, [old, now]), ...judgeDefault(judge, [old, now], isAlwaysGiven)];
  });
}
