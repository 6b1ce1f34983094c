import type { AsyncLocalStorage } from "node:async_hooks";
import { resolve } from "node:path";

export type Variables = Readonly<Record<string, string | undefined>>;

/** What a process would inherit from the shell that starts it. */
export interface Caller {
  env: Variables;
  cwd: string;
}

/** The folder is not asked for by name, since that fails where it has been deleted. */
export const THIS_PROCESS: Caller = {
  // A program that uses the library may replace the whole object.
  get env() {
    return process.env;
  },
  cwd: ".",
};

let callers: AsyncLocalStorage<Caller> | undefined;

function caller(): Caller {
  return callers?.getStore() ?? THIS_PROCESS;
}

/** Runs `work`, and all that it awaits, for `given`. Calls for different callers may overlap. */
export function onBehalfOf<T>(given: Caller, work: () => T): T {
  // Following a call through its promises slows each of them, which the command has no need for.
  if (!callers && given.env === THIS_PROCESS.env && given.cwd === THIS_PROCESS.cwd) return work();
  callers ??= new (require("node:async_hooks") as typeof import("node:async_hooks")).AsyncLocalStorage();
  return callers.run(given, work);
}

/** The caller's environment variables. Nothing else reads those of the process. */
export function environment(): Variables {
  return caller().env;
}

/** The absolute path that the caller means by `path`. */
export function fromWorkingFolder(path: string): string {
  return resolve(caller().cwd, path);
}

/** Runs a library's `work`, and takes back what it does to these variables of the process, which may be a user's. */
export function leavingUnchanged<T>(names: string[], work: () => T): T {
  const before = names.map((name) => process.env[name]);
  try {
    return work();
  } finally {
    for (const [at, name] of names.entries()) {
      if (before[at] === undefined) delete process.env[name];
      else process.env[name] = before[at];
    }
  }
}

/** A worker has a copy of the process's variables, which this changes. */
export function setForThisWorker(name: string, value: string): void {
  process.env[name] = value;
}
