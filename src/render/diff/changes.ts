import type { Change, Diff } from "../../model/answer.js";
import { clip } from "../../model/describe.js";
import { groupBy } from "../../util/collections.js";
import { firstThatFits, mostThatFit, page, plural, type Section } from "../budget.js";
import { packageText } from "../lines.js";
import { changeText } from "./change.js";
import { type OwnerLine, ownerLines } from "./owners.js";

/** The sections, in order, each with its weight where the page is short. */
const SHARES = { Breaking: 14, Unknown: 1.2, Deprecated: 1.5, Compatible: 0.6, Added: 2.2 };

/** The part of a section that is cut which goes to the bare names of the rest. */
const SHARE_OF_NAMES = 0.15;
const LEAST_FOR_NAMES = 40;

type Title = keyof typeof SHARES;

function titleOf({ breaking, change }: Change): Title {
  if (breaking !== false) return breaking ? "Breaking" : "Unknown";
  if (change === "deprecated") return "Deprecated";
  return change === "added" ? "Added" : "Compatible";
}

function textsOf(lines: OwnerLine[]): string[] {
  return lines.map(({ text }) => text);
}

/** The leading lines, then the bare names of what else changed. */
function cutLines(lines: OwnerLine[], room: number): string {
  const textFor = (kept: number, width: number): string => {
    const rest = lines.slice(kept);
    const names = [...new Set(rest.flatMap(({ subjects }) => subjects))].join(", ");
    const count = rest.reduce((sum, line) => sum + line.count, 0);
    return [...textsOf(lines.slice(0, kept)), clip(`  ${plural(count, "more change")}, in: ${names}`, width)].join(
      "\n",
    );
  };
  const reserved = Math.max(LEAST_FOR_NAMES, room * SHARE_OF_NAMES);
  const kept = mostThatFit(lines.length - 1, (count) => textFor(count, reserved).length <= room);
  const taken = textsOf(lines.slice(0, kept)).reduce((sum, text) => sum + text.length + 1, 0);
  return room < LEAST_FOR_NAMES ? "" : textFor(kept, room - taken);
}

/** Each change with its signatures if there is room, else a line for each owner, else as many of those as fit. */
function section(title: Title, changes: Change[], isUncut: boolean): Section {
  const heading = `${title} (${changes.length}):\n`;
  const inDetail = changes.map((change) => `  ${changeText(change, isUncut)}`).join("\n");
  const byOwner = (isShort: boolean): string => textsOf(ownerLines(changes, isShort)).join("\n");
  const fit = (room: number): string => {
    const left = room - heading.length;
    const whole = firstThatFits([() => inDetail, () => byOwner(false), () => byOwner(true)], left);
    const body = whole ?? cutLines(ownerLines(changes, true), left);
    return body && heading + body;
  };
  return { need: heading.length + inDetail.length, share: SHARES[title], fit };
}

export function diffText({ from, to, changes, changelog }: Diff, budget: number, command: string): string {
  if (changes.length === 0) return "";
  const groups = groupBy(changes, titleOf);
  const titles = (Object.keys(SHARES) as Title[]).filter((title) => groups.has(title));
  const sections = titles.map((title) => section(title, groups.get(title)!, budget === Number.POSITIVE_INFINITY));
  const heading = `${packageText(from)} -> ${packageText(to)}${changelog ? `\nChangelog: ${changelog}` : ""}`;
  const whole = page(heading, sections, Number.POSITIVE_INFINITY, command);
  if (whole.length <= budget) return whole;
  const pointer = `[in full: ${command}]\n`;
  if (pointer.length >= budget) return page(heading, sections, budget, command);
  const shortened = page(heading, sections, budget - pointer.length, command);
  // A page with no room for one of its sections names the command itself.
  return shortened.includes(command) ? shortened : shortened + pointer;
}

export function changeNames({ changes }: Diff): string[] {
  return changes.map(({ change, entry }) => `${change} ${entry.path}`);
}
