import { failure } from "../model/errors.js";
import type { RegistryClient, Release } from "./client.js";
import { httpAddress, sha1Integrity } from "./lockfiles/entry.js";
import { publicPart, sourceOf } from "./origin.js";
import { versionFor } from "./pick.js";
import type { Choice } from "./request.js";
import type { Settings } from "./settings/settings.js";
import type { Origin } from "./shelf.js";

const CHECKSUM = /^sha(?:1|256|384|512)-\S/;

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
  const version = versionFor(choice, described, { name, packument, settings });
  const { tarball, integrity, shasum } = packument.versions?.[version]?.dist ?? {};
  const checksum = locked?.integrity ?? integrity ?? (shasum && sha1Integrity(shasum));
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
