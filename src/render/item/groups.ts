import type { Entry } from "../../model/answer.js";
import { clip, deprecationOf } from "../../model/describe.js";
import { cached, groupBy } from "../../util/collections.js";
import { mostThatFit, type Section } from "../budget.js";
import { defaultOf, indent } from "../lines.js";
import { hasValues, inFull, memberLine, nameOf, summaryNote } from "./member-line.js";
import { cutNames, type Group, namesLine } from "./names.js";
import { hasInternalName, isRequired } from "./traits.js";

/** Hardly any member's line is shorter, so a count alone can tell that lines will not fit, without making them. */
const SHORTEST_LINE = 12;
/** A longer list of values would take the room of several other members. */
const LONGEST_FAVOURED = 200;
/** A listing of more members than this is taken to need all the room that it can get. */
const MOST_MEASURED = 60;
const MOST_FOLDED_NAMES = 20;
const ORIGINS_WIDTH = 80;

/** The order in which members get a line of their own, where not all can. */
const PRIORITIES = ["required", "values", "default", "plain", "discouraged"] as const;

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

/** A member's indented line in two lengths. Finding what fits asks for each many times, so each is made once. */
interface MemberLines {
  /** Each member's place in the order in which they get a line. */
  places(): Map<Entry, number>;
  plain(entry: Entry): string;
  summarised(entry: Entry): string;
}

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

function priorityOf(entry: Entry, isInput: boolean): (typeof PRIORITIES)[number] {
  if (deprecationOf(entry.item, entry.member) !== undefined || hasInternalName(entry)) return "discouraged";
  if (isInput && isRequired(entry)) return "required";
  if (hasValues(entry)) return memberLine(entry).length <= LONGEST_FAVOURED ? "values" : "plain";
  return defaultOf(entry) === undefined ? "plain" : "default";
}

/** The item's own members and then the inherited ones, each by priority. */
function byPriority({ groups, isInput = false }: Listing): Entry[] {
  const ranked = (some: Group[]): Entry[] => {
    const entries = groupBy(entriesOf(some), (entry) => priorityOf(entry, isInput));
    return PRIORITIES.flatMap((priority) => entries.get(priority) ?? []);
  };
  return [...ranked(groups.filter(({ isOwn }) => isOwn)), ...ranked(groups.filter(({ isOwn }) => !isOwn))];
}

function memberLines(listing: Listing): MemberLines {
  const plainLines = new Map<Entry, string>();
  const summarisedLines = new Map<Entry, string>();
  let places: Map<Entry, number> | undefined;
  const plain = (entry: Entry): string => cached(plainLines, entry, () => indent(memberLine(entry)));
  return {
    places: () => {
      places ??= new Map(byPriority(listing).map((entry, at) => [entry, at]));
      return places;
    },
    plain,
    summarised: (entry) => cached(summarisedLines, entry, () => plain(entry) + summaryNote(entry)),
  };
}

/** A type's own signatures are worth more than every inherited name, as long as they leave those half the room. */
function ownLinesThenNames(listing: Listing, room: number, lines: MemberLines): string | undefined {
  const own = listing.groups.filter(({ isOwn }) => isOwn);
  const inherited = listing.groups.filter(({ isOwn }) => !isOwn);
  const count = entriesOf(own).length;
  if (listing.isAllOrNames || inherited.length === 0 || count === 0 || count * SHORTEST_LINE > room) return undefined;
  const ownText = layOut(own, lines.plain);
  if (ownText.length > room / 2) return undefined;
  const names = cutNames(inherited, room - `${ownText}\n`.length, listing.notice);
  return names ? `${ownText}\n${names}` : undefined;
}

/** Gives a line to as many members as fit, and once all have one, a summary to as many as fit. */
function withMostLines(listing: Listing, room: number, lines: MemberLines): string {
  const places = lines.places();
  const count = places.size;
  const text = (lined: number, summarised: number): string =>
    layOut(listing.groups, (entry) => {
      if (places.get(entry)! < summarised) return lines.summarised(entry);
      return places.get(entry)! < lined ? lines.plain(entry) : undefined;
    });
  // The whole list is tried by itself, since the `also:` line of a cut one may be longer than the lines that it saves.
  const isWhole = count * SHORTEST_LINE <= 2 * room && text(count, 0).length <= room;
  const most = Math.min(count, Math.floor(room / SHORTEST_LINE));
  const lined = isWhole ? count : mostThatFit(most, (some) => text(some, 0).length <= room);
  const summarised = lined < count ? 0 : mostThatFit(count, (some) => text(count, some).length <= room);
  return text(lined, summarised);
}

/** The most detail that fits. Summaries go first, then types, and names last. */
function fitGroups(listing: Listing, room: number, lines: MemberLines): string {
  const { groups, notice, isAllOrNames } = listing;
  const names = layOut(groups, () => undefined);
  const count = entriesOf(groups).length;
  if (names.length > room && count > 0)
    return ownLinesThenNames(listing, room, lines) ?? cutNames(groups, room, notice);
  if (isAllOrNames && (count * SHORTEST_LINE > room || layOut(groups, lines.plain).length > room)) return names;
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
  const lines = memberLines(listing);
  const fold = foldedLine(listing);
  const count = groups.reduce((sum, { names }) => sum + names.length, 0);
  const withFold = (text: string): string => [text, fold].filter(Boolean).join("\n");
  const fit = (room: number): string => {
    if (room === Number.POSITIVE_INFINITY) return withFold(layOut(groups, (entry) => indent(inFull(entry))));
    const text = count > 0 ? fitGroups(listing, room - (fold ? fold.length + 1 : 0), lines) : "";
    if ((text || count === 0) && withFold(text).length <= room) return withFold(text);
    return cutNames(groups, room, (left) => notice(left + folded.length));
  };
  const need = count > MOST_MEASURED ? Number.MAX_SAFE_INTEGER : withFold(layOut(groups, lines.summarised)).length;
  return { need, share, fit };
}
