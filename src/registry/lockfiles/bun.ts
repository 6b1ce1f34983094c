import { type ParseError, parse as parseJsonc } from "jsonc-parser";
import { firstDefined } from "../../util/collections.js";
import { httpAddress, isLocked, type Lock, type LockEntry, splitId } from "./entry.js";

interface BunLock {
  workspaces?: Record<string, { name?: string }>;
  /** By the names that lead to each in node_modules, such as `parent/name`. */
  packages?: Record<string, [id: string, tarball?: string, manifest?: unknown, integrity?: string]>;
  patchedDependencies?: Record<string, string>;
}

/** `a/@s/b` gives `a/@s/b/`, `a/` and the empty prefix of the top level. */
function prefixesOf(key: string): string[] {
  const names = key.match(/(?:@[^/]+\/)?[^/]+/g) ?? [];
  return [...names.map((_name, at) => `${names.slice(0, names.length - at).join("/")}/`), ""];
}

export function readBunLock(text: string): Lock {
  const errors: ParseError[] = [];
  const lock = parseJsonc(text, errors, { allowTrailingComma: true }) as BunLock;
  if (errors.length > 0) throw new SyntaxError("not JSON");
  const packages = new Map(Object.entries(lock.packages ?? {}));

  function entryAt(key: string): LockEntry | undefined {
    const [id, tarball, , integrity] = packages.get(key) ?? [];
    if (!id) return undefined;
    const [name, version] = splitId(id);
    if (version.startsWith("workspace:")) return "link";
    return {
      name,
      version,
      tarball: httpAddress(tarball),
      integrity: integrity || undefined,
      isPatched: lock.patchedDependencies?.[id] !== undefined,
      dependency: (dependency) => seenFrom(key, dependency),
    };
  }

  function seenFrom(key: string, name: string): LockEntry | undefined {
    return firstDefined(prefixesOf(key), (prefix) => entryAt(prefix + name));
  }

  return {
    direct: (importer, name) => seenFrom(lock.workspaces?.[importer]?.name ?? "", name),
    releasesOf: (name) =>
      [...packages.keys()]
        .map(entryAt)
        .filter(isLocked)
        .filter((locked) => locked.name === name),
  };
}
