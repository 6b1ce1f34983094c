import { dirname } from "node:path";
import type { EntryPoints } from "../../compiler/entry-points.js";
import { ImportResolver } from "../../compiler/import-resolver.js";
import type { ExportNames, NamesJob } from "../../model/job.js";
import { parseBlocks } from "../../syntax/blocks.js";
import { declareComponent } from "../../syntax/component-file.js";
import { parseExports } from "../../syntax/exports.js";
import { referencedPathsIn, specifiersIn, withoutComments } from "../../syntax/specifiers.js";
import { cached } from "../../util/collections.js";
import { COMPONENT_FILE } from "../../util/file-kinds.js";

interface Outline {
  names: string[];
  /** Files whose names this one passes on. */
  passed: string[];
}

/** A file this short that hands on another package does nothing else. */
const LONGEST_RELAY = 500;

/**
 * Reads names from syntax alone, at a small part of the compiler's cost, to tell which modules are worth asking it about.
 * It may give names that are no exports, and must miss none that are.
 */
class NameScanner {
  private readonly outlines = new Map<string, Outline>();
  private readonly resolver: ImportResolver;

  constructor(
    private readonly entries: EntryPoints,
    private readonly deep: boolean,
  ) {
    this.resolver = new ImportResolver(entries);
  }

  namesOf(entry: string): Set<string> {
    const files = new Set([entry]);
    const names = new Set<string>();
    for (const file of files) {
      const outline = cached(this.outlines, file, () => this.outline(file));
      for (const name of outline.names) names.add(name.replace(/(?<=.)\$\d+$/, ""));
      for (const other of outline.passed) files.add(other);
    }
    return names;
  }

  private outline(file: string): Outline {
    const { files, target } = this.entries;
    const { path, text } = COMPONENT_FILE.test(file)
      ? declareComponent(file, files)
      : { path: file, text: files.readFile(file) ?? "" };
    const { names, stars, isPlainModule } = parseExports(path, text, this.deep);
    const blocks = isPlainModule ? parseBlocks(path, text) : [];
    const own = blocks.filter(({ host }) => host === "" || host.startsWith(".") || host.startsWith(target.name));
    const specifiers = [...stars, ...referencedPathsIn(text).map((referenced) => `./${referenced}`)];
    // Each file of a local package is a module of its own.
    if (!isPlainModule || (target.type !== "files" && (this.deep || own.some(({ host }) => host !== "")))) {
      const isRelay = !this.deep && withoutComments(text).length < LONGEST_RELAY;
      specifiers.push(...specifiersIn(text).filter((name) => name.startsWith(".") || isRelay));
    }
    return {
      names: [...names, ...own.flatMap((block) => block.names)],
      passed: specifiers.flatMap((specifier) => this.resolver.resolve(specifier, dirname(file)) ?? []),
    };
  }
}

export function readExportNames(job: NamesJob, entries: EntryPoints): ExportNames {
  const scanner = new NameScanner(entries, job.deep);
  const found = job.subpaths.flatMap((subpath) => {
    const entry = entries.find(subpath) ?? (subpath && job.target.type === "package" ? entries.find("") : undefined);
    return entry ? [[subpath, ` ${[...scanner.namesOf(entry.file)].join(" ")} `]] : [];
  });
  return Object.fromEntries(found);
}
