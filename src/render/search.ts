import type { Answer, Entry, Hits } from "../model/answer.js";
import { clip } from "../model/describe.js";
import { notFound, type TsgroxError } from "../model/errors.js";
import { budgetOf, type Options } from "../model/options.js";
import { cutNotice, page, piecesSection, type Section, titleFirst } from "./budget.js";
import { guideLine, wholeGuide } from "./guide.js";
import { itemText } from "./item/item.js";
import { listLine } from "./lines.js";

type Search = Extract<Answer, { type: "search" }>;

const CLOSEST = "Closest, with some of the words:";
const LONGEST_QUOTE = 100;
/** The command puts its name before each line of stderr. */
const STDERR_PREFIX = "[tsgrox] ".length;
/** Results come first where the page is too small for all. */
const SHARE = { items: 3, guides: 1, closest: 2 };

function lineOf(entry: Entry): string {
  return entry.kind === "guide" ? guideLine(entry) : listLine(entry);
}

function noMatch({ where, closest }: Search, options: Options): TsgroxError {
  const message = `nothing matches "${clip(options.search ?? "", LONGEST_QUOTE)}" in ${clip(where, LONGEST_QUOTE)}`;
  const advice = "Try fewer or other words, or join alternatives with |.";
  const lines = titleFirst(CLOSEST, closest.map(lineOf));
  const stderrLength = (texts: string[]): number =>
    [message, ...texts, advice]
      .join("\n")
      .split("\n")
      .reduce((sum, line) => sum + STDERR_PREFIX + line.length + 1, 0);
  while (lines.length > 0 && stderrLength(lines) > budgetOf(options)) lines.pop();
  return notFound(message, [...lines, advice].join("\n"));
}

/** The results of a search. Having none is an error, whose remedy lists the closest items. */
export function resultsOf(answer: Search, options: Options): Entry[] {
  const results = [...answer.items.entries, ...answer.guides.entries];
  if (results.length === 0) throw noMatch(answer, options);
  return results;
}

/** Leaves a section out where only the notice of its cut would fit, since the results need that room more. */
function dispensable(section: Section): Section {
  const fit = (room: number): string => {
    const text = section.fit(room);
    return text.includes("\n") ? text : "";
  };
  return { ...section, fit };
}

function guidesTitle({ entries, total }: Hits): string {
  return total > entries.length ? `Guides (top ${entries.length} of ${total}; -k guide shows more):` : "Guides:";
}

function inFull(entry: Entry, options: Options): string {
  return entry.kind === "guide" ? wholeGuide(entry) : itemText({ entry, members: entry.members() }, options);
}

/** Items, then guides, then what comes closest. */
export function searchText(answer: Search, options: Options, budget: number, command: string): string {
  const results = resultsOf(answer, options);
  const { items, guides, closest } = answer;
  const notice = (left: number): string => cutNotice(left, "item", command);
  if (options.brief) {
    const paths = results.map(({ path }) => path);
    return page("", [piecesSection(paths, "\n", 1, notice)], budget, command);
  }
  const beside = [
    piecesSection(titleFirst(guidesTitle(guides), guides.entries.map(lineOf)), "\n", SHARE.guides, notice),
    piecesSection(titleFirst(CLOSEST, closest.map(lineOf)), "\n", SHARE.closest, notice),
  ].map(dispensable);
  if (options.docs)
    return [...items.entries.map((entry) => inFull(entry, options)), page("", beside, budget, command)]
      .filter(Boolean)
      .join("\n");
  const heading = items.total > items.entries.length ? `top ${items.entries.length} of ${items.total} matches:` : "";
  const found = piecesSection(items.entries.map(lineOf), "\n", SHARE.items, notice);
  return page(heading, [found, ...beside], budget, command);
}
