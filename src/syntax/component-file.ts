import { basename } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";

/** Declarations that stand in for a single-file component, and lead `-s` to its source. */
export function declareComponent(file: string, files: TrackedFiles): { path: string; text: string } {
  const lines = (files.readFile(file) ?? "").trimEnd().split("\n").length;
  const words =
    basename(file)
      .replace(/\.\w+$/, "")
      .match(/[A-Za-z\d]+/g) ?? [];
  const name = words
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join("")
    .replace(/^(?=\d|$)/, "Component");
  const text = `/** The single-file component in \`${basename(file)}\`. Its types are not worked out: -s shows its source. */
/*@at ${file}:1-${lines}*/ declare const ${name};
export default ${name};`;
  return { path: `${file}.d.ts`, text };
}
