import type { Choice } from "./request.js";
import type { Settings } from "./settings/settings.js";
import type { Origin } from "./shelf.js";

/** An address without its user name, password and query, so that it can be stored. */
export function publicPart(address: string): string {
  const { origin, pathname } = new URL(address);
  return origin + pathname;
}

/** Where a choice is fetched from: its registry, unless the lockfile names a tarball elsewhere. */
export function sourceOf({ name, locked }: Choice, settings: Settings): string {
  const registry = publicPart(settings.registryOf(name));
  const tarball = locked?.tarball && publicPart(settings.relocate(locked.tarball));
  return tarball && !tarball.startsWith(registry) ? tarball : registry;
}

/** An integrity string may list several hashes of one file. */
export function shareHash(one: string | undefined, other: string): boolean {
  return one?.split(/\s+/).some((hash) => other.split(/\s+/).includes(hash)) ?? false;
}

/** Whether a stored release is the package that is chosen, and not a namesake. A locked checksum settles it. */
export function isSamePackage(origin: Origin, choice: Choice, settings: Settings): boolean {
  if (origin.name !== choice.name) return false;
  const integrity = choice.locked?.version === origin.version ? choice.locked.integrity : undefined;
  return integrity ? shareHash(origin.integrity, integrity) : origin.source === sourceOf(choice, settings);
}

export function idOf(choice: Choice | undefined): string | undefined {
  return choice && `${choice.name}@${choice.spec}`;
}
