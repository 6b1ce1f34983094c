import { basename, dirname, join, resolve } from "node:path";
import { cached } from "../util/collections.js";
import {
  decodeText,
  inNodeModules,
  isDirectory,
  isFile,
  isInside,
  isLegacyText,
  isLink,
  listDirectory,
  posix,
  readBytes,
  realPath,
} from "../util/files.js";
import { BUNDLED_NODE_TYPES, nativeDir, typescriptDir } from "../util/install.js";
import { type Manifest, readManifest } from "../util/manifest.js";
import { identityOf, UNSETTLED } from "../util/stat.js";
import { modulesFolders } from "./mirror.js";
import { holds, type StampKey, type Stamps, stampOf } from "./stamps.js";

const BUNDLED_TYPES = `${posix(resolve(BUNDLED_NODE_TYPES, "..", ".."))}/`;
const INSIDE_INSTALLED_PACKAGE = /\/node_modules\/(?:@[^/]+\/[^/]+|[^/@.][^/]*)\/(?!(?:.*\/)?node_modules\/)./;

let nativeLibs: string | undefined;
let olderLibs: string | undefined;

/** Whether this is one of the checker's own declarations of the language and the web. */
export function isLibFile(path: string): boolean {
  nativeLibs ??= `${posix(nativeDir())}/lib/lib.`;
  return path.startsWith(nativeLibs);
}

/** Whether this is a lib of TypeScript 6, which reads JavaScript. Most jobs need not look for that. */
function isOlderLibFile(path: string): boolean {
  if (!path.includes("/lib/lib.")) return false;
  olderLibs ??= `${posix(typescriptDir())}/lib/lib.`;
  return path.startsWith(olderLibs);
}

/** Files that come with tsgrox, and so change only with its build. */
function isOwnFile(path: string): boolean {
  return isOlderLibFile(path) || path.startsWith(BUNDLED_TYPES);
}

/** The steps of one job read many of the same files, each with stamps of its own. */
const texts = new Map<string, { stamp: number; text: string | undefined }>();

export function forgetTexts(): void {
  texts.clear();
}

/**
 * A job's way to the disk. It stamps all that it sees, and keeps a fetched package to its folder.
 * A stamp holds only for what has not changed since this object was made. So it is that of the very bytes that were
 * read, whether it is taken before or after the reading, and by whichever process they were read.
 */
export class TrackedFiles {
  readonly stamps: Stamps = new Map();
  /** The files that were read although they are neither UTF-8 nor UTF-16. */
  readonly legacy = new Set<string>();
  private readonly importers = new Set<string>();
  private readonly realFolders = new Map<string, string>();
  private readonly manifests = new Map<string, Manifest | undefined>();
  private readonly since = Date.now();
  private readonly confine: string | undefined;

  constructor(confine?: string) {
    this.confine = confine && realPath(confine);
  }

  /** With `glanceAt` to `read` them, the bytes hold only until the next file is read. */
  readBytes(path: string, read: (path: string) => Buffer | undefined = readBytes): Buffer | undefined {
    if (!this.allows(path)) return undefined;
    this.stampContent(path);
    const bytes = read(path);
    if (bytes && isLegacyText(bytes)) this.legacy.add(path);
    return bytes;
  }

  readFile = (path: string): string | undefined => {
    if (!this.allows(path)) return undefined;
    const known = texts.get(path);
    if (known?.stamp === this.stampContent(path)) return known.text;
    const bytes = this.readBytes(path);
    const text = bytes && decodeText(bytes);
    if (!this.legacy.has(path)) texts.set(path, { stamp: this.stampContent(path), text });
    return text;
  };

  isShipped(path: string): boolean {
    return isLibFile(path) || isOwnFile(path);
  }

  /** Takes on the stamps of other work that this result rests on. Where the two saw different things, neither holds. */
  adopt(stamps: Stamps): void {
    for (const [key, stamp] of stamps)
      this.stamps.set(key, (this.stamps.get(key) ?? stamp) === stamp ? stamp : UNSETTLED);
  }

