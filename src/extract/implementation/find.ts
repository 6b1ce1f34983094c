import { join, relative } from "node:path";
import ts from "typescript";
import type { SourceJob, SourceRequest, SourceText } from "../../model/job.js";
import { DECLARATION_FILE } from "../../store/stamps.js";
import { cached, firstDefined } from "../../util/collections.js";
import { isInside, posix } from "../../util/files.js";
import { type EntryPoints, JAVASCRIPT_FILE } from "../entries/entry-points.js";
import { linesOf } from "../packages.js";
import { bareName } from "./definitions.js";
import { Matcher } from "./matching.js";
import { Runtime } from "./runtime.js";
import { Sources } from "./sources.js";
import { isMinified, LONGEST_LINE, linesIn, type Span, spanOf } from "./span.js";

/** The namespace block around a line, which owns what is declared there as a class owns its methods. */
function namespaceAt(node: ts.Node, line: number): string | undefined {
  return node.forEachChild((child) => {
    if (!ts.isModuleDeclaration(child) && !ts.isModuleBlock(child)) return undefined;
    const { first, last } = linesOf(child);
    if (line < first || line > last) return undefined;
    return (
      namespaceAt(child, line) ??
      (ts.isModuleDeclaration(child) && ts.isIdentifier(child.name) ? child.name.text : undefined)
    );
  });
}

/** Finds the code behind declarations. */
class Finder {
  private readonly sources: Sources;
  private readonly runtimes = new Map<string, Runtime>();

  constructor(
    private readonly entries: EntryPoints,
    private readonly subpaths: string[],
  ) {
    this.sources = new Sources(entries.files);
  }

  find(request: SourceRequest): SourceText {
    const declared = this.declaration(request);
    const isTypesOnly = DECLARATION_FILE.test(declared.file.fileName);
    const owner = request.owner ?? (request.path.length > 1 ? namespaceAt(declared.file, declared.first) : undefined);
    let code: Span | undefined;
    try {
      code = isTypesOnly ? this.behind(declared, { ...request, owner }) : this.preferOriginal(declared, 0, request);
    } catch {
      // JavaScript that the compiler fails on leaves the declaration to be shown.
    }
    const shown = code ?? declared;
    const { file, first, last } = shown;
    const isBuilt = JAVASCRIPT_FILE.test(file.fileName) && !this.entries.target.local && !this.sources.isOriginal(file);
    const lines = code || isTypesOnly ? linesIn(shown) : [];
    return {
      form: !code ? "declaration" : isBuilt ? "javascript" : "original",
      file: this.shownPath(file.fileName, request),
      first,
      last,
      text: lines
        .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE / 2)} …` : line))
        .join("\n"),
    };
  }

  /** The root has a runtime to itself, since subpaths may hold other builds of the same code. */
  private runtime({ subpath }: SourceRequest, conditions = this.entries.target.conditions): Runtime {
    const { target, files } = this.entries;
    const subpaths = subpath ? this.subpaths.filter(Boolean) : [""];
    return cached(
      this.runtimes,
      `${subpath === ""} ${conditions}`,
      () => new Runtime({ ...target, conditions }, subpaths, files),
    );
  }

  private shownPath(file: string, { packageDir }: SourceRequest): string {
    const { dir } = this.entries.target;
    return (
      /.*\/node_modules\/(.*)/.exec(file)?.[1] ?? posix(relative(dir && isInside(dir, file) ? dir : packageDir, file))
    );
  }

  /** The first declaration, with the overloads and the body that follow it. */
  private declaration({ packageDir, locations: [main, ...others] }: SourceRequest): Span {
    const file = this.sources.file(join(packageDir, main!.file));
    if (!file) throw new Error(`${main!.file} cannot be read`);
    const span = { file, first: main!.first, last: main!.last };
    for (const other of others.filter((each) => each.file === main!.file && each.first > span.last)) {
      const between = linesIn({ file, first: span.last + 1, last: other.first - 1 }).join("\n");
      if (between.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "").trim() === "") span.last = other.last;
    }
    return span;
  }

  /** Tries the surest way first: a declaration map, the file built beside it, the module's exports, a unique name. */
  private behind(declared: Span, request: SourceRequest): Span | undefined {
    const { target } = this.entries;
    if (request.nature === "type" || request.isBuiltIn) return undefined;
    const matcher = new Matcher(this.sources, request);
    const mapped = this.sources.original(declared.file, declared.first, 0);
    const original = mapped && matcher.inFile(mapped.file, mapped.line);
    if (original) return spanOf(original);

    const dir = /[\\/]@types[\\/][^\\/]+$/.test(request.packageDir) ? target.dir : request.packageDir;
    if (!dir) return undefined;
    const inTwin = (path: string) => (): ts.Node | undefined => {
      const file = this.sources.file(path);
      return file && matcher.inFile(file);
    };
    const ways = [
      ...this.runtime(request).twinsOf(request.locations[0]!.file, dir).map(inTwin),
      () => this.exported(request),
      () => matcher.sole(this.runtime(request).filesIn(dir)),
    ];
    return firstDefined(ways, (way) => {
      const node = way();
      const start = node?.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
      return node && this.preferOriginal(spanOf(node), start!.character, request);
    });
  }

  /** A package's build for Node.js may export a stand-in where its build for browsers has the function. */
  private exported(request: SourceRequest): ts.Node | undefined {
    const isNamesake = (node: ts.Node | undefined): boolean => {
      const name = node && ts.getNameOfDeclaration(node as ts.Declaration);
      return node !== undefined && (!name || bareName(name.getText()) === bareName(request.name));
    };
    const found = this.runtime(request).follow(request);
    const other =
      found && !isNamesake(found) && request.path.length === 1 && this.entries.target.conditions.length === 0
        ? this.runtime(request, ["browser"]).follow(request)
        : undefined;
    return isNamesake(other) ? other : found;
  }

  /** The author's text where a source map has it, else the span itself unless it is minified. */
  private preferOriginal(span: Span, column: number, request: SourceRequest): Span | undefined {
    const mapped = JAVASCRIPT_FILE.test(span.file.fileName)
      ? this.sources.original(span.file, span.first, column)
      : undefined;
    const original = mapped && new Matcher(this.sources, request).inFile(mapped.file, mapped.line);
    return [original && spanOf(original), span].find((each) => each && !isMinified(each));
  }
}

export function findSources(job: SourceJob, entries: EntryPoints): SourceText[] {
  const finder = new Finder(entries, [...new Set(job.requests.map(({ subpath }) => subpath))]);
  return job.requests.map((request) => finder.find(request));
}
