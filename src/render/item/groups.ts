import type { Entry } from "../../model/answer.js";
import { clip, deprecationOf } from "../../model/describe.js";
import { mostThatFit, type Section } from "../budget.js";
import { defaultOf, indent } from "../lines.js";
import { hasValues, inFull, memberLine, nameOf, withSummary } from "./member-line.js";

/** No line is shorter, so more members than the room holds of these need not be read. */
const SHORTEST_LINE = 12;
/** A longer list of values would take the room of several other members. */
const LONGEST_FAVOURED = 200;
const MOST_MEASURED = 60;
/** Where names must be cut, what can be called or built gets this many times the room of types and subpaths. */
const VALUE_WEIGHT = 3;
const MOST_FOLDED_NAMES = 20;
const ORIGINS_WIDTH = 80;

export interface Group {
  heading: string;
  names: string[];
  /** Absent for a group that shows names alone. */
  entries?: Entry[];
  /** The item's own groups are cut last. */
  isOwn: boolean;
  isValue: boolean;
}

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

type LineOf = (entry: Entry) => string | undefined;

function namesLine({ heading, names }: Group, count = names.length): string {
  return `${heading}${count < names.length ? ` (${count} of ${names.length})` : ""}: ${names.slice(0, count).join(", ")}`;
}

/** Gives a line to each entry that `lineOf` has one for, and names the rest. */
function layOut(groups: Group[], lineOf: LineOf): string {
  const blocks = groups.map((group) => {
    const lines = (group.entries ?? []).map(lineOf);
    if (!lines.some(Boolean)) return namesLine(group);
    const others = group.names.filter((_name, at) => !lines[at]);
    const also = others.length > 0 ? [`  also: ${others.join(", ")}`] : [];
    return [`${group.heading}:`, ...lines.flatMap((line) => (line ? [indent(line)] : [])), ...also].join("\n");
  });
  return blocks.join("\n");
}

/** Names alone, as many of each group as fit. The own groups share the room, and the others get what is left. */
function cutNames(groups: Group[], room: number, notice: (left: number) => string): string {
  const total = groups.reduce((sum, { names }) => sum + names.length, 0);
  const counts = groups.map(() => 0);
  let free = room - notice(total).length;
  const grow = (at: number): boolean => {
    const { heading, names } = groups[at]!;
    const name = names[counts[at]!];
    const cost =
      (name?.length ?? 0) + 2 + (counts[at] === 0 ? heading.length + 7 + 2 * String(names.length).length : 0);
    if (name === undefined || cost > free) return false;
    free -= cost;
    counts[at]!++;
    return true;
  };
  const growing = new Map(groups.flatMap(({ isOwn }, at) => (isOwn ? [[at, 0]] : [])));
  while (growing.size > 0) {
    const [at, used] = [...growing].reduce((least, other) => (other[1] < least[1] ? other : least));
    const before = free;
    if (grow(at)) growing.set(at, used + (before - free) / (groups[at]!.isValue ? VALUE_WEIGHT : 1));
    else growing.delete(at);
  }
  for (const at of groups.keys()) while (grow(at));
  const lines = groups.flatMap((group, at) => (counts[at] ? [namesLine(group, counts[at])] : []));
  return free < 0 ? "" : [...lines, notice(total - counts.reduce((sum, count) => sum + count, 0))].join("\n");
}

export function isRequired({ item, member }: Entry): boolean {
  return !item.optional && !member.only;
}

