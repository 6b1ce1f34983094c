import { dirname, relative } from "node:path";
import type { Location, PackageInfo } from "../../model/item.js";
import { cached } from "../../util/collections.js";
import { ancestors, installedRoot, posix } from "../../util/files.js";
import { NATIVE_VERSION, nativeDir } from "../../util/install.js";
import { triviaAt } from "../comments/comment-source.js";
import { ast } from "../compiler/native.js";
import { isLibFile, type TrackedFiles } from "../tracked-files.js";

/** Declarations that were written for JavaScript say where each one stands in it. */
const ORIGIN = /\/\*@at (.+):(\d+)-(\d+)\*\/\s*$/;

/** The statement around a declaration, which is what a reader wants to see. */
function statementOf(node: ast.Node): ast.Node {
  const { parent } = node;
  if (!parent) return node;
  if (ast.isVariableDeclarationList(parent)) return parent.declarations.length === 1 ? parent.parent : node;
  return ast.isBinaryExpression(parent) || ast.isExpressionStatement(parent) ? statementOf(parent) : node;
}

/** Numbers the packages that declarations come from, and tells where in them a declaration is. */
export class Places {
  readonly packages: PackageInfo[] = [];
  /** The files that hold the described declarations. */
  readonly byFile = new Map<string, Pick<Location, "package" | "file">>();
  private readonly byDir = new Map<string, number>();

  /** `originals` gives the JavaScript file behind each declaration file that exists only in memory. */
  constructor(
    private readonly files: TrackedFiles,
    private readonly originals: Map<string, string>,
  ) {}

  packageOf(file: string): number {
    return this.place(file).package;
  }

  locate(declaration: ast.Node): Location {
    const file = declaration.getSourceFile();
    const { pos, end } = statementOf(declaration);
    const trivia = triviaAt(file.text, pos);
    const [, origin, first, last] =
      (trivia.includes("/*@at ") && ORIGIN.exec(trivia.slice(trivia.lastIndexOf("/*@at ")))) || [];
    if (origin && declaration !== file) return { ...this.place(origin), first: Number(first), last: Number(last) };
    const original = this.originals.get(file.fileName);
    if (original) return { ...this.place(original), first: 1, last: this.lineCount(original) };
    const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
    const start = declaration === file ? 0 : pos + trivia.length;
    return { ...this.place(file.fileName), first: lineAt(start), last: lineAt(Math.max(0, end - 1)) };
  }

  private lineCount(file: string): number {
    return (this.files.readFile(file) ?? "").trimEnd().split("\n").length;
  }

  private place(file: string): Pick<Location, "package" | "file"> {
    return cached(this.byFile, file, () => {
      const info = this.owner(file);
      const number = cached(this.byDir, info.dir, () => this.packages.push(info) - 1);
      return { package: number, file: posix(relative(info.dir, file)) };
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
