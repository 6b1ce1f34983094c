import type { Change } from "../../model/answer.js";
import type { Role } from "../../model/change.js";
import { groupBy } from "../../util/collections.js";
import { isMember, labelOf, nameOf, ownerOf } from "./names.js";

/** How much a line spells out. What it leaves out, it counts. */
export interface LineStyle {
  reason: "reason" | "firstReason";
  /** How many names stand before one reason. */
  mostNames(role: Role): number;
  mostReasons: number;
  mostOwners: number;
}

const ALL = Number.POSITIVE_INFINITY;
const FEW_NAMES: Record<Role, number> = { module: 3, value: 9, option: 9, member: 4, type: 3 };

export const FULL: LineStyle = { reason: "reason", mostNames: () => ALL, mostReasons: ALL, mostOwners: ALL };
export const EVERY_NAME: LineStyle = { ...FULL, reason: "firstReason" };
export const SHORT: LineStyle = {
  reason: "firstReason",
  mostNames: (role) => FEW_NAMES[role],
  mostReasons: 4,
  mostOwners: 2,
};

/** A change that this many owners share is taken out of their lines, and said once for all. */
const MANY_OWNERS = 3;

/** The changes that share a line. */
export interface OwnerLine {
  text: string;
  changes: Change[];
  /** Set where it says once what happened to many owners. */
  isShared: boolean;
}

function whyOf(change: Change, style: LineStyle): string {
  // The section's title says that these are added or deprecated.
  return change.breaking === false && change.change !== "changed" ? "" : change[style.reason];
}

function listOf(names: string[], most: number): string {
  // "1 more" would save nothing.
  if (names.length <= most + 1) return names.join(", ");
  return `${names.slice(0, most).join(", ")}, ${names.length - most} more`;
}

function namesByReason(changes: Change[], style: LineStyle): string {
  const groups = [...groupBy(changes, (change) => whyOf(change, style))];
  const texts = groups.slice(0, style.mostReasons).map(([why, same]) => {
    const names = listOf(same.map(nameOf), style.mostNames(same[0]!.role));
    return why ? `${names} (${why})` : names;
  });
  const left = groups.slice(style.mostReasons).flatMap(([, same]) => same).length;
  return [...texts, ...(left > 0 ? [`${left} more`] : [])].join("; ");
}

/** What happened to a member or export, whichever its owner. */
function eventOf(change: Change, style: LineStyle): string {
  return `${nameOf(change)} (${whyOf(change, style)})`;
}

/** Numbers the changes that many owners share. Those that the same owners share have the same number. */
function sharedChanges(changes: Change[], style: LineStyle): Map<Change, number> {
  const events = [...groupBy(changes, (change) => eventOf(change, style)).values()];
  const shared = events.filter((same) => same.length >= MANY_OWNERS);
  const byOwners = [...groupBy(shared, (same) => same.map(ownerOf).join()).values()];
  return new Map(byOwners.flatMap((same, number) => same.flat().map((change) => [change, number])));
}

/** Splits each owner's changes into those that can stand on one line. */
function runsOf(changes: Change[], style: LineStyle): Change[][] {
  const shared = sharedChanges(changes, style);
  const keyOf = (change: Change): string => {
    if (shared.has(change)) return `shared ${shared.get(change)}`;
    // A module has too many exports for one line.
    return isMember(change) ? "members" : `${change.role} ${whyOf(change, style)}`;
  };
  return [...groupBy(changes, (change) => `${ownerOf(change)}\n${keyOf(change)}`).values()];
}

/** One line for the owners that changed alike. Each of `runs` holds the changes of one of them. */
function lineFor(runs: Change[][], style: LineStyle): OwnerLine {
  const [first, ...others] = runs.map((run) => run[0]!);
  const label = listOf([labelOf(first!), ...others.map(ownerOf)], style.mostOwners);
  const text = `  ${label && `${label}: `}${namesByReason(runs[0]!, style)}`;
  return { text, changes: runs.flat(), isShared: runs.length >= MANY_OWNERS };
}

/** A line for each owner with the names of what changed in it, in the order of each line's first change. */
export function ownerLines(changes: Change[], style: LineStyle): OwnerLine[] {
  const keyOf = (run: Change[]): string => {
    const isInRoot = ownerOf(run[0]!) === "";
    return `${isInRoot} ${run.map((change) => eventOf(change, style))}`;
  };
  return [...groupBy(runsOf(changes, style), keyOf).values()].map((runs) => lineFor(runs, style));
}
