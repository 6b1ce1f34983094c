import type { LoadedProgram } from "../../compiler/program.js";
import { includes } from "../../model/extent.js";
import { type AbsentImport, type IndexData, type Item, NAME, UNRESOLVED } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import { reexportsIn } from "../../syntax/specifiers.js";
import { uniqueBy } from "../../util/collections.js";

const UNRESOLVED_TYPE = new RegExp(`\\b${UNRESOLVED}\\b`);

/** A type may be inferred through other files from a module that the item itself never names. */
function hasUnexplainedType({ signatures, gaps, unresolved }: Item): boolean {
  return !gaps && !unresolved && signatures.some(({ text }) => UNRESOLVED_TYPE.test(text));
}

/** Of a name that is re-exported from nowhere, nothing but the name is known. */
function isNameAlone({ signatures }: Item): boolean {
  return signatures[0]?.text === NAME;
}

function reexported(loaded: LoadedProgram): string[] {
  return loaded.localFiles().flatMap((file) => reexportsIn(loaded.files.readFile(file) ?? ""));
}

/** The specifiers that an index of one path says that it lacks. */
function namedIn({ items, modules }: IndexData): string[] {
  const gaps = items.flatMap(({ gaps = [], unresolved = [] }) => [...gaps, ...unresolved]);
  return [...gaps.flatMap(({ from }) => from ?? []), ...modules.flatMap(({ unresolved = [] }) => unresolved)];
}

function neededSpecifiers(job: IndexJob, index: IndexData, loaded: LoadedProgram, absent: string[]): string[] {
  // A listing or a search needs every name, and is not worth a download for the sake of a type.
  if (!includes(job.extent, "overloads")) return reexported(loaded);
  if (index.items.some(hasUnexplainedType)) return absent;
  const mayLackNames = !includes(job.extent, "one path") || index.items.some(isNameAlone);
  return [...namedIn(index), ...(mayLackNames ? reexported(loaded) : [])];
}

/** Those imports of local source that led nowhere, and without which the index is incomplete. */
export function neededImports(job: IndexJob, index: IndexData, loaded: LoadedProgram): AbsentImport[] {
  const absent = loaded.imports?.absent;
  if (!job.target.local || !absent?.size) return [];
  const needed = neededSpecifiers(job, index, loaded, [...absent.keys()]);
  return uniqueBy(
    needed.flatMap((specifier) => absent.get(specifier) ?? []),
    ({ specifier }) => specifier,
  );
}
