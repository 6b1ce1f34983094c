import { isBuiltin } from "node:module";
import { join } from "node:path";
import type { EntryPoints } from "../../compiler/entry-points.js";
import type { Imports } from "../../model/job.js";
import { leavesOf } from "../../project/export-targets.js";
import { reexportsIn, specifiersIn } from "../../syntax/specifiers.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { splitSpecifier } from "../../util/manifest.js";

/** The packages that a package's declarations import, which must be fetched with it. */
export function readImports(entries: EntryPoints): Imports {
  const { files, target } = entries;
  const root = entries.find("");
  const all = files.walk(target.dir!, "s");
  const shipsSource = root?.origin === "own" && !DECLARATION_FILE.test(root.file);
  const typedFiles = all.filter((file) => DECLARATION_FILE.test(file) || (shipsSource && /\.[cm]?tsx?$/.test(file)));
  const typed = root ? root.origin === "own" : typedFiles.length > 0;
  const specifiers = typed
    ? typedFiles.flatMap((file) => specifiersIn(files.readFile(join(target.dir!, file)) ?? ""))
    : reexportsIn((root && files.readFile(root.file)) ?? "");
  // An `#import` may lead to a package, and the manifest says to which.
  const mapped = specifiers.some((name) => name.startsWith("#")) ? leavesOf(files.manifest(target.dir!)?.imports) : [];
  const bare = [...specifiers, ...mapped].filter(
    (specifier) => !/^[./#]/.test(specifier) && !isBuiltin(specifier) && specifier !== "node",
  );
  return { typed, packages: [...new Set(bare.map((specifier) => splitSpecifier(specifier)[0]))] };
}
