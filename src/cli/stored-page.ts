import type { Answer, Entry } from "../model/answer.js";
import type { PageJob } from "../model/job.js";
import type { Options } from "../model/options.js";
import { renderText } from "../render/text.js";
import { readStep, saveStep } from "../store/steps.js";

function entriesTo(entry: Entry): PageJob["entries"] {
  const { path, member, package: label, importLine, usage, parent } = entry;
  return [...(parent ? entriesTo(parent) : []), { path, member, package: label, importLine, usage }];
}

/** A module's page also lists subpaths, which are not in its index. With -b or -d there is nothing to fit. */
function pageJobOf(answer: Answer, options: Options): PageJob | undefined {
  if (answer.type !== "item" || answer.entry.kind === "module" || options.brief || options.docs) return undefined;
  // The address of a registry may hold a password, and a key is stored as it is.
  if (answer.needsLib || options.registry) return undefined;
  return { type: "page", indexId: answer.indexId, entries: entriesTo(answer.entry), options };
}

/**
 * As `renderText`. Fitting an item into its page is most of a warm query's work, so the page is kept.
 * The lookup has run in full by now, and the key holds the id of the index that answered, so no page outlives its index.
 */
export async function storedText(answer: Answer, query: string, options: Options): Promise<string> {
  const job = pageJobOf(answer, options);
  const stored = job && readStep<string>(job);
  if (stored) return stored;
  const text = await renderText(answer, query, options);
  if (job) saveStep(job, new Map(), text);
  return text;
}
