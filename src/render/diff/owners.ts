import type { Change } from "../../model/answer.js";
import { quoteName } from "../../model/describe.js";
import { groupBy } from "../../util/collections.js";

/** In short lines: how many names stand before one reason, and how many reasons on one line. */
const MOST_NAMES = 8;
const MOST_REASONS = 4;
const MOST_OWNERS = 2;

/** The changes that share a line. */
export interface OwnerLine {
  text: string;
  count: number;
  /** The types or exports that it is about. */
  subjects: string[];
}

function nameOf({ subpath, path, entry }: Change): string {
  if (path.length === 0) return subpath ? `./${subpath}` : entry.package.name;
  return path.at(-1) === "default" ? (entry.member.alias ?? "default") : quoteName(path.at(-1)!);
}

function ownerOf({ subpath, path }: Change): string {
  const module = subpath && path.length > 0 ? [`./${subpath}`] : [];
  return [...module, path.slice(0, -1).join(".")].filter(Boolean).join(" ");
}

/** A short line gives only the first reason, without its details, so that more names share it. */
function whyOf({ change, breaking, reason }: Change, isShort: boolean): string {
  // The section's title says that these are added or deprecated.
  if (breaking === false && change !== "changed") return "";
  return isShort ? reason.replace(/(?:, | \().*/, "") : reason;
}

function listOf(names: string[], most: number, glue: string): string {
  if (names.length <= most + 1) return names.join(glue);
  return [...names.slice(0, most), `${names.length - most} more`].join(glue);
}

function namesByReason(changes: Change[], isShort: boolean): string {
  const groups = [...groupBy(changes, (change) => whyOf(change, isShort))];
  const kept = isShort ? groups.slice(0, MOST_REASONS) : groups;
  const texts = kept.map(([why, same]) => {
    const names = listOf(same.map(nameOf), isShort ? MOST_NAMES : same.length, ", ");
    return why ? `${names} (${why})` : names;
  });
  const left = groups.slice(kept.length).flatMap(([, same]) => same).length;
  return [...texts, ...(left > 0 ? [`${left} more`] : [])].join("; ");
}

function labelOf(change: Change): string {
  const isOption = change.takenBy !== undefined && change.path.length > 1;
  return isOption ? `${ownerOf(change)} [for ${change.takenBy}]` : ownerOf(change);
}

/**
 * A line for each type, with the names of its changed members, in the order of each one's first change. Types that
 * changed alike share one. A module has too many exports for one line, so those are grouped by reason and nearness.
 */
export function ownerLines(changes: Change[], isShort: boolean): OwnerLine[] {
  const keyOf = (change: Change): string => {
    if (change.path.length > 1) return ownerOf(change);
    const isMain = change.breaking && change.distance === 0 && !/^(?:interface|type)$/.test(change.entry.kind);
    return `${ownerOf(change)} ${whyOf(change, isShort)} ${isMain}`;
  };
  const owners = [...groupBy(changes, keyOf).values()].map((own) => ({ own, names: namesByReason(own, isShort) }));
  const alike = groupBy(owners, ({ own, names }) => `${ownerOf(own[0]!) === ""} ${names}`);
  return [...alike.values()].map((same) => {
    const labels = [labelOf(same[0]!.own[0]!), ...same.slice(1).map(({ own }) => ownerOf(own[0]!))];
    const label = listOf(labels, isShort ? MOST_OWNERS : labels.length, ", ");
    const all = same.flatMap(({ own }) => own);
    const subjects = all.map((change) => change.path[0] ?? nameOf(change));
    return { text: `  ${label && `${label}: `}${same[0]!.names}`, count: all.length, subjects };
  });
}
