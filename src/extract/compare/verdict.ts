import type { Breaking } from "../../model/change.js";
import type { Flow } from "./flows.js";
import type { Direction } from "./references.js";
import type { Truth } from "./truth.js";

/** One difference: whether it breaks code that gets values `out` of the package, and code that passes them `in`. */
export interface Verdict extends Record<Direction, Truth> {
  reason: string;
  /** It is about a call or a new member, which matter only on the side that is meant to implement them. */
  isContract?: boolean;
}

export interface Ruling {
  breaking: Breaking;
  reason: string;
}

const MOST_REASONS = 3;
/** Worst first. */
const SEVERITIES: Breaking[] = [true, null, false];

export function harmless(reason: string): Verdict {
  return { reason, out: false, in: false };
}

export function fatal(reason: string): Verdict {
  return { reason, out: true, in: true };
}

export function unknown(reason: string): Verdict {
  return { reason, out: undefined, in: undefined };
}

/** The verdict on a parameter, as it bears on the function that has it. */
export function reversedVerdict(verdict: Verdict): Verdict {
  return { ...verdict, out: verdict.in, in: verdict.out };
}

function directionsFor({ isContract }: Verdict, flow: Flow): Direction[] {
  const used = (["out", "in"] as const).filter((direction) => flow[direction] !== undefined);
  if (!isContract || used.length < 2 || flow.in === flow.out) return used;
  // A client that the package hands out is also passed back to it, yet nobody writes one.
  return [flow.in! < flow.out! ? "in" : "out"];
}

function breaks(verdict: Verdict, flow: Flow): Breaking {
  const directions = directionsFor(verdict, flow);
  // No function names this type. Whether code reads its values cannot be told, but some code makes them.
  if (directions.length === 0) return verdict.in || (verdict.in === false && verdict.out === false ? false : null);
  const truths = directions.map((direction) => verdict[direction]);
  return truths.includes(true) || (truths.includes(undefined) ? null : false);
}

/** What the differences in one item come to. The reason names the worst of them. */
export function rule(verdicts: Verdict[], flow: Flow): Ruling {
  const breaking = SEVERITIES.find((severity) => verdicts.some((verdict) => breaks(verdict, flow) === severity));
  const worst = verdicts.filter((verdict) => breaks(verdict, flow) === breaking);
  const reasons = [...new Set(worst.map(({ reason }) => reason))];
  const rest = reasons.length > MOST_REASONS ? [`${reasons.length - MOST_REASONS} more`] : [];
  return {
    breaking: breaking === undefined ? false : breaking,
    reason: [...reasons.slice(0, MOST_REASONS), ...rest].join(", "),
  };
}
