import { isAscii } from "node:buffer";
import { closeSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { openToRead, readInto, sizeOf } from "../util/descriptors.js";
import { DIST_DIR } from "../util/install.js";
import { withoutV8Feature } from "../util/v8-flags.js";
import { areaDir } from "./cache-dir.js";
import { writeAtomically } from "./write.js";

// V8 trusts a code cache, and would crash on a damaged one. So the file holds it twice, the second time with its
// bytes swapped, and native code compares the two in a twentieth of the time that a checksum takes here.

const CHUNK_BYTES = 32_768;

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

function readCodeCache(file: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openToRead(file);
    return readMirrored(descriptor);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** How a file is best read and cached. That depends on its size, and on how long it runs. */
interface Profile {
  read(file: string): string;
  /** The script to make the cache from. */
  compiled(running: Script, source: string): Script;
  /** How many runs save the cache, each with the code that it adds. */
  saves: number;
}

/**
 * For the command. A cache of code that has run also tells V8 which of it was hot, and V8 then compiles all of that to
 * machine code on its first call, which adds a tenth to a warm query's work. So it is made from a copy that never ran.
 */
export const SMALL: Profile = {
  read: (file) => readFileSync(file, "utf8"),
  compiled: (_running, source) => withoutV8Feature("lazy", () => new Script(source)),
  saves: 1,
};

/**
 * For megabytes of code, of which a job needs a part. The cache holds what has run, so save it after real work.
 * Queries differ in the code that they need, and it takes a few to meet most of it.
 */
export const LARGE: Profile = {
  // The build escapes all that is not ASCII, since decoding UTF-8 would take longer than loading the compiled code.
  read: (file) => {
    const bytes = readFileSync(file);
    return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  },
  compiled: (running) => running,
  saves: 6,
};

/** Saves the code cache, once. Undefined where it is complete. */
type SaveCode = (() => void) | undefined;

/** Runs a CommonJS file into `module`, through a V8 code cache called `name`, which must change with the file. */
export function runCached(filename: string, name: string, profile: Profile, module: { exports: unknown }): SaveCode {
  const cacheFile = join(areaDir("indexes"), `code-${name}-${process.version}-${process.arch}`);
  const cachedData = readCodeCache(cacheFile);
  const source = `(function (exports, require, module, __filename, __dirname) {${profile.read(filename)}\n})`;
  const script = new Script(source, { filename, cachedData });
  script.runInThisContext()(module.exports, require, module, filename, dirname(filename));
  const saves = cachedData === undefined || script.cachedDataRejected ? 0 : cachedData[cachedData.length - 1]!;
  if (saves >= profile.saves) return undefined;
  let isSaved = false;
  return () => {
    if (isSaved) return;
    isSaved = true;
    try {
      writeAtomically(cacheFile, mirrored(profile.compiled(script, source).createCachedData(), saves + 1));
    } catch {
      // The store warns about a cache that cannot be written.
    }
  };
}

/** Runs a bundle of dist/ through a code cache. The chunks that load later share code with it, and find it loaded. */
export function launchCached(bundle: string, name: string, profile: Profile): { exports: unknown; save: SaveCode } {
  const file = join(DIST_DIR, bundle);
  const loaded = new (module.constructor as new (id: string) => NodeJS.Module)(file);
  // With no prototype the exports are a hash table, which takes its many names faster than an ordinary object does.
  require.cache[file] = Object.assign(loaded, { filename: file, loaded: true, exports: Object.create(null) });
  const save = runCached(file, name, profile, loaded);
  return { exports: loaded.exports, save };
}
