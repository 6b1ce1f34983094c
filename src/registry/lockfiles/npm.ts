import { posix } from "node:path";
import { firstDefined } from "../../util/collections.js";
import { httpAddress, isLocked, type Lock, type LockEntry, splitId } from "./entry.js";

interface NpmEntry {
  name?: string;
  version?: string;
  resolved?: string;
  integrity?: string;
  link?: boolean;
  /** In lockfile version 1, the packages that are nested below this one. */
  dependencies?: Record<string, NpmEntry>;
}

/** Lists the tree of lockfile version 1 by folder, as later versions do. It writes an alias as `npm:name@version`. */
function byFolder(parent: NpmEntry, dir: string): [string, NpmEntry][] {
  return Object.entries(parent.dependencies ?? {}).flatMap(([name, entry]) => {
    const folder = posix.join(dir, "node_modules", name);
    const alias = /^npm:(.*)/.exec(entry.version ?? "")?.[1];
    const [published, version] = alias ? splitId(alias) : [name, entry.version];
    return [[folder, { ...entry, name: published, version }], ...byFolder(entry, folder)];
  });
}

function foldersUpFrom(dir: string): string[] {
  return dir === "." ? [dir] : [dir, ...foldersUpFrom(posix.dirname(dir))];
}

/** package-lock.json and npm-shrinkwrap.json, which list the folders of node_modules. */
export function readNpmLock(text: string): Lock {
  const lock = JSON.parse(text) as NpmEntry & { packages?: Record<string, NpmEntry> };
  const packages = new Map(lock.packages ? Object.entries(lock.packages) : byFolder(lock, "."));

  function entryAt(folder: string): LockEntry | undefined {
    const entry = packages.get(folder);
    if (entry?.link) return "link";
    // What comes from git or a file has a version too, but is not the registry's release of that number.
    if (!entry?.version || (entry.resolved && !httpAddress(entry.resolved))) return undefined;
    return {
      name: entry.name ?? folder.split("node_modules/").at(-1)!,
      version: entry.version,
      tarball: httpAddress(entry.resolved),
      integrity: entry.integrity,
      dependency: (name) => seenFrom(folder, name),
    };
  }

  function seenFrom(dir: string, name: string): LockEntry | undefined {
    const folders = foldersUpFrom(dir).map((above) => posix.join(above, "node_modules", name));
    return firstDefined(folders, entryAt);
  }

  return {
    direct: seenFrom,
    releasesOf: (name) =>
      [...packages.keys()]
        .filter((folder) => folder.includes("node_modules/"))
        .map(entryAt)
        .filter(isLocked)
        .filter((locked) => locked.name === name),
  };
}
