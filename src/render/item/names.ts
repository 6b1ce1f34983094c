import type { Entry } from "../../model/answer.js";

/** Where names must be cut, what can be called or built gets this many times the room of types and subpaths. */
const VALUE_WEIGHT = 3;

/** The members under one heading. */
export interface Group {
  heading: string;
  names: string[];
  /** Absent for a group that shows names alone. */
  entries?: Entry[];
  /** The item's own groups are cut last. */
  isOwn: boolean;
  isValue: boolean;
}

/** A group's line while names are being added to it. */
interface NamesRow {
  group: Group;
  count: number;
  /** The room that it has taken, divided by its weight. */
  used: number;
}

export function namesLine({ heading, names }: Group, count = names.length): string {
  const part = count < names.length ? ` (${count} of ${names.length})` : "";
  return `${heading}${part}: ${names.slice(0, count).join(", ")}`;
}

/** The characters that a line's next name takes. The first pays for the heading too. */
function costOfNext({ group: { heading, names }, count }: NamesRow): number {
  const name = names[count];
  if (name === undefined) return Number.POSITIVE_INFINITY;
  return (count === 0 ? `${heading} (${names.length} of ${names.length}): ${name}` : `, ${name}`).length;
}

/** Names alone, as many of each group as fit. The own groups share the room, and the others get what is left. */
export function cutNames(groups: Group[], room: number, notice: (left: number) => string): string {
  let left = groups.reduce((sum, { names }) => sum + names.length, 0);
  let free = room - notice(left).length;
  if (free < 0) return "";
  const addName = (line: NamesRow): boolean => {
    const cost = costOfNext(line);
    if (cost > free) return false;
    free -= cost;
    left--;
    line.count++;
    line.used += cost / (line.group.isValue ? VALUE_WEIGHT : 1);
    return true;
  };

  const lines = groups.map((group): NamesRow => ({ group, count: 0, used: 0 }));
  const growing = new Set(lines.filter(({ group }) => group.isOwn));
  while (growing.size > 0) {
    const shortest = [...growing].reduce((least, line) => (line.used < least.used ? line : least));
    if (!addName(shortest)) growing.delete(shortest);
  }
  for (const line of lines) while (addName(line));
  const texts = lines.filter(({ count }) => count > 0).map(({ group, count }) => namesLine(group, count));
  return [...texts, notice(left)].join("\n");
}
