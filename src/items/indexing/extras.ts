import { dirname, resolve } from "node:path";
import { ast, type Program, type TsSymbol } from "../../compiler/native.js";
import type { Block } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { MODULE_SYNTAX, referencedPathsIn, withoutComments } from "../../syntax/specifiers.js";
import { isOfPackage, posix } from "../../util/files.js";
import type { Export, Wanted } from "../checker/exports.js";
import type { Graph } from "../checker/graph.js";
import { fieldsOf } from "../checker/syntax.js";
import type { Root } from "./roots.js";

export function asExports({ ask }: Graph, symbols: (TsSymbol | undefined)[], form: Export["form"]): Export[] {
  const distinct = [...new Set(symbols)];
  return ask
    .resolveAll(distinct)
    .flatMap((target, at) =>
      target ? [{ name: distinct[at]!.name.replace(/^"|"$/g, ""), symbols: [target], form }] : [],
    );
}

function statementsOf(body: ast.Node | undefined): ast.Node[] {
  return body && (ast.isModuleBlock(body) || ast.isSourceFile(body)) ? [...body.statements] : [];
}

/** The names that a file or a block declares at its top. */
function namesIn(body: ast.Node | undefined): ast.Identifier[] {
  const declarations = statementsOf(body).flatMap((node): ast.Node[] =>
    ast.isVariableStatement(node) ? [...node.declarationList.declarations] : [node],
  );
  const isOwn = (node: ast.Node): boolean =>
    !ast.isImportEqualsDeclaration(node) && !ast.isNamespaceExportDeclaration(node) && !isGlobalBlock(node);
  return declarations.filter(isOwn).flatMap((node) => {
    const { name } = fieldsOf(node);
    return name && ast.isIdentifier(name) ? [name] : [];
  });
}

function isGlobalBlock(node: ast.Node): node is ast.ModuleDeclaration {
  return ast.isModuleDeclaration(node) && ast.isIdentifier(node.name) && node.name.text === "global";
}

/** Finds what a module offers without exporting it: globals, other modules, and additions to others' types. */
export class Extras {
  constructor(
    private readonly graph: Graph,
    private readonly program: Program,
    private readonly files: TrackedFiles,
    /** The files of the program. */
    private readonly loaded: Set<string>,
    /** The blocks that the documented package has, by a scan of its text. */
    private readonly blocks: Block[],
  ) {}

  isLoaded(file: string): boolean {
    return this.loaded.has(file);
  }

  of(root: Root, exportsNothing: boolean, wanted: Wanted): Export[] {
    const { graph } = this;
    const symbolsAt = (names: (ast.Identifier | ast.StringLiteral)[]): (TsSymbol | undefined)[] =>
      graph.ask.symbolsAt(names.filter(({ text }) => wanted?.(text) ?? true));
    const near = this.nearFiles(root, wanted);
    const scripts = near.filter((file) => !ast.isExternalModule(file));
    const blocksOf = (files: ast.SourceFile[]): ast.ModuleDeclaration[] =>
      files.flatMap((file) => [...file.moduleAugmentations].map(({ parent }) => parent as ast.ModuleDeclaration));

    const declared = symbolsAt(
      [
        ...scripts,
        ...blocksOf(near)
          .filter(isGlobalBlock)
          .map(({ body }) => body),
      ].flatMap(namesIn),
    );
    // What a package adds to `Window` shows there, and does not make `Window` its own.
    const globals = declared.filter((symbol) => symbol && (exportsNothing || !graph.isPlatform(symbol)));
    const own = `${graph.job.target.name}/`;
    const ambient = scripts
      .flatMap(statementsOf)
      .flatMap((node) => (ast.isModuleDeclaration(node) && ast.isStringLiteral(node.name) ? [node.name] : []))
      .filter(({ text }) => !`${text}/`.startsWith(own) && !text.includes("*"));
    const adding = blocksOf(near.filter((file) => file.fileName === root.file || exportsNothing)).filter(
      (block) => !isGlobalBlock(block),
    );
    const unexported = [
      ...adding.flatMap(({ body }) => namesIn(body)),
      ...(graph.job.private ? this.privateNames(root) : []),
    ];
    return [
      ...asExports(graph, globals, "global"),
      ...asExports(graph, symbolsAt(ambient), "ambient"),
      ...asExports(graph, symbolsAt(unexported), "none"),
    ];
  }

  /** A module's file, those that it references, and for a package's root all of its own that have blocks. */
  private nearFiles({ file, subpath }: Root, wanted: Wanted): ast.SourceFile[] {
    const referenced = new Set([file]);
    const near = new Set<string>();
    for (const path of referenced) {
      const text = this.files.readFile(path);
      // Fetching a syntax tree takes time, and most files are modules with no blocks.
      const isPlainModule =
        text && !/\bdeclare (?:global|module)\b/.test(text) && MODULE_SYNTAX.test(withoutComments(text));
      if (!isPlainModule) near.add(path);
      for (const name of referencedPathsIn(text ?? "")) referenced.add(posix(resolve(dirname(path), name)));
    }
    const mayHaveName = ({ host, names }: Block): boolean => !wanted || wanted(host) || names.some(wanted);
    const scanned = new Set(this.blocks.map((block) => block.file));
    const promising = new Set(this.blocks.filter(mayHaveName).map((block) => block.file));
    const isOfInterest = (path: string): boolean => promising.has(path) || !scanned.has(path);
    const deeper = subpath === "" ? this.blocks.filter(({ host }) => host === "").map((block) => block.file) : [];
    const paths = [...new Set([...near, ...deeper])].filter((path) => this.loaded.has(path) && isOfInterest(path));
    return paths.map((path) => this.program.getSourceFile(path)!);
  }

  /** The declarations written for local JavaScript also hold what it imports, which is listed under its own file. */
  private privateNames(root: Root): ast.Identifier[] {
    const { job, places } = this.graph;
    const names = this.privateFiles(root).flatMap(namesIn);
    if (!job.target.local) return names;
    const own = places.locate(this.program.getSourceFile(root.file)!).file;
    return names.filter(({ parent }) => places.locate(parent).file === own);
  }

  /** The files whose unexported declarations `-p` shows: of a local package the module's own, else all that it loads. */
  private privateFiles({ file, origin, subpath }: Root): ast.SourceFile[] {
    const { dir = "", typesDir = "", local } = this.graph.job.target;
    const top = origin === "types" ? typesDir : dir;
    const isOwn = (path: string): boolean => !local && isOfPackage(top, path);
    // What the modules share is listed once, with the first of them.
    const others = subpath === this.graph.job.subpaths[0] ? [...this.loaded].filter(isOwn) : [];
    return [...new Set([file, ...others])].map((path) => this.program.getSourceFile(path)!);
  }
}
