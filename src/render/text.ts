import type { Answer } from "../model/answer.js";
import type { Options } from "../model/options.js";
import { withoutControls } from "./controls.js";
import { itemText } from "./item/item.js";

/** An answer as text for a reader. Most are one item's page, and the code for all others loads on demand. */
export async function renderText(answer: Answer, query: string, options: Options): Promise<string> {
  if (answer.type === "item" && !options.brief) return withoutControls(itemText(answer, options));
  const { modeText } = await import("./mode-text.js");
  return withoutControls(await modeText(answer, query, options));
}
