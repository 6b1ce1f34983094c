import { join, relative } from "node:path";
import ts from "typescript";
import type { SourceRequest, Target } from "../../model/job.js";
import { cached, firstDefined, groupBy } from "../../util/collections.js";
import { isInside, posix } from "../../util/files.js";
import { EntryPoints, JAVASCRIPT_FILE } from "../entry-points.js";
import { type Export, exportsOf } from "../exports.js";
import { declaredSymbol } from "../internals.js";
import { createProgram } from "../program.js";
import { stemOf } from "../source-entry.js";
import { inJavaScript, resolveSymbol } from "../symbols.js";
import type { TrackedFiles } from "../tracked-files.js";

const FORMAT_DIR = /^(?:dist[\w-]*|build|lib|out|src|types?|typings|dts|ts\d.*|[cm]js|es[m\d]*|commonjs)$/;
const SIDE_DIR = /(?:^|\/)(?:tests?|__tests__|examples?|docs?|benchmarks?|umd)$/;

interface Loaded {
  checker: ts.TypeChecker;
  files: ts.SourceFile[];
  exports: Export[];
}

/** The JavaScript that a package ships, read as the compiler reads it and never run. */
export class Runtime {
  private readonly entries: EntryPoints;
  private readonly loaded = new Map<string, Loaded | undefined>();
  private readonly listings = new Map<string, Map<string, string[]>>();

  constructor(target: Target, files: TrackedFiles) {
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
    const loaded = this.load(subpath);
    if (!loaded) return undefined;
    const { checker, exports } = loaded;
    const exported = exports.find(({ name }) => name === first)?.symbols[0];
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
    const declarations = symbol?.declarations?.filter((node) => inJavaScript(node) && !ts.isSourceFile(node)) ?? [];
    return (
      declarations.find((node) => ts.isFunctionLike(node) || ts.isClassLike(node)) ??
      declarations.findLast((node) => !/= void 0$/.test(node.parent.getText().slice(-10)))
    );
  }

  /** The files that the module loads from the folder `dir`. */
  filesOf(subpath: string, dir: string): ts.SourceFile[] {
    return (this.load(subpath)?.files ?? []).filter(
      ({ fileName }) => isInside(dir, fileName) && !relative(dir, fileName).includes("node_modules"),
    );
  }

  private load(subpath: string): Loaded | undefined {
    return cached(this.loaded, subpath, () => {
      const entry = this.entries.target.type === "package" ? this.entries.find(subpath) : undefined;
      if (entry?.origin !== "javascript") return undefined;
      const program = createProgram(this.entries, [entry.file], false);
      const checker = program.getTypeChecker();
      const file = program.getSourceFile(entry.file);
      const module = file && declaredSymbol(checker, file);
      return {
        checker,
        files: program.getSourceFiles().filter(inJavaScript),
        exports: module ? exportsOf(checker, module) : [],
      };
    });
  }
}
