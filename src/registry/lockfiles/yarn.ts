import { parseSyml } from "@yarnpkg/parsers";
import { validRange } from "semver";
import { firstDefined, groupBy } from "../../util/collections.js";
import { httpAddress, isLocked, type Lock, type LockEntry, type Locked, sha1Integrity, splitId } from "./entry.js";

interface YarnEntry {
  version?: string;
  /** Yarn 1: the tarball's address, with its SHA-1 after a `#`. */
  resolved?: string;
  integrity?: string;
  /** Yarn 2 and later: `name@npm:1.0.0`, or another protocol. */
  resolution?: string;
}

type Release = Omit<Locked, "dependency">;

/** Yarn 1's own syntax, which .yarnrc shares with the lockfile. Yarn's parser knows it by this header. */
export function parseClassic(text: string): Record<string, YarnEntry> {
  return parseSyml(`# yarn lockfile v1\n${text}\n`);
}

export function isBerryLockfile(text: string): boolean {
  return /^__metadata:/m.test(text);
}

/** Yarn 1 names the package behind an alias only in the entry's keys. */
function classicRelease(entry: YarnEntry, descriptors: string[]): Release | undefined {
  const [address, sha1 = ""] = entry.resolved?.split("#") ?? [];
  const specifiers = descriptors.map((descriptor) => splitId(descriptor)[1]);
  const alias = specifiers
    .map((specifier) => /^npm:(.+)/.exec(specifier)?.[1])
    .find((rest) => rest && !validRange(rest));
  const isFromGitOrUrl = specifiers.some((specifier) => !specifier.startsWith("npm:") && /[:/]/.test(specifier));
  if (!entry.version || isFromGitOrUrl) return undefined;
  const fromHash = /^[\da-f]{40}$/.test(sha1) ? sha1Integrity(sha1) : undefined;
  return {
    name: splitId(alias ?? descriptors[0]!)[0],
    version: entry.version,
    tarball: httpAddress(address),
    integrity: entry.integrity ?? fromHash,
  };
}

/** Yarn's checksum is of the zip archive that it makes, so it says nothing of the tarball. */
function berryRelease(resolution: string): Release | undefined {
  const [name, reference] = splitId(resolution);
  const [, version, parameters] = /^npm:([^:]+)(?:::(.*))?$/.exec(reference) ?? [];
  if (!version) return undefined;
  return { name, version, tarball: httpAddress(new URLSearchParams(parameters).get("__archiveUrl")) };
}

/** yarn.lock, in Yarn 1's own syntax or in the YAML of later versions. */
export function readYarnLock(text: string): Lock {
  const entries = new Map<string, YarnEntry>();
  for (const [keys, entry] of Object.entries(isBerryLockfile(text) ? parseSyml(text) : parseClassic(text))) {
    for (const descriptor of keys.split(/, */)) entries.set(descriptor, entry);
  }
  const descriptorsOf = groupBy(entries.keys(), (descriptor) => entries.get(descriptor));

  function toEntry(entry: YarnEntry | undefined): LockEntry | undefined {
    if (!entry) return undefined;
    if (entry.resolution?.includes("@workspace:")) return "link";
    const release = entry.resolution
      ? berryRelease(entry.resolution)
      : classicRelease(entry, descriptorsOf.get(entry)!);
    return release && { ...release, dependency: described };
  }

  function described(name: string, specifiers: string[]): LockEntry | undefined {
    const descriptors = specifiers.flatMap((specifier) => [`${name}@${specifier}`, `${name}@npm:${specifier}`]);
    return firstDefined(descriptors, (descriptor) => toEntry(entries.get(descriptor)));
  }

  return {
    direct: (_importer, name, specifiers) => described(name, specifiers),
    releasesOf: (name) =>
      [...descriptorsOf.keys()]
        .map(toEntry)
        .filter(isLocked)
        .filter((locked) => locked.name === name),
  };
}
