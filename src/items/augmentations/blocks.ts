import type { Dirent } from "node:fs";
import { dirname, join } from "node:path";
import type { BlocksJob } from "../../model/job.js";
import type { Block } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { parseBlocks } from "../../syntax/blocks.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { decodeText, glanceAt, isFile, listDirectory, posix } from "../../util/files.js";

const STANDARD_LIB = /\/lib\.(?:es\d+|esnext|dom|webworker)(?:\.[\w.]+)?\.d\.ts$/;
/** A plugin keeps its additions near its top, and a large package that knows nothing of the host has none. */
const FEW = { files: 24, folders: 8 };

export function blocksIn(file: string, bytes: Buffer | undefined): Block[] {
  return bytes ? parseBlocks(file, decodeText(bytes)) : [];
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
