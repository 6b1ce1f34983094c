import type { Change, Diff } from "../../model/answer.js";
import { groupBy } from "../../util/collections.js";
import { firstThatFits, page, type Section } from "../budget.js";
import { packageText } from "../lines.js";
import { changeText } from "./change.js";
import { cutLines, type OwnerCommand } from "./cut.js";
import { EVERY_NAME, FULL, ownerLines, SHORT } from "./owners.js";
import { readingLines } from "./reading.js";

/** The sections, in order, each with its weight where the page is short. */
const SHARES = { Breaking: 30, Unknown: 2, Deprecated: 2, Compatible: 1, Added: 4.5 };

type Title = keyof typeof SHARES;

/** The commands that show what a page leaves out. */
export interface DiffCommands {
  inFull: string;
  /** The same comparison, for another query. */
  forQuery(query: string): string;
}

function titleOf({ breaking, change }: Change): Title {
  if (breaking !== false) return breaking ? "Breaking" : "Unknown";
  if (change === "deprecated") return "Deprecated";
  return change === "added" ? "Added" : "Compatible";
}

function ownerCommand({ inFull, forQuery }: DiffCommands): OwnerCommand {
  return ({ ownerQuery }) => {
    const command = forQuery(ownerQuery);
    return inFull.startsWith(command) ? undefined : command;
  };
}

/** Each change with its signatures if there is room, else a line for each owner, else as many of those as fit. */
function section(title: Title, changes: Change[], isUncut: boolean, commands: DiffCommands): Section {
  const heading = `${title} (${changes.length}):\n`;
  const inDetail = changes.map((change) => `  ${changeText(change, isUncut)}`).join("\n");
  const byOwner = [FULL, EVERY_NAME, SHORT].map((style) => () => {
    const texts = ownerLines(changes, style).map(({ text }) => text);
    return texts.join("\n");
  });
  const commandFor = title === "Breaking" ? ownerCommand(commands) : undefined;
  const fit = (room: number): string => {
    const left = room - heading.length;
    const whole = firstThatFits([() => inDetail, ...byOwner], left);
    const body = whole ?? cutLines(ownerLines(changes, SHORT), left, commandFor);
    return body && heading + body;
  };
  return { need: heading.length + inDetail.length, share: SHARES[title], fit };
}

export function diffText(diff: Diff, budget: number, commands: DiffCommands): string {
  const { from, to, changes } = diff;
  if (changes.length === 0) return "";
  const { inFull } = commands;
  const isUncut = budget === Number.POSITIVE_INFINITY;
  const groups = groupBy(changes, titleOf);
  const titles = (Object.keys(SHARES) as Title[]).filter((title) => groups.has(title));
  const sections = titles.map((title) => section(title, groups.get(title)!, isUncut, commands));
  const heading = [`${packageText(from)} -> ${packageText(to)}`, ...readingLines(diff)].join("\n");
  const whole = page(heading, sections, Number.POSITIVE_INFINITY, inFull);
  if (whole.length <= budget) return whole;
  const pointer = `[in full: ${inFull}]\n`;
  if (pointer.length >= budget) return page(heading, sections, budget, inFull);
  const shortened = page(heading, sections, budget - pointer.length, inFull);
  // A page with no room for one of its sections names the command itself.
  return shortened.includes(inFull) ? shortened : shortened + pointer;
}

export function changeNames({ changes }: Diff): string[] {
  return changes.map(({ change, entry }) => `${change} ${entry.path}`);
}
