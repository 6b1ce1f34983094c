import { join } from "node:path";
import { sizeAt } from "../../util/files.js";
import type { TrackedFiles } from "../tracked-files.js";

/** The indent of a manifest's first field, where that stands on a line of its own. */
const INDENT = /^\{\n([ \t]+)"/;
const PLAIN_TEXT = /^ ?"([ !#-[\]-~]*)"/;
/** A smaller manifest is parsed in less time than it takes to read it. */
const LARGE_BYTES = 16_384;

/** What follows a field's name, if it stands at the manifest's top level. */
function afterField(text: string, indent: string, name: string): string | undefined {
  const opening = `\n${indent}"${name}":`;
  const at = text.indexOf(opening);
  return at < 0 ? undefined : text.slice(at + opening.length);
}

/** The `types` or `typings` of a package. Where its manifest lists thousands of exports, those are not parsed for it. */
export function typesField(dir: string, files: TrackedFiles): string | undefined {
  const file = join(dir, "package.json");
  const text = sizeAt(file) < LARGE_BYTES ? "" : (files.readBytes(file)?.toString("latin1") ?? "");
  const indent = INDENT.exec(text)?.[1];
  if (indent) {
    const value = afterField(text, indent, "types") ?? afterField(text, indent, "typings");
    if (value === undefined) return undefined;
    const plain = PLAIN_TEXT.exec(value)?.[1];
    if (plain !== undefined) return plain;
  }
  const { types, typings } = files.manifest(dir) ?? {};
  return types ?? typings;
}
