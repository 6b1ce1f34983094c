import { abridged, hasMachinery, withoutMachinery, withoutRepeats } from "../../model/abridge.js";
import type { Entry } from "../../model/answer.js";
import { deprecationOf, docOf, isOverload, signatureText } from "../../model/describe.js";
import type { Signature } from "../../model/item.js";
import { parseCall, parseHeading, printCall } from "../../model/type-syntax.js";
import { groupBy, uniqueBy } from "../../util/collections.js";
import { cutNotice, firstThatFits, fitPieces, type Section } from "../budget.js";
import { additionText } from "../lines.js";
import type { View } from "./view.js";

/** From this many overloads that each take another literal, they are shown as a list of those. */
const FEWEST_LISTED = 4;
const LONGEST_TYPE_PARAMETERS = 40;
/** However little room there is, no signature is clipped to less. */
const SHORTEST_CLIPPED = 80;
const LIST_SHARE = 1.2;
const LONGEST = 1200;
const LONGEST_ABOVE_MEMBERS = 320;
const MAY_TAKE_LITERAL = /\([\w$]+\??: ["']/;
const LITERAL_PARAMETER = /^([\w$]+)\??: ((?:(?:"[^"]*"|'[^']*')(?: \| |$))+)$/;

interface SignatureRow {
  text: string;
  /** What follows it: marks, and its number among the overloads. */
  notes: string;
}

function namesOnly(typeParameters: string[]): string[] {
  const names = typeParameters.map((parameter) => /^(?:(?:const|in|out) )*([^\s=]+)/.exec(parameter)![1]!);
  return names.join(", ").length > LONGEST_TYPE_PARAMETERS ? ["…"] : names;
}

/** A signature whose type parameters have lost their constraints and defaults, and where they are many, their names. */
function withShortTypeParameters(text: string): string {
  const heading = /^(?:abstract class|class|interface|type) /.test(text) ? parseHeading(text) : undefined;
  if (heading) return `${heading.head}<${namesOnly(heading.typeParameters).join(", ")}>${heading.tail}`;
  const call = parseCall(text);
  if (!call || call.typeParameters.length === 0) return text;
  // In `handler: Wrapper<T> | (() => void)` the angle brackets hold arguments, which must stay.
  if (/[=|]|: ./.test(call.head)) return text;
  return printCall({ ...call, typeParameters: namesOnly(call.typeParameters) });
}

/** A line with the author's words for each piece in which the checker has spelled out a type's machinery. */
export function readable(signature: Signature): string {
  const { text, declared } = signature;
  if (!declared) return signature.hasMachinery ? withoutMachinery(text) : text;
  if (!hasMachinery(text)) return text;
  const pick = (piece: string, authors = piece): string =>
    hasMachinery(piece) && piece !== authors ? withoutMachinery(authors) : piece;
  const [call, written] = [text, declared].map((each) => (/^[^:]*\(/.test(each) ? parseCall(each) : undefined));
  if (!call || !written) return pick(text, declared);
  const picked = (key: "typeParameters" | "parameters"): string[] =>
    call[key].map((piece, at) => pick(piece, written[key][at]));
  const tail = pick(call.tail, written.tail);
  return printCall({ ...call, typeParameters: picked("typeParameters"), parameters: picked("parameters"), tail });
}

/** Type parameters give way before a parameter or the return type does. */
export function withinWidth(text: string, width: number): string {
  return text.length <= width ? text : abridged(withShortTypeParameters(withoutMachinery(text)), width);
}

function literalOf({ text }: SignatureRow): { parameter: string; literal: string; rest: string[] } | undefined {
  const [first = "", ...rest] = parseCall(text)?.parameters ?? [];
  const [, parameter, literal] = LITERAL_PARAMETER.exec(first) ?? [];
  return parameter && literal ? { parameter, literal, rest } : undefined;
}

/**
 * Turns overloads such as `on("close", …)` and `on("data", …)` into the first of them and a list of the literals.
 * `withRest` puts the other parameters beside each literal.
 */
function asList(lines: SignatureRow[], withRest: boolean): SignatureRow[] {
  const listed = lines.filter((line) => MAY_TAKE_LITERAL.test(line.text) && literalOf(line));
  if (listed.length < FEWEST_LISTED) return lines;
  const overloads = uniqueBy(
    listed.map((line) => literalOf(line)!),
    ({ literal }) => literal,
  );
  // The line above the list has the parameters that all share, unless they share all.
  const differs = (parameter: string): boolean => overloads.some(({ rest }) => !rest.includes(parameter));
  const isSame = !overloads.some(({ rest }) => rest.some(differs));
  const restOf = ({ rest }: { rest: string[] }): string => rest.filter((each) => isSame || differs(each)).join(", ");
  const rows = [...groupBy(overloads, (overload) => (withRest ? restOf(overload) : ""))].map(
    ([rest, same]) => `  ${same.map(({ literal }) => literal).join(" | ")}${rest ? `  ${rest}` : ""}`,
  );
  const list = {
    text: [
      `${overloads[0]!.parameter} is${listed.length < lines.length ? ", in these overloads," : ""} one of:`,
      ...rows,
    ].join("\n"),
    notes: "",
  };
  return [listed[0]!, list, ...lines.filter((line) => !listed.includes(line))];
}

function linesOf({ item, member, kind }: Entry, isNumbered: boolean, isUncut: boolean): SignatureRow[] {
  if (kind === "module") return [];
  if (kind === "guide") return [{ text: item.name, notes: "" }];
  const isAllDeprecated = deprecationOf(item) !== undefined;
  let calls = 0;
  return item.signatures.map((signature) => {
    const notes = [
      !isAllDeprecated && docOf(item, signature)?.deprecated !== undefined && "[deprecated]",
      signature.addedBy && `[${additionText(signature.addedBy)}]`,
      isNumbered && isOverload(signature) && `// ${++calls}`,
    ];
    const text = signatureText(isUncut ? signature : { text: readable(signature) }, member);
    return { text, notes: notes.map((note) => (note ? `  ${note}` : "")).join("") };
  });
}

export function signaturesSection(entry: Entry, isNumbered: boolean, share: number, view: View): Section {
  const command = view.command(entry.path, "-d");
  const exact = linesOf(entry, isNumbered, view.isUncut);
  // Sections below spell out what a long signature would, and better.
  const width =
    entry.parts().some((part) => part.item.members.length > 0) || entry.item.members.length > 0
      ? LONGEST_ABOVE_MEMBERS
      : LONGEST;
  const within = ({ text, notes }: SignatureRow): SignatureRow => ({
    text: withinWidth(withoutRepeats(text), width),
    notes,
  });
  const lines = view.isUncut ? exact : exact.map(within);
  const more = lines.some(({ text }, at) => text !== exact[at]!.text) ? `\n[in full: ${command}]` : "";
  const decorators = (entry.item.decorators ?? [])
    .map((text) => `${view.isUncut ? text : abridged(text, LONGEST_ABOVE_MEMBERS)}\n`)
    .join("");
  let shortLines: SignatureRow[] | undefined;
  const shortened = (): SignatureRow[] => {
    shortLines ??= lines.map((line) => ({ ...line, text: withShortTypeParameters(line.text) }));
    return shortLines;
  };
  const joined = (some: SignatureRow[]): string =>
    decorators + some.map(({ text, notes }) => text + notes).join("\n") + more;
  const whole = joined(view.isUncut ? lines : asList(lines, true));

  const cut = (room: number): string => {
    const notice = (left: number): string => cutNotice(left, "signature", command);
    const longest = Math.max(SHORTEST_CLIPPED, room - 2 * notice(lines.length).length);
    const pieces = asList(shortened(), false).map(({ text, notes }) => {
      const shown = abridged(text, longest);
      return `${shown}${shown === text ? "" : ` ${cutNotice(text.length - shown.length, "character", command)}`}${notes}`;
    });
    return fitPieces(pieces, "\n", room, notice);
  };
  const shorter = [() => whole, () => joined(asList(shortened(), true)), () => joined(asList(shortened(), false))];
  // A list of events with their listeners is what such a page is read for.
  const isList = asList(lines, false).length < lines.length;
  return {
    need: whole.length,
    share: isList ? LIST_SHARE : share,
    fit: (room) => firstThatFits(shorter, room) ?? cut(room),
  };
}
