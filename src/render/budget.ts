import { clip } from "../model/describe.js";

/** A part of a page that can make itself smaller. */
export interface Section {
  /** The characters that the sections before it must leave, as far as `share` allows. */
  need: number;
  /** The part of the page that it can claim against them. */
  share: number;
  /** Its text in at most `room` characters. */
  fit(room: number): string;
}

const GAP = "\n\n";
/** Enough for most notices of a cut. */
const NOTICE_ROOM = 110;

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : /(?:s|ch)$/.test(noun) ? "es" : "s"}`;
}

export function shellWord(word: string): string {
  return /^[\w@./:=,+\u00c0-\uffff-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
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

export function piecesSection(
  pieces: string[],
  glue: string,
  share: number,
  notice: (left: number) => string,
): Section {
  return { need: pieces.join(glue).length, share, fit: (room) => fitPieces(pieces, glue, room, notice) };
}

/** Lays sections out below a heading, in at most `budget` characters with the final line break. */
export function page(heading: string, sections: Section[], budget: number, command: string): string {
  const present = sections.filter(({ need }) => need > 0);
  const lastResort = `[more: ${command}]`;
  const layOut = (room: number): { text: string; silent: boolean } => {
    const claims = present.map(({ need, share }) => Math.min(need, Math.max(NOTICE_ROOM, share * room)) + GAP.length);
    let text = heading;
    let silent = false;
    for (const [at, section] of present.entries()) {
      const left = room - text.length - GAP.length;
      const claimed = claims.slice(at + 1).reduce((sum, claim) => sum + claim, 0);
      const body = section.fit(Math.min(left, Math.max(left - claimed, claims[at]!)));
      if (body) text += (text ? GAP : "") + body;
      else silent = true;
    }
    return { text, silent };
  };
  const full = layOut(budget - 1);
  // Under a very small budget a section may lack the room even to say that it was cut.
  const text = full.silent ? `${layOut(budget - 2 - lastResort.length).text}\n${lastResort}` : full.text;
  return text ? `${clip(text, budget - 1)}\n` : "";
}
