import { join } from "node:path";
import ts from "typescript";
import type { TypesOrigin } from "../model/item.js";
import type { IndexJob } from "../model/job.js";
import { cached } from "../util/collections.js";
import { isInside, posix } from "../util/files.js";
import type { EntryPoint, EntryPoints } from "./entries/entry-points.js";
import { type Export, exportsOf } from "./exports.js";
import { augmentationsIn, declaredSymbol } from "./javascript/internals.js";
import { isLibFile } from "./packages.js";
import { createProgram } from "./program.js";
import { resolveAlias } from "./symbols.js";
import { LIB_DIR } from "./tracked-files.js";

const { SymbolFlags: Flags } = ts;

export interface Module {
  subpath: string;
  origin: TypesOrigin;
  /** The file or `declare module` block. */
  nodes: ts.Node[];
  exports: Export[];
  unresolved?: string[];
}

export interface LoadedModules {
  program: ts.Program;
  modules: Module[];
}

function asExports(checker: ts.TypeChecker, symbols: ts.Symbol[], form: Export["form"]): Export[] {
  return symbols.flatMap((symbol) => {
    const target = resolveAlias(checker, symbol);
    return target ? [{ name: symbol.name.replace(/^"|"$/g, ""), symbols: [target], form }] : [];
  });
}

/** The specifiers along a module's `export *` chains that lead nowhere. */
function unresolvedStars(checker: ts.TypeChecker, module: ts.Symbol): string[] {
  const reached = new Set([module]);
  const unresolved = new Set<string>();
  for (const { exports } of reached) {
    for (const star of exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? []) {
      const specifier = (star as ts.ExportDeclaration).moduleSpecifier as ts.StringLiteral;
      const target = checker.getSymbolAtLocation(specifier);
      if (target) reached.add(target);
      else unresolved.add(specifier.text);
    }
  }
  return [...unresolved];
}

/** Finds a program's modules and what they export. */
class ModuleReader {
  private readonly checker: ts.TypeChecker;
  private readonly scopes = new Map<string, ts.Symbol[]>();

  constructor(
    private readonly program: ts.Program,
    private readonly job: IndexJob,
  ) {
    this.checker = program.getTypeChecker();
  }

  builtIn(): Module[] {
    const { type, dir } = this.job.target;
    const isOwn = (file: ts.SourceFile): boolean =>
      type === "globals" ? isLibFile(file) : isInside(dir!, file.fileName);
    const globals: Module = {
      subpath: "",
      origin: "own",
      nodes: [],
      exports: asExports(this.checker, this.globals(isOwn), "global"),
    };
    const prefixed = this.checker.getAmbientModules().filter(({ name }) => name.startsWith('"node:'));
    const modules = prefixed.map((symbol): Module => {
      const subpath = symbol.name.slice('"node:'.length, -1);
      // One of the two spellings holds the comment, and the other re-exports it.
      const nodes = [symbol, this.ambient(subpath)].flatMap((spelling) => spelling?.declarations ?? []);
      return { subpath, origin: "own", nodes, exports: exportsOf(this.checker, symbol) };
    });
    return [globals, ...modules];
  }

  /** `exact` is false where the subpath has no file, and may only be a `declare module` block of the root's. */
  module(subpath: string, entry: EntryPoint, exact: boolean): Module | undefined {
    const { checker, job } = this;
    const file = this.program.getSourceFile(entry.file);
    if (!file) return undefined;
    const own = exact ? declaredSymbol(checker, file) : undefined;
    const block = this.ambient(subpath ? `${job.target.name}/${subpath}` : job.target.name);
    const symbol = own && (!block || checker.getExportsOfModule(own).length > 0) ? own : block;
    if (!symbol && !exact) return undefined;

    const exports = symbol ? exportsOf(checker, symbol) : [];
    const taken = new Set(exports.map(({ name }) => name));
    const extras = exact
      ? this.besideExports(file, entry, exports.length === 0, subpath === "").filter(({ name }) => !taken.has(name))
      : [];
    return {
      subpath,
      origin: entry.origin,
      nodes: symbol?.declarations ?? [file],
      exports: [...exports, ...extras],
      unresolved: symbol && unresolvedStars(checker, symbol),
    };
  }

