import { join } from "node:path";
import { NodeResolver } from "../../items/runtime/resolution.js";
import type { Target } from "../../model/target.js";
import { exportsByKey, leavesOf } from "../../project/export-targets.js";
import { stemOf } from "../../project/source-entry.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { cached, groupBy, uniqueBy } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { posix } from "../../util/files.js";
import { isRecord } from "../../util/manifest.js";

const FORMAT_DIR = /^(?:dist[\w-]*|build|lib|out|src|types?|typings|dts|ts\d.*|[cm]js|es[m\d]*|commonjs)$/;
const SIDE_DIR = /(?:^|\/)(?:tests?|__tests__|examples?|docs?|benchmarks?|umd)$/;
const MINIFIED_NAME = /\.min\.\w+$/;
/** Conditions that choose a format or types and not what the code does, and the keys that are subpaths. */
const NO_VARIANT =
  /^(?:import|require|default|module|module-sync|es[m\d]+|umd|script|source|types.*|typings|\..*)$|[@/]/;

/** The entry point that one export condition chooses. */
export interface Variant {
  condition: string;
  file: string;
}

function isReadable(file: string): boolean {
  return JAVASCRIPT_FILE.test(file) && !MINIFIED_NAME.test(file);
}

/** A path without what tells one build from another. */
function keyOf(file: string): string {
  const parts = stemOf(file).split("/");
  return parts.filter((part) => !FORMAT_DIR.test(part)).join("/");
}

function conditionsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(conditionsIn);
  return isRecord(value) ? Object.entries(value).flatMap(([key, inner]) => [key, ...conditionsIn(inner)]) : [];
}

/** Knows the several builds of the same code that a package may ship. */
export class Builds {
  private readonly listings = new Map<string, Map<string, string[]>>();

  constructor(
    private readonly target: Target,
    private readonly files: TrackedFiles,
  ) {}

  /** The file that an import of the subpath loads. */
  entry(subpath: string, conditions = this.target.conditions): string | undefined {
    if (this.target.type !== "package") return undefined;
    return new NodeResolver({ ...this.target, conditions }, this.files).entry(subpath);
  }

  /** The JavaScript files that were built beside a file: `dist/types/a.d.ts` has `dist/esm/a.js`. */
  twinsOf(file: string, dir: string): string[] {
    const byKey = cached(this.listings, dir, () => {
      const all = this.files.walk(dir, "s", (below) => !SIDE_DIR.test(below));
      return groupBy(all.filter(isReadable), keyOf);
    });
    const isOlder = (twin: string): number => Number(/cjs|commonjs|es5/.test(twin));
    const isApart = (twin: string): number => Number(stemOf(twin) !== stemOf(file));
    return (byKey.get(keyOf(file)) ?? [])
      .toSorted((a, b) => isOlder(a) - isOlder(b) || isApart(a) - isApart(b))
      .map((twin) => posix(join(dir, twin)));
  }

  /** Other builds of a subpath's entry point, for when that one is minified. */
  besideEntry(subpath: string): string[] {
    const { dir } = this.target;
    const entry = this.entry(subpath);
    if (!dir || !entry) return [];
    const manifest = this.files.manifest(dir) ?? {};
    const exported = leavesOf(exportsByKey(manifest).find(([key]) => key === subpath)?.[1]);
    const named = [...exported, ...(subpath ? [] : [manifest.module, manifest.source, manifest.main])];
    const candidates = [
      ...this.twinsOf(entry.slice(dir.length + 1), dir),
      ...named.flatMap((file) => (file ? posix(join(dir, file)) : [])),
      ...this.twinsOf(subpath ? `${subpath}/index.js` : "index.js", dir),
    ];
    return [...new Set(candidates)].filter((file) => file !== entry && isReadable(file) && this.files.fileExists(file));
  }

  /** The entry points of a subpath under each single condition that its package names, and under none. */
  variants(subpath: string): Variant[] {
    const { dir, conditions } = this.target;
    const named = conditionsIn(dir && this.files.manifest(dir)?.exports).filter((name) => !NO_VARIANT.test(name));
    if (named.length === 0) return [];
    const format = conditions.filter((name) => name === "require");
    const all = [...new Set(["node", ...named])].flatMap((condition) => {
      const file = this.entry(subpath, [...format, condition]);
      return file ? [{ condition, file }] : [];
    });
    return uniqueBy(all, ({ file }) => file);
  }
}
