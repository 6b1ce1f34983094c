import { type Breaking, type Finding, SEVERITIES } from "../../model/change.js";
import type { Flow } from "./flows.js";
import { DIRECTIONS, type Direction } from "./references.js";
import type { Truth } from "./truth.js";

/** One difference: whether it breaks code that gets values `out` of the package, and code that passes them `in`. */
export interface Verdict extends Record<Direction, Truth> {
  reason: string;
  /** It is about a call or a new member, which matter only on the side that is meant to implement them. */
  isContract?: boolean;
  /** Set where it is about a member that only one version has. */
  member?: "removed" | "added";
}

export type Ruling = Pick<Finding, "breaking" | "reason" | "firstReason">;

const MOST_REASONS = 3;

/** What the differences in a signature do to its callers, mildest first. */
export const HARM = { none: 0, unknown: 1, breaks: 2 };

const CAVEATS: Record<Direction, string> = {
  out: "breaks only code that reads it back",
  in: "breaks only code that makes its own",
};

export function harmless(reason: string): Verdict {
  return { reason, out: false, in: false };
}

export function fatal(reason: string): Verdict {
  return { reason, out: true, in: true };
}

export function unknown(reason: string): Verdict {
  return { reason, out: undefined, in: undefined };
}

/** A difference that breaks the code that is handed a value, and not the code that makes one. */
export function breaksReaders(reason: string): Verdict {
  return { reason, out: true, in: false };
}

/** A difference that breaks the code that makes a value, and not the code that is handed one. */
export function breaksWriters(reason: string): Verdict {
  return { reason, out: false, in: true };
}

/** The verdict on a parameter, as it bears on the function that has it. */
export function reversedVerdict(verdict: Verdict): Verdict {
  return { ...verdict, out: verdict.in, in: verdict.out };
}

export function isHarmless(verdict: Verdict): boolean {
  return verdict.in === false && verdict.out === false;
}

export function harmToCallers(verdicts: Verdict[]): number {
  if (verdicts.some(({ out }) => out)) return HARM.breaks;
  return verdicts.some(({ out }) => out === undefined) ? HARM.unknown : HARM.none;
}

/** Names the part of an item that a verdict is about. */
export function about(subject: string, verdict: Verdict): Verdict {
  return { ...verdict, reason: `${subject}: ${verdict.reason}` };
}

function directionsFor({ isContract }: Verdict, flow: Flow): Direction[] {
  const used = DIRECTIONS.filter((direction) => flow[direction] !== undefined);
  if (!isContract || used.length < 2 || flow.in === flow.out) return used;
  // A client that the package hands out is also passed back to it, yet nobody writes one.
  return [flow.in! < flow.out! ? "in" : "out"];
}

/** For a type that no function names. Whether code reads its values cannot be told, but some code makes them. */
function breaksWithoutFlow(verdict: Verdict): Breaking {
  if (verdict.in) return true;
  return isHarmless(verdict) ? false : null;
}

function breaks(verdict: Verdict, flow: Flow): Breaking {
  const truths = directionsFor(verdict, flow).map((direction) => verdict[direction]);
  if (truths.length === 0) return breaksWithoutFlow(verdict);
  if (truths.includes(true)) return true;
  return truths.includes(undefined) ? null : false;
}

function listOf(reasons: string[]): string {
  const rest = reasons.length > MOST_REASONS ? [`${reasons.length - MOST_REASONS} more`] : [];
  return [...reasons.slice(0, MOST_REASONS), ...rest].join(", ");
}

function reasonsOf(verdicts: Verdict[]): string[] {
  return [...new Set(verdicts.map(({ reason }) => reason))];
}

/** The ruling on differences that break nothing in the way that the item is chiefly used. */
function compatible(verdicts: Verdict[], { rare }: Flow): Ruling {
  // A callback may ignore what it is given, so there a parameter is never required.
  const reasons = [...new Set(verdicts.map(({ reason }) => reason.replace("new required ", "new ")))];
  const caveat = rare && verdicts.some((verdict) => verdict[rare]) ? `; ${CAVEATS[rare]}` : "";
  return { breaking: false, reason: listOf(reasons) + caveat, firstReason: reasons[0]! };
}

/** What the differences in one item come to. The reason names the worst of them. */
export function rule(verdicts: Verdict[], flow: Flow): Ruling {
  const outcomes = verdicts.map((verdict) => breaks(verdict, flow));
  const breaking = SEVERITIES.find((severity) => outcomes.includes(severity)) as Breaking;
  if (breaking === false) return compatible(verdicts, flow);
  const worst = verdicts.filter((_verdict, at) => outcomes[at] === breaking);
  const removed = reasonsOf(worst.filter(({ member }) => member === "removed"));
  if (removed.length === 0) return { breaking, reason: listOf(reasonsOf(worst)), firstReason: worst[0]!.reason };
  // Each removed member is named, since code may use any of them. A new one may be what took its place.
  const others = reasonsOf(worst.filter(({ member }) => member !== "removed"));
  const added = reasonsOf(verdicts.filter(({ member }) => member === "added"));
  const lists = [[...removed, listOf(others)].filter(Boolean).join(", "), listOf(added)];
  return { breaking, reason: lists.filter(Boolean).join("; "), firstReason: removed[0]! };
}
