import { imports as resolveImports } from "resolve.exports";
import { isRecord } from "../util/manifest.js";

/** What an `imports` map gives `#specifier`, best first: files that start with a dot, or other packages. */
export function importTargets(imports: unknown, specifier: string, conditions: string[]): string[] {
  if (!isRecord(imports)) return [];
  // Declarations come first, as for the compiler, but may not be built yet.
  return [["types", ...conditions], conditions].flatMap((each) => {
    try {
      return resolveImports({ name: "", imports } as never, specifier, { unsafe: true, conditions: each }) ?? [];
    } catch {
      // It throws for a specifier that the map lacks.
      return [];
    }
  });
}
