import { join } from "node:path";
import { environment, fromWorkingFolder } from "../util/environment.js";

/** Only these folders of the cache are ours: the user may point TSGROX_CACHE_DIR at one that holds more. */
export const AREAS = {
  indexes: "tsgrox-indexes",
  packages: "tsgrox-packages",
  scratch: "tsgrox-scratch",
} as const;

export function homeDir(): string {
  const fromEnvironment = process.platform === "win32" ? environment().USERPROFILE : environment().HOME;
  return fromEnvironment || (require("node:os") as typeof import("node:os")).homedir();
}

export function cacheDir(): string {
  const { TSGROX_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = environment();
  if (TSGROX_CACHE_DIR) return fromWorkingFolder(TSGROX_CACHE_DIR);
  if (process.platform === "darwin") return join(homeDir(), "Library", "Caches", "tsgrox");
  if (process.platform === "win32") return join(LOCALAPPDATA || join(homeDir(), "AppData", "Local"), "tsgrox", "Cache");
  return join(XDG_CACHE_HOME || join(homeDir(), ".cache"), "tsgrox");
}

export function areaDir(area: keyof typeof AREAS, root: string = cacheDir()): string {
  return join(root, AREAS[area]);
}
