import type { Target } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import { type Format, type Lexed, lex } from "./lexers.js";
import { NodeResolver } from "./resolution.js";

export interface RuntimeModule {
  format: Format;
  /** Whether a named import can see the name. It reads the likeliest re-exports first, and stops at a hit. */
  has(name: string): boolean | undefined;
  /** Whether it was compiled from an ES module, so that to Node.js its default is a property of the default import. */
  hasNestedDefault(): boolean;
  /** All names, which takes reading every re-exported file. */
  names(): Set<string> | undefined;
  /** Whether a word stands anywhere in its code, or in the files that it requires. True where that cannot be told. */
  mentions(word: string): boolean;
}

/** Past this many files, a word is taken to be mentioned. */
const MOST_SEARCHED = 20;
/** An assignment to `module.exports`, other than the one by which esbuild gives all exports. */
const OWN_MODULE_VALUE = /(?<!0 && \()\bmodule\.exports\s*=(?!=|\s*__toCommonJS)/;
const LOADABLE = /\.[cm]?js$/;

/** How much of a name a specifier spells: `./Button/index.js` is the likeliest to export `buttonClasses`. */
function likeness(specifier: string, name: string): number {
  const squeeze = (text: string): string => text.replace(/[-_]/g, "").toLowerCase();
  const wanted = squeeze(name);
  const spelled = squeeze(specifier)
    .split(/[/.]/)
    .filter((part) => wanted.includes(part));
  return Math.max(0, ...spelled.map((part) => part.length));
}

/** Reads files as Node.js does before it runs them. */
class ExportReader {
  private readonly lexed = new Map<string, Lexed>();

  constructor(
    private readonly resolver: NodeResolver,
    private readonly files: TrackedFiles,
  ) {}

  read(file: string): Lexed {
    return cached(this.lexed, file, () => lex(this.files.readFile(file) ?? "", this.statedFormat(file)));
  }

  /** The names of a file, and then of each file that it re-exports. A file that cannot be read gives undefined. */
  *reach(file: string, wanted = "", seen = new Set([file])): Generator<string[] | undefined> {
    const { format, names, reexports } = this.read(file);
    // No re-export passes on a default.
    yield seen.size === 1 ? names : names?.filter((name) => name !== "default");
    if (wanted === "default") return;
    const ranked = reexports.map((specifier) => ({ specifier, rank: likeness(specifier, wanted) }));
    for (const { specifier } of ranked.sort((a, b) => b.rank - a.rank)) {
      const next = this.resolver.resolve(specifier, file, format === "module" ? "import" : "require");
      if (next === undefined) yield undefined;
      else if (!seen.has(next) && this.passesOn(format, next)) yield* this.reach(next, wanted, seen.add(next));
    }
  }

  /** Node.js sees nothing through a `require` of JSON, of an addon or of an ES module. */
  private passesOn(from: Format, file: string): boolean {
    return LOADABLE.test(file) && (from === "module" || this.read(file).format === "commonjs");
  }

  private statedFormat(file: string): Format | undefined {
    if (file.endsWith(".mjs")) return "module";
    if (file.endsWith(".cjs")) return "commonjs";
    const type = this.resolver.scopeOf(file)?.manifest.type;
    return type === "module" || type === "commonjs" ? type : undefined;
  }
}

function allNames(reader: ExportReader, file: string): Set<string> | undefined {
  const all = new Set<string>();
  for (const names of reader.reach(file)) {
    if (!names) return undefined;
    for (const name of names) all.add(name);
  }
  return all;
}

function hasName(reader: ExportReader, file: string, name: string): boolean | undefined {
  let isSure = true;
  for (const names of reader.reach(file, name)) {
    if (names?.includes(name)) return true;
    if (!names) isSure = false;
  }
  return isSure ? false : undefined;
}

function isMentioned(word: string, entry: string, resolver: NodeResolver, files: TrackedFiles): boolean {
  const pattern = new RegExp(`(?<![\\w$])${word.replaceAll("$", "\\$")}(?![\\w$])`);
  const reached = new Set([entry]);
  for (const file of reached) {
    const text = files.readFile(file) ?? "";
    if (pattern.test(text) || reached.size > MOST_SEARCHED) return true;
    for (const [, specifier] of text.matchAll(/\brequire\(\s*["']?([^"')]*)/g)) {
      const next = specifier!.startsWith(".") ? resolver.resolve(specifier!, file, "require") : undefined;
      // What another package gives may be handed on under any name.
      if (!next) return true;
      reached.add(next);
    }
  }
  return false;
}

/** The JavaScript that Node.js loads for an import of the subpath, or undefined where there is none. */
export function runtimeModuleOf(target: Target, subpath: string, files: TrackedFiles): RuntimeModule | undefined {
  const resolver = new NodeResolver(target, files);
  const file = resolver.entry(subpath);
  if (!file || !LOADABLE.test(file)) return undefined;
  const text = files.readFile(file) ?? "";
  // A bundler's plugin may stand in for a file that exports nothing, as for the fonts of Next.js.
  if (!/\b(?:exports?|module|require|define)\b/.test(text)) return undefined;
  const reader = new ExportReader(resolver, files);
  return {
    format: reader.read(file).format,
    hasNestedDefault: () => /\b__esModule\b/.test(text) && !OWN_MODULE_VALUE.test(text),
    has: (name) => hasName(reader, file, name),
    names: () => allNames(reader, file),
    mentions: (word) => isMentioned(word, file, resolver, files),
  };
}
