/** A release that a lockfile pins. */
export interface Locked {
  /** Its published name, which an alias or an override makes differ from the one that is imported. */
  name: string;
  version: string;
  tarball?: string;
  integrity?: string;
  isPatched?: boolean;
  /** What the lockfile has for one of this package's own dependencies. */
  dependency(name: string, specifiers: string[]): LockEntry | undefined;
}

/** `link` is a folder, such as a member of the workspace. */
export type LockEntry = Locked | "link";

/**
 * What every manager's lockfile can tell. Yarn keys its entries by specifier, so a lookup takes those to try:
 * the one that catalogs and overrides lead to, and the one in package.json.
 */
export interface Lock {
  /** `importer` is the folder of a package.json, relative to the lockfile's. */
  direct(importer: string, name: string, specifiers: string[]): LockEntry | undefined;
  /** Every release of a package, however deep in the tree. */
  releasesOf(name: string): Locked[];
}

export function isLocked(entry: LockEntry | undefined): entry is Locked {
  return typeof entry === "object";
}

/** Splits `name@rest`, where the name may have a scope. */
export function splitId(id: string): [name: string, rest: string] {
  const at = id.indexOf("@", 1);
  return at < 0 ? [id, ""] : [id.slice(0, at), id.slice(at + 1)];
}

export function httpAddress(text: unknown): string | undefined {
  return typeof text === "string" && /^https?:\/\//.test(text) && URL.canParse(text) ? text : undefined;
}

/** An old checksum in hexadecimal, as an integrity string. */
export function sha1Integrity(hex: string): string {
  return `sha1-${Buffer.from(hex, "hex").toString("base64")}`;
}
