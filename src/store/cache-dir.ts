import { accessSync, constants, lstatSync, mkdirSync, mkdtempSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { cached } from "../util/collections.js";
import { environment, fromWorkingFolder } from "../util/environment.js";
import { ancestors, isInside } from "../util/files.js";
import { isDirectory } from "../util/stat.js";

/** Only these folders of the cache are ours: the user may point TSGROX_CACHE_DIR at one that holds more. */
export const AREAS = {
  indexes: "tsgrox-indexes",
  packages: "tsgrox-packages",
  scratch: "tsgrox-scratch",
} as const;

const OWNER_ALONE = 0o700;

function system(): typeof import("node:os") {
  return require("node:os");
}

/** Empty for a user who has none, as in many containers. */
export function homeDir(): string {
  const fromEnvironment = process.platform === "win32" ? environment().USERPROFILE : environment().HOME;
  try {
    return fromEnvironment || system().homedir();
  } catch {
    return "";
  }
}

/** Where the platform keeps a user's caches. */
function usualCacheDir(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = environment();
  if (process.platform === "darwin") return join(homeDir(), "Library", "Caches", "tsgrox");
  if (process.platform === "win32") return join(LOCALAPPDATA || join(homeDir(), "AppData", "Local"), "tsgrox", "Cache");
  return join(XDG_CACHE_HOME || join(homeDir(), ".cache"), "tsgrox");
}

/** Whether `dir` can be written, or made without making a home folder. */
function isUsable(dir: string): boolean {
  const existing = isAbsolute(dir) ? ancestors(dir).find(isDirectory) : undefined;
  if (existing === undefined) return false;
  if (existing !== dir && isInside(homeDir(), dir) && !isDirectory(homeDir())) return false;
  try {
    accessSync(existing, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The cache holds compiled code, so one that another user could have made or written is never used. */
function privateTemporaryDir(): string {
  const uid = process.getuid?.();
  const dir = join(environment().TMPDIR || system().tmpdir(), `tsgrox-${uid ?? "cache"}`);
  try {
    mkdirSync(dir, { recursive: true, mode: OWNER_ALONE });
    const stats = lstatSync(dir);
    const isPrivate = uid === undefined || (stats.uid === uid && (stats.mode & 0o777) === OWNER_ALONE);
    return stats.isDirectory() && isPrivate ? dir : mkdtempSync(`${dir}-`);
  } catch {
    // Nothing can be written anywhere, and the store will say so.
    return usualCacheDir();
  }
}

const chosen = new Map<string, string>();

export function cacheDir(): string {
  const { TSGROX_CACHE_DIR } = environment();
  if (TSGROX_CACHE_DIR) return fromWorkingFolder(TSGROX_CACHE_DIR);
  const usual = usualCacheDir();
  return cached(chosen, usual, () => (isUsable(usual) ? usual : privateTemporaryDir()));
}

/** The cache to read a fetched package from. One in a home folder that has become read-only still serves. */
export function cacheDirHolding(shelf: string): string {
  const has = (root: string): boolean => isDirectory(join(areaDir("packages", root), shelf));
  const own = cacheDir();
  return environment().TSGROX_CACHE_DIR || has(own) || !has(usualCacheDir()) ? own : usualCacheDir();
}

export function areaDir(area: keyof typeof AREAS, root: string = cacheDir()): string {
  return join(root, AREAS[area]);
}
