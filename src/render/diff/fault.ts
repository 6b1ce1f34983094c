import { clip } from "../../model/describe.js";
import type { Fault } from "../../model/mend.js";
import { groupBy } from "../../util/collections.js";
import { mostThatFit, plural } from "../budget.js";
import { faultLine, faultText } from "../check/errors.js";
import { mendLines } from "../check/mend.js";
import { indent } from "../lines.js";

const BRIEF_WIDTH = 150;
const PLACES_WIDTH = { full: Number.POSITIVE_INFINITY, brief: 800, line: 160 };

/** A fault at three lengths. A plan is worth most where every fault has its brief form. */
export interface Forms {
  full: string;
  brief: string;
  line: string;
}

/** Each place is a line to edit, so as many as fit in `width` are named, and each file once. */
function alsoAt({ file, line, alike }: Fault, width: number): string[] {
  const elsewhere = alike.filter((each) => each.file !== file || each.line !== line);
  const places = [...groupBy(elsewhere, (each) => each.file)].map(
    ([name, same]) => `${name}:${[...new Set(same.map((each) => each.line))].join(",")}`,
  );
  const shown = Math.max(
    1,
    mostThatFit(places.length, (count) => places.slice(0, count).join(" ").length <= width),
  );
  const rest = shown < places.length ? ` and in ${plural(places.length - shown, "more file")}` : "";
  return places.length > 0 ? [`  also at ${places.slice(0, shown).join(" ")}${rest}`] : [];
}

/** The one line of a mend that says most, beside the line that `faultLine` gives. */
function bestAdvice({ mend, kind }: Fault): string[] {
  if (!mend || kind === "deprecated") return [];
  if (mend.quotes.length === 0 && mend.guesses.length > 0) {
    const isFirstTold = mend.about !== undefined && mend.finding !== undefined;
    const names = mend.guesses.slice(isFirstTold ? 1 : 0).map(({ member }) => member.name);
    return names.length > 0 ? [`  ${isFirstTold ? "more " : ""}guesses: ${names.join(", ")}`] : [];
  }
  const [first] = mendLines({ ...mend, about: undefined, finding: undefined, guesses: [] });
  return first ? [`  ${mend.quotes.length > 0 ? first : clip(first, BRIEF_WIDTH)}`] : [];
}

export function formsOf(fault: Fault, isUncut: boolean): Forms {
  const alone = { ...fault, alike: [] };
  const text = (form: keyof Forms, ...lines: string[]): string =>
    indent([...lines, ...alsoAt(fault, PLACES_WIDTH[form])].join("\n"));
  return {
    full: text("full", faultText(alone, isUncut)),
    brief: text("brief", faultLine(alone), ...bestAdvice(fault)),
    line: text("line", faultLine(alone)),
  };
}
