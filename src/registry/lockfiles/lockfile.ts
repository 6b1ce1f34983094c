import { join, relative } from "node:path";
import { valid } from "semver";
import { failure } from "../../model/errors.js";
import { firstDefined } from "../../util/collections.js";
import { posix } from "../../util/files.js";
import type { Inputs } from "../settings/inputs.js";
import { type Installer, LOCKFILES } from "../settings/installer.js";
import { readBunLock } from "./bun.js";
import type { Lock, LockEntry, Locked } from "./entry.js";
import { readNpmLock } from "./npm.js";
import { readPnpmLock } from "./pnpm.js";
import { readYarnLock } from "./yarn.js";

/** Bun's binary bun.lockb has no reader. */
const READERS: Record<string, (text: string) => Lock> = {
  "npm-shrinkwrap.json": readNpmLock,
  "package-lock.json": readNpmLock,
  "pnpm-lock.yaml": readPnpmLock,
  "yarn.lock": readYarnLock,
  "bun.lock": readBunLock,
};

/** The lockfile that the project's package manager installs by. */
export class Lockfile {
  private readonly lock: Lock;

  constructor(
    readonly name: string,
    private readonly dir: string,
    text: string,
  ) {
    this.lock = this.reading(() => READERS[name]!(text));
  }

  /** What it has for a dependency of the package.json in `dir`. */
  direct(dir: string, name: string, specifiers: string[]): LockEntry | undefined {
    return this.reading(() => this.lock.direct(posix(relative(this.dir, dir)) || ".", name, specifiers));
  }

  releasesOf(name: string): Locked[] {
    return this.reading(() => this.lock.releasesOf(name).filter(({ version }) => valid(version) !== null));
  }

  /** A reader throws on a file of the wrong shape. That fails the query: ignoring the lock could show another release. */
  private reading<T>(read: () => T): T {
    try {
      return read();
    } catch {
      throw failure(
        `cannot read ${join(this.dir, this.name)}: it is damaged, or has a merge conflict`,
        "Run the package manager's install to mend it.",
      );
    }
  }
}

/** Only the project's own lockfile counts, or that of the workspace that it is a member of. */
export function findLockfile({ manager, projectDir, root }: Installer, inputs: Inputs): Lockfile | undefined {
  // pnpm and Yarn let a member keep a lockfile of its own, which npm and Bun pass over.
  const dirs = manager === "pnpm" || manager === "yarn" ? [projectDir, root] : [root];
  const names = LOCKFILES[manager].filter((name) => name in READERS);
  return firstDefined(dirs, (dir) =>
    firstDefined(names, (name) => {
      const text = inputs.read(join(dir, name));
      return text ? new Lockfile(name, dir, text) : undefined;
    }),
  );
}
