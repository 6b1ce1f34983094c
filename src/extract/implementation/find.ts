import { basename, join, relative } from "node:path";
import ts from "typescript";
import type { SourceJob, SourceRequest, SourceText } from "../../model/job.js";
import { DECLARATION_FILE } from "../../store/stamps.js";
import { firstDefined, lowest } from "../../util/collections.js";
import { isInside, posix } from "../../util/files.js";
import { type EntryPoints, JAVASCRIPT_FILE } from "../entry-points.js";
import { linesOf, statementOf } from "../packages.js";
import { stemOf } from "../source-entry.js";
import { plainName } from "../symbols.js";
import { bareName, type Definition } from "./definitions.js";
import { Runtime } from "./runtime.js";
import { Sources } from "./sources.js";

/** No person writes a longer line. */
const LONGEST_LINE = 500;
const LONGEST_FORWARDING = 4;

interface Span {
  file: ts.SourceFile;
  first: number;
  last: number;
}

function spanOf(node: ts.Node): Span {
  return { file: node.getSourceFile(), ...linesOf(statementOf(node)) };
}

function textOf({ file, first, last }: Span): string[] {
  const starts = file.getLineStarts();
  return file.text
    .slice(starts[first - 1], starts[last] ?? file.text.length)
    .replace(/\n$/, "")
    .split("\n");
}

