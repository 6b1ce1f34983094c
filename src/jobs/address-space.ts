import type { TsgroxError } from "../model/errors.js";
import { failure } from "../model/errors.js";
import { readText } from "../util/files.js";
import { MEGABYTE } from "../util/limits.js";

/** Below this, V8 or the parser ends the whole process where it cannot reserve its memory, and nothing can be said. */
const LEAST_MB = 2048;
const REMEDY = "Lift it with: ulimit -v unlimited. TSGROX_MEMORY_LIMIT_MB limits the memory that is really used.";

/** What `ulimit -v` allows. V8, WebAssembly and Go each reserve gigabytes of addresses that they never use. */
function limitMb(): number | undefined {
  const bytes = /^Max address space +(\d+)/m.exec(readText("/proc/self/limits") ?? "")?.[1];
  return bytes === undefined ? undefined : Math.round(Number(bytes) / MEGABYTE);
}

/** The error for a failure that a limit on the address space explains, if there is such a limit. */
export function addressSpaceFailure(cause: string): TsgroxError | undefined {
  const most = /memory|compiler stopped|worker|thread/i.test(cause) ? limitMb() : undefined;
  return most === undefined
    ? undefined
    : failure(`${cause}: ulimit -v allows only ${most} MB of address space`, REMEDY);
}

export function requireAddressSpace(): void {
  if ((limitMb() ?? LEAST_MB) < LEAST_MB) throw addressSpaceFailure("cannot start a worker");
}
