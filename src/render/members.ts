import type { Entry, Subpath } from "../model/answer.js";
import { clip, mainDoc, quoteName, signatureText, summaryOf } from "../model/describe.js";
import { KINDS, type Kind } from "../model/item.js";
import { groupBy } from "../util/collections.js";
import { cutNotice, type Section } from "./budget.js";
import { docText, indent, marksOf, memberLine } from "./lines.js";

const LINE_WIDTH = 140;
const SUMMARY_WIDTH = 90;
/** No line is shorter, so more members than the room holds of these need not be read. */
const SHORTEST_LINE = 12;
const HEADINGS: Record<Kind, string> = {
  module: "Modules",
  namespace: "Namespaces",
  class: "Classes",
  interface: "Interfaces",
  type: "Types",
  enum: "Enums",
  function: "Functions",
  const: "Constants",
  method: "Methods",
  property: "Properties",
};
const EXPORT_ORDER: Kind[] = [...new Set<Kind>(["namespace", "class", "function", "const", "enum", ...KINDS])];

const UNEXPORTED = "Declared here, not exported";
/** Where names must be cut, what can be called or built gets this many times the room of types and subpaths. */
const VALUE_WEIGHT = 3;

interface Group {
  heading: string;
  names: string[];
  /** Absent for a group that shows names alone. */
  entries?: Entry[];
}

function nameOf({ member, name }: Entry): string {
  return member.name === "default"
    ? `default (${member.alias})`
    : `${member.prototype ? "prototype." : ""}${quoteName(name)}`;
}

function headingOf(owner: Entry, { kind, member }: Entry): string {
  if (member.form === "none") return UNEXPORTED;
  if (owner.kind === "module" && member.name === "default") return "Default export";
  return kind === "method" || kind === "property" || member.static || owner.kind === "enum"
    ? "Members"
    : HEADINGS[kind];
}

