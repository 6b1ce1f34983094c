import { join, relative } from "node:path";
import type ts from "typescript";
import type { SourceJob } from "../../model/job.js";
import type { OtherCode, SourceRequest, SourceText } from "../../model/source.js";
import type { Target } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { firstDefined } from "../../util/collections.js";
import { COMPONENT_FILE, DECLARATION_FILE, JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { isInside, posix } from "../../util/files.js";
import { declaredSpan, isOfConstructor, namespaceAt } from "./declared.js";
import { bareName, definitionAt } from "./definitions.js";
import { EntryCode } from "./entry-code.js";
import { Matcher } from "./matching.js";
import { Sources } from "./sources.js";
import { isMinified, LONGEST_LINE, linesIn, type Span, spanOf } from "./span.js";

const TYPES_PACKAGE = /[\\/]@types[\\/][^\\/]+$/;

function shortened(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE / 2)} …` : line;
}

/** The compiler throws on some JavaScript. The declaration is then shown in place of the code. */
function unlessItFails<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Finds the code behind declarations. */
class Finder {
  private readonly sources: Sources;
  private readonly code: EntryCode;

  constructor(
    private readonly target: Target,
    subpaths: string[],
    private readonly files: TrackedFiles,
  ) {
    this.sources = new Sources(files);
    this.code = new EntryCode(target, subpaths, files);
  }

  find(request: SourceRequest): SourceText {
    const path = posix(join(request.packageDir, request.locations[0]!.file));
    if (COMPONENT_FILE.test(path)) return this.wholeFile(path, request);
    const declared = declaredSpan(this.sources, request);
    const isTypesOnly = DECLARATION_FILE.test(path);
    const code = unlessItFails(() => (isTypesOnly ? this.behind(declared, request) : this.readable(declared, request)));
    const { file, first, last } = code ?? declared;
    // With no readable code, a source file's own lines are minified, and are not shown.
    const lines = code || isTypesOnly ? linesIn(code ?? declared) : [];
    return {
      form: code ? this.formOf(file) : "declaration",
      file: this.packagePath(file.fileName, request),
      path: this.files.fileExists(file.fileName) ? file.fileName : undefined,
      first,
      last,
      text: lines.map(shortened).join("\n"),
    };
  }

  otherCode(request: SourceRequest): OtherCode[] | undefined {
    return unlessItFails(() => this.code.otherCode(request));
  }

  private wholeFile(path: string, request: SourceRequest): SourceText {
    const text = this.files.readFile(path);
    if (text === undefined) throw new Error(`${path} cannot be read`);
    const lines = text.trimEnd().split("\n").map(shortened);
    const file = this.packagePath(path, request);
    return { form: "original", file, path, first: 1, last: lines.length, text: lines.join("\n") };
  }

  private formOf(file: ts.SourceFile): SourceText["form"] {
    const isBuilt = JAVASCRIPT_FILE.test(file.fileName) && !this.target.local && !this.sources.isOriginal(file);
    return isBuilt ? "javascript" : "original";
  }

  private packagePath(file: string, { packageDir }: SourceRequest): string {
    const { dir } = this.target;
    const installed = /.*\/node_modules\/(.*)/.exec(file)?.[1];
    return installed ?? posix(relative(dir && isInside(dir, file) ? dir : packageDir, file));
  }

  /** For an item that is declared in a source file: that code, or a readable form of it where it is built or minified. */
  private readable(declared: Span, request: SourceRequest): Span | undefined {
    return this.preferOriginal(declared, 0, request) ?? this.inReadableBuilds(request);
  }

  /** For an item that is declared in a .d.ts file: the code that implements it. */
  private behind(declared: Span, given: SourceRequest): Span | undefined {
    if (given.nature === "type") return undefined;
    const asked =
      given.owner !== undefined && isOfConstructor(declared, given.owner) ? { ...given, static: true } : given;
    const override = this.override(asked);
    if (override || asked.isBuiltIn) return override;
    const namespace = asked.path.length > 1 ? namespaceAt(declared.file, declared.first) : undefined;
    // What a namespace holds belongs to the object of that name, as a static member does.
    const request = asked.owner === undefined && namespace ? { ...asked, owner: namespace, static: true } : asked;
    return this.mapped(declared, 0, request) ?? this.shipped(request) ?? this.inReadableBuilds(request);
  }

  /** Types may have a member inherited where the JavaScript overrides it. */
  private override(request: SourceRequest): Span | undefined {
    const { owner, path } = request;
    const holder = path.at(-2);
    if (owner === undefined || holder === undefined || bareName(holder) === bareName(owner)) return undefined;
    const node = this.code.loaded(request);
    const definer = node && definitionAt(node)?.owner?.name;
    if (!node || !definer || bareName(definer) === bareName(owner)) return undefined;
    return this.spanAt(node, { ...request, owner: definer });
  }

  /** The author's definition behind a position, by the file's source map. */
  private mapped({ file, first }: Span, column: number, request: SourceRequest): Span | undefined {
    const position = this.sources.original(file, first, column);
    const original = position && new Matcher(this.sources, request).inFile(position.file, position.line);
    return original && spanOf(original);
  }

  /** Tries the surest way first: the file built beside the declaration, the module's exports, a unique name. */
  private shipped(request: SourceRequest): Span | undefined {
    const dir = TYPES_PACKAGE.test(request.packageDir) ? this.target.dir : request.packageDir;
    if (!dir) return undefined;
    const matcher = new Matcher(this.sources, request);
    const inTwin = (path: string) => (): ts.Node | undefined => {
      const file = this.sources.file(path);
      return file && matcher.inFile(file);
    };
    const ways = [
      ...this.code.builds.twinsOf(request.locations[0]!.file, dir).map(inTwin),
      () => this.code.exported(request),
      () => matcher.sole(this.code.shipped(request).filesIn(dir)),
    ];
    return firstDefined(ways, (way) => {
      const node = way();
      return node && this.spanAt(node, request);
    });
  }

  private inReadableBuilds(request: SourceRequest): Span | undefined {
    return firstDefined(this.code.inReadableBuilds(request), (node) => this.spanAt(node, request));
  }

  private spanAt(node: ts.Node, request: SourceRequest): Span | undefined {
    const { character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return this.preferOriginal(spanOf(node), character, request);
  }

  /** The author's text where a source map has it, else the span itself unless it is minified. */
  private preferOriginal(span: Span, column: number, request: SourceRequest): Span | undefined {
    const original = JAVASCRIPT_FILE.test(span.file.fileName) ? this.mapped(span, column, request) : undefined;
    return [original, span].find((each) => each && !isMinified(each));
  }
}

export function findSources({ target, requests }: SourceJob, files: TrackedFiles): SourceText[] {
  const finder = new Finder(target, [...new Set(requests.map(({ subpath }) => subpath))], files);
  return requests.map((request) => {
    const found = finder.find(request);
    // Comparing builds takes a program for each, which a listing of many items has no use for.
    const compares = requests.length === 1 && found.form !== "declaration";
    return compares ? { ...found, otherCode: finder.otherCode(request) } : found;
  });
}
