import { parseSyml } from "@yarnpkg/parsers";
import { httpAddress, isLocked, type Lock, type LockEntry } from "./entry.js";

type References = Record<string, string | { version: string } | undefined>;

interface Dependent {
  dependencies?: References;
  devDependencies?: References;
  optionalDependencies?: References;
}

interface PnpmPackage extends Dependent {
  resolution?: { integrity?: string; tarball?: string };
}

interface PnpmLock extends Dependent {
  importers?: Record<string, Dependent>;
  packages?: Record<string, PnpmPackage>;
  /** From lockfile version 9 on, each package's dependencies are here, once for each set of peers. */
  snapshots?: Record<string, Dependent>;
}

/**
 * A package's key: `name@1.0.0(peer@2.0.0)`. Version 6 of the format starts it with a slash, and version 5 writes
 * `/name/1.0.0_peer@2.0.0`. The name of a registry may come before the version, as in `name@work:1.0.0`.
 */
const KEY = /^(\/?((?:@[^/]+\/)?[^/@]+)[@/](?:(?!file:)[\w-]+:)?(\d+\.\d+\.\d+[\da-zA-Z.+-]*))(?:$|[(_])/;

/** Newer versions of pnpm put a document about their own tools first. */
function lastDocument(text: string): string {
  return text.split(/^---$/m).findLast((document) => document.trim() !== "") ?? "";
}

export function readPnpmLock(text: string): Lock {
  const lock = parseSyml(lastDocument(text)) as PnpmLock;
  const packages = lock.packages ?? {};
  const snapshots = lock.snapshots ?? packages;

  function entryAt(key: string): LockEntry | undefined {
    const [, withoutPeers, name, version] = KEY.exec(key) ?? [];
    if (!withoutPeers || !name || !version) return undefined;
    const { integrity, tarball } = (packages[key] ?? packages[withoutPeers])?.resolution ?? {};
    return {
      name,
      version,
      tarball: httpAddress(tarball),
      integrity,
      isPatched: key.startsWith(`${withoutPeers}(patch_hash=`),
      dependency: (dependency) => referredTo(snapshots[key], dependency),
    };
  }

  function referredTo(dependent: Dependent | undefined, name: string): LockEntry | undefined {
    const { dependencies, devDependencies, optionalDependencies } = dependent ?? {};
    const listed = dependencies?.[name] ?? devDependencies?.[name] ?? optionalDependencies?.[name];
    const reference = typeof listed === "object" ? listed.version : listed;
    if (reference === undefined) return undefined;
    if (reference.startsWith("link:")) return "link";
    // A reference is a version, or for an alias the whole key.
    const keys = [`${name}@${reference}`, `/${name}@${reference}`, `/${name}/${reference}`, reference];
    return entryAt(keys.find((key) => Object.hasOwn(snapshots, key)) ?? keys[0]!);
  }

  const importers = lock.importers ?? { ".": lock };
  return {
    direct: (importer, name) => referredTo(importers[importer], name),
    releasesOf: (name) =>
      Object.keys(snapshots)
        .filter((key) => KEY.exec(key)?.[2] === name)
        .map(entryAt)
        .filter(isLocked),
  };
}
