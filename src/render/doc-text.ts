import type { Doc, Labelled } from "../model/item.js";
import { titleFirst } from "./budget.js";

/** A tag such as `Returns: …`. One that tsgrox has no word for keeps its `@`, and takes no colon. */
function tagLine({ label, text }: Labelled): string {
  if (!text) return label;
  const head = label.startsWith("@") ? label : `${label}:`;
  if (text.startsWith("```")) return `${head}\n${text}`;
  // Indenting a code block would change the code.
  return `${head} ${text.includes("```") ? text : text.replace(/\n+/g, "\n    ")}`;
}

/** Links and unknown tags go last, so that a cut takes them first. */
function isMinor({ label }: Labelled): boolean {
  return label.startsWith("@") || label === "See";
}

/** A comment's parameters and tags, one piece each. */
export function detailLines({ params = [], tags = [], since }: Doc): string[] {
  const parameters = params.map((parameter) => `  ${tagLine(parameter)}`);
  return [
    ...titleFirst("Parameters:", parameters),
    ...tags.filter((tag) => !isMinor(tag)).map(tagLine),
    ...tags.filter(isMinor).map(tagLine),
    ...(since ? [`@since ${since}`] : []),
  ];
}

export function exampleText(label: string, text: string): string {
  return `Example${label ? `: ${label}` : ":"}\n${text}`;
}

/** All of a comment. */
export function docText(doc: Doc): string {
  const deprecated = doc.deprecated ? `Deprecated: ${doc.deprecated}` : "";
  const examples = (doc.examples ?? []).map(({ label, text }) => exampleText(label, text));
  return [deprecated, doc.prose, detailLines(doc).join("\n"), ...examples].filter(Boolean).join("\n\n");
}

export function docTextWithoutExamples(doc: Doc | undefined): string {
  return doc ? docText({ ...doc, examples: [] }) : "";
}
