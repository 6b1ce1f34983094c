import { join } from "node:path";
import { firstDefined } from "../../util/collections.js";
import { isInside, listDirectory, readText, realPath } from "../../util/files.js";
import type { Package } from "./package.js";

/** Best first. Translations, such as README.zh.md, come last. */
const NAMES = [/^readme\.(?:md|markdown|mdx?|mdown|mkdn?)$/i, /^readme(?:\.\w+)?$/i, /^readme[._-]/i];

export function readmeOf({ target, readme }: Package): string | undefined {
  if (readme !== undefined) return readme;
  return firstDefined([target.dir, target.typesDir], (dir) => {
    if (!dir) return undefined;
    const files = listDirectory(dir)
      .flatMap((entry) => (entry.isDirectory() ? [] : [entry.name]))
      .sort();
    const name = firstDefined(NAMES, (pattern) => files.find((file) => pattern.test(file)));
    const path = name && realPath(join(dir, name));
    return path && isInside(target.confine ?? path, path) ? readText(path) : undefined;
  });
}
