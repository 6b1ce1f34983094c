import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";

/** Decodes a file as its byte-order mark says, else as UTF-8 or UTF-16, with `\n` for line ends. */
function decodeText(bytes: Buffer): string {
  const [first, second] = bytes;
  const even = (): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  let text: string;
  // Our files start with an ASCII character, so a zero beside it gives unmarked UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) text = even().toString("utf16le");
  else if ((first === 0xfe && second === 0xff) || (first === 0 && second)) text = even().swap16().toString("utf16le");
  else text = bytes.toString("utf8");
  // Bytes that are no UTF-8, with none that are, come from an editor that saves in Latin-1.
  if (text.includes("\uFFFD") && !/[\x80-\uFFFC]/.test(text) && !bytes.includes("\uFFFD"))
    text = bytes.toString("latin1");
  text = text.replace(/^\uFEFF+/, "");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function readText(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file));
  } catch {
    return undefined;
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function listDirectory(dir: string): Dirent[] {
  try {
    return readdirSync(dir, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** With forward slashes, as TypeScript and queries have paths on every platform. */
export function posix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

export function isInside(dir: string, path: string): boolean {
  const rest = relative(dir, path);
  return rest !== ".." && !rest.startsWith(`..${sep}`) && !isAbsolute(rest);
}

export function inNodeModules(path: string): boolean {
  return /[\\/]node_modules(?:[\\/]|$)/.test(path);
}

/** The folder of the installed package that holds a file, whose path has forward slashes. */
export function installedRoot(file: string): string | undefined {
  return /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(file)?.[0];
}

/** `dir` and each folder above it. */
export function ancestors(dir: string): string[] {
  const found = [dir];
  for (let above = dirname(dir); above !== found.at(-1); above = dirname(above)) found.push(above);
  return found;
}
