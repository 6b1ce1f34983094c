import type { Change } from "../../model/answer.js";
import { groupBy } from "../../util/collections.js";
import { mostThatFit, plural } from "../budget.js";
import { isMember, ownerOf } from "./names.js";
import type { OwnerLine } from "./owners.js";

/** The part of a cut section of breaking changes that is kept for counting the rest by owner. */
const SHARE_OF_TALLY = 0.18;
/** A line that holds this part of a section's changes is among the last to be cut, wherever it stands. */
const SHARE_OF_BULK = 0.1;
/** Which lines get room first. */
const CLAIM = { bulk: 0, main: 1, shared: 2, option: 3, other: 4 };

/** The command that shows the changes to one owner, if it is not the command that was run. */
export type OwnerCommand = (change: Change) => string | undefined;

function changesIn(lines: OwnerLine[]): Change[] {
  return lines.flatMap(({ changes }) => changes);
}

/** The owners with the most changes first. */
function byOwner(changes: Change[]): [owner: string, changes: Change[]][] {
  const owners = groupBy(changes, (change) => ownerOf(change) || (change.role === "module" ? "subpaths" : "top level"));
  return [...owners].sort(([, a], [, b]) => b.length - a.length);
}

/** Counts `changes` by owner, naming as many owners as fit in `room`. The counts add up. */
function tally(changes: Change[], room: number): string {
  const owners = byOwner(changes);
  const textFor = (named: number): string => {
    const total = `  ${plural(changes.length, "more change")}`;
    if (named === 0) return total;
    const counts = owners.slice(0, named).map(([owner, own]) => `${owner} ${own.length}`);
    const rest = owners.slice(named).flatMap(([, own]) => own).length;
    return `${total}: ${[...counts, ...(rest > 0 ? [`${rest} elsewhere`] : [])].join(", ")}`;
  };
  const whole = textFor(owners.length);
  if (whole.length <= room) return whole;
  return textFor(mostThatFit(owners.length - 1, (named) => textFor(named).length <= room));
}

/** The tally, and where there is room for it, the command for the type that has the most changes in it. */
function tallyWithCommand(changes: Change[], room: number, commandFor: OwnerCommand): string {
  const member = byOwner(changes)
    .flatMap(([, own]) => own)
    .find(isMember);
  const command = member && commandFor(member);
  const pointer = command ? `\n  [one owner: ${command}]` : "";
  const hasRoom = pointer.length <= room / 2;
  return hasRoom ? tally(changes, room - pointer.length) + pointer : tally(changes, room);
}

/** The lines in the order in which they deserve room: what is main or says much at once, and then the others. */
function byClaim(lines: OwnerLine[]): OwnerLine[] {
  const bulk = changesIn(lines).length * SHARE_OF_BULK;
  const rankOf = ({ changes, isShared }: OwnerLine): number => {
    const { breaking, distance, role } = changes[0]!;
    if (breaking === false) return CLAIM.other;
    const isMinorOwner = role === "member" && distance > 0;
    if (changes.length > 1 && changes.length >= bulk && !isMinorOwner) return CLAIM.bulk;
    if (distance === 0 && role !== "member" && role !== "type") return CLAIM.main;
    if (isShared && distance === 0) return CLAIM.shared;
    return role === "option" ? CLAIM.option : CLAIM.other;
  };
  return [lines[0]!, ...lines.slice(1).sort((a, b) => rankOf(a) - rankOf(b))];
}

/**
 * The most important lines that fit in `room`, then a count of all other changes. With `commandFor`, room is kept to
 * count those by owner. The text is empty if not even their number fits.
 */
export function cutLines(lines: OwnerLine[], room: number, commandFor?: OwnerCommand): string {
  const shortestTally = tally(changesIn(lines), 0).length;
  if (room < shortestTally) return "";
  const reserved = commandFor ? Math.max(room * SHARE_OF_TALLY, shortestTally) : shortestTally;
  const wanted = byClaim(lines);
  const lengthOf = (count: number): number =>
    wanted.slice(0, count).reduce((sum, { text }) => sum + text.length + 1, 0);
  const count = mostThatFit(lines.length - 1, (some) => lengthOf(some) <= room - reserved);
  const kept = new Set(wanted.slice(0, count));
  const rest = changesIn(lines.filter((line) => !kept.has(line)));
  const left = room - lengthOf(count);
  const texts = lines.filter((line) => kept.has(line)).map(({ text }) => text);
  return [...texts, commandFor ? tallyWithCommand(rest, left, commandFor) : tally(rest, left)].join("\n");
}
