import type { Entry } from "../../model/answer.js";
import { clip } from "../../model/describe.js";
import { cached } from "../../util/collections.js";
import { mostThatFit, type Section } from "../budget.js";
import { indent } from "../lines.js";
import { explainedLine, furtherLines } from "./further.js";
import { inFull, memberLine, nameOf, summaryNote } from "./member-line.js";
import { cutNames, type Group, namesLine } from "./names.js";
import { isRequired } from "./traits.js";
import { byWorth } from "./worth.js";

/** Hardly any member's line is shorter, so a count alone can tell that lines will not fit, without making them. */
const SHORTEST_LINE = 12;
/** A listing of more members than this is taken to need all the room that it can get. */
const MOST_MEASURED = 60;
const MOST_FOLDED_NAMES = 20;
const ORIGINS_WIDTH = 80;

export interface Listing {
  groups: Group[];
  /** The platform's members, which take one line together. */
  folded: Entry[];
  notice(left: number): string;
  share: number;
  /** A module's exports get lines only if all of them do: no order tells which matter more. */
  isAllOrNames?: boolean;
  /** Whether the caller has to write these members, so that the required ones matter most. */
  isInput?: boolean;
}

/** How much is said of a member: its name, its line, what to write for it, and its summary too. */
const DETAILS = ["name", "line", "explained", "summarised"] as const;

type Detail = (typeof DETAILS)[number];

/** A member's indented text in each detail. Finding what fits asks for each many times, so each is made once. */
type MemberLines = Record<Detail, LineOf>;

type LineOf = (entry: Entry) => string | undefined;

/** Gives a line to each entry that `lineOf` has one for, and names the rest. */
function layOut(groups: Group[], lineOf: LineOf): string {
  const blocks = groups.map((group) => {
    const lines = (group.entries ?? []).map(lineOf);
    if (!lines.some(Boolean)) return namesLine(group);
    const others = group.names.filter((_name, at) => !lines[at]);
    const also = others.length > 0 ? [`  also: ${others.join(", ")}`] : [];
    return [`${group.heading}:`]
      .concat(
        lines.filter((line) => line !== undefined),
        also,
      )
      .join("\n");
  });
  return blocks.join("\n");
}

function entriesOf(groups: Group[]): Entry[] {
  return groups.flatMap(({ entries = [] }) => entries);
}

function memberLines(): MemberLines {
  const kept = (make: (entry: Entry) => string): ((entry: Entry) => string) => {
    const texts = new Map<Entry, string>();
    return (entry) => cached(texts, entry, () => make(entry));
  };
  const line = kept((entry) => indent(memberLine(entry)));
  const explained = kept((entry) => (entry.member.further ? indent(explainedLine(entry)) : line(entry)));
  const summarised = kept((entry) => explained(entry).replace(/$/m, () => summaryNote(entry)));
  return { name: () => undefined, line, explained, summarised };
}

/** The steps by which a listing grows, by worth. What is required is explained before anything else gets a line. */
function stepsOf({ groups, isInput = false }: Listing): [Entry, Detail][] {
  const all = byWorth(entriesOf(groups), isInput);
  const isFirst = (entry: Entry): boolean => entry.member.used === true || (isInput && isRequired(entry));
  const isLast = ({ member }: Entry): boolean => member.obsolete === true;
  const steps = (detail: Detail, entries: Entry[]): [Entry, Detail][] => entries.map((entry) => [entry, detail]);
  const [first, last] = [all.filter(isFirst), all.filter(isLast)];
  const others = all.filter((entry) => !isFirst(entry) && !isLast(entry));
  return [
    ...steps("line", first),
    ...steps("explained", first),
    ...steps("line", others),
    ...steps("explained", others),
    ...steps("summarised", [...first, ...others]),
    ...steps("summarised", last),
  ];
}

/** A type's own signatures are worth more than every inherited name, as long as they leave those half the room. */
function ownLinesThenNames(listing: Listing, room: number, lines: MemberLines): string | undefined {
  const own = listing.groups.filter(({ isOwn }) => isOwn);
  const inherited = listing.groups.filter(({ isOwn }) => !isOwn);
  const count = entriesOf(own).length;
  if (listing.isAllOrNames || inherited.length === 0 || count === 0 || count * SHORTEST_LINE > room) return undefined;
  const ownText = layOut(own, lines.line);
  if (ownText.length > room / 2) return undefined;
  const names = cutNames(inherited, room - `${ownText}\n`.length, listing.notice);
  return names ? `${ownText}\n${names}` : undefined;
}

