import { clip } from "../model/describe.js";

/** A part of a page that can make itself smaller. */
export interface Section {
  /** The characters that it takes in full. */
  need: number;
  /** Its weight where the sections need more than the page has. */
  share: number;
  /** Its text in at most `room` characters. */
  fit(room: number): string;
}

const GAP = "\n\n";
/** Enough for most notices of a cut. */
const NOTICE_ROOM = 110;

export function plural(count: number, noun: string): string {
  if (count === 1) return `1 ${noun}`;
  return `${count} ${noun}${/(?:s|ch)$/.test(noun) ? "es" : "s"}`;
}

/** Says how much was left out, and the command that shows it. */
export function cutNotice(count: number, noun: string, command: string): string {
  return `[${plural(count, `more ${noun}`)}: ${command}]`;
}

/** As many leading pieces as fit, joined by `glue`, then `notice` for the rest. */
export function fitPieces(pieces: string[], glue: string, room: number, notice: (left: number) => string): string {
  const whole = pieces.join(glue);
  if (whole.length <= room) return whole;
  let kept = 0;
  let length = 0;
  while (kept < pieces.length && length + pieces[kept]!.length + 1 + notice(pieces.length - kept - 1).length <= room) {
    length += pieces[kept++]!.length + glue.length;
  }
  const text = [pieces.slice(0, kept).join(glue).trimEnd(), notice(pieces.length - kept)].filter(Boolean).join("\n");
  return text.length <= room ? text : "";
}

/** The first of `texts` that fits. Each is made only if those before it do not. */
export function firstThatFits(texts: (() => string)[], room: number): string | undefined {
  for (const make of texts) {
    const text = make();
    if (text.length <= room) return text;
  }
  return undefined;
}

/** The largest count up to `most` that fits, by binary search. If a count fits, all smaller ones must. */
export function mostThatFit(most: number, fits: (count: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A section that takes no more than `most` characters, however much room is left. */
export function capped(section: Section, most: number): Section {
  return { ...section, need: Math.min(section.need, most), fit: (room) => section.fit(Math.min(room, most)) };
}

export function piecesSection(
  pieces: string[],
  glue: string,
  share: number,
  notice: (left: number) => string,
): Section {
  return { need: pieces.join(glue).length, share, fit: (room) => fitPieces(pieces, glue, room, notice) };
}

/** A section below a title, which goes too where nothing of the section fits. */
export function withTitle(title: string, section: Section): Section {
  const line = `${title}\n`;
  const fit = (room: number): string => {
    const body = section.fit(room - line.length);
    return body && line + body;
  };
  return { need: line.length + section.need, share: section.share, fit };
}

/** Joins a title to the first piece, so that no cut leaves the title alone. */
export function titleFirst(title: string, pieces: string[]): string[] {
  return pieces.map((piece, at) => (at === 0 ? `${title}\n${piece}` : piece));
}

/** Shares `room` out by weight. What a section does not need goes to the others. */
function allot(sections: Section[], room: number): number[] {
  const allotted = new Map<Section, number>();
  let left = room - GAP.length * sections.length;
  let weight = sections.reduce((sum, { share }) => sum + share, 0);
  for (const section of sections.toSorted((a, b) => a.need / a.share - b.need / b.share)) {
    const fair = Math.floor(Math.max(NOTICE_ROOM, (left * section.share) / weight));
    allotted.set(section, Math.min(section.need, fair));
    left -= allotted.get(section)!;
    weight -= section.share;
  }
  return sections.map((section) => allotted.get(section)!);
}

/** Fits each section into its share, and then offers the room that is left to those that were cut, weightiest first. */
function fitAll(sections: Section[], room: number): string[] {
  if (room === Number.POSITIVE_INFINITY) return sections.map((section) => section.fit(room));
  let left = room;
  const shares = allot(sections, room);
  const bodies = sections.map((section, at) => {
    const body = section.fit(Math.min(shares[at]!, left - GAP.length));
    if (body) left -= body.length + GAP.length;
    return body;
  });
  for (const [at, section] of [...sections.entries()].sort(([, a], [, b]) => b.share - a.share)) {
    const used = bodies[at] ? bodies[at].length + GAP.length : 0;
    if (section.need <= shares[at]! && used > 0) continue;
    const body = section.fit(left + used - GAP.length);
    if (!body) continue;
    left += used - body.length - GAP.length;
    bodies[at] = body;
  }
  return bodies;
}

/** Lays sections out below a heading, in at most `budget` characters with the final line break. */
export function page(heading: string, sections: Section[], budget: number, command: string): string {
  const present = sections.filter(({ need }) => need > 0);
  const lastResort = `\n[more: ${command}]`;
  const layOut = (room: number): { text: string; hasSilentCut: boolean } => {
    const bodies = fitAll(present, room - heading.length + (heading ? 0 : GAP.length));
    return { text: [heading, ...bodies].filter(Boolean).join(GAP), hasSilentCut: bodies.includes("") };
  };
  const room = budget - "\n".length;
  const full = layOut(room);
  // Under a very small budget a section may lack the room even to say that it was cut.
  const text = full.hasSilentCut ? layOut(room - lastResort.length).text + lastResort : full.text;
  return text ? `${clip(text, room)}\n` : "";
}
