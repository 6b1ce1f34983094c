import { basename } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";
import { inNodeModules } from "../util/files.js";
import { scriptOf } from "./component-script.js";

/** A file in memory that stands in for a single-file component. */
export interface ComponentFile {
  path: string;
  text: string;
}

function nameOf(file: string): string {
  const words =
    basename(file)
      .replace(/\.\w+$/, "")
      .match(/[A-Za-z\d]+/g) ?? [];
  return words
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join("")
    .replace(/^(?=\d|$)/, "Component");
}

/** The default export has no type, since only the framework's compiler knows it. Its mark leads `-s` to the source. */
function defaultExport(file: string, source: string, name: string, isTyped: boolean): string {
  const lines = source.trimEnd().split("\n").length;
  const declaration = isTyped ? `declare const ${name};` : `const ${name} = /** @type {any} */ (0);`;
  return `/** The single-file component in \`${basename(file)}\`. Its template is not read: -s shows its source. */
/*@at ${file}:1-${lines}*/ ${declaration}
export default ${name};`;
}

/** A component's scripts at their own lines and columns, and its default export. An installed one has only the export. */
export function declareComponent(file: string, files: TrackedFiles): ComponentFile {
  const source = files.readFile(file) ?? "";
  if (inNodeModules(file)) return { path: `${file}.d.ts`, text: defaultExport(file, source, nameOf(file), true) };
  const { text, language, declarations } = scriptOf(file, source);
  // A page leaves out the ending by which bundlers tell namesakes apart.
  const name = new RegExp(`\\b${nameOf(file)}\\b`).test(text) ? `${nameOf(file)}$1` : nameOf(file);
  const exported = /^\s*export default\b/m.test(text)
    ? ""
    : defaultExport(file, source, name, language.startsWith("ts"));
  return { path: `${file}.script.${language}`, text: [text, ";", ...declarations, exported].join("\n") };
}
