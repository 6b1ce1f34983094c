import { isAscii, isUtf8 } from "node:buffer";
import { closeSync, type Dirent, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { openToRead, readInto, sizeOf } from "./descriptors.js";

export { isDirectory, isFile, isLink, sizeAt, statOf } from "./stat.js";

const CARRIAGE_RETURN = 13;
const GLANCE_BYTES = 2 ** 19;

/** Our files start with an ASCII character, so a zero beside it gives unmarked UTF-16 away. */
function utf16Order([first, second]: Buffer): "little" | "big" | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "little";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "big";
  return undefined;
}

/** Whether bytes can be read as they are: UTF-8 with no byte-order mark and no carriage return. */
export function isPlainUtf8(bytes: Buffer): boolean {
  return bytes[0] !== 0xef && !utf16Order(bytes) && !bytes.includes(CARRIAGE_RETURN) && isUtf8(bytes);
}

/** Text in a code page that the file does not name, so that it can only be guessed at. */
export function isLegacyText(bytes: Buffer): boolean {
  return !utf16Order(bytes) && !isUtf8(bytes);
}

function decodeBytes(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === "big" ? even.swap16() : even).toString("utf16le");
  }
  // Node.js 20 decodes UTF-8 several times more slowly, and most files have nothing but ASCII.
  if (isAscii(bytes)) return bytes.toString("latin1");
  const text = bytes.toString("utf8");
  // Bytes that are no UTF-8, with none that are, most often come from an editor that saves in Latin-1.
  return isUtf8(bytes) || /[\x80-\uFFFC]/.test(text) ? text : bytes.toString("latin1");
}

/** Decodes a file as its byte-order mark says, else as UTF-8 or UTF-16, with `\n` for line ends. */
export function decodeText(bytes: Buffer): string {
  const text = decodeBytes(bytes).replace(/^\uFEFF+/, "");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function readWhole(descriptor: number): Buffer {
  const size = sizeOf(descriptor);
  // Pipes and the system's own files tell no size, and Node.js has a limit for the largest.
  if (size === 0 || size > GLANCE_BYTES) return readFileSync(descriptor);
  const bytes = Buffer.allocUnsafe(size);
  return bytes.subarray(0, readInto(descriptor, bytes, 0));
}

export function readBytes(
  file: string,
  read: (descriptor: number) => Buffer | undefined = readWhole,
): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openToRead(file);
    return read(descriptor);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

let glanced: Buffer | undefined;

function readIntoGlanced(descriptor: number): Buffer {
  glanced ??= Buffer.allocUnsafeSlow(GLANCE_BYTES);
  const length = readInto(descriptor, glanced, 0);
  return length < GLANCE_BYTES ? glanced.subarray(0, length) : readFileSync(descriptor);
}

/** A file's bytes, valid only until the next call. In a scan of many files, fresh memory costs more than reading. */
export function glanceAt(file: string): Buffer | undefined {
  return readBytes(file, readIntoGlanced);
}

export function readText(file: string): string | undefined {
  const bytes = readBytes(file);
  return bytes && decodeText(bytes);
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

/** Whether a file is the package's own, and not one of its dependencies'. Either may have either kind of slash. */
export function isOfPackage(dir: string, file: string): boolean {
  return isInside(dir, file) && !inNodeModules(`/${relative(dir, file)}`);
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
