import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { readInto, sizeOf } from "../util/descriptors.js";
import { readBytes } from "../util/files.js";
import { DIST_DIR } from "../util/install.js";
import { areaDir } from "./cache-dir.js";
import { writeAtomically } from "./write.js";

// V8 trusts a code cache, and would crash on a damaged one. So the file holds it twice, the second time with its
// bytes swapped, and native code compares the two in a twentieth of the time that a checksum takes here.

const CHUNK_BYTES = 32_768;
/** Queries differ in the code that they need, and it takes a few to meet most of it. */
const SAVES_OF_A_BUNDLE = 6;

/** The last byte, which V8 ignores, tells how often the cache has been saved. */
function mirrored(data: Buffer, saves: number): Buffer {
  const padded = Buffer.concat([data], Math.ceil((data.length + 1) / 4) * 4);
  padded[padded.length - 1] = saves;
  return Buffer.concat([padded, Buffer.from(padded).swap32()]);
}

/** Fresh memory costs more than reading does, so the second half passes through one small buffer. */
function readMirrored(descriptor: number): Buffer | undefined {
  const length = sizeOf(descriptor) / 2;
  const data = Buffer.allocUnsafeSlow(length);
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  if (length === 0 || readInto(descriptor, data, 0) !== length) return undefined;
  for (let at = 0; at < length; at += CHUNK_BYTES) {
    const count = readInto(descriptor, chunk, length + at);
    if (chunk.swap32().compare(data, at, Math.min(at + CHUNK_BYTES, length), 0, count) !== 0) return undefined;
  }
  return data;
}

/** Saves the code cache, once. Undefined where it is complete. */
type SaveCode = (() => void) | undefined;

/**
 * Runs a CommonJS file into `module`, through a V8 code cache called `name`, which must change with the file.
 * The cache holds the code that has run, so save it after real work. Up to `mostSaves` runs add to it.
 */
export function runCached(filename: string, name: string, module: { exports: unknown }, mostSaves: number): SaveCode {
  const cacheFile = join(areaDir("indexes"), `code-${name}-${process.version}-${process.arch}`);
  const cachedData = readBytes(cacheFile, readMirrored);
  // The build escapes all that is not ASCII, since decoding UTF-8 would take longer than loading the compiled code.
  const bytes = readFileSync(filename);
  const code = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const source = `(function (exports, require, module, __filename, __dirname) {${code}\n})`;
  const script = new Script(source, { filename, cachedData });
  script.runInThisContext()(module.exports, require, module, filename, dirname(filename));
  const saves = cachedData === undefined || script.cachedDataRejected ? 0 : cachedData[cachedData.length - 1]!;
  if (saves >= mostSaves) return undefined;
  let isSaved = false;
  return () => {
    if (isSaved) return;
    isSaved = true;
    try {
      writeAtomically(cacheFile, mirrored(script.createCachedData(), saves + 1));
    } catch {
      // The store warns about a cache that cannot be written.
    }
  };
}

/** Runs a bundle of dist/ through a code cache. The chunks that load later share code with it, and find it loaded. */
export function launchCached(bundle: string, name: string): { exports: unknown; save: SaveCode } {
  const file = join(DIST_DIR, bundle);
  // With no prototype the exports are a hash table, which takes its many names faster than an ordinary object does.
  const loaded = { loaded: true, exports: Object.create(null) };
  require.cache[file] = loaded as NodeJS.Module;
  const save = runCached(file, name, loaded, SAVES_OF_A_BUNDLE);
  return { exports: loaded.exports, save };
}
