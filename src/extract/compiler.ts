import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type TypeScript from "typescript";
import { areaDir } from "../store/cache-dir.js";
import { encodeRecords, Records } from "../store/records.js";
import { writeAtomically } from "../store/write.js";
import { BUILD_ID, typescriptDir } from "../util/install.js";

// The bundler points every import of "typescript" here, TypeDoc's included.
// So both get our pinned copy, through a V8 code cache that saves most of the load time.

const dir = join(typescriptDir(), "lib");
const filename = join(dir, "typescript.js");
const cacheFile = join(areaDir("indexes"), `compiler-${BUILD_ID}-${process.version}-${process.arch}`);

function readCodeCache(): Buffer | undefined {
  try {
    // V8 trusts these bytes, and would crash on damaged ones: the record's checksum guards it.
    return new Records(readFileSync(cacheFile)).bytes(0);
  } catch {
    return undefined;
  }
}

const cachedData = readCodeCache();
const source = `(function (module, require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, { filename, cachedData });
const loaded = { exports: {} };
script.runInThisContext()(loaded, require, filename, dir);

let cacheIsSaved = cachedData !== undefined && !script.cachedDataRejected;

/** Call after real work, so that the cache holds the functions that V8 compiles on first use. */
export function saveCodeCache(): void {
  if (cacheIsSaved) return;
  cacheIsSaved = true;
  try {
    writeAtomically(cacheFile, encodeRecords([script.createCachedData()]));
  } catch {
    // The store warns about a cache that cannot be written.
  }
}

// Each export is a getter, which a copy saves calling.
export default { ...loaded.exports } as typeof TypeScript;
