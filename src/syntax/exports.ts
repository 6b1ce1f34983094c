import type { ParseResult } from "oxc-parser";
import { identifiersIn } from "../model/describe.js";
import { DECLARATION_FILE, JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { declaredBy, namesOf } from "./names.js";
import { nodesIn, parse } from "./parse.js";
import { reexportsIn, withoutComments } from "./specifiers.js";

export interface FileExports {
  /** These include all that the file itself exports. */
  names: string[];
  /** The modules of its `export *` statements. */
  stars: string[];
  /** Whether its statements tell its exports. Not so with `export =`, CommonJS, a script or a syntax error. */
  isPlainModule: boolean;
}

const EXPORT = /(?:^|[;}])[ \t]*export\b/m;
const EXPORT_LIST = /^export\s*(?:type\s*)?[{*]/;
const EXPORT_ASSIGNMENT = /\bexport\s*=/;
/** The indented lines between a brace that ends a line and one that starts a line, but for a list of names. */
const INDENTED_BODY = /^(?!import|export\s*(?:type\s*)?\{)([}\w].*\{\n)(?:[ \t].*\n|\n)*(?=\})/gm;
const JSDOC_TYPE = /@typedef|@callback/;

/** A declaration file with no `export {…}` or `export *` also exports what it does not mark. */
function unmarkedExports(file: string, text: string, { module }: ParseResult): string[] {
  const { staticExports, staticImports } = module;
  if (staticExports.some(({ start }) => EXPORT_LIST.test(text.slice(start)))) return [];
  const marked = [...staticImports, ...staticExports].sort((a, b) => a.start - b.start);
  const gaps = [...marked, { start: text.length }].map(({ start }, at) => text.slice(marked[at - 1]?.end, start));
  const rest = gaps.join("\n");
  return /\w/.test(rest) ? (parse(file, rest)?.program.body.flatMap(declaredBy) ?? identifiersIn(rest)) : [];
}

function typesInComments({ comments }: ParseResult): string[] {
  return comments.flatMap(({ value }) => (JSDOC_TYPE.test(value) ? identifiersIn(value) : []));
}

function everyWord(text: string, isJavaScript: boolean): Omit<FileExports, "isPlainModule"> {
  const words = isJavaScript && !JSDOC_TYPE.test(text) ? withoutComments(text) : text;
  return { names: [...new Set(identifiersIn(words))], stars: reexportsIn(text) };
}

/** All that a file declares at any depth. An `export *` may then stand in a block. */
function everyDeclared({ program }: ParseResult): Omit<FileExports, "isPlainModule"> {
  const nodes = nodesIn(program.body);
  const stars = nodes.flatMap((node) =>
    node.type === "ExportAllDeclaration" && !node.exported ? node.source.value : [],
  );
  return { names: namesOf(nodes, true), stars };
}

/** What a plain module exports. Undefined for any other file. */
function listedExports(file: string, text: string, parsed: ParseResult | undefined): FileExports | undefined {
  const entries = parsed?.module.staticExports.flatMap((statement) => statement.entries) ?? [];
  // Source that only imports, as an application's entry point does, is a module with no exports.
  const isListed =
    entries.length > 0 ||
    (parsed?.module.hasModuleSyntax && !DECLARATION_FILE.test(file) && !JAVASCRIPT_FILE.test(file));
  if (!parsed || !isListed || EXPORT_ASSIGNMENT.test(text)) return undefined;
  // A default export goes by the name that it was declared with.
  const names = entries.flatMap(({ exportName: { name }, localName, importName }) =>
    name && name !== "default" ? name : (localName.name ?? importName.name ?? []),
  );
  const stars = entries.flatMap(({ importName, moduleRequest }) =>
    importName.kind === "AllButDefault" ? moduleRequest!.value : [],
  );
  const unmarked = DECLARATION_FILE.test(file) ? unmarkedExports(file, text, parsed) : [];
  const commented = JAVASCRIPT_FILE.test(file) ? typesInComments(parsed) : [];
  return { names: [...names, ...unmarked, ...commented], stars, isPlainModule: true };
}

/** What a file exports. With `deep`, or where it is no plain module, also its members and all else that it declares. */
export function parseExports(file: string, written: string, deep: boolean): FileExports {
  const text = DECLARATION_FILE.test(file) ? withoutComments(written) : written;
  if (DECLARATION_FILE.test(file) && !deep && !EXPORT_ASSIGNMENT.test(text)) {
    // Bodies are most of a declaration file, and hold none of a plain module's exports.
    const heads = text.replace(INDENTED_BODY, "$1");
    const listed = listedExports(file, heads, parse(file, heads));
    if (listed) return listed;
  }
  const isJavaScript = JAVASCRIPT_FILE.test(file);
  const parsed = isJavaScript && !EXPORT.test(text) ? undefined : parse(file, text);
  const listed = listedExports(file, text, parsed);
  if (listed && !deep) return listed;
  // CommonJS may make an export of any string, as in `["get", "put"].forEach((name) => (exports[name] = …))`.
  const all = parsed && !isJavaScript ? everyDeclared(parsed) : everyWord(text, isJavaScript);
  return { ...all, isPlainModule: listed !== undefined };
}
