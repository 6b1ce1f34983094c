import ts from "typescript";
import { messageOf } from "../../model/errors.js";
import { fileComment, placeMarker, preamble } from "./comments.js";
import { declarationText, exportsText } from "./declarations.js";
import { type Import, moduleFileOf, staysImport } from "./imports.js";
import { InferredTypes } from "./inferred-types.js";
import { declaredSymbol } from "./internals.js";
import { Names } from "./names.js";
import type { Reader } from "./properties.js";
import { starSpecifiers } from "./runtime-exports.js";
import { inJavaScript } from "./syntax.js";
import { isFunctionOrClass, type Value } from "./values.js";
import type { Writer } from "./writer.js";

const NO_NAME = /^(?:default|exports|_default\d*)$/;

function identifierOf(node: ts.Node | undefined): string | undefined {
  const name = node && !ts.isSourceFile(node) ? ts.getNameOfDeclaration(node as ts.Declaration) : undefined;
  return name && ts.isIdentifier(name) && !NO_NAME.test(name.text) ? name.text : undefined;
}

/** The name that the author gave a value, else the one that it is asked for by. */
function wantedName({ nodes, origin, type }: Value, hint: string | undefined): string {
  const usable = hint === undefined || NO_NAME.test(hint) ? undefined : hint;
  if (origin && ts.isSourceFile(origin)) return usable ?? "_default";
  const made = type.getSymbol()?.valueDeclaration;
  const returned = made && isFunctionOrClass(made) && inJavaScript(made) ? made : undefined;
  return identifierOf(nodes[0]) ?? usable ?? identifierOf(origin) ?? identifierOf(returned) ?? "_default";
}

/** The declaration file of one root. It holds all that the root's exports lead to, from whatever file. */
export class Bundle implements Writer {
  readonly checker: ts.TypeChecker;
  private readonly names: Names;
  private readonly types = new InferredTypes(this);
  private readonly declared = new Map<unknown, { name: string; value: Value }>();

  constructor(
    readonly reader: Reader,
    private readonly root: ts.SourceFile,
  ) {
    this.checker = reader.checker;
    this.names = new Names(reader.program, reader.checker, root.fileName);
  }

  /** `unexported` are declared beside the exports. */
  text(unexported: ts.Symbol[]): string {
    const module = this.reader.values.ofFile(this.root);
    const exports = this.exportsOf(module);
    const globalTypes = exports === "" ? this.globalTypes() : [];
    for (const value of [...unexported, ...globalTypes].map((symbol) => this.reader.values.ofSymbol(symbol))) {
      if (!value.imported && !(value.origin && ts.isSourceFile(value.origin))) this.nameOf(value);
    }
    const declarations: string[] = [];
    // Writing one declaration may name others, which join the end of the map.
    for (const { name, value } of this.declared.values()) {
      declarations.push(this.declaration(name, value, value.origin === module.origin));
    }
    const header = `${fileComment(this.root) ?? ""}\n${placeMarker(this.root)}`;
    if (globalTypes.length > 0) return [header, ";\n", ...this.names.imports, ...declarations].join("");
    return [header, "export {};\n", ...this.names.imports, ...declarations, exports].join("");
  }

  nameOf(value: Value, hint?: string): string {
    const { imported } = value;
    if (imported && imported.path.length <= 1) return this.nameOfImport(imported, wantedName(value, hint));
    const key = value.origin ?? value.symbol;
    const known = this.declared.get(key) ?? { name: this.names.claim(wantedName(value, hint)), value };
    this.declared.set(key, known);
    return known.name;
  }

  nameOfSymbol(symbol: ts.Symbol): string | undefined {
    const isFromJavaScript = symbol.declarations?.some(inJavaScript);
    return isFromJavaScript ? this.nameOf(this.reader.values.ofSymbol(symbol)) : this.names.ofTyped(symbol);
  }

  nameOfImport(imported: Import, hint: string): string {
    return this.names.ofImport(imported, hint);
  }

  specifierText(specifier: ts.StringLiteralLike): string {
    return this.names.specifierText(specifier);
  }

  typeText(type: ts.Type): string {
    return this.types.text(type);
  }

  /** A `@typedef` in a file that is no module is a global, and so its declarations are written as no module either. */
  private globalTypes(): ts.Symbol[] {
    if (declaredSymbol(this.checker, this.root)) return [];
    const isHere = (node: ts.Node): boolean => node.getSourceFile() === this.root;
    return this.checker
      .getSymbolsInScope(this.root, ts.SymbolFlags.TypeAlias)
      .filter((type) => type.declarations?.some(isHere));
  }

  /** Where the compiler throws on one declaration, that one becomes `unknown` and the others are still written. */
  private declaration(name: string, value: Value, isModule: boolean): string {
    try {
      return declarationText(this, name, value, isModule);
    } catch (error) {
      const reason = messageOf(error).replaceAll("*/", "");
      const comment = `/** tsgrox could not read this declaration (${reason}). -s shows its source. */\n`;
      return `${comment}${preamble([], value.nodes[0])}declare const ${name}: unknown;\n`;
    }
  }

  private exportsOf(module: Value): string {
    const assignment = (): string => `export = ${this.nameOf(module)};\n`;
    if (module.imported || !module.origin || !ts.isSourceFile(module.origin)) return assignment();
    const properties = this.reader.propertiesOf(module);
    const stars = this.starExports(module);
    // `module.exports = require("./build")` is written as `export =`, unless it has a default export or an `export *`.
    const isPassedOn = module.origin !== this.root && !properties.has("default") && stars === "";
    return isPassedOn ? assignment() : exportsText(this, properties) + stars;
  }

  /** The `export *` that lead out of JavaScript, at any depth. */
  private starExports(module: Value): string {
    const stars = new Set<string>();
    const reached = new Set(module.nodes.filter(ts.isSourceFile));
    for (const file of reached) {
      for (const specifier of starSpecifiers(file)) {
        const next = moduleFileOf(this.checker, specifier);
        if (next && !staysImport(this.checker, specifier)) reached.add(next);
        else stars.add(`export * from ${this.specifierText(specifier)};\n`);
      }
    }
    return [...stars].join("");
  }
}
