import pickManifest from "npm-pick-manifest";
import { major, maxSatisfying, minor, rsort, valid, validRange } from "semver";
import { codeOf, failure, notFound, type TsgroxError } from "../model/errors.js";
import type { Packument } from "./client.js";
import type { Choice } from "./request.js";
import type { Settings } from "./settings/settings.js";
import { MATCHING_TYPES } from "./spec.js";

const VERSIONS_SUGGESTED = 5;

/** The versions that a registry has of a package, and the settings that limit which may be picked. */
interface Offer {
  name: string;
  packument: Packument;
  settings: Settings;
}

function versionsIn(packument: Packument): string[] {
  return Object.keys(packument.versions ?? {}).filter((version) => valid(version) !== null);
}

function noSuchVersion(spec: string, { name, packument }: Offer): TsgroxError {
  const versions = versionsIn(packument);
  if (versions.length === 0) return notFound(`${name} has no published versions`, "Check the name.");
  const stable = versions.filter((version) => !version.includes("-"));
  const newest = rsort(stable.length > 0 ? stable : versions).slice(0, VERSIONS_SUGGESTED);
  const tags = Object.keys(packument["dist-tags"] ?? {}).slice(0, VERSIONS_SUGGESTED);
  const known = `Newest versions: ${newest.join(", ")}. Tags: ${tags.join(", ")}.`;
  return notFound(`${name} has no ${validRange(spec) === null ? "tag" : "version"} ${spec}`, known);
}

/** npm's pick among the releases up to a date. */
function pickBefore(before: Date | undefined, spec: string, { name, packument, settings }: Offer): string | undefined {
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

function pickVersion(spec: string, offer: Offer): string {
  const { cutoff } = offer.settings;
  const version = pickBefore(cutoff, spec, offer);
  if (version) return version;
  const tooNew = cutoff && pickBefore(undefined, spec, offer);
  if (!tooNew) throw noSuchVersion(spec, offer);
  throw failure(
    `${offer.name} ${tooNew} is too new to install: the settings allow only releases up to ${cutoff.toISOString()}`,
    "Ask for an older version, or change the setting for before or the minimum release age.",
  );
}

/** DefinitelyTyped follows a package's major and minor. Failing those, the nearest older types are the safest. */
function pickTypes(described: string, { name, packument, settings }: Offer): string {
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

/** `described` is the version of the package that matching types are for. */
export function versionFor({ spec, locked }: Choice, described: string, offer: Offer): string {
  if (spec === MATCHING_TYPES) return pickTypes(described, offer);
  if (!locked) return pickVersion(spec, offer);
  // A lockfile is installed as it stands, however new its releases.
  if (offer.packument.versions?.[spec]) return spec;
  throw noSuchVersion(spec, offer);
}
