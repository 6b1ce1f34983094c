import { join, relative } from "node:path";
import ts from "typescript";
import type { SourceRequest, Target } from "../../model/job.js";
import { cached, firstDefined, groupBy } from "../../util/collections.js";
import { isInside, posix } from "../../util/files.js";
import { EntryPoints, JAVASCRIPT_FILE } from "../entries/entry-points.js";
import { stemOf } from "../entries/source-entry.js";
import { type Export, exportsOf } from "../exports.js";
import { initializerOf } from "../javascript/assignments.js";
import { declaredSymbol } from "../javascript/internals.js";
import { createProgram } from "../program.js";
import { inJavaScript, resolveSymbol } from "../symbols.js";
import type { TrackedFiles } from "../tracked-files.js";

const FORMAT_DIR = /^(?:dist[\w-]*|build|lib|out|src|types?|typings|dts|ts\d.*|[cm]js|es[m\d]*|commonjs)$/;
const SIDE_DIR = /(?:^|\/)(?:tests?|__tests__|examples?|docs?|benchmarks?|umd)$/;

/** The code that gives a symbol its value. A name that is only picked out of an object has none of its own. */
function definitionOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Node | undefined {
  const declarations = symbol.declarations?.filter((node) => inJavaScript(node) && !ts.isSourceFile(node)) ?? [];
  const computes = (node: ts.Node): boolean => {
    const value = initializerOf(node);
    return (
      value !== undefined &&
      !ts.isVoidExpression(value) &&
      !ts.isIdentifier(value) &&
      !ts.isPropertyAccessExpression(value)
    );
  };
  const called = checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.declaration;
  return (
    declarations.find((node) => ts.isFunctionLike(node) || ts.isClassLike(node)) ??
    declarations.findLast(computes) ??
    (called && inJavaScript(called) && "body" in called ? called : undefined)
  );
}

/** The JavaScript that a package ships, read as the compiler reads it and never run. */
export class Runtime {
  private readonly entries: EntryPoints;
  private readonly exports = new Map<string, Export[]>();
  private readonly byDir = new Map<string, ts.SourceFile[]>();
  private readonly listings = new Map<string, Map<string, string[]>>();
  private roots?: string[];
  private program?: ts.Program;

  constructor(
    target: Target,
    private readonly subpaths: string[],
    files: TrackedFiles,
  ) {
    this.entries = new EntryPoints({ ...target, typesDir: undefined, local: false }, files, true);
  }

  /** The JavaScript files that were built beside a declaration file: `dist/types/a.d.ts` has `dist/esm/a.js`. */
  twinsOf(declarationFile: string, dir: string): string[] {
    const keyOf = (file: string): string =>
      stemOf(file)
        .split("/")
        .filter((part) => !FORMAT_DIR.test(part))
        .join("/");
    const byKey = cached(this.listings, dir, () => {
      const all = this.entries.files.walk(dir, "s", (below) => !SIDE_DIR.test(below));
      return groupBy(
        all.filter((file) => JAVASCRIPT_FILE.test(file) && !/\.min\.\w+$/.test(file)),
        keyOf,
      );
    });
    const cost = (file: string): number =>
      (/cjs|commonjs|es5/.test(file) ? 2 : 0) + (stemOf(file) === stemOf(declarationFile) ? 0 : 1);
    return (byKey.get(keyOf(declarationFile)) ?? [])
      .toSorted((a, b) => cost(a) - cost(b))
      .map((file) => posix(join(dir, file)));
  }

  /** The declaration that the module's exports lead to along the request's path. */
  follow({ subpath, path: [first, ...rest], static: isStatic }: SourceRequest): ts.Node | undefined {
    const program = this.load();
    if (!program) return undefined;
    const checker = program.getTypeChecker();
    const exported = this.exportsAt(subpath, program).find(({ name }) => name === first)?.symbols[0];
    let symbol = exported && resolveSymbol(checker, exported, true);
    for (const [at, name] of rest.entries()) {
      if (!symbol) break;
      if (name === "constructor")
        return checker
          .getTypeOfSymbol(symbol)
          .getConstructSignatures()
          .find(({ declaration }) => declaration && inJavaScript(declaration))?.declaration;
      const sides = [
        checker.getTypeOfSymbol(symbol),
        ...(symbol.flags & ts.SymbolFlags.Class ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
      ];
      const asked = at < rest.length - 1 || sides.length === 1 ? sides : [sides[isStatic ? 0 : 1]!];
      const member = firstDefined(asked, (type) => type.getProperty(name));
      symbol = member && resolveSymbol(checker, member, true);
    }
    return symbol && definitionOf(checker, symbol);
  }

  /** The files that the modules load from the folder `dir`. */
  filesIn(dir: string): ts.SourceFile[] {
    return cached(this.byDir, dir, () => {
      const all = this.load()?.getSourceFiles() ?? [];
      return all.filter(
        (file) =>
          inJavaScript(file) && isInside(dir, file.fileName) && !relative(dir, file.fileName).includes("node_modules"),
      );
    });
  }

  private entryOf(subpath: string): string | undefined {
    const entry = this.entries.target.type === "package" ? this.entries.find(subpath) : undefined;
    return entry?.origin === "javascript" ? entry.file : undefined;
  }

  /** One program serves all subpaths: a package may have a thousand. */
  private load(): ts.Program | undefined {
    this.roots ??= this.subpaths.flatMap((subpath) => this.entryOf(subpath) ?? []);
    if (this.roots.length > 0) this.program ??= createProgram(this.entries, this.roots, false);
    return this.program;
  }

  private exportsAt(subpath: string, program: ts.Program): Export[] {
    return cached(this.exports, subpath, () => {
      const file = program.getSourceFile(this.entryOf(subpath) ?? "");
      const module = file && declaredSymbol(program.getTypeChecker(), file);
      return module ? exportsOf(program.getTypeChecker(), module) : [];
    });
  }
}
