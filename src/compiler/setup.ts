import { join } from "node:path";
import { failure } from "../model/errors.js";
import type { Job } from "../model/job.js";
import { isFile, posix } from "../util/files.js";
import { NATIVE_PACKAGE, nativeDir } from "../util/install.js";
import { limit } from "../util/limits.js";

/**
 * By how many percent the compiler's heap grows between collections of garbage. In a lookup it keeps nearly all that it
 * allocates, so the first collection waits until 256 MB, which few reach. The store replaces such a compiler as it grows.
 */
const GROWTH = { lookup: 6400, other: 100 };
/** The share of the memory limit at which it collects, however little the heap has grown. */
const CROWDED = 0.8;

export type Purpose = keyof typeof GROWTH;

export function purposeOf(job: Job): Purpose {
  return job.type === "index" && job.extent === "path" && job.target.type !== "typedoc" ? "lookup" : "other";
}

const LANGUAGE_LIB = "lib.esnext.d.ts";
export const LIBS: string[] = [LANGUAGE_LIB, "lib.dom.d.ts"];

export function compilerFile(): string {
  const file = join(nativeDir(), "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  if (isFile(file)) return file;
  throw failure(`the compiler is missing from ${NATIVE_PACKAGE}`, "Reinstall tsgrox.");
}

export function compilerEnv(purpose: Purpose): NodeJS.ProcessEnv {
  const megabytes = Math.ceil(limit("TSGROX_MEMORY_LIMIT_MB") * CROWDED);
  return { GOGC: String(GROWTH[purpose]), GOMEMLIMIT: `${megabytes}MiB`, ...process.env };
}

interface ProgramRequest {
  rootFiles: string[];
  compilerOptions: { lib: string[]; types: string[]; libReplacement: boolean };
}

/** Asks for a snapshot that holds the libs and nothing else. */
export function libsRequest(): { createPrograms: ProgramRequest[] } {
  const rootFiles = [posix(join(nativeDir(), "lib", LANGUAGE_LIB))];
  return { createPrograms: [{ rootFiles, compilerOptions: { lib: LIBS, types: [], libReplacement: false } }] };
}
