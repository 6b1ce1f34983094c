import { join, resolve } from "node:path";

/** Only these folders of the cache are ours: the user may point TSGROX_CACHE_DIR at one that holds more. */
export const AREAS = {
  indexes: "tsgrox-indexes",
  packages: "tsgrox-packages",
  scratch: "tsgrox-scratch",
} as const;

export function homeDir(): string {
  const fromEnvironment = process.platform === "win32" ? process.env.USERPROFILE : process.env.HOME;
  return fromEnvironment || (require("node:os") as typeof import("node:os")).homedir();
}

export function cacheDir(): string {
  const { TSGROX_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (TSGROX_CACHE_DIR) return resolve(TSGROX_CACHE_DIR);
  if (process.platform === "darwin") return join(homeDir(), "Library", "Caches", "tsgrox");
  if (process.platform === "win32") return join(LOCALAPPDATA || join(homeDir(), "AppData", "Local"), "tsgrox", "Cache");
  return join(XDG_CACHE_HOME || join(homeDir(), ".cache"), "tsgrox");
}

export function areaDir(area: keyof typeof AREAS, root: string = cacheDir()): string {
  return join(root, AREAS[area]);
}
