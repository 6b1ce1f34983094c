import type { Change, Diff } from "../../model/answer.js";
import { clip } from "../../model/describe.js";
import { groupBy } from "../../util/collections.js";
import { cutNotice, firstThatFits, mostThatFit, page, type Section } from "../budget.js";
import { packageText } from "../lines.js";
import { changeText } from "./change.js";
import { type OwnerLine, ownerLines } from "./owners.js";

/** The sections, in order, each with its weight where the page is short. */
const SHARES = { Breaking: 14, Unknown: 1.2, Deprecated: 1.5, Compatible: 0.8, Added: 1.5 };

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

/** The leading lines, then the bare names of what else changed, then how to see it all. */
function cutLines(lines: OwnerLine[], room: number, command: string): string {
  const textFor = (kept: number, width: number): string => {
    const rest = lines.slice(kept);
    const names = [...new Set(rest.flatMap(({ subjects }) => subjects))].join(", ");
    const count = rest.reduce((sum, line) => sum + line.count, 0);
    const also = kept > 0 && width > LEAST_FOR_NAMES ? [clip(`  also in: ${names}`, width)] : [];
    return [...textsOf(lines.slice(0, kept)), ...also, cutNotice(count, "change", command)].join("\n");
  };
  const kept = mostThatFit(lines.length - 1, (count) => textFor(count, room * SHARE_OF_NAMES).length <= room);
  const text = textFor(kept, room - textFor(kept, 0).length - 1);
  return text.length <= room ? text : "";
}

/** Each change with its signatures if there is room, else a line for each owner, else as many of those as fit. */
function section(title: Title, changes: Change[], command: string, isUncut: boolean): Section {
  const heading = `${title} (${changes.length}):\n`;
  const inDetail = changes.map((change) => `  ${changeText(change, isUncut)}`).join("\n");
  const byOwner = (isShort: boolean): string =>
    [...textsOf(ownerLines(changes, isShort)), `[in full: ${command}]`].join("\n");
  const fit = (room: number): string => {
    const left = room - heading.length;
    const whole = firstThatFits([() => inDetail, () => byOwner(false), () => byOwner(true)], left);
    const body = whole ?? cutLines(ownerLines(changes, true), left, command);
    return body && heading + body;
  };
  return { need: heading.length + inDetail.length, share: SHARES[title], fit };
}

export function diffText({ from, to, changes, changelog }: Diff, budget: number, command: string): string {
  if (changes.length === 0) return "";
  const groups = groupBy(changes, titleOf);
  const titles = (Object.keys(SHARES) as Title[]).filter((title) => groups.has(title));
  const sections = titles.map((title) =>
    section(title, groups.get(title)!, command, budget === Number.POSITIVE_INFINITY),
  );
  const heading = `${packageText(from)} -> ${packageText(to)}${changelog ? `\nChangelog: ${changelog}` : ""}`;
  return page(heading, sections, budget, command);
}

export function changeNames({ changes }: Diff): string[] {
  return changes.map(({ change, entry }) => `${change} ${entry.path}`);
}
