import type { ast, TsSignature } from "../../compiler/native.js";
import { lowest } from "../../util/collections.js";
import type { Both } from "./both.js";
import type { Judge } from "./judge.js";
import { judgeCall, judgeParameters, judgeResult } from "./judge-calls.js";
import { startingAt } from "./shapes.js";
import { breaksReaders, breaksWriters, fatal, HARM, harmless, harmToCallers, type Verdict } from "./verdict.js";

/** Of more overloads than this, only those with as many parameters as the old one are tried. */
const MANY_OVERLOADS = 8;

/** The new overload that serves the calls of an old one, and how it differs. */
interface Successor {
  signature: TsSignature;
  verdicts: Verdict[];
}

/** A signature into which type arguments were put is more than its text. */
function writtenForm({ declaration, target }: TsSignature): ast.Node | undefined {
  return target === undefined ? declaration?.resolve() : undefined;
}

function judgeOverload(judge: Judge, before: TsSignature, after: TsSignature): Verdict[] {
  const [old, now] = [writtenForm(before), writtenForm(after)];
  if (old && now && judge.counterparts.areWrittenAlike([old], [now])) return [];
  return judgeCall(judge, [before, after]);
}

function successorOf(judge: Judge, old: TsSignature, candidates: TsSignature[]): Successor {
  const lengthGap = ({ parameters }: TsSignature): number => Math.abs(parameters.length - old.parameters.length);
  const asLong = candidates.filter((candidate) => lengthGap(candidate) === 0);
  const worthTrying = candidates.length > MANY_OVERLOADS && asLong.length > 0 ? asLong : candidates;
  const tried: Successor[] = [];
  for (const signature of worthTrying) {
    const verdicts = judgeOverload(judge, old, signature);
    if (verdicts.length === 0) return { signature, verdicts };
    tried.push({ signature, verdicts });
  }
  const mildest = lowest(tried, ({ verdicts }) => harmToCallers(verdicts));
  const nearest = lowest(mildest, ({ signature }) => lengthGap(signature));
  return lowest(nearest, ({ verdicts }) => verdicts.length)[0]!;
}

/** An old overload is gone if its successor serves it badly, and serves another one better. */
function isDropped(successor: Successor, all: Successor[]): boolean {
  if (harmToCallers(successor.verdicts) === HARM.none) return false;
  const rivals = all.filter(({ signature }) => signature === successor.signature);
  return lowest(rivals, ({ verdicts }) => verdicts.length)[0] !== successor;
}

/** The first overload that fits a call is picked, so one that moves ahead of another may take its calls. */
function judgeOvertaking(judge: Judge, overtaken: TsSignature, ahead: TsSignature, isMoved: boolean): Verdict[] {
  const isGeneric = [overtaken, ahead].some((signature) => signature.getTypeParameters().length > 0);
  // A new overload with type parameters cannot be told from one for other arguments.
  if (isGeneric && !isMoved) return [];
  const pair: Both<TsSignature> = [overtaken, ahead];
  const ofParameters = judgeParameters(judge, pair);
  const takesAll = harmToCallers(ofParameters) === HARM.none;
  const takesSome = isMoved && ofParameters.every((verdict) => !verdict.in);
  if ((!takesAll && !takesSome) || harmToCallers(judgeResult(judge, pair)) === HARM.none) return [];
  const reason = `${isMoved ? "overloads reordered" : "new first overload"}, so a call may get another result`;
  return [{ reason, in: false, out: takesAll && !isGeneric ? true : undefined }];
}

function judgeOrder(judge: Judge, [before, after]: Both<readonly TsSignature[]>, successors: Successor[]): Verdict[] {
  const kept = successors.map(({ signature }) => signature);
  return before.flatMap((old, at) => {
    const newlyAhead = after.slice(0, after.indexOf(kept[at]!)).filter((each) => !kept.slice(0, at).includes(each));
    return newlyAhead.flatMap((ahead) => judgeOvertaking(judge, old, ahead, kept.includes(ahead)));
  });
}

/** Every call that an old overload took must be taken by a new one. */
export function judgeOverloads(judge: Judge, before: readonly TsSignature[], after: readonly TsSignature[]): Verdict[] {
  if (after.length === 0) return before.length > 0 ? [fatal("no longer callable")] : [];
  if (before.length === 0) return [{ ...breaksWriters("now callable"), isContract: true }];
  const successors = before.map((old, at) => successorOf(judge, old, startingAt(after, at)));
  const kept = after.length < before.length ? successors.filter((each) => !isDropped(each, successors)) : successors;
  const verdicts = kept.flatMap((successor) => successor.verdicts);
  verdicts.push(...judgeOrder(judge, [before, after], successors));
  if (kept.length < successors.length) verdicts.unshift(breaksReaders("overload removed"));
  if (after.length > before.length) verdicts.push(harmless("new overload"));
  return verdicts.map((verdict) => ({ ...verdict, isContract: true }));
}