/** What must be written keeps its line even where not all names fit. */
function requiredLinesThenNames(
  { groups: [group, ...others], isInput, notice }: Listing,
  room: number,
  lines: MemberLines,
): string | undefined {
  const required = isInput ? (group?.entries ?? []).filter(isRequired) : [];
  const text = [`${group?.heading}:`, ...required.map(lines.line)].join("\n");
  if (required.length === 0 || text.length > room / 2) return undefined;
  const names = group!.entries!.filter((entry) => !isRequired(entry)).map(nameOf);
  const rest = cutNames([{ ...group!, heading: "  also", names }, ...others], room - `${text}\n`.length, notice);
  return rest ? `${text}\n${rest}` : undefined;
}

/** Takes as many steps as fit. */
function withMostLines(listing: Listing, room: number, lines: MemberLines): string {
  const steps = stepsOf(listing);
  const text = (count: number): string => {
    const details = new Map(steps.slice(0, count));
    return layOut(listing.groups, (entry) => lines[details.get(entry) ?? "name"](entry));
  };
  // Each step but that of the last line makes the text longer, since that one ends the `also:` line.
  const lined = steps.findLastIndex(([, detail]) => detail === "line") + 1;
  const isAllLined = entriesOf(listing.groups).length * SHORTEST_LINE <= 2 * room && text(lined).length <= room;
  const [least, most] = isAllLined ? [lined, steps.length] : [0, Math.min(lined, Math.floor(room / SHORTEST_LINE))];
  return text(least + mostThatFit(most - least, (more) => text(least + more).length <= room));
}

/** The most detail that fits. Summaries go first, then types, and names last. */
function fitGroups(listing: Listing, room: number, lines: MemberLines): string {
  const { groups, notice, isAllOrNames } = listing;
  const names = layOut(groups, () => undefined);
  const count = entriesOf(groups).length;
  if (names.length > room && count > 0)
    return (
      ownLinesThenNames(listing, room, lines) ??
      requiredLinesThenNames(listing, room, lines) ??
      cutNames(groups, room, notice)
    );
  if (isAllOrNames && (count * SHORTEST_LINE > room || layOut(groups, lines.line).length > room)) return names;
  return withMostLines(listing, room, lines);
}

/** The types that declare some members. Reading an item takes time, so this stops when the line is full. */
function originsOf(entries: Entry[]): string {
  const owners = new Set<string>();
  let text = "";
  for (const { item } of entries) {
    if (!item.owner || owners.has(item.owner)) continue;
    text = [...owners.add(item.owner)].join(", ");
    if (text.length > ORIGINS_WIDTH) break;
  }
  return clip(text, ORIGINS_WIDTH);
}

function foldedLine({ folded, notice }: Listing): string {
  if (folded.length === 0) return "";
  const origins = originsOf(folded);
  const rest = folded.length <= MOST_FOLDED_NAMES ? `: ${folded.map(nameOf).join(", ")}` : `  ${notice(folded.length)}`;
  return `Inherited from ${origins || "the platform"}${rest}`;
}

/** Members in the most detail that fits: with summaries, with signatures, or by name. */
export function groupsSection(listing: Listing): Section {
  const { groups, share, folded, notice } = listing;
  const lines = memberLines();
  const fold = foldedLine(listing);
  const count = groups.reduce((sum, { names }) => sum + names.length, 0);
  const withFold = (text: string): string => [text, fold].filter(Boolean).join("\n");
  const fit = (room: number): string => {
    if (room === Number.POSITIVE_INFINITY)
      return withFold(layOut(groups, (entry) => indent([inFull(entry), ...furtherLines(entry, true)].join("\n"))));
    const text = count > 0 ? fitGroups(listing, room - (fold ? fold.length + 1 : 0), lines) : "";
    if ((text || count === 0) && withFold(text).length <= room) return withFold(text);
    return cutNames(groups, room, (left) => notice(left + folded.length));
  };
  const need = count > MOST_MEASURED ? Number.MAX_SAFE_INTEGER : withFold(layOut(groups, lines.summarised)).length;
  return { need, share, fit };
}