/** A long string or table does not make code minified: many statements on one line do. */
function isReadable(span: Span): boolean {
  return textOf(span).every(
    (line) => line.length <= LONGEST_LINE || (span.last - span.first > 10 && line.split(/[;{]/).length < 10),
  );
}

/** Finds the code behind declarations. It would rather show none than another function of the same name. */
class Finder {
  private readonly sources: Sources;
  private readonly runtime: Runtime;
  /** The files that a map led to. */
  private readonly originals = new Set<ts.SourceFile>();

  constructor(private readonly entries: EntryPoints) {
    this.sources = new Sources(entries.files);
    this.runtime = new Runtime(entries);
  }

  find(request: SourceRequest): SourceText {
    const declared = this.declaration(request);
    const isTypesOnly = DECLARATION_FILE.test(declared.file.fileName);
    let span: Span | undefined;
    try {
      span = isTypesOnly ? this.behindDeclaration(request, declared) : this.preferOriginal(request, declared, 0);
    } catch {
      // JavaScript that the compiler fails on leaves the declaration to be shown.
    }
    const shown = span ?? declared;
    const { fileName } = shown.file;
    const isBuilt = JAVASCRIPT_FILE.test(fileName) && !this.entries.target.local && !this.originals.has(shown.file);
    const form = !span ? "declaration" : isBuilt ? "javascript" : "original";
    const lines =
      !span && !isTypesOnly
        ? []
        : textOf(shown).map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE / 2)} …` : line));
    return {
      form,
      file: this.shownPath(fileName, request),
      first: shown.first,
      last: shown.last,
      text: lines.join("\n"),
    };
  }

  private shownPath(file: string, { packageDir }: SourceRequest): string {
    const { dir } = this.entries.target;
    const installed = /.*\/node_modules\/(.*)/.exec(file)?.[1];
    return installed ?? posix(relative(dir && isInside(dir, file) ? dir : packageDir, file));
  }

  /** The first declaration, with the overloads and the body that follow it. */
  private declaration({ packageDir, locations }: SourceRequest): Span {
    const [main, ...others] = locations;
    const path = join(packageDir, main!.file);
    const file = this.sources.file(path) ?? this.sources.file(path, " ")!;
    const span = { file, first: main!.first, last: main!.last };
    for (const other of others.filter((each) => each.file === main!.file && each.first > span.last)) {
      const between = textOf({ file, first: span.last + 1, last: other.first - 1 }).join("\n");
      if (other.first === span.last + 1 || between.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "").trim() === "")
        span.last = other.last;
    }
    return span;
  }

  private behindDeclaration(request: SourceRequest, declared: Span): Span | undefined {
    const { target } = this.entries;
    if (request.nature === "type" || target.type === "globals" || target.type === "node") return undefined;
    const mapped = this.sources.original(declared.file, declared.first, 0);
    const original = mapped && this.definedIn([mapped.file], request, mapped.line);
    if (original) this.originals.add(original.getSourceFile());
    if (original) return spanOf(original);

    const isTypesPackage = /[\\/]@types[\\/][^\\/]+$/.test(request.packageDir);
    const dir = isTypesPackage ? target.dir : request.packageDir;
    if (!dir || (/[\\/](?:typescript|@types[\\/]node)$/.test(request.packageDir) && request.packageDir !== target.dir))
      return undefined;
    const twins = this.runtime.twinsOf(request.locations[0]!.file, dir);
    const inFile = (path: string): ts.Node | undefined => {
      const file = this.sources.file(path);
      return file && this.definedIn([file], request);
    };
    const ways = [
      ...twins.map((path) => () => inFile(path)),
      () => this.runtime.follow(request),
      () => this.soleDefinition(this.runtime.filesOf(request.subpath, dir), request),
    ];
    return firstDefined(ways, (way) => {
      const node = way();
      const start = node?.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
      return node && this.preferOriginal(request, spanOf(node), start!.character);
    });
  }

  /** The author's text where a source map has it, else the span itself unless it is minified. */
  private preferOriginal(request: SourceRequest, span: Span, column: number): Span | undefined {
    const isBuilt = JAVASCRIPT_FILE.test(span.file.fileName) && !this.originals.has(span.file);
    const mapped = isBuilt ? this.sources.original(span.file, span.first, column) : undefined;
    const original = mapped && this.definedIn([mapped.file], request, mapped.line);
    if (original) this.originals.add(original.getSourceFile());
    return [original && spanOf(original), span].find((each) => each && isReadable(each));
  }

  /** The definition with the request's name and owner; of several, the nearest to `line`. */
  private definedIn(files: ts.SourceFile[], request: SourceRequest, line?: number): ts.Node | undefined {
    const { name, owner } = request;
    const fits = (definition: Definition): boolean =>
      owner === undefined
        ? definition.topLevel
        : bareName(definition.owner ?? "") === bareName(owner) &&
          (!definition.inClass || definition.static === Boolean(request.static));
    const fitting = files.flatMap((file) => this.sources.definitions(file, name)).filter(fits);
    const cost = (definition: Definition): number =>
      line === undefined
        ? Number(!definition.callable) + Number(definition.forwards !== undefined)
        : Math.abs(spanOf(definition.node).first - line);
    return firstDefined(lowest(fitting, cost), (definition) => this.settle(definition, request));
  }

  /** Where types and code name their owners differently (`Response` and `res`), a name that has one definition. */
  private soleDefinition(files: ts.SourceFile[], request: SourceRequest): ts.Node | undefined {
    const exact = request.owner === undefined ? [] : files.flatMap((file) => this.definedIn([file], request) ?? []);
    if (exact.length === 1) return exact[0];
    if (request.nature !== "callable" || request.name === "constructor") return undefined;
    const owner = bareName(request.owner ?? "");
    const isExport = request.path.length === 1;
    const isKin = (other = ""): boolean =>
      other.length > 2 && (owner.includes(bareName(other)) || bareName(other).includes(owner));
    const belongs = ({ node, owner: holder, topLevel, inClass, static: isStatic }: Definition): boolean =>
      isExport
        ? topLevel || (isStatic && !inClass)
        : holder !== undefined &&
          (isKin(holder) || (!inClass && isKin(stemOf(basename(node.getSourceFile().fileName)))));
    const candidates = files.flatMap((file) => this.sources.definitions(file, request.name)).filter(belongs);
    const nodes = [...new Set(candidates.flatMap((definition) => this.settle(definition, request) ?? []))];
    // A package may load one of two builds of the same code.
    const builds = lowest(nodes, (node) => Number(/\bprod(?:uction)?\b/.test(basename(node.getSourceFile().fileName))));
    return builds.length === 1 ? builds[0] : undefined;
  }

  /** Follows `a.b = b` to `b`. Undefined where that leaves the file, or a callable's value is plainly no function. */
  private settle(definition: Definition, request: SourceRequest): ts.Node | undefined {
    let current: Definition | undefined = definition;
    for (let step = 0; current?.forwards && step < LONGEST_FORWARDING; step++) {
      const from: Definition = current;
      const inScope = ({ node, owner }: Definition): boolean => {
        const scope = ts.findAncestor(node.parent, (above) => ts.isBlock(above) || ts.isSourceFile(above))!;
        return (
          owner === undefined &&
          node !== from.node &&
          !ts.isBinaryExpression(node) &&
          !ts.isObjectLiteralElement(node) &&
          scope.pos <= from.node.pos &&
          from.node.end <= scope.end
        );
      };
      current = this.sources.definitions(from.node.getSourceFile(), plainName(from.forwards!)).findLast(inScope);
    }
    if (!current || current.forwards) return undefined;
    const isPassedOn =
      !current.callable &&
      /= (?:require\([^)]*\)|[\w$]+\.[\w$.]+|null|undefined);?$|: (?:null|true|false)$/.test(
        current.node.getText().slice(-200),
      );
    return isPassedOn && request.nature === "callable" ? undefined : current.node;
  }
}

export function findSources(job: SourceJob, entries: EntryPoints): SourceText[] {
  const finder = new Finder(entries);
  return job.requests.map((request) => finder.find(request));
}