  /** What a module offers without exporting it: globals, other modules, and additions to other packages' types. */
  private besideExports(file: ts.SourceFile, entry: EntryPoint, exportsNothing: boolean, isRoot: boolean): Export[] {
    const { checker, job } = this;
    const dir = (entry.origin === "types" ? job.target.typesDir : job.target.dir) ?? "";
    const isNear = (other: ts.SourceFile): boolean =>
      other === file || (exportsNothing && isRoot && entry.origin !== "source" && isInside(dir, other.fileName));
    const blocks = this.program.getSourceFiles().filter(isNear).flatMap(augmentationsIn) as ts.ModuleDeclaration[];
    const added = blocks.flatMap((block) => (ts.isStringLiteral(block.name) ? this.declaredIn(block.body) : []));
    const declaresGlobals = exportsNothing || blocks.some((block) => ts.isIdentifier(block.name));
    const isOther = ({ name, declarations }: ts.Symbol): boolean =>
      !`${name.slice(1, -1)}/`.startsWith(`${job.target.name}/`) &&
      !name.includes("*") &&
      (declarations ?? []).some((node) => isNear(node.getSourceFile()));
    const sources = job.private
      ? this.program
          .getSourceFiles()
          .filter(
            (other) =>
              other === file ||
              (isInside(dir, other.fileName) && !other.fileName.slice(dir.length).includes("node_modules/")),
          )
      : [];
    return [
      ...asExports(checker, declaresGlobals ? this.globals(isNear) : [], "global"),
      ...asExports(checker, checker.getAmbientModules().filter(isOther), "ambient"),
      ...asExports(checker, [...added, ...sources.flatMap((source) => this.declaredIn(source))], "none"),
    ];
  }

  private declaredIn(body: ts.Node | undefined): ts.Symbol[] {
    const statements = body && (ts.isModuleBlock(body) || ts.isSourceFile(body)) ? [...body.statements] : [];
    const nodes = statements.flatMap((node): ts.Node[] =>
      ts.isVariableStatement(node) ? [...node.declarationList.declarations] : [node],
    );
    const symbols = nodes.flatMap((node) => declaredSymbol(this.checker, node) ?? []);
    return [...new Set(symbols)].filter(
      ({ flags, name }) =>
        !(flags & (Flags.Alias | Flags.ExportStar)) && !/^(?:"|__global|default$|export=)/.test(name),
    );
  }

  private globals(isOwn: (file: ts.SourceFile) => boolean): ts.Symbol[] {
    const all = cached(this.scopes, "global", () => {
      const lib = this.program.getSourceFiles().find(isLibFile)!;
      return this.checker.getSymbolsInScope(lib, Flags.Value | Flags.Type | Flags.Namespace | Flags.Alias);
    });
    return all.filter(
      ({ name, declarations }) => !name.startsWith('"') && declarations?.some((node) => isOwn(node.getSourceFile())),
    );
  }

  private ambient(name: string): ts.Symbol | undefined {
    return this.checker.getAmbientModules().find((symbol) => symbol.name === `"${name}"`);
  }
}

/** Loads the job's modules into one program. A subpath that leads nowhere is left out. */
export function loadModules(job: IndexJob, entries: EntryPoints): LoadedModules | undefined {
  const { type, dir } = job.target;
  if (type === "globals" || type === "node") {
    const root = type === "node" ? posix(join(dir!, "index.d.ts")) : `${LIB_DIR}/lib.esnext.d.ts`;
    const program = createProgram(entries, [root], false);
    return { program, modules: new ModuleReader(program, job).builtIn() };
  }
  const declaresBlocks = (entry: EntryPoint | undefined): boolean =>
    entry !== undefined &&
    /^\s*(?:declare module ["']|\/\/\/ <reference path)/m.test(entries.files.readFile(entry.file) ?? "");
  const found = job.subpaths.flatMap((subpath) => {
    const entry = entries.find(subpath);
    const root =
      subpath && type === "package" && (!entry || entry.origin === "javascript") ? entries.find("") : undefined;
    const block = root && declaresBlocks(root) ? [{ subpath, entry: root, exact: false }] : [];
    return entry ? [...block, { subpath, entry, exact: true }] : block;
  });
  if (found.length === 0) return undefined;
  const fromSource = found.some(({ entry }) => entry.origin === "source");
  const program = createProgram(entries, [...new Set(found.map(({ entry }) => entry.file))], fromSource);
  const reader = new ModuleReader(program, job);
  const modules = new Map<string, Module>();
  for (const { subpath, entry, exact } of found) {
    const module = modules.has(subpath) ? undefined : reader.module(subpath, entry, exact);
    if (module) modules.set(subpath, module);
  }
  return { program, modules: [...modules.values()] };
}
