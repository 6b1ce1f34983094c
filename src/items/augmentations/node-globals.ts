import { join } from "node:path";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";
import { globalCodeIn, namesIn } from "./blocks.js";

const MEMBER = /(?:^|[;{])\s*(?:(?:readonly|static|get|set)\s+)*(?:([\w$]+)|(\[[\w$.]+\]))\??\s*[(:<]/gm;

function declarationsIn(dir: string, files: TrackedFiles): string[] {
  const names = files.walk(dir, "d").filter((name) => DECLARATION_FILE.test(name));
  return names.map((name) => files.readFile(join(dir, name)) ?? "");
}

/**
 * The names of the global types and members on which the `@types/node` in `dir` may differ from the bundled one.
 * A global may be built from any module, so where one file differs, all that either version declares is named.
 */
export function differingNodeGlobals(dir: string, files: TrackedFiles): string[] {
  if (dir === BUNDLED_NODE_TYPES) return [];
  const own = declarationsIn(dir, files);
  const bundled = declarationsIn(BUNDLED_NODE_TYPES, files);
  if (own.length === bundled.length && own.every((text, at) => text === bundled[at])) return [];
  const code = [...own, ...bundled].flatMap(globalCodeIn).join("\n");
  const members = [...code.matchAll(MEMBER)].map(([, name, computed]) => name ?? computed!);
  return [...new Set([...namesIn(code), ...members])];
}
