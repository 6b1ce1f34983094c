import type { Dirent } from "node:fs";
import { dirname, join } from "node:path";
import type { BlocksJob } from "../../model/job.js";
import type { Block } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { MODULE_SYNTAX, withoutComments } from "../../syntax/specifiers.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { decodeText, glanceAt, isFile, listDirectory, posix } from "../../util/files.js";

const BLOCK_START = /(?:^|[;}])[ \t]*declare\s+(?:module\s+["']([^"'*]+)["']|global)\s*\{/gm;
const GLOBAL_START = /\bglobal\s*\{/g;
const DECLARED_NAME = /\b(?:interface|class|namespace|function|const|var|let|enum|type)\s+([\w$]+)/g;
const MODULE_START = /(?:^|\n)(?:import|export)\b/;
const STANDARD_LIB = /\/lib\.(?:es\d+|esnext|dom|webworker)(?:\.[\w.]+)?\.d\.ts$/;
/** An import or export within this many bytes of the top shows at little cost that a file is a module. */
const HEAD_BYTES = 2048;
/** A plugin keeps its additions near its top, and a large package that knows nothing of the host has none. */
const FEW = { files: 24, folders: 8 };

export function namesIn(code: string): string[] {
  return [...new Set([...code.matchAll(DECLARED_NAME)].map(([, name]) => name!))];
}

/** The text from `start` to the brace that closes the one before it. */
function bodyFrom(code: string, start: number): string {
  const braces = /[{}]/g;
  braces.lastIndex = start;
  for (let depth = 1; depth > 0; ) {
    const brace = braces.exec(code)?.[0];
    if (!brace) return code.slice(start);
    depth += brace === "{" ? 1 : -1;
  }
  return code.slice(start, braces.lastIndex);
}

function mayHaveBlocks(file: string, bytes: Buffer): boolean {
  if (bytes.includes("declare module") || bytes.includes("declare global")) return true;
  if (!DECLARATION_FILE.test(file) || MODULE_START.test(bytes.toString("latin1", 0, HEAD_BYTES))) return false;
  return !bytes.includes("\nexport ");
}

/** The blocks of one file, by its text alone. A declaration file that is no module is itself one global block. */
export function blocksIn(file: string, bytes: Buffer | undefined): Block[] {
  if (!bytes || !mayHaveBlocks(file, bytes)) return [];
  const code = withoutComments(decodeText(bytes));
  let outside = code;
  const blocks = [...code.matchAll(BLOCK_START)].map(({ 0: start, 1: host = "", index }) => {
    const body = bodyFrom(code, index + start.length);
    outside = outside.replace(body, "");
    return { file, host, names: namesIn(body) };
  });
  const isScript = DECLARATION_FILE.test(file) && !MODULE_SYNTAX.test(outside);
  return [...blocks, ...(isScript ? [{ file, host: "", names: namesIn(outside) }] : [])].filter(
    ({ names }) => names.length > 0,
  );
}

/** The code by which a declaration file adds to the global scope, also from inside a `declare module` block. */
export function globalCodeIn(text: string): string[] {
  const code = withoutComments(text);
  const bodies = (start: RegExp): string[] =>
    [...code.matchAll(start)].map(({ 0: opening, index }) => bodyFrom(code, index + opening.length));
  const outside = bodies(BLOCK_START).reduce((rest, body) => rest.replace(body, ""), code);
  return [...bodies(GLOBAL_START), ...(MODULE_SYNTAX.test(outside) ? [] : [outside])];
}

/** Whether a file is one of a compiler's own set of libs. Those are megabytes long, and ours stand in their place. */
function isStandardLib(file: string): boolean {
  return STANDARD_LIB.test(file) && isFile(join(dirname(file), "lib.es5.d.ts"));
}

function isScanned(entry: Dirent): boolean {
  const { name } = entry;
  return !name.startsWith(".") && (entry.isDirectory() ? name !== "node_modules" : DECLARATION_FILE.test(name));
}

/** A package's declaration files, those nearest to its top first. */
function declarationFiles(dir: string, thorough: boolean): string[] {
  const found: string[] = [];
  const folders = [posix(dir)];
  for (const [at, folder] of folders.entries()) {
    if (!thorough && (at >= FEW.folders || found.length >= FEW.files)) break;
    for (const entry of listDirectory(folder).filter(isScanned)) {
      (entry.isDirectory() ? folders : found).push(`${folder}/${entry.name}`);
    }
  }
  const isIndex = (file: string): boolean => /\/index\.d\.\w+$/.test(file);
  return thorough ? found : [...found.filter(isIndex), ...found.filter((file) => !isIndex(file))].slice(0, FEW.files);
}

/**
 * The blocks in an installed package. It is read again when its manifest, its main declarations or a file that has a
 * block changes: stamping all files of all dependencies would slow every warm query.
 */
function blocksOfPackage(dir: string, thorough: boolean, files: TrackedFiles): Block[] {
  const { types, typings } = files.manifest(dir) ?? {};
  const main = posix(join(dir, types ?? typings ?? "index.d.ts"));
  files.stamp("f", main);
  const all = new Set([...(DECLARATION_FILE.test(main) ? [main] : []), ...declarationFiles(dir, thorough)]);
  const blocks = [...all].flatMap((file) => (isStandardLib(file) ? [] : blocksIn(file, glanceAt(file))));
  for (const { file } of blocks) files.stamp("f", file);
  return blocks;
}

export function readBlocks({ dirs, thorough }: BlocksJob, files: TrackedFiles): Block[][] {
  return dirs.map((dir) => blocksOfPackage(dir, thorough, files));
}
