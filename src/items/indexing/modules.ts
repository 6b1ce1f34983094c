import { ast, SymbolFlags as Flags, type Program, type TsSymbol } from "../../compiler/native.js";
import { PROBE_FILE } from "../../compiler/program.js";
import type { TypesOrigin } from "../../model/item.js";
import { bestPattern } from "../../project/aliases.js";
import { posix } from "../../util/files.js";
import { type Export, exportsOf, type Wanted } from "../checker/exports.js";
import type { Graph } from "../checker/graph.js";
import { declarationsOf } from "../checker/syntax.js";
import { asExports, type Extras } from "./extras.js";
import { platformGlobals } from "./platform.js";
import type { Root } from "./roots.js";

const EVERYTHING = Flags.Value | Flags.Type | Flags.Namespace | Flags.Alias;

export interface Module {
  subpath: string;
  origin: TypesOrigin;
  symbol?: TsSymbol;
  conditional?: Root["conditional"];
  /** The file or `declare module` blocks. */
  nodes(): ast.Node[];
  exports(wanted?: Wanted): Export[];
}

/** The specifiers along a module's `export *` chains that lead nowhere. */
export function unresolvedStars({ ask }: Graph, module: TsSymbol): string[] {
  const reached = new Set([module]);
  const unresolved = new Set<string>();
  for (let level = [module]; level.length > 0; ) {
    const tables = ask.all(level, (symbol) => symbol.getExports.gen());
    const stars = declarationsOf(tables.flatMap((table) => table.get(ast.InternalSymbolName.ExportStar) ?? []));
    const specifiers = stars.flatMap((star) => (star as ast.ExportDeclaration).moduleSpecifier ?? []);
    const targets = ask.symbolsAt(specifiers);
    for (const [at, specifier] of specifiers.entries())
      if (!targets[at]) unresolved.add(specifier.getText().slice(1, -1));
    level = [...new Set(targets)].filter((target): target is TsSymbol => target !== undefined && !reached.has(target));
    for (const target of level) reached.add(target);
  }
  return [...unresolved];
}

/** Finds a program's modules and what they export. */
export class ModuleReader {
  private ambientSymbols?: readonly TsSymbol[];
  private globalNames?: string[];

  constructor(
    private readonly graph: Graph,
    private readonly program: Program,
    private readonly extras: Extras,
  ) {}

  /** The modules at `subpaths`, or for the built-ins with none given, all. One that leads nowhere is left out. */
  read(subpaths: string[], roots: Root[]): Module[] {
    const { type } = this.graph.job.target;
    if (type === "globals") return [this.globals()];
    if (type === "node") return this.nodeModules(subpaths);
    if (type === "ambient") return subpaths.flatMap((name) => this.declaredModule(name) ?? []);
    const files = roots.filter(({ exact }) => exact).map(({ file }) => file);
    const loaded = files.filter((file) => this.extras.isLoaded(file));
    const symbols = new Map(this.graph.checker.getSymbolOfSourceFile(loaded).map((symbol, at) => [loaded[at], symbol]));
    const modules = new Map<string, Module>();
    for (const root of roots) {
      const module = modules.has(root.subpath)
        ? undefined
        : this.module(root, root.exact ? symbols.get(root.file) : undefined);
      if (module) modules.set(root.subpath, module);
    }
    return [...modules.values()];
  }

  private module(root: Root, own: TsSymbol | undefined): Module | undefined {
    const { graph } = this;
    const { subpath, origin, file, exact } = root;
    const { name } = graph.job.target;
    // Listing the blocks takes long where Node.js has its types loaded, and a file with exports needs none.
    const block = own?.getExports().size ? undefined : this.ambient(subpath ? `${name}/${subpath}` : name);
    const symbol = block && !graph.isPlatform(block) ? block : own;
    if ((!symbol && !exact) || !this.extras.isLoaded(file)) return undefined;
    const exports = (wanted: Wanted): Export[] => {
      const exported = symbol ? exportsOf(graph, symbol, wanted) : [];
      const taken = new Set(exported.map((each) => each.name));
      const beside = exact ? this.extras.of(root, !symbol?.getExports().size, wanted) : [];
      return [...exported, ...beside.filter((extra) => !taken.has(extra.name))];
    };
    let all: Export[] | undefined;
    const exportsOnce = (wanted: Wanted): Export[] => {
      if (wanted) return exports(wanted);
      all ??= exports(undefined);
      return all;
    };
    const nodes = (): ast.Node[] =>
      symbol && symbol === block ? declarationsOf([symbol]) : [this.program.getSourceFile(file)!];
    return { subpath, origin, symbol, conditional: root.conditional, nodes, exports: exportsOnce };
  }

  private declaredModule(subpath: string): Module | undefined {
    const name = bestPattern(
      this.ambientModules().map(({ name }) => name.slice(1, -1)),
      subpath,
    );
    const symbol = name === undefined ? undefined : this.ambient(name);
    if (!symbol) return undefined;
    const exports = (wanted: Wanted): Export[] => exportsOf(this.graph, symbol, wanted);
    return { subpath, origin: "own", symbol, nodes: () => declarationsOf([symbol]), exports };
  }

  private globals(): Module {
    const { graph } = this;
    const { type, nodeTypes } = graph.job.target;
    const isOfNode = (path: string): boolean => path.startsWith(`${posix(nodeTypes)}/`);
    const isOwn = ({ name, declarations }: TsSymbol): boolean =>
      !name.startsWith('"') &&
      declarations.some(({ path }) => path !== PROBE_FILE && isOfNode(path) === (type === "node"));
    const exports = (wanted: Wanted): Export[] => asExports(graph, this.globalSymbols(wanted).filter(isOwn), "global");
    return { subpath: "", origin: "own", nodes: () => [], exports };
  }

  /** Fetching all globals takes a fifth of a second, so those that are wanted are asked for by name. */
  private globalSymbols(wanted: Wanted): readonly TsSymbol[] {
    const { checker, job } = this.graph;
    const scope = this.program.getSourceFile(PROBE_FILE)!;
    if (!wanted) return checker.getSymbolsInScope(scope, EVERYTHING);
    this.globalNames ??= [...new Set([...platformGlobals(), ...job.path])];
    return this.globalNames.filter(wanted).flatMap((name) => checker.resolveName(name, EVERYTHING, scope) ?? []);
  }

  private nodeModules(subpaths: string[]): Module[] {
    const prefixed = this.ambientModules().filter(({ name }) => name.startsWith('"node:'));
    const modules = prefixed.map((symbol): Module => {
      const subpath = symbol.name.slice('"node:'.length, -1);
      // One of the two spellings holds the comment, and the other re-exports it.
      const nodes = (): ast.Node[] => declarationsOf([symbol, this.ambient(subpath) ?? symbol]);
      return { subpath, origin: "own", symbol, nodes, exports: (wanted) => exportsOf(this.graph, symbol, wanted) };
    });
    return [this.globals(), ...modules].filter(({ subpath }) => subpaths.length === 0 || subpaths.includes(subpath));
  }

  private ambientModules(): readonly TsSymbol[] {
    this.ambientSymbols ??= this.graph.checker.getAmbientModules();
    return this.ambientSymbols;
  }

  private ambient(name: string): TsSymbol | undefined {
    return this.ambientModules().find((symbol) => symbol.name === `"${name}"`);
  }
}
