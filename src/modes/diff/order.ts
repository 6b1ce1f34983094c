import { type ChangeKind, type Finding, ROLES, SEVERITIES } from "../../model/change.js";

const KINDS: ChangeKind[] = ["removed", "changed", "deprecated", "added"];

/** The criteria that order the changes, weightiest first. */
const CRITERIA: ((finding: Finding) => number)[] = [
  ({ breaking }) => SEVERITIES.indexOf(breaking),
  // What breaks nothing is split by kind into the sections that follow those above.
  ({ breaking, change }) => (breaking === false ? KINDS.indexOf(change) : 0),
  // Options within options are still what users write, however deep they lie.
  ({ distance, role }) => Number(distance > 0 && role !== "option"),
  ({ distance }) => distance,
  ({ role }) => ROLES.indexOf(role),
  ({ subpath }) => Number(subpath !== ""),
  ({ path }) => path.length,
  ({ change }) => KINDS.indexOf(change),
];

export function byImportance(a: Finding, b: Finding): number {
  return CRITERIA.map((rank) => rank(a) - rank(b)).find(Boolean) ?? 0;
}
