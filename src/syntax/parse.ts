import type { Node, ParseResult } from "oxc-parser";
import { DECLARATION_FILE } from "../util/file-kinds.js";

/** The parser recurses in native code, where running out of stack ends the whole process. These are far within it. */
const DEEPEST_NESTING = 1500;
const LONGEST_CHAIN = 30_000;

/** The parser takes time to load, and many jobs parse nothing. */
function parser(): typeof import("oxc-parser") {
  return require("oxc-parser");
}

/** Strings and comments count too, so this may turn down a file that would parse. */
function isSafeToParse(text: string): boolean {
  if (text.length < DEEPEST_NESTING) return true;
  let depth = 0;
  let chain = 0;
  for (const sign of text.replace(/[\w\s"']+|=>/g, "")) {
    if ("([{<".includes(sign)) depth++;
    else if (depth > 0 && ")]}>".includes(sign)) depth--;
    chain = sign === ";" || sign === "," ? 0 : chain + 1;
    if (depth > DEEPEST_NESTING || chain > LONGEST_CHAIN) return false;
  }
  return true;
}

function languageOf(file: string): "dts" | "ts" | "tsx" | "jsx" {
  if (DECLARATION_FILE.test(file)) return "dts";
  if (/\.[cm]?ts$/.test(file)) return "ts";
  return file.endsWith(".tsx") ? "tsx" : "jsx";
}

/** Undefined for text with a syntax error. Reading the result's `program` takes twice as long again as parsing. */
export function parse(file: string, text: string): ParseResult | undefined {
  if (!isSafeToParse(text)) return undefined;
  const parsed = parser().parseSync(file, text, { lang: languageOf(file), sourceType: "unambiguous" });
  return parsed.errors.length === 0 ? parsed : undefined;
}

/** The given nodes, and all that lie in them. */
export function nodesIn(roots: Node[]): Node[] {
  const { visitorKeys } = parser();
  const nodes = [...roots];
  for (const node of nodes) {
    for (const key of visitorKeys[node.type] ?? []) {
      const value = node[key as keyof Node] as unknown as Node | (Node | null)[] | null;
      for (const child of Array.isArray(value) ? value : [value]) if (child) nodes.push(child);
    }
  }
  return nodes;
}