function groupsOf(owner: Entry, members: Entry[], subpaths: Subpath[]): { own: Group[]; rest: Group[] } {
  const group = (heading: string, entries: Entry[]): Group => ({ heading, names: entries.map(nameOf), entries });
  // Statics and names that are private by convention go last, so that a cut takes them first.
  const rank = ({ name, member }: Entry): number => (/^[_$~[]/.test(name) ? 2 : member.static ? 1 : 0);
  const sorted = members.toSorted((a, b) => rank(a) - rank(b));
  const declared = sorted.filter(({ member }) => !member.inherited);
  const order = ["Default export", "Members", ...EXPORT_ORDER.map((kind) => HEADINGS[kind]), UNEXPORTED];
  const own = [...groupBy(declared, (entry) => headingOf(owner, entry))].sort(
    ([a], [b]) => order.indexOf(a) - order.indexOf(b),
  );
  const origin = ({ item, declaredIn }: Entry): string =>
    `Inherited${item.owner ? ` from ${item.owner}` : ""}${declaredIn && declaredIn !== "typescript" ? ` (${declaredIn})` : ""}`;
  const inherited = groupBy(
    sorted.filter(({ member }) => member.inherited),
    origin,
  );
  const isFiles = subpaths[0]?.path.startsWith(".");
  const modules =
    subpaths.length > 0
      ? [{ heading: isFiles ? "Source modules" : "Subpaths", names: subpaths.map(({ path }) => path) }]
      : [];
  return {
    own: own.map(([heading, entries]) => group(heading, entries)),
    rest: [...[...inherited].map(([heading, entries]) => group(heading, entries)), ...modules],
  };
}

function namesLine({ heading, names }: Group, count = names.length): string {
  return `${heading}${count < names.length ? ` (${count} of ${names.length})` : ""}: ${names.slice(0, count).join(", ")}`;
}

function inFull(entry: Entry): string {
  const { item, member } = entry;
  const signatures = item.signatures.map(
    (signature, at) => signatureText(signature, member) + (at === 0 ? marksOf(entry) : ""),
  );
  return [...signatures, ...item.docs.map((doc) => indent(docText(doc)))].join("\n");
}

function withSummary(entry: Entry): string {
  const fallback = mainDoc(entry.item)?.tags?.find(({ label }) => label === "Default")?.text;
  const note = [
    clip(summaryOf(entry.item), SUMMARY_WIDTH),
    fallback && !fallback.includes("\n") ? `Default: ${clip(fallback, 30)}` : "",
  ]
    .filter(Boolean)
    .join(" ");
  return `${memberLine(entry, LINE_WIDTH)}${note ? `  // ${note}` : ""}`;
}

/** Gives `line` to the first `count` entries of the groups, and names alone to the rest. */
function layOut(groups: Group[], line: (entry: Entry) => string, count = Number.POSITIVE_INFINITY): string {
  let left = count;
  const blocks = groups.map((group) => {
    const lines = (group.entries ?? []).slice(0, left).map((entry) => indent(line(entry)));
    left -= lines.length;
    if (lines.length === 0) return namesLine(group);
    const others = group.names.slice(lines.length);
    return [`${group.heading}:`, ...lines, ...(others.length > 0 ? [`  also: ${others.join(", ")}`] : [])].join("\n");
  });
  return blocks.join("\n");
}

/** Names alone, as many of each group as fit. */
function cutNames(groups: Group[], favoured: number, room: number, notice: (left: number) => string): string {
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
  // The first groups share the room; the others get what is left, in order.
  const weightOf = (at: number): number =>
    /^(?:Classes|Functions|Namespaces|Members)$/.test(groups[at]!.heading) ? VALUE_WEIGHT : 1;
  const growing = new Map(groups.slice(0, favoured).map((_group, at) => [at, 0]));
  while (growing.size > 0) {
    const [at, used] = [...growing].reduce((least, other) => (other[1] < least[1] ? other : least));
    const before = free;
    if (grow(at)) growing.set(at, used + (before - free) / weightOf(at));
    else growing.delete(at);
  }
  for (let at = favoured; at < groups.length; at++) while (grow(at));
  const lines = groups.flatMap((group, at) => (counts[at] ? [namesLine(group, counts[at])] : []));
  return free < 0 ? "" : [...lines, notice(total - counts.reduce((sum, count) => sum + count, 0))].join("\n");
}

/** Members in the most detail that fits: with summaries, with signatures, or by name. */
export function membersSection(
  owner: Entry,
  members: Entry[],
  subpaths: Subpath[],
  command: (flag: string) => string,
): Section {
  const { own, rest } = groupsOf(owner, members, subpaths);
  const isModule = owner.kind === "module";
  const groups = isModule ? [...rest, ...own] : [...own, ...rest];
  const ownCount = members.filter(({ member }) => !member.inherited).length;
  const fit = (room: number): string => {
    if (room === Number.POSITIVE_INFINITY) return layOut(groups, inFull);
    const signature = (entry: Entry): string => memberLine(entry, LINE_WIDTH);
    const notice = (left: number): string => cutNotice(left, isModule ? "name" : "member", command("-b"));
    const plans: [(entry: Entry) => string, number][] = [
      [withSummary, members.length],
      [withSummary, ownCount],
      [signature, members.length],
      [signature, ownCount],
    ];
    for (const [line, count] of plans) {
      const text = count > 0 && count * SHORTEST_LINE <= room ? layOut(groups, line, count) : undefined;
      if (text && text.length <= room) return text;
    }
    // A type's own signatures are worth more than every inherited name.
    const ownText = !isModule && ownCount > 0 && ownCount * SHORTEST_LINE <= room ? layOut(own, signature) : "";
    const inherited = ownText && cutNames(rest, 0, room - ownText.length - 1, notice);
    if (inherited) return `${ownText}\n${inherited}`;
    if (layOut(groups, signature, 0).length > room)
      return cutNames(groups, isModule ? groups.length : own.length, room, notice);
    let count = 0;
    while (!isModule && count < members.length && layOut(groups, signature, count + 1).length <= room) count++;
    return layOut(groups, signature, count);
  };
  const need =
    groups.length === 0 ? 0 : members.length > 40 ? Number.MAX_SAFE_INTEGER : layOut(groups, withSummary).length;
  const isContainer = owner.kind !== "function" && owner.kind !== "method" && owner.kind !== "property";
  return { need, share: isModule ? 0.75 : isContainer ? 0.5 : 0.2, fit };
}
