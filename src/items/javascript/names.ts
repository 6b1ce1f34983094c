import { dirname, relative } from "node:path";
import ts from "typescript";
import { cached, firstDefined } from "../../util/collections.js";
import { inNodeModules, posix } from "../../util/files.js";
import { type Import, moduleFileOf } from "./imports.js";
import { assignedExport, declaredSymbol, specifiersIn } from "./internals.js";
import { inJavaScript, isIdentifierName, plainName, renaming } from "./syntax.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield undefined globalThis`.split(/\s+/),
);

/** The names at the top of one declaration file, and the imports that bring in those of other modules. */
export class Names {
  readonly imports: string[] = [];
  private readonly taken = new Set<string>();
  private readonly globals = new Set<string>();
  private readonly imported = new Map<string, string>();
  private readonly typed = new Map<ts.Symbol, string | undefined>();
  private typedModules?: Map<ts.Symbol, string>;

  constructor(
    private readonly program: ts.Program,
    private readonly checker: ts.TypeChecker,
    private readonly file: string,
  ) {}

  /** A free name. Namesakes get a `$1`, as from a bundler, which is never shown to users. */
  claim(wanted: string): string {
    const plain = plainName(wanted).replace(/[^\p{ID_Continue}$]/gu, "_");
    const stem = isIdentifierName(plain) && !RESERVED.has(plain) ? plain : `_${plain}`;
    let name = stem;
    for (let count = 1; this.taken.has(name) || this.globals.has(name); count++) name = `${stem}$${count}`;
    this.taken.add(name);
    return name;
  }

  specifierText(specifier: ts.StringLiteralLike): string {
    const file = moduleFileOf(this.checker, specifier)?.fileName;
    const isPath = specifier.text.startsWith(".");
    if (file && (isPath || !inNodeModules(file))) return this.pathTo(file);
    if (!isPath) return JSON.stringify(specifier.text);
    return this.pathTo(`${dirname(specifier.getSourceFile().fileName)}/${specifier.text}`);
  }

  ofImport({ specifier, path: [first, ...rest] }: Import, hint: string): string {
    const wanted = first === undefined || first === "default" ? hint : first;
    return [this.importFrom(this.specifierText(specifier), first, wanted), ...rest].join(".");
  }

  /** The name of something that TypeScript declares: a global, or an export of a module. */
  ofTyped(symbol: ts.Symbol): string | undefined {
    return cached(this.typed, symbol, () => {
      const node = symbol.declarations?.[0];
      if (!node) return undefined;
      return this.fromImportedModule(symbol) ?? this.fromContainer(symbol, node);
    });
  }

  private pathTo(file: string): string {
    const path = posix(relative(dirname(this.file), file)).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
    return JSON.stringify(path.startsWith("../") ? path : `./${path}`);
  }

  private importFrom(specifier: string, name: string | undefined, wanted: string): string {
    return cached(this.imported, `${specifier} ${name ?? ""}`, () => {
      const local = this.claim(wanted);
      if (name === undefined) this.imports.push(`import ${local} = require(${specifier});\n`);
      else this.imports.push(`import { ${renaming(name, local)} } from ${specifier};\n`);
      return local;
    });
  }

  private fromModule(symbol: ts.Symbol, module: ts.Symbol, specifier: string): string | undefined {
    const { checker } = this;
    const wanted = ts.getNameOfDeclaration(symbol.declarations?.[0])?.getText() ?? "imported";
    if (assignedExport(checker, module) === symbol) return this.importFrom(specifier, undefined, wanted);
    const exported = [symbol.name, wanted, "default"].find((name) => {
      const found = checker.tryGetMemberInModuleExports(name, module);
      return found && (found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found) === symbol;
    });
    const renamed = (): string | undefined =>
      checker
        .getExportsOfModule(module)
        .find((each) => each.flags & ts.SymbolFlags.Alias && checker.getAliasedSymbol(each) === symbol)?.name;
    const isDeclaredHere = module.declarations?.includes(symbol.declarations![0]!.getSourceFile());
    const name = exported ?? (isDeclaredHere ? renamed() : undefined);
    return name && this.importFrom(specifier, name, wanted);
  }

  /** A package's own entry point is the best place to import from. */
  private fromImportedModule(symbol: ts.Symbol): string | undefined {
    if (this.program.isSourceFileDefaultLibrary(symbol.declarations![0]!.getSourceFile())) return undefined;
    this.typedModules ??= this.findTypedModules();
    return firstDefined(this.typedModules, ([module, specifier]) => this.fromModule(symbol, module, specifier));
  }

  private findTypedModules(): Map<ts.Symbol, string> {
    const found = new Map<ts.Symbol, string>();
    for (const specifier of this.program.getSourceFiles().filter(inJavaScript).flatMap(specifiersIn)) {
      const module = this.checker.getSymbolAtLocation(specifier);
      if (module && !module.declarations?.some(inJavaScript)) found.set(module, this.specifierText(specifier));
    }
    return found;
  }

  private fromContainer(symbol: ts.Symbol, node: ts.Node): string | undefined {
    const block = ts.findAncestor(node.parent, ts.isModuleDeclaration);
    const container = declaredSymbol(this.checker, block ?? node.getSourceFile());
    if (!container || (block && block.flags & ts.NodeFlags.GlobalAugmentation)) return this.global(symbol.name);
    if (!block) return this.fromModule(symbol, container, this.pathTo(node.getSourceFile().fileName));
    if (ts.isStringLiteral(block.name)) return this.fromModule(symbol, container, JSON.stringify(block.name.text));
    const outer = this.ofTyped(container);
    return outer && `${outer}.${symbol.name}`;
  }

  private global(name: string): string {
    if (this.taken.has(name)) return `globalThis.${name}`;
    this.globals.add(name);
    return name;
  }
}
