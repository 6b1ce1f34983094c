// A bundler plugin that offers TypeDoc's comment parser on its own, as "typedoc/comment-parser".
// TypeDoc ships as one file that loads all of TypeScript 6, and marks in it which source file each part comes from.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const dist = join(dirname(createRequire(import.meta.url).resolve("typedoc/package.json")), "dist");
const ID = join(dist, "comment-parser.js");
const PARTS = /^\/\/ src\/lib\/converter\/comments\/(?:blockLexer|parser|tagName|textParser)\.ts\n/;

/**
 * What the parser imports for work that tsgrox never gives it: links that the compiler resolved, front matter,
 * warnings, and relative links, which it would look for on disk. Node's `assert` is slow to load, and one line serves.
 */
const UNUSED = {
  assert: `export function ok(holds, message) { if (!holds) throw new Error(message ?? "a comment cannot be parsed"); }
    export default ok;`,
  typescript: "export default {};",
  yaml: "export const parseDocument = undefined;",
  "markdown-it": "export default class { helpers = { parseLinkDestination: () => ({ ok: false }) }; }",
  "#node-utils": `export const nicePath = String, hasDeclarationFileExtension = () => true;
    export const HtmlAttributeParser = undefined, ParserState = {};`,
};

export const commentParser = {
  name: "comment-parser",
  resolveId(id, importer) {
    if (id === "typedoc/comment-parser") return ID;
    return importer === ID && Object.hasOwn(UNUSED, id) ? `\0unused:${id}` : null;
  },
  load(id) {
    if (id.startsWith("\0unused:")) return UNUSED[id.slice("\0unused:".length)];
    if (id !== ID) return null;
    const parts = readFileSync(join(dist, "index.js"), "utf8").split(/^(?=\/\/ src\/)/m);
    return `${parts.filter((part) => PARTS.test(part)).join("")}\nexport { lexBlockComment, parseComment };`;
  },
};