  isCurrent(): boolean {
    return [...this.stamps].every(([key, stamp]) => holds(key, stamp));
  }

  fileExists = (path: string): boolean => this.probeExistence(path) && isFile(path);

  directoryExists = (path: string): boolean => this.probeExistence(path) && isDirectory(path);

  /** Resolving each folder once spares a call to the system for each part of each path. */
  realpath = (path: string): string => {
    if (isLink(path)) return posix(realPath(path));
    const dir = dirname(path);
    return posix(
      join(
        cached(this.realFolders, dir, () => realPath(dir)),
        basename(path),
      ),
    );
  };

  /** The package.json in `dir`. A broken one counts as none: only the queried package's is an error. */
  manifest(dir: string): Manifest | undefined {
    return cached(this.manifests, dir, () => {
      const file = join(dir, "package.json");
      if (!this.fileExists(file)) return undefined;
      this.stampContent(file);
      try {
        return readManifest(dir);
      } catch {
        return undefined;
      }
    });
  }

  /**
   * The files below `dir`, relative to it. `kind` says whose coming and going matters: sources, declarations or all.
   * `onList` hears of each folder before anything in it is entered.
   */
  walk(
    dir: string,
    kind: "s" | "d" | "f",
    enter: (relative: string) => boolean = () => true,
    onList?: (relative: string, names: string[]) => void,
  ): string[] {
    const filesIn = (below: string): string[] => {
      const here = join(dir, below);
      this.stamp(INSIDE_INSTALLED_PACKAGE.test(`${posix(here)}/x`) ? "f" : kind, here);
      const entries = listDirectory(here).sort((a, b) => (a.name < b.name ? -1 : 1));
      onList?.(
        below,
        entries.map(({ name }) => name),
      );
      return entries.flatMap((entry) => {
        const relative = below ? `${below}/${entry.name}` : entry.name;
        if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
        if (!entry.isDirectory()) return [relative];
        return enter(relative) ? filesIn(relative) : [];
      });
    };
    return this.allows(dir) ? filesIn("") : [];
  }

  /** Stamps a folder for the files that may come and go in it. */
  stampFolder(dir: string): void {
    if (this.allows(dir)) this.stamp(inNodeModules(dir) ? "f" : "s", dir);
  }

  /** Stamps each folder in which a package could be installed that an import in `from` would find. */
  stampPackagesFrom(from: string): void {
    if (this.importers.has(from)) return;
    this.importers.add(from);
    for (const modules of modulesFolders(from)) {
      if (this.importers.has(modules) || !this.allows(modules)) continue;
      this.importers.add(modules);
      this.stamp("f", modules);
      for (const { name } of listDirectory(modules)) if (name.startsWith("@")) this.stamp("f", join(modules, name));
    }
  }

  private stampContent(path: string): number {
    const stamp = this.stamp("f", path);
    // Its identity tells that it exists.
    if (this.stamps.get(`e${posix(path)}`) === Number(stamp !== 0)) this.stamps.delete(`e${posix(path)}`);
    return stamp;
  }

  private allows(path: string): boolean {
    if (this.confine === undefined) return true;
    return isOwnFile(`${posix(resolve(path))}/`) || isInside(this.confine, realPath(path));
  }

  private probeExistence(path: string): boolean {
    if (!this.allows(path)) return false;
    // The compiler tries several names for each import. In an installed package their folder's times stand for all.
    if (INSIDE_INSTALLED_PACKAGE.test(posix(path))) this.stamp("f", dirname(path));
    else if (!this.stamps.has(`f${posix(path)}`)) this.stamp("e", path);
    return true;
  }

  /** Returns the stamp, which is zero where there is nothing at the path. */
  stamp(kind: "f" | "e" | "s" | "d", path: string): number {
    const stampKey: StampKey = `${kind}${posix(path)}`;
    return isOwnFile(`${posix(path)}/`)
      ? identityOf(path)
      : cached(this.stamps, stampKey, () => stampOf(stampKey, this.since));
  }
}
