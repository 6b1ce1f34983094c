import type { Mend } from "../../../model/mend.js";
import { importedName, type Move } from "./members.js";

/** `zod.string` would find the installed version, so it becomes `zod@4.1.0.string`. */
function inNewVersion(path: string, moves: Move[]): string {
  for (const move of moves) {
    const { prefix, isAmbiguous } = move.after;
    const name = [importedName(move), move.after.name].find(
      (each) => `${path}.`.startsWith(`${each}.`) || path.startsWith(`${each}/`),
    );
    if (!name) continue;
    const rest = path.slice(name.length);
    return rest.startsWith(".") && isAmbiguous?.(rest.slice(1)) ? `${prefix}::${rest.slice(1)}` : prefix + rest;
  }
  return path;
}

/** A mend whose queries lead to the versions that it is about. */
export function withNewPaths({ about, quotes, ...rest }: Mend, moves: Move[]): Mend {
  return {
    ...rest,
    about: about?.query && !about.isOwn ? { ...about, query: inNewVersion(about.query, moves) } : about,
    quotes: quotes.map(({ text, source }) => ({ text, source: inNewVersion(source, moves) })),
  };
}
