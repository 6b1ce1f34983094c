import { dirname, relative } from "node:path";
import type { EntryPoints } from "../../compiler/entry-points.js";
import { ast, type Program, SymbolFlags, type TsSymbol } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { declaredName, fieldsOf, identifierOf, isClassLike, plainName } from "../../items/checker/syntax.js";
import { quoteName } from "../../model/describe.js";
import type { Kind, PackageInfo } from "../../model/item.js";
import type { Origin } from "../../model/mend.js";
import { findInstalled } from "../../project/installed.js";
import { isLibFile } from "../../store/tracked-files.js";
import { cached, firstDefined } from "../../util/collections.js";
import { componentBehind } from "../../util/file-kinds.js";
import { inNodeModules, isInside, posix } from "../../util/files.js";
import { describedName, splitSpecifier } from "../../util/manifest.js";

const KINDS: [Kind, number][] = [
  ["class", SymbolFlags.Class],
  ["function", SymbolFlags.Function],
  ["interface", SymbolFlags.Interface],
  ["type", SymbolFlags.TypeAlias],
  ["enum", SymbolFlags.Enum],
  ["method", SymbolFlags.Method],
  ["property", SymbolFlags.Property | SymbolFlags.Accessor],
  ["namespace", SymbolFlags.Module],
];

/** A module as an import names it. */
interface Imported {
  specifier: string;
  module: TsSymbol;
}

/** The declaration that a path names right before `node`: its class, interface, alias or namespace. */
function holderOf(node: ast.Node): ast.Node | undefined {
  const isBetween = (above: ast.Node): boolean =>
    ast.isTypeLiteralNode(above) ||
    ast.isUnionTypeNode(above) ||
    ast.isIntersectionTypeNode(above) ||
    ast.isParenthesizedTypeNode(above) ||
    ast.isVariableDeclarationList(above) ||
    ast.isVariableStatement(above) ||
    ast.isModuleBlock(above);
  return ast.findAncestor(node.parent, (above) => !isBetween(above));
}

/** The declarations that a path to `node` names, outermost first. Undefined where one of them has no name. */
function chainTo(node: ast.Node): ast.Node[] | undefined {
  const holder = holderOf(node);
  if (!identifierOf(node) || !holder) return undefined;
  const isTop = ast.isModuleDeclaration(holder) && (ast.isStringLiteral(holder.name) || holder.name.text === "global");
  if (isTop || ast.isSourceFile(holder)) return [node];
  const isNamed = ast.isTypeElement(node) || isClassLike(holder) || ast.isModuleDeclaration(holder);
  const above = isNamed || ast.isEnumDeclaration(holder) ? chainTo(holder) : undefined;
  return above && [...above, node];
}

/** Names the declared items behind symbols, by queries that find them. */
export class Origins {
  private readonly imports = new Map<ast.SourceFile, Imported[]>();
  private readonly exportNames = new Map<TsSymbol, Map<TsSymbol | undefined, string>>();

  /** Files are named from the folder `cwd`. */
  constructor(
    private readonly graph: Graph,
    private readonly program: Program,
    private readonly entries: EntryPoints,
    private readonly cwd: string,
    private readonly linked: string[] = [],
  ) {}

  isInstalled(file: string): boolean {
    return inNodeModules(file) || this.linked.some((dir) => isInside(dir, file));
  }

