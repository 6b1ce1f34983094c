import type { Node, TSGlobalDeclaration, TSModuleDeclaration } from "oxc-parser";
import { identifiersIn } from "../model/describe.js";
import type { Block } from "../model/target.js";
import { DECLARATION_FILE } from "../util/file-kinds.js";
import { namesOf } from "./names.js";
import { nodesIn, parse } from "./parse.js";
import { MODULE_SYNTAX, withoutComments } from "./specifiers.js";

// Patterns only spare the parser work here: a lookup goes through thousands of files, and few of them have a block.

const BLOCK_START = /declare\s+(?:global|module\s*["']([^"']+))(?<!^[ \t]*(?:\* |\/\/).*)/gm;
/** From each start of a block to the next brace that starts a line. If that parses, it holds the whole block. */
const LIKELY_BLOCK = new RegExp(`${BLOCK_START.source}[^]*?(?:\\n\\}|(?![^]))`, "gm");
const OPENS_AS_MODULE = /^(?:\s|\/\/.*\n|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)*(?:export\b|import\s(?![\w$]+\s*=))/;
/** An export inside a block or a comment would be followed by the end of that. */
const LAST_EXPORT = /^\nexport [^{}*]*(?:\{[^{}]*\})?[^{}*]*$/;
const MODULE_BY_NAME = /(?<!\.d)\.[cm]ts$/;

function isSurelyModule(text: string): boolean {
  return OPENS_AS_MODULE.test(text) || LAST_EXPORT.test(text.slice(text.lastIndexOf("\nexport ")));
}

function isBlock(node: Node): node is TSModuleDeclaration | TSGlobalDeclaration {
  return node.type === "TSModuleDeclaration" && (node.global || node.id.type === "Literal");
}

/** What one file's blocks hold, each under its host. A block may hold others, as a module's `global {}`. */
function bodiesOf(statements: Node[], isScript: boolean): { host: string; makes: boolean; body: Node[] }[] {
  return statements.filter(isBlock).flatMap(({ id, body: braces }) => {
    const body = braces?.body ?? [];
    const host = id.type === "Literal" ? id.value : "";
    return [
      { host, makes: isScript && host !== "", body: body.filter((node) => !isBlock(node)) },
      ...bodiesOf(body, false),
    ];
  });
}

function toBlock(file: string, host: string, makes: boolean, names: string[]): Block[] {
  if (makes) return [{ file, host, names, ambient: true }];
  return names.length > 0 ? [{ file, host, names }] : [];
}

/** In a file that does not parse, any word may be a name in any block. */
function guessBlocks(file: string, text: string): Block[] {
  const isScript = !MODULE_SYNTAX.test(text);
  const hosts = [...text.matchAll(BLOCK_START)].map(([, host = ""]) => host);
  if (DECLARATION_FILE.test(file) && !isSurelyModule(text)) hosts.push("");
  const names = [...new Set(identifiersIn(text))];
  return [...new Set(hosts)].flatMap((host) => toBlock(file, host, isScript && host !== "", names));
}

/** The blocks of a file. A declaration file that is no module is itself one global block. */
export function parseBlocks(file: string, text: string, withMembers = false): Block[] {
  const isDeclarations = DECLARATION_FILE.test(file);
  const isModule = MODULE_BY_NAME.test(file) || isSurelyModule(text);
  const likely = text.match(LIKELY_BLOCK);
  if (!likely && (isModule || !isDeclarations)) return [];
  const little = isDeclarations && withoutComments(isModule ? likely!.join("\n") : text);
  const parsed = (little && parse(file, little)) || parse(file, text);
  if (!parsed) return guessBlocks(file, text);
  const isScript = !isModule && !parsed.module.hasModuleSyntax;
  if (!likely && !isScript) return [];
  const statements = parsed.program.body;
  const bodies = bodiesOf(statements, isScript);
  if (isScript && isDeclarations)
    bodies.push({ host: "", makes: false, body: statements.filter((node) => !isBlock(node)) });
  return bodies.flatMap(({ host, makes, body }) => toBlock(file, host, makes, namesOf(nodesIn(body), withMembers)));
}
