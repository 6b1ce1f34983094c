import { exports as resolveExports } from "resolve.exports";
import { cached } from "../util/collections.js";
import { isRecord, type Manifest } from "../util/manifest.js";

/** The keys of an exports map, without their `./`, and what each holds. */
export function exportsByKey(manifest: Manifest): [subpath: string, value: unknown][] {
  const { exports } = manifest;
  if (exports === undefined || exports === null) return [];
  const keyed = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."));
  return keyed ? Object.entries(exports).map(([key, value]) => [key.replace(/^\.\/?/, ""), value]) : [["", exports]];
}

/** Every file that an exports value names, under any condition. */
export function leavesOf(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(leavesOf) : [];
}

const patternKeys = new WeakMap<object, string[]>();

/** The part of an exports map that may match `key`. The library goes through all keys, and some maps have hundreds. */
function keysFor(map: Record<string, unknown>, key: string): Record<string, unknown> {
  if (key === ".") return map;
  const patterns = cached(patternKeys as Map<object, string[]>, map, () =>
    Object.keys(map).filter((each) => /\*|\/$/.test(each)),
  );
  const near = Object.hasOwn(map, key) ? [key] : patterns.filter((pattern) => key.startsWith(pattern.split("*")[0]!));
  return Object.fromEntries(near.map((each) => [each, map[each]]));
}

/** The files that package.json names for a subpath under `conditions`, whether or not they exist. */
export function exportTargets(manifest: Manifest, subpath: string, conditions: string[]): string[] {
  const { exports, source, types, typings, module, main } = manifest;
  if (exports === undefined || exports === null) {
    const fields = conditions.includes("types") ? [source, types, typings, module, main] : [module, main];
    return subpath ? [subpath] : fields.filter((field) => field !== undefined);
  }
  const key = subpath ? `./${subpath}` : ".";
  const map = isRecord(exports) ? keysFor(exports, key) : exports;
  const formats = conditions.includes("require") ? ["require"] : ["import", "require"];
  return formats.flatMap((format) => {
    try {
      return (
        resolveExports({ name: "", exports: map } as never, key, {
          unsafe: true,
          conditions: [...conditions, format],
        }) ?? []
      );
    } catch {
      // It throws for a subpath that is not exported.
      return [];
    }
  });
}