  /** `use` is where the project's code comes to it. The imports of that file are the first ways to try. */
  of(symbol: TsSymbol | undefined, use: ast.Node): Origin | undefined {
    const node = symbol?.declarations[0]?.resolve();
    if (!symbol || !node || (symbol.name.startsWith("__") && !declaredName(symbol))) return undefined;
    if (ast.isStringLiteral(use) && symbol.name.startsWith('"')) return this.ofModule(use.text, use);
    const file = node.getSourceFile().fileName;
    const chain = chainTo(node);
    const name =
      chain?.slice(-2).map(identifierOf).join(".") ??
      declaredName(symbol) ??
      (symbol.name.startsWith('"') ? use.getText() : plainName(symbol.name));
    const kind = KINDS.find(([, flags]) => symbol.flags & flags)?.[0] ?? "const";
    const info = this.packageOf(file);
    const label = { name, kind, package: describedName(info.name), version: info.version };
    if (isLibFile(file)) return { ...label, query: chain?.map(identifierOf).join(".") };
    if (!this.isInstalled(file)) return { ...label, query: this.placeOf(node), isOwn: true };
    const exported = (chain && this.exportedPart(chain, use.getSourceFile())) ?? this.asWritten(use);
    if (!exported) return { ...label, package: info.name, query: chain && this.unexported(chain, info) };
    const [specifier, names] = exported;
    const through = this.packageCalled(specifier, use) ?? info;
    const query = [specifier, ...names.map(quoteName)].join(".");
    return { ...label, query, package: through.name, version: through.version };
  }

  /** A module that the file of `use` imports. */
  ofModule(specifier: string, use: ast.Node): Origin {
    const info = this.packageCalled(specifier, use);
    const label = { name: specifier, kind: "module", package: info?.name ?? "", version: info?.version ?? "" } as const;
    return info ? { ...label, query: specifier } : { ...label, isOwn: true };
  }

  packageOf(file: string): PackageInfo {
    const { places } = this.graph;
    return places.packages[places.packageOf(file)]!;
  }

  /** The installed package that an import in the file of `use` leads to. */
  packageCalled(specifier: string, use: ast.Node): PackageInfo | undefined {
    const imported = this.importsOf(use.getSourceFile()).find((each) => each.specifier === specifier);
    const dir = imported
      ? undefined
      : findInstalled(splitSpecifier(specifier)[0], dirname(use.getSourceFile().fileName));
    const file = imported?.module.declarations[0]?.path ?? (dir && `${posix(dir)}/package.json`);
    return file && this.isInstalled(file) ? this.packageOf(file) : undefined;
  }

  private placeOf(node: ast.Node): string | undefined {
    const file = node.getSourceFile();
    const { name } = fieldsOf(node);
    if (!name || !ast.isIdentifier(name)) return undefined;
    const { line } = file.getLineAndCharacterOfPosition(name.getStart());
    return `${posix(relative(this.cwd, componentBehind(file.fileName)))}:${line + 1}:${name.text}`;
  }

