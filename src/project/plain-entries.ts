import { join } from "node:path";
import type { TrackedFiles } from "../store/tracked-files.js";
import { cached } from "../util/collections.js";
import { DECLARATION_FILE, JAVASCRIPT_FILE } from "../util/file-kinds.js";
import { posix } from "../util/files.js";
import type { Manifest } from "../util/manifest.js";
import { exportTargets } from "./export-targets.js";

const SCRIPT_ENDING = /\.([cm]?)jsx?$/;
/** What the compiler takes in place of a JavaScript file, where `$1` is the letter of its format. */
const TYPED_ENDINGS = [".$1ts", ".$1tsx", ".d.$1ts"];

const OLDER_COMPILERS = /^<=? ?[1-6](?:\.\d+)*$/;
const INDEX_FILES = ["index.ts", "index.tsx", "index.d.ts", "index.js", "index.jsx"];
const NO_CODE = /\.(?:json|css)$/;

const versioned = new WeakMap<object, boolean>();

/** `"main": "./index"` leaves out the extension, and so may name a folder too. Then no such file is found. */
function mainOf({ main = "index.js" }: Manifest): string {
  return /\.\w+$/.test(main) ? main : `${main}.js`;
}

/** Whether all `typesVersions`, if there are any, are for compilers that are older than ours. */
export function ignoresTypesVersions({ typesVersions }: Manifest): boolean {
  return Object.keys(typesVersions ?? {}).every((range) => OLDER_COMPILERS.test(range));
}

/** Whether a package has types for some versions of the compiler that may include ours. Only the compiler can tell. */
function hasVersionedTypes(manifest: Manifest): boolean {
  if (!manifest.exports) return !ignoresTypesVersions(manifest);
  return cached(versioned as Map<object, boolean>, manifest, () => {
    const ranges = JSON.stringify(manifest.exports).match(/(?<="types@)[^"]*/g) ?? [];
    return !ranges.every((range) => OLDER_COMPILERS.test(range));
  });
}

/**
 * Tells what a subpath leads to where a manifest leaves no doubt, as most do. Asking the compiler means starting it,
 * and it reads the manifest anew for each of hundreds of subpaths.
 */
export class PlainEntries {
  constructor(
    private readonly files: TrackedFiles,
    private readonly conditions: string[],
  ) {}

  /** The declaration file that the manifest in `dir` names outright. */
  declared(dir: string, subpath: string): string | undefined {
    return this.declarationsAt(this.firstNamed(dir, subpath, this.files.manifest(dir)));
  }

  /** As `declared`, for a compiler that does not read `exports`. */
  declaredBesideExports(dir: string, subpath: string): string | undefined {
    return this.declarationsAt(this.firstNamed(dir, subpath, { ...this.files.manifest(dir), exports: undefined }));
  }

  private declarationsAt(named: string | undefined): string | undefined {
    if (!named) return undefined;
    if (DECLARATION_FILE.test(named)) return this.existing(named);
    const declared = JAVASCRIPT_FILE.test(named) ? this.existing(named.replace(SCRIPT_ENDING, ".d.$1ts")) : undefined;
    return declared && this.files.fileExists(named.replace(SCRIPT_ENDING, ".$1ts")) ? undefined : declared;
  }

  /** The JavaScript file that the manifest in `dir` names outright, where the package has no types for it anywhere. */
  untyped(dir: string, subpath: string): string | undefined {
    const named = this.firstNamed(dir, subpath, this.files.manifest(dir));
    const manifest = this.files.manifest(dir) ?? {};
    const { types, typings, typesVersions } = manifest;
    const main = mainOf(manifest);
    const mayTypeRoot = !subpath && (types !== undefined || typings !== undefined || !JAVASCRIPT_FILE.test(main));
    if (!named || mayTypeRoot || typesVersions) return undefined;
    const unmapped = subpath ? [subpath, `${subpath}.js`, `${subpath}/index.js`] : [main, "index.js"];
    const others = [...this.allNamed(dir, subpath), ...unmapped.filter((file) => JAVASCRIPT_FILE.test(file))];
    const isUntyped = [named, ...others.map((file) => posix(join(dir, file)))].every((file) => this.hasNoTypes(file));
    return isUntyped ? this.existing(named) : undefined;
  }

  /** Whether a subpath surely leads to no code, as one does under `"./internal/*": null`. */
  isClosed(dir: string, subpath: string): boolean {
    const manifest = this.files.manifest(dir);
    if (!subpath && manifest) return this.hasNoRoot(dir, manifest);
    if (!manifest?.exports || hasVersionedTypes(manifest)) return false;
    const named = this.allNamed(dir, subpath).map((file) => posix(join(dir, file)));
    return named.every((file) => NO_CODE.test(file) || (this.hasNoTypes(file) && !this.files.fileExists(file)));
  }

  /** An application's manifest mostly names no entry point, and has no index beside it. */
  private hasNoRoot(dir: string, { exports, main, types, typings, typesVersions }: Manifest): boolean {
    if ([exports, main, types, typings, typesVersions].some((field) => field !== undefined)) return false;
    return !INDEX_FILES.some((name) => this.files.fileExists(join(dir, name)));
  }

  private firstNamed(dir: string, subpath: string, manifest: Manifest | undefined): string | undefined {
    if (!manifest || hasVersionedTypes(manifest)) return undefined;
    const { exports, types, typings } = manifest;
    const unmapped = subpath ? `${subpath}.js` : (typings ?? types ?? mainOf(manifest));
    const [named] = exports ? exportTargets(manifest, subpath, ["types", ...this.conditions]) : [unmapped];
    return named && !named.includes("..") ? posix(join(dir, named)) : undefined;
  }

  /** What `exports` names under any of the conditions that would be tried. */
  private allNamed(dir: string, subpath: string): string[] {
    const manifest = this.files.manifest(dir)!;
    if (!manifest.exports) return [];
    const tried = [["types"], ["types", "node"], ["types", "require"]];
    return [
      ...new Set(tried.flatMap((conditions) => exportTargets(manifest, subpath, [...conditions, ...this.conditions]))),
    ];
  }

  /** Whether this is JavaScript with no declarations or source beside it. */
  private hasNoTypes(file: string): boolean {
    if (!JAVASCRIPT_FILE.test(file)) return false;
    return !TYPED_ENDINGS.some((ending) => this.files.fileExists(file.replace(SCRIPT_ENDING, ending)));
  }

  private existing(file: string): string | undefined {
    return this.files.fileExists(file) ? this.files.realpath(file) : undefined;
  }
}
