import { clip } from "./describe.js";

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|=>|[()<>[\]{}]/g;
const OPENERS = "(<[{";
const CLOSERS = ")>]}";
const MAPPED = /\[[\w$]+ in /;
const CONDITIONAL = / extends .* \? .* : /;
/** Brackets that hold less than this are not worth closing. */
const SHORTEST_CLOSED = 12;
/** An object type of this length is spelled out once. */
const SHORTEST_REPEATED = 60;

/** A pair of brackets in printed code. */
interface Brackets {
  from: number;
  to: number;
  depth: number;
}

/** All pairs, each after those inside it. */
function bracketsIn(text: string): Brackets[] {
  const open: number[] = [];
  const pairs: Brackets[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (OPENERS.includes(token)) open.push(index);
    else if (CLOSERS.includes(token) && open.length > 0)
      pairs.push({ from: open.pop()!, to: index + 1, depth: open.length });
  }
  return pairs;
}

function closed(text: string, { from, to }: Brackets): string {
  const inside = text[from] === "{" ? " … " : "…";
  return text.slice(0, from + 1) + inside + text.slice(to - 1);
}

/** Closes the brackets that `pick` chooses, one pair after another, until it chooses none. */
function closing(text: string, pick: (text: string, pairs: Brackets[]) => Brackets | undefined): string {
  let short = text;
  for (let pair = pick(short, bracketsIn(short)); pair; pair = pick(short, bracketsIn(short)))
    short = closed(short, pair);
  return short;
}

/** Whether printed code spells out a mapped or a conditional type. */
export function hasMachinery(text: string): boolean {
  return MAPPED.test(text) || CONDITIONAL.test(text);
}

/** Closes each mapped type, and the type arguments around each conditional one. */
export function withoutMachinery(type: string): string {
  if (!hasMachinery(type)) return type;
  return closing(type, (text, pairs) =>
    pairs.find(({ from, to }) => {
      const inside = text.slice(from, to);
      return inside.startsWith("{") ? hasMachinery(inside) : inside.startsWith("<") && CONDITIONAL.test(inside);
    }),
  );
}

/** Closes each long object type that the text has spelled out before. */
export function withoutRepeats(code: string): string {
  if (code.length < 2 * SHORTEST_REPEATED) return code;
  return closing(code, (text, pairs) =>
    pairs.findLast(
      ({ from, to }) =>
        text[from] === "{" && to - from >= SHORTEST_REPEATED && text.indexOf(text.slice(from, to)) < from,
    ),
  );
}

/** Shortens code from the inside out. Unlike a cut at the end, that leaves every parameter, and a closing `| null`. */
export function abridged(code: string, width: number): string {
  let text = code;
  while (text.length > width) {
    // The brackets of a call's own parameters stay open.
    const pairs = bracketsIn(text).filter(
      ({ from, to, depth }) => to - from > SHORTEST_CLOSED && (depth > 0 || text[from] !== "("),
    );
    if (pairs.length === 0) break;
    const deepest = Math.max(...pairs.map(({ depth }) => depth));
    const level = pairs.filter(({ depth }) => depth === deepest).sort((a, b) => b.to - b.from - (a.to - a.from));
    let excess = text.length - width;
    const chosen = level.filter(({ from, to }) => {
      excess -= to - from - "{ … }".length;
      return excess + to - from - "{ … }".length > 0;
    });
    for (const pair of chosen.sort((a, b) => b.from - a.from)) text = closed(text, pair);
  }
  const [absent = ""] = text.length > width ? (/(?: \| (?:null|undefined))+>?$/.exec(text) ?? []) : [];
  return clip(text, width - absent.length) + absent;
}
