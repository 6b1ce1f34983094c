import { join } from "node:path";
import { modulesFolders } from "../store/mirror.js";
import { isFile, realPath } from "../util/files.js";
import { readManifest } from "../util/manifest.js";

/** The real folder of the package that `import "name"` would load from `from`. */
export function findInstalled(name: string, from: string): string | undefined {
  for (const modules of modulesFolders(from)) {
    const dir = join(modules, name);
    if (!isFile(join(dir, "package.json"))) continue;
    // On macOS and Windows the class `Router` would otherwise find the package router.
    const differsInCase = /[A-Z]/.test(name) && readManifest(dir)?.name === name.toLowerCase();
    if (!differsInCase) return realPath(dir);
  }
  return undefined;
}
