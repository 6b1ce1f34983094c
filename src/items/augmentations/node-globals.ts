import { join } from "node:path";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { parseBlocks } from "../../syntax/blocks.js";
import { withoutComments } from "../../syntax/specifiers.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { BUNDLED_NODE_TYPES } from "../../util/install.js";

/** DefinitelyTyped formats its files, so a block ends at the brace that is indented as its start is. */
const MODULE_BLOCK = /^declare module .*\{\n[\s\S]*?^\}/gm;
const GLOBAL_BLOCK = /^( +)global \{\n[\s\S]*?^\1\}/gm;

function declarationsIn(dir: string, files: TrackedFiles): string[] {
  const names = files.walk(dir, "d").filter((name) => DECLARATION_FILE.test(name));
  return names.map((name) => files.readFile(join(dir, name)) ?? "");
}

/** Of a module's block, which is most of a file, only the `global` blocks in it are worth parsing. */
function globalsIn(text: string): string[] {
  const code = withoutComments(text).replace(MODULE_BLOCK, (block) =>
    (block.match(GLOBAL_BLOCK) ?? []).map((inner) => `declare ${inner}`).join("\n"),
  );
  return parseBlocks("node.d.ts", code, true).flatMap(({ host, names }) => (host === "" ? names : []));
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
  return [...new Set([...new Set([...own, ...bundled])].flatMap(globalsIn))];
}