  private importsOf(file: ast.SourceFile): Imported[] {
    return cached(this.imports, file, () => {
      const written = file.imports.filter((node) => ast.isStringLiteral(node) && node.pos >= 0) as ast.StringLiteral[];
      const modules = this.graph.ask.symbolsAt(written);
      const isOfPackage = ({ text }: ast.StringLiteral, at: number): boolean =>
        !/^[.#]/.test(text) && this.isInstalled(modules[at]?.declarations[0]?.path ?? "");
      return written.flatMap((node, at) =>
        isOfPackage(node, at) ? { specifier: node.text, module: modules[at]! } : [],
      );
    });
  }

  /** The entry points of the package that has `file`, as far as the program has them: its root, then those near the file. */
  private *entriesNear(file: string): Generator<Imported> {
    const { name, dir } = this.packageOf(file);
    const folders = posix(relative(dir, file))
      .replace(/(?:\.d)?\.\w+$/, "")
      .split("/");
    const subpaths = folders.flatMap((_name, from) =>
      folders.slice(from).map((_n, at) => folders.slice(from, from + at + 1)),
    );
    for (const subpath of ["", ...subpaths.map((parts) => parts.join("/"))]) {
      const entry = this.entries.find(subpath, { dir })?.file;
      const module =
        entry && this.program.getSourceFileMetadata(entry) && this.graph.checker.getSymbolOfSourceFile(entry);
      if (module) yield { specifier: [describedName(name), subpath].filter(Boolean).join("/"), module };
    }
  }

  private nameIn({ module }: Imported, symbol: TsSymbol, name: string): string | undefined {
    const { checker, ask } = this.graph;
    if (ask.resolve(checker.getMemberInModuleExports(module, name)) === symbol) return name;
    // A bundler renames what it exports, and only the whole list tells to what.
    const isSameFile = module.declarations[0]?.path === symbol.declarations[0]?.path;
    const names = cached(this.exportNames, module, () => {
      const all = isSameFile ? [...checker.getExportsOfModule(module)] : [];
      return new Map(ask.resolveAll(all).map((target, at) => [target, all[at]!.name]));
    });
    return names.get(symbol);
  }

  /** What the namespace of an `export =` holds is exported by its own name. */
  private exportedPart(chain: ast.Node[], from: ast.SourceFile): [string, string[]] | undefined {
    const isInNamespace = chain.length > 1 && ast.isModuleDeclaration(chain[0]!);
    return (isInNamespace ? this.exported(chain.slice(1), from) : undefined) ?? this.exported(chain, from);
  }

  private exported([top, ...below]: ast.Node[], from: ast.SourceFile): [string, string[]] | undefined {
    const symbol = this.graph.ask.resolve(this.graph.ask.symbolsAt([fieldsOf(top!).name!])[0]);
    const through = (imported: Imported): [string, string[]] | undefined => {
      const name = symbol && this.nameIn(imported, symbol, identifierOf(top)!);
      return name ? [imported.specifier, [name, ...below.map((node) => identifierOf(node)!)]] : undefined;
    };
    const holder = holderOf(top!)!;
    if (ast.isModuleDeclaration(holder) && ast.isStringLiteral(holder.name))
      return firstDefined(this.importsOf(from), through);
    const file = top!.getSourceFile().fileName;
    return firstDefined(this.importsOf(from), through) ?? firstDefined(this.entriesNear(file), through);
  }

  /** `Dialog.Root` is a path as it stands, where `Dialog` is imported from a package. */
  private asWritten(use: ast.Node): [string, string[]] | undefined {
    if (ast.isPropertyAccessExpression(use)) {
      const above = this.asWritten(use.expression);
      return above && [above[0], [...above[1], use.name.text]];
    }
    const binding = ast.isIdentifier(use) ? this.graph.ask.symbolsAt([use])[0]?.declarations[0]?.resolve() : undefined;
    const statement = binding && ast.findAncestor(binding, ast.isImportDeclaration);
    const specifier = statement && (statement.moduleSpecifier as ast.StringLiteral).text;
    if (!binding || !specifier || !this.importsOf(use.getSourceFile()).some((each) => each.specifier === specifier))
      return undefined;
    if (ast.isImportSpecifier(binding)) return [specifier, [(binding.propertyName ?? binding.name).text]];
    return [specifier, ast.isImportClause(binding) ? ["default"] : []];
  }

  /** What no entry point exports by name is found by a search of its package, unless the root has a namesake. */
  private unexported(chain: ast.Node[], { name }: PackageInfo): string | undefined {
    const path = chain.map(identifierOf).join(".");
    const holder = holderOf(chain[0]!)!;
    if (ast.isModuleDeclaration(holder) && ast.isStringLiteral(holder.name)) {
      const module = holder.name.text;
      return module.startsWith(".")
        ? undefined
        : `${name === "@types/node" ? module.replace(/^(?:node:)?/, "node:") : module}.${path}`;
    }
    if (!ast.isSourceFile(holder) || !ast.isExternalModule(holder)) return path;
    const [root] = this.entriesNear(holder.fileName);
    const isRoot = root?.specifier === describedName(name);
    const hasNamesake = isRoot && this.graph.checker.getMemberInModuleExports(root.module, identifierOf(chain[0])!);
    return isRoot && !hasNamesake ? `${root.specifier}.${path}` : undefined;
  }
}
