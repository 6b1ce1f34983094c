import { dirname, join, resolve } from "node:path";
import { ancestors, inNodeModules, installedRoot, posix } from "../util/files.js";
import { hashText } from "../util/hash.js";
import { ast } from "./native.js";
import type { LoadedProgram } from "./program.js";

/** Marks are added up, so that their order does not count. Below this a sum of two is exact. */
const MODULUS = 2 ** 52;

interface LocalFile {
  /** It changes with the file's text, and with what its imports lead to. */
  mark: number;
  imports: string[];
  /** Whether files that do not import it may see what it declares. */
  isGlobal: boolean;
}

function isGlobal(file: ast.SourceFile): boolean {
  if (file.fileName.endsWith(".json")) return false;
  if (!ast.isExternalModule(file) || file.moduleAugmentations.length > 0) return true;
  return file.isDeclarationFile && file.statements.some(ast.isNamespaceExportDeclaration);
}

/** Tells for each local file of a program whether anything has changed on which its types may rest. */
export class Fingerprints {
  private readonly local = new Map<string, LocalFile>();
  private readonly globalFiles: string[];
  /** Undefined where an installed file may have changed while it was read. */
  private readonly common: number | undefined;

  /** `labelOf` gives what else counts as part of a file. */
  constructor(loaded: LoadedProgram, labelOf: (file: string) => string) {
    const { program, files } = loaded;
    const ask = loaded.questions();
    for (const file of ask.all(loaded.localFiles(), (path) => program.getSourceFile.gen(path))) {
      const { fileName, text, imports: specifiers, referencedFiles } = file!;
      const resolved = ask.all(specifiers as ast.StringLiteral[], (each) =>
        program.getResolvedModuleFromModuleSpecifier.gen(each),
      );
      const imports = [
        ...resolved.map((module) => module?.resolvedFileName ?? ""),
        ...referencedFiles.map((each) => posix(resolve(dirname(fileName), each.fileName))),
      ];
      const mark = hashText([fileName, labelOf(fileName), ...imports, text].join("\n")) % MODULUS;
      this.local.set(fileName, { mark, imports, isGlobal: isGlobal(file!) });
    }
    this.globalFiles = [...this.local].flatMap(([path, file]) => (file.isGlobal ? path : []));

    // Any installed file may add to the types of any other, so all of them count for each local one.
    const installed = [...loaded.fileNames].filter((file) => inNodeModules(file) && !files.isShipped(file));
    const folders = new Set([...this.local.keys()].map((file) => dirname(file)).flatMap(ancestors));
    const manifests = [...new Set([...installed.flatMap((file) => installedRoot(file) ?? []), ...folders])].map((dir) =>
      join(dir, "package.json"),
    );
    const stamps = [...installed, ...manifests]
      .map((file) => [file, files.stamp("f", file)] as const)
      .filter(([, stamp]) => stamp !== 0);
    const isSettled = stamps.every(([, stamp]) => !Number.isNaN(stamp));
    const shipped = [...loaded.fileNames].filter((file) => files.isShipped(file));
    this.common = isSettled
      ? hashText(JSON.stringify([program.getCompilerOptions(), shipped.sort(), stamps.sort()]))
      : undefined;
  }

  /** It covers the file, all that it imports however indirectly, and all that declares globals or adds to a module. */
  of(path: string): string | undefined {
    const reached = new Set([path, ...this.globalFiles]);
    let sum = 0;
    for (const each of reached) {
      const file = this.local.get(each);
      if (!file) continue;
      sum = (sum + file.mark) % MODULUS;
      for (const imported of file.imports) reached.add(imported);
    }
    return this.common === undefined ? undefined : `${this.common} ${sum}`;
  }
}
