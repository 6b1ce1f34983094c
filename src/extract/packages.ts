import { dirname, relative } from "node:path";
import ts from "typescript";
import type { Location, PackageInfo } from "../model/item.js";
import { cached } from "../util/collections.js";
import { ancestors, installedRoot, posix } from "../util/files.js";
import { isAssignment } from "./javascript/assignments.js";
import { LIB_DIR, type TrackedFiles } from "./tracked-files.js";

export function isLibFile(file: ts.SourceFile): boolean {
  return file.fileName.startsWith(`${LIB_DIR}/lib.`);
}

/** The statement around a declaration, which is what a reader wants to see. */
export function statementOf(node: ts.Node): ts.Node {
  const { parent } = node;
  if (!parent) return node;
  if (ts.isVariableDeclarationList(parent)) return parent.declarations.length === 1 ? parent.parent : node;
  return isAssignment(parent) || ts.isExpressionStatement(parent) ? statementOf(parent) : node;
}

export function linesOf(node: ts.Node): { first: number; last: number } {
  const file = node.getSourceFile();
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
  return { first: lineAt(ts.isSourceFile(node) ? 0 : node.getStart(file)), last: lineAt(Math.max(0, node.end - 1)) };
}

/** Numbers the packages that declarations come from. */
export class Packages {
  readonly list: PackageInfo[] = [];
  private readonly byDir = new Map<string, number>();
  private readonly byFile = new Map<ts.SourceFile, Pick<Location, "package" | "file">>();

  constructor(private readonly files: TrackedFiles) {}

  numberOf(file: ts.SourceFile): number {
    return this.place(file).package;
  }

  locate(declaration: ts.Node): Location {
    return { ...this.place(declaration.getSourceFile()), ...linesOf(statementOf(declaration)) };
  }

  private place(file: ts.SourceFile): Pick<Location, "package" | "file"> {
    return cached(this.byFile, file, () => {
      const info = isLibFile(file)
        ? { name: "typescript", version: ts.version, dir: dirname(LIB_DIR) }
        : this.owner(file);
      const number = cached(this.byDir, info.dir, () => this.list.push(info) - 1);
      return { package: number, file: posix(relative(info.dir, file.fileName)) };
    });
  }

  private owner({ fileName }: ts.SourceFile): PackageInfo {
    // Packages put manifests of their own in subfolders, to set a format or a subpath.
    const dir =
      installedRoot(fileName) ?? ancestors(dirname(fileName)).find((above) => this.files.manifest(above)?.name);
    const { name = "", version = "" } = (dir && this.files.manifest(dir)) || {};
    return { name, version, dir: dir ?? dirname(fileName) };
  }
}
