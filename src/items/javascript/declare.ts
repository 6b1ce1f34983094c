import { dirname } from "node:path";
import ts from "typescript";
import type { DeclarationsJob } from "../../model/job.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { isOfPackage, posix } from "../../util/files.js";
import { Bundle } from "./bundle.js";
import { moduleFileOf } from "./imports.js";
import { declaredSymbol, specifiersIn } from "./internals.js";
import { exportChoices } from "./module-forms.js";
import { typedProgram } from "./program.js";
import { Reader } from "./properties.js";
import { inJavaScript } from "./syntax.js";

export interface Declarations {
  /** For each JavaScript root, the path of its declaration file. A root that cannot be read has none. */
  roots: Record<string, string>;
  /** The text of each declaration file. They exist only in memory. */
  files: Record<string, string>;
  /** For each root, the exports that only some of the values for its `module.exports` have. */
  conditional: Record<string, string[]>;
}

function declarationPath(root: string): string {
  return root.replace(/(?:\.([cm]?)jsx?)?$/, ".d.$1ts");
}

/** The root and the files of its own package that it leads to. */
function filesBelow(checker: ts.TypeChecker, root: ts.SourceFile, dir: string): ts.SourceFile[] {
  const isOwn = (file: ts.SourceFile): boolean => inJavaScript(file) && isOfPackage(dir, file.fileName);
  const reached = new Set([root]);
  for (const file of reached) {
    const imported = specifiersIn(file).flatMap((specifier) => moduleFileOf(checker, specifier) ?? []);
    for (const next of imported.filter(isOwn)) reached.add(next);
  }
  return [...reached];
}

function topLevelSymbols(checker: ts.TypeChecker, file: ts.SourceFile): ts.Symbol[] {
  const nodes = file.statements.flatMap((node): ts.Node[] => {
    if (ts.isVariableStatement(node)) return [...node.declarationList.declarations];
    return ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) ? [node] : [];
  });
  const symbols = nodes.flatMap((node) => declaredSymbol(checker, node) ?? []);
  return symbols.filter(({ flags }) => !(flags & ts.SymbolFlags.Alias));
}

function conditionalExports(reader: Reader, root: ts.SourceFile): string[] {
  const module = reader.values.ofFile(root);
  const choices = module.nodes.filter(ts.isSourceFile).flatMap((file) => exportChoices(reader.checker, file));
  const known = choices
    .map(({ value, holder }) => reader.propertiesOf(reader.values.ofExpression(value, holder)))
    // A choice whose members cannot be read, such as a native addon, is not known to lack any.
    .filter((properties) => properties.size > 0);
  if (known.length < 2) return [];
  return [...reader.propertiesOf(module).keys()].filter((name) => known.some((properties) => !properties.has(name)));
}

/**
 * Writes declarations for untyped JavaScript: one file beside each root, with all that its exports lead to.
 * That takes TypeScript 6, since 7 reads neither ES5 classes nor exports beside `module.exports =`.
 * Between its comment and its first token, each declaration has its true place as `@at file:first-last`.
 * With -p, what the package's files declare at their top is there too, unexported.
 */
export function declareJavaScript(
  { target, roots, paths, private: withPrivate }: DeclarationsJob,
  files: TrackedFiles,
): Declarations {
  const reader = new Reader(typedProgram(target, roots.map(posix), files, paths));
  const { program, checker } = reader;
  const declarations: Declarations = { roots: {}, files: {}, conditional: {} };
  for (const root of roots) {
    const file = program.getSourceFile(posix(root));
    if (!file) continue;
    // Each file of a local package is a module of its own, and lists what it declares itself.
    const ownFiles = (): ts.SourceFile[] =>
      target.local ? [file] : filesBelow(checker, file, target.dir ?? dirname(root));
    const sources = withPrivate ? ownFiles() : [];
    const unexported = sources.flatMap((source) => topLevelSymbols(checker, source));
    const path = declarationPath(posix(root));
    declarations.roots[root] = path;
    declarations.files[path] = new Bundle(reader, file).text(unexported);
    declarations.conditional[root] = conditionalExports(reader, file);
  }
  return declarations;
}