/** What the caller must type comes first, then what has values to choose from, and last what should not be used. */
function worthOf(entry: Entry, isInput: boolean): number {
  if (deprecationOf(entry.item, entry.member) !== undefined || /^[_$~[]/.test(entry.name)) return 0;
  if (isInput && isRequired(entry)) return 4;
  if (hasValues(entry)) return memberLine(entry).length <= LONGEST_FAVOURED ? 3 : 1;
  return defaultOf(entry) === undefined ? 1 : 2;
}

/** The entries in the order in which they are given a line of their own. */
function byWorth({ groups, isInput = false }: Listing): Entry[] {
  const ranked = (isOwn: boolean): Entry[] => {
    const entries = groups.filter((group) => group.isOwn === isOwn).flatMap((group) => group.entries ?? []);
    const worth = new Map(entries.map((entry) => [entry, worthOf(entry, isInput)]));
    return entries.sort((a, b) => worth.get(b)! - worth.get(a)!);
  };
  return [...ranked(true), ...ranked(false)];
}

function memoised(make: (entry: Entry) => string): (entry: Entry) => string {
  const made = new Map<Entry, string>();
  return (entry) => made.get(entry) ?? made.set(entry, make(entry)).get(entry)!;
}

/** The most detail that fits. Summaries go first, then types, and names last. */
function fitGroups(listing: Listing, room: number, [plain, summarised]: ((entry: Entry) => string)[]): string {
  const { groups, notice, isAllOrNames } = listing;
  const names = layOut(groups, () => undefined);
  const count = groups.reduce((sum, { entries = [] }) => sum + entries.length, 0);
  const own = groups.filter((group) => group.isOwn);
  const ownCount = own.reduce((sum, { entries = [] }) => sum + entries.length, 0);
  if (names.length > room && count > 0) {
    // A type's own signatures are worth more than every inherited name.
    const ownText = !isAllOrNames && ownCount > 0 && ownCount * SHORTEST_LINE <= room ? layOut(own, plain!) : "";
    const others = groups.filter((group) => !group.isOwn);
    const fitsWell = ownText && others.length > 0 && ownText.length <= room / 2;
    const inherited = fitsWell ? cutNames(others, room - ownText.length - 1, notice) : "";
    return inherited ? `${ownText}\n${inherited}` : cutNames(groups, room, notice);
  }
  if (isAllOrNames && (count * SHORTEST_LINE > room || layOut(groups, plain!).length > room)) return names;

  const order = new Map(byWorth(listing).map((entry, at) => [entry, at]));
  const text = (lined: number, summaries: number): string =>
    layOut(groups, (entry) => {
      if (order.get(entry)! < summaries) return summarised!(entry);
      return order.get(entry)! < lined ? plain!(entry) : undefined;
    });
  // The line of names that ends a cut list may be longer than the lines that it saves.
  const isWhole = count * SHORTEST_LINE <= 2 * room && text(count, 0).length <= room;
  const most = Math.min(count, Math.floor(room / SHORTEST_LINE));
  const lined = isWhole ? count : mostThatFit(most, (some) => text(some, 0).length <= room);
  return text(lined, lined < count ? 0 : mostThatFit(count, (some) => text(count, some).length <= room));
}

function foldedLine({ folded, notice }: Listing): string {
  if (folded.length === 0) return "";
  const origins = clip([...new Set(folded.flatMap(({ item }) => item.owner ?? []))].join(", "), ORIGINS_WIDTH);
  const rest = folded.length <= MOST_FOLDED_NAMES ? `: ${folded.map(nameOf).join(", ")}` : `  ${notice(folded.length)}`;
  return `Inherited from ${origins || "the platform"}${rest}`;
}

/** Members in the most detail that fits: with summaries, with signatures, or by name. */
export function groupsSection(listing: Listing): Section {
  const { groups, share, folded, notice } = listing;
  const lines = [memoised(memberLine), memoised(withSummary)];
  const fold = foldedLine(listing);
  const count = groups.reduce((sum, { names }) => sum + names.length, 0);
  const withFold = (text: string): string => [text, fold].filter(Boolean).join("\n");
  const fit = (room: number): string => {
    if (room === Number.POSITIVE_INFINITY) return withFold(layOut(groups, inFull));
    const text = count > 0 ? fitGroups(listing, room - (fold ? fold.length + 1 : 0), lines) : "";
    if ((text || count === 0) && withFold(text).length <= room) return withFold(text);
    return cutNames(groups, room, (left) => notice(left + folded.length));
  };
  const need = count > MOST_MEASURED ? Number.MAX_SAFE_INTEGER : withFold(layOut(groups, lines[1]!)).length;
  return { need, share, fit };
}
