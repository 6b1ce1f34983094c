import { dirname, relative } from "node:path";
import { ast } from "../compiler/native.js";
import type { Location, PackageInfo } from "../model/item.js";
import type { IndexJob } from "../model/job.js";
import { isLibFile, type TrackedFiles } from "../store/tracked-files.js";
import { cached, runAt } from "../util/collections.js";
import { componentBehind } from "../util/file-kinds.js";
import { ancestors, installedRoot, posix } from "../util/files.js";
import { NATIVE_VERSION, nativeDir } from "../util/install.js";
import { endOfTrivia } from "./comments/comment-text.js";

/** Declarations that were written for JavaScript say where each one stands in it. */
const ORIGIN = /\/\*@at (.+):(\d+)-(\d+)\*\/\s*$/;

/** What the compiler's source files and an outline's both have. */
interface Lines {
  fileName: string;
  text: string;
}

/** The compiler's client finds the same lines, several times more slowly. */
function lineStartsIn(text: string): number[] {
  const breaks = /\r\n?|[\n\u2028\u2029]/g;
  const starts = [0];
  while (breaks.test(text)) starts.push(breaks.lastIndex);
  return starts;
}

function originIn(trivia: string): Omit<Location, "package"> | undefined {
  const match = trivia.includes("/*@at ") ? ORIGIN.exec(trivia.slice(trivia.lastIndexOf("/*@at "))) : null;
  return match ? { file: match[1]!, first: Number(match[2]), last: Number(match[3]) } : undefined;
}

/** The statement around a declaration, which is what a reader wants to see. */
function statementOf(node: ast.Node): ast.Node {
  const { parent } = node;
  if (!parent) return node;
  if (ast.isVariableDeclarationList(parent)) return parent.declarations.length === 1 ? parent.parent : node;
  return ast.isBinaryExpression(parent) || ast.isExpressionStatement(parent) ? statementOf(parent) : node;
}

/** Numbers the packages that declarations come from, and tells where in them a declaration is. */
export class Locations {
  readonly packages: PackageInfo[] = [];
  /** The files that hold the described declarations. */
  readonly byFile = new Map<string, Pick<Location, "package" | "file">>();
  private readonly lineStarts = new Map<string, number[]>();
  private readonly byDir = new Map<string, number>();

  /** `originals` gives the JavaScript file behind each declaration file that exists only in memory. */
  constructor(
    readonly files: TrackedFiles,
    private readonly originals: Map<string, string>,
  ) {}

  packageOf(file: string): number {
    return this.place(file).package;
  }

  locate(declaration: ast.Node): Location {
    return this.locateIn(declaration.getSourceFile(), statementOf(declaration), ast.isSourceFile(declaration));
  }

  /** `range` is that of a declaration with the comments before it. */
  locateIn(file: Lines, range: { pos: number; end: number }, isWholeFile: boolean): Location {
    const start = isWholeFile ? 0 : endOfTrivia(file.text, range.pos);
    const marked = originIn(file.text.slice(range.pos, start));
    if (marked) return { ...this.place(marked.file), first: marked.first, last: marked.last };
    const original = this.originals.get(file.fileName);
    if (original && componentBehind(file.fileName) === file.fileName)
      return { ...this.place(original), first: 1, last: this.lineCount(original) };
    const starts = cached(this.lineStarts, file.fileName, () => lineStartsIn(file.text));
    const lineAt = (position: number): number => runAt(starts, position) + 1;
    const { package: number, file: path } = this.place(file.fileName);
    return { package: number, file: path, first: lineAt(start), last: lineAt(Math.max(0, range.end - 1)) };
  }

  /** One for each of the `legacy` files that holds a described declaration. */
  warnings({ surroundings, target }: IndexJob, legacy: Set<string>): string[] {
    const from = surroundings.project ?? target.confine ?? target.dir ?? "";
    return [...legacy]
      .filter((file) => this.byFile.has(file))
      .map(
        (file) =>
          `warning: ${posix(relative(from, file))} is not UTF-8 or UTF-16, so it is read as Latin-1 and its text may be garbled`,
      );
  }

  private lineCount(file: string): number {
    return (this.files.readFile(file) ?? "").trimEnd().split("\n").length;
  }

  private place(file: string): Pick<Location, "package" | "file"> {
    return cached(this.byFile, file, () => {
      const info = this.owner(file);
      const number = cached(this.byDir, info.dir, () => this.packages.push(info) - 1);
      return { package: number, file: posix(relative(info.dir, componentBehind(file))) };
    });
  }

  private owner(file: string): PackageInfo {
    if (isLibFile(file)) return { name: "typescript", version: NATIVE_VERSION, dir: nativeDir() };
    // Packages put manifests of their own in subfolders, to set a format or a subpath.
    const dir = installedRoot(file) ?? ancestors(dirname(file)).find((above) => this.files.manifest(above)?.name);
    const { name = "", version = "" } = (dir && this.files.manifest(dir)) || {};
    return { name, version, dir: dir ?? dirname(file) };
  }
}
