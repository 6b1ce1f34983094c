import { join } from "node:path";
import { firstDefined } from "../util/collections.js";
import { isInside, listDirectory, readText, realPath } from "../util/files.js";
import type { Package } from "./package.js";

/** Best first. Translations, such as README.zh.md, come last. */
const NAMES = [/^readme\.(?:md|markdown|mdx?|mdown|mkdn?)$/i, /^readme(?:\.\w+)?$/i, /^readme[._-]/i];

function readmeIn(dir: string): string | undefined {
  const files = listDirectory(dir)
    .flatMap((entry) => (entry.isDirectory() ? [] : [entry.name]))
    .sort();
  const name = firstDefined(NAMES, (pattern) => files.find((file) => pattern.test(file)));
  return name && realPath(join(dir, name));
}

export function readmeOf({ target: { dir, typesDir, confine }, readme }: Package): string | undefined {
  if (readme !== undefined) return readme;
  return firstDefined([dir, typesDir], (folder) => {
    const file = folder && readmeIn(folder);
    // Nothing outside a fetched package's folder is read, wherever a link in it leads.
    if (!file || (confine && !isInside(confine, file))) return undefined;
    return readText(file);
  });
}
