import { abridged } from "../../model/abridge.js";
import type { Entry } from "../../model/answer.js";
import { clip, sentences } from "../../model/describe.js";
import { cutNotice, firstThatFits, fitPieces, piecesSection, type Section, titleFirst } from "../budget.js";
import { indent, partType } from "../lines.js";
import { furtherLines, spelledType } from "./further.js";
import type { View } from "./view.js";

const SHARE = 0.4;
const VALUES_SHARE = 0.3;
const MOST_OVERLOADS = 7;
const TYPE_WIDTH = 60;
const COMMENT_WIDTH = 120;
/** However full the page, a list of values is not cut shorter. */
const SHORTEST_CLIPPED = 120;

/** What the name in a parameter's or a result's type stands for. */
export function spelledOf(part: Entry, isUncut: boolean): string | undefined {
  return part.item.computed ?? (part.member.further && spelledType(part.member.further, isUncut));
}

/** Where overloads give one name several types, the name alone would not say which is meant. */
export function labelOf(part: Entry, all: Entry[]): string {
  const { name } = part.item;
  const isShared = all.some((other) => other.member !== part.member && other.item.name === name);
  return isShared ? `${name} (${abridged(partType(part), TYPE_WIDTH)})` : name;
}

function explanationOf(part: Entry, all: Entry[], isUncut: boolean): string[] {
  // A table of events has their names.
  const isKey = all[0]!.member === part.member && all.some(({ member }) => member.role === "events");
  const spelled = isKey ? undefined : spelledOf(part, isUncut);
  const below = furtherLines(part, isUncut);
  if (!spelled && below.length === 0) return [];
  const { role, overload } = part.member;
  const defaults = part.item.withDefaults && spelled ? "  [with default type arguments]" : "";
  const head = `${role === "overload" ? part.item.name : labelOf(part, all)}:`;
  if (role === "overload")
    return [
      `${head} in ${overload}, ${below
        .map((line) => line.trim())
        .join("; ")
        .replace(/^(?:has )?/, "with ")}`,
    ];
  if (!spelled && below.length === 1 && part.member.further?.makers) return [`${head} ${below[0]!.trim()}`];
  return [[`${head}${spelled ? ` ${spelled}` : ""}${defaults}`, ...below].join("\n")];
}

/** The values that a callback may be given. */
function receivedValues(part: Entry): string[] {
  const received = part.item.isCallback ? part.parts().filter(({ member }) => member.role === "parameter") : [];
  return received.flatMap(({ item }) => (item.computed ? `${part.item.name}'s ${item.name}: ${item.computed}` : []));
}

/** Those of the main call come first. Of the many ways in which overloads may differ, a page has room for a few. */
function explanations(parts: Entry[], isUncut: boolean): string[] {
  const of = (some: Entry[]): string[] => [...new Set(some.flatMap((part) => explanationOf(part, parts, isUncut)))];
  const others = of(parts.filter(({ member }) => member.role === "overload"));
  return [
    ...of(parts.filter(({ member }) => member.role !== "overload")),
    ...parts.flatMap(receivedValues),
    ...others.slice(0, isUncut ? undefined : MOST_OVERLOADS),
  ];
}

/** Pieces below a heading. Each long one is clipped before any is left out. */
function linesSection(heading: string, pieces: string[], command: string): Section {
  const lines = pieces.map(indent);
  const whole = lines.length > 0 ? [heading, ...lines].join("\n") : "";
  const more = `\n[more: ${command}]`;
  const clipped = (room: number): string[] => {
    const width = Math.max(SHORTEST_CLIPPED, Math.floor((room - heading.length - more.length) / lines.length) - 1);
    return titleFirst(
      heading,
      lines.map((line) => clip(line, width)),
    );
  };
  const notice = (left: number): string => cutNotice(left, "line", command);
  const fit = (room: number): string =>
    firstThatFits([() => whole, () => clipped(room).join("\n") + more], room) ??
    fitPieces([...clipped(room), more], "\n", room, notice);
  return { need: whole.length, share: SHARE, fit };
}

/** What an item's own type and the types of its parameters stand for, and how to get a value of each. */
export function whereSections(entry: Entry, view: View): Section[] {
  const { item, path } = entry;
  const command = view.command(path, "-d");
  const parts = entry.parts();
  const computed = item.computed ?? (item.further && spelledType(item.further, true));
  const values = (item.values ?? []).map(({ label, text }) => {
    const comment = view.isUncut ? text : clip(sentences(text, 1)[0]!.trim(), COMMENT_WIDTH);
    return indent(`${label}  // ${comment}`);
  });
  return [
    linesSection("Computes to:", computed ? [computed] : [], command),
    linesSection("Get one from:", item.further?.makers ? [item.further.makers.join(", ")] : [], command),
    piecesSection(titleFirst("Values:", values), "\n", VALUES_SHARE, (left) => cutNotice(left, "value", command)),
    linesSection("Where:", explanations(parts, view.isUncut), command),
    linesSection(
      "Notes:",
      (item.notes ?? []).map(({ label, text }) => `${label}: ${text}`),
      command,
    ),
  ];
}
