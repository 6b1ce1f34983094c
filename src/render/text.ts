import type { Answer, Entry, PackageLabel } from "../model/answer.js";
import type { Options } from "../model/options.js";
import { DEFAULT_TOKENS } from "../model/options.js";
import { withoutControls } from "./controls.js";
import { itemText } from "./item/item.js";

const NOT_INSTALLED = "[not installed]";
/** The room that a caveat takes from the budget. */
const CAVEAT_TOKENS = 20;

/** The packages that an answer is about. A comparison names its two versions itself. */
function packagesOf(answer: Answer): Pick<PackageLabel, "isFetched">[] {
  const of = (entries: Entry[]): PackageLabel[] => entries.slice(0, 1).map((entry) => entry.package);
  switch (answer.type) {
    case "item":
    case "guide":
      return [answer.entry.package];
    case "search":
      return of([...answer.items.entries, ...answer.guides.entries, ...answer.closest]);
    case "list":
      return of(answer.entries);
    case "source":
      return of(answer.sources.map(({ entry }) => entry));
    case "relations":
      return [answer.subject.package];
    case "examples":
      return of(answer.examples.map(({ entry }) => entry));
    case "readme":
      return [answer.package];
    default:
      return [];
  }
}

/** Why code that is written from this answer would not compile in the project as it is. */
function caveatOf(answer: Answer): string | undefined {
  if (answer.type === "item" && answer.needsLib) return `[not in this project's lib: add "${answer.needsLib}" to it]`;
  return packagesOf(answer).some(({ isFetched }) => isFetched) ? NOT_INSTALLED : undefined;
}

/** Most answers are one item's page, and the code for all others loads on demand. */
async function bodyOf(answer: Answer, query: string, options: Options): Promise<string> {
  if (answer.type === "item" && !options.brief) return itemText(answer, options);
  return (await import("./mode-text.js")).modeText(answer, query, options);
}

/** An answer as text for a reader. A caveat stands on its first line, since many read no further, and no stderr. */
export async function renderText(answer: Answer, query: string, options: Options): Promise<string> {
  const caveat = caveatOf(answer);
  if (!caveat) return withoutControls(await bodyOf(answer, query, options));
  const text = await bodyOf(answer, query, {
    ...options,
    maxTokens: (options.maxTokens ?? DEFAULT_TOKENS) - CAVEAT_TOKENS,
  });
  return withoutControls(answer.type === "readme" ? `${caveat}\n${text}` : text.replace(/$/m, `  ${caveat}`));
}
