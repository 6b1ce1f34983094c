import pickManifest from "npm-pick-manifest";
import { major, maxSatisfying, minor, rsort, valid, validRange } from "semver";
import { codeOf, failure, notFound, type TsgroxError } from "../../model/errors.js";
import { httpAddress } from "../lockfiles/entry.js";
import type { Settings } from "../settings/settings.js";
import type { Packument, RegistryClient, Release } from "./client.js";
import { publicPart, sourceOf } from "./origin.js";
import type { Choice } from "./request.js";
import type { Origin } from "./shelf.js";
import { MATCHING_TYPES } from "./spec.js";

const VERSIONS_SUGGESTED = 5;
const CHECKSUM = /^sha(?:1|256|384|512)-\S/;

function versionsIn(packument: Packument): string[] {
  return Object.keys(packument.versions ?? {}).filter((version) => valid(version) !== null);
}

function noSuchVersion(name: string, spec: string, packument: Packument): TsgroxError {
  const versions = versionsIn(packument);
  if (versions.length === 0) return notFound(`${name} has no published versions`, "Check the name.");
  const stable = versions.filter((version) => !version.includes("-"));
  const newest = rsort(stable.length > 0 ? stable : versions).slice(0, VERSIONS_SUGGESTED);
  const tags = Object.keys(packument["dist-tags"] ?? {}).slice(0, VERSIONS_SUGGESTED);
  const known = `Newest versions: ${newest.join(", ")}. Tags: ${tags.join(", ")}.`;
  return notFound(`${name} has no ${validRange(spec) === null ? "tag" : "version"} ${spec}`, known);
}

/** npm's pick among the releases up to a date. */
function pickBefore(
  before: Date | undefined,
  name: string,
  spec: string,
  packument: Packument,
  settings: Settings,
): string | undefined {
  // A version is known by its key, whatever its manifest claims. One without a date passes any cutoff.
  const versions = versionsIn(packument).map((version) => [version, { ...packument.versions?.[version], version }]);
  const dates = Object.entries(packument.time ?? {}).filter(([version]) => !settings.isExemptFromCutoff(name, version));
  const document = {
    name,
    "dist-tags": packument["dist-tags"],
    versions: Object.fromEntries(versions),
    time: Object.fromEntries(dates),
  };
  try {
    return pickManifest(document, spec, { before, defaultTag: settings.defaultTag }).version;
  } catch (error) {
    if (codeOf(error) === "ETARGET" || codeOf(error) === "ENOVERSIONS") return undefined;
    throw error;
  }
}

function pickVersion(name: string, spec: string, packument: Packument, settings: Settings): string {
  const { cutoff } = settings;
  const version = pickBefore(cutoff, name, spec, packument, settings);
  if (version) return version;
  const tooNew = cutoff && pickBefore(undefined, name, spec, packument, settings);
  if (!tooNew) throw noSuchVersion(name, spec, packument);
  throw failure(
    `${name} ${tooNew} is too new to install: the settings allow only releases up to ${cutoff.toISOString()}`,
    "Ask for an older version, or change the setting for before or the minimum release age.",
  );
}

/** DefinitelyTyped follows a package's major and minor. Failing those, the nearest older types are the safest. */
function pickTypes(name: string, described: string, packument: Packument, settings: Settings): string {
  const [first, second] = [major(described), minor(described)];
  const ranges = [`${first}.${second}.x`, `>=${first}.0.0 <${first}.${second}.0`, `${first}.x`, `<${first}.0.0`];
  const { cutoff } = settings;
  const isStub = (version: string): boolean => /stub types/i.test(String(packument.versions?.[version]?.deprecated));
  const isTooNew = (version: string): boolean =>
    cutoff !== undefined &&
    new Date(packument.time?.[version] ?? 0) > cutoff &&
    !settings.isExemptFromCutoff(name, version);
  const usable = versionsIn(packument).filter((version) => !isStub(version) && !isTooNew(version));
  const version = ranges.map((range) => maxSatisfying(usable, range)).find(Boolean) ?? rsort(usable).at(-1);
  if (version) return version;
  throw notFound(`${name} has no version with types`);
}

function versionFor(choice: Choice, described: string, packument: Packument, settings: Settings): string {
  const { name, spec, locked } = choice;
  if (spec === MATCHING_TYPES) return pickTypes(name, described, packument, settings);
  if (!locked) return pickVersion(name, spec, packument, settings);
  // A lockfile is installed as it stands, however new its releases.
  if (packument.versions?.[spec]) return spec;
  throw noSuchVersion(name, spec, packument);
}

/** The tarball that a lockfile names. Where it has no checksum, the registry is asked for one if the tarball is its own. */
function lockedRelease(choice: Choice, settings: Settings): Release | undefined {
  const { name, version, tarball, integrity } = choice.locked ?? {};
  if (integrity !== undefined && !CHECKSUM.test(integrity)) {
    throw failure(
      `the lockfile's checksum of ${name}@${version} is damaged`,
      "Run the package manager's install to mend it.",
    );
  }
  if (!name || !version || !tarball) return undefined;
  const source = sourceOf(choice, settings);
  if (!integrity && source === publicPart(settings.registryOf(name))) return undefined;
  return { name, version, source, integrity, tarball: settings.relocate(tarball), isLocked: true };
}

/** The release that the package manager would install. `described` is the version that matching types must match. */
export async function findRelease(client: RegistryClient, choice: Choice, described = ""): Promise<Release> {
  const { settings } = client;
  const { name, locked } = choice;
  const fromLockfile = lockedRelease(choice, settings);
  if (fromLockfile) return fromLockfile;

  const packument = await client.packument(name);
  const version = versionFor(choice, described, packument, settings);
  const { tarball, integrity, shasum } = packument.versions?.[version]?.dist ?? {};
  const checksum =
    locked?.integrity ?? integrity ?? (shasum && `sha1-${Buffer.from(shasum, "hex").toString("base64")}`);
  const address = httpAddress(tarball);
  if (!address || !checksum || !CHECKSUM.test(checksum)) {
    throw failure(
      `the registry lists ${name}@${version} without an HTTP tarball and its checksum`,
      "Install the package instead.",
    );
  }
  const origin = { name, version, source: sourceOf(choice, settings), integrity: checksum };
  return { ...origin, tarball: settings.relocate(address), isLocked: locked?.integrity !== undefined };
}

export function originOf({ name, version, source, integrity }: Release): Origin {
  return { name, version, source, integrity };
}
