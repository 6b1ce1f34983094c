type RawStat = (path: string, bigint: false, request: undefined, throwIfNoEntry: false) => Float64Array | undefined;

/** The native calls behind `node:fs`. They check nothing, and end the process on a bad argument. */
interface FsBinding {
  stat: RawStat;
  lstat: RawStat;
  fstat(descriptor: number, bigint: false, request: undefined, staysQuiet: false): Float64Array;
  open(path: string, flags: number, mode: number): number;
  read(descriptor: number, buffer: Uint8Array, offset: number, length: number, position: number): number;
}

/** Where the binding's stats have each value. A time is its seconds, followed by its nanoseconds. */
export const FIELD = { mode: 1, inode: 7, size: 8, modified: 12, changed: 14 } as const;

function findBinding(): FsBinding | undefined {
  if (!/^v20\.(?:19|2\d)\./.test(process.version) || process.platform === "win32") return undefined;
  try {
    return (process as unknown as { binding(name: "fs"): FsBinding }).binding("fs");
  } catch {
    // The permission model forbids it.
    return undefined;
  }
}

/**
 * Node.js 20 builds four dates for each `statSync`, which takes five times as long as the system call, and a query may
 * check a thousand files. So there the calls behind `node:fs` are used. Later versions build the dates on demand.
 */
export const binding: FsBinding | undefined = findBinding();
