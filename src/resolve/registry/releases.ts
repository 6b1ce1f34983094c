import { major, maxSatisfying, minor, rsort, satisfies, valid, validRange } from "semver";
import { failure, notFound } from "../../model/errors.js";
import type { Packument, Release } from "./client.js";

const VERSIONS_SUGGESTED = 5;

function versionsIn(packument: Packument): string[] {
  return Object.keys(packument.versions ?? {}).filter((version) => valid(version) !== null);
}

function toRelease(name: string, version: string, packument: Packument): Release {
  const { tarball = "", integrity, shasum } = packument.versions[version]?.dist ?? {};
  const checksum = integrity ?? (shasum && `sha1-${Buffer.from(shasum, "hex").toString("base64")}`);
  if (!/^https?:\/\//.test(tarball) || !checksum || !/^sha\d+-/.test(checksum)) {
    throw failure(
      `the registry lists ${name}@${version} without an HTTP tarball and its checksum`,
      "Install the package instead.",
    );
  }
  return { name, version, tarball, integrity: checksum };
}

/** The release that npm would install: for a range, the `latest` tag if it fits, else the highest that does. */
export function pickRelease(name: string, spec: string, packument: Packument): Release {
  const versions = versionsIn(packument);
  const tags = packument["dist-tags"] ?? {};
  const isRange = validRange(spec) !== null;
  const version = !isRange
    ? tags[spec]
    : tags.latest && satisfies(tags.latest, spec)
      ? tags.latest
      : maxSatisfying(versions, spec);
  if (version && versions.includes(version)) return toRelease(name, version, packument);
  if (versions.length === 0) throw notFound(`${name} has no published versions`, "Check the name.");
  const newest = rsort(versions.filter((candidate) => !candidate.includes("-"))).slice(0, VERSIONS_SUGGESTED);
  const known = `Newest versions: ${newest.join(", ")}. Tags: ${Object.keys(tags).slice(0, VERSIONS_SUGGESTED).join(", ")}.`;
  throw notFound(`${name} has no ${isRange ? "version" : "tag"} ${spec}`, known);
}

/** DefinitelyTyped follows a package's major and minor. Failing those, the nearest older types are the safest. */
export function pickTypes(name: string, described: string, packument: Packument): Release {
  const [first, second] = [major(described), minor(described)];
  const ranges = [`${first}.${second}.x`, `>=${first}.0.0 <${first}.${second}.0`, `${first}.x`, `<${first}.0.0`];
  const live = versionsIn(packument).filter(
    (version) => !/stub types/i.test(String(packument.versions[version]?.deprecated)),
  );
  const version = ranges.map((range) => maxSatisfying(live, range)).find(Boolean) ?? rsort(live).at(-1);
  return pickRelease(name, version ?? "latest", packument);
}
