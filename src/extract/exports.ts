import ts from "typescript";
import type { ImportForm, Member } from "../model/item.js";
import type { Graph } from "./graph.js";
import { transpiledDefault } from "./javascript/assignments.js";
import { assignedExport } from "./javascript/internals.js";
import { runtimeExports } from "./javascript/runtime-exports.js";
import { isShown, propertyId } from "./members.js";
import { objectPart } from "./shapes.js";
import { declaredName, inJavaScript, propertyName, resolveSymbol } from "./symbols.js";

const { SymbolFlags: Flags } = ts;

export interface Export {
  name: string;
  /** What the name stands for: two where a type and a value share it. None where it leads to a missing package. */
  symbols: ts.Symbol[];
  form: ImportForm;
  /** The `export { a as b }` that gives the name. */
  specifier?: ts.Node;
}

/** Whether an `import type` or `export type` lies on the way from a name to its declaration. */
function isTypeOnly(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const chain = new Set([symbol]);
  for (const link of chain) {
    if (!(link.flags & Flags.Alias) || link.flags & Flags.Value) return false;
    if (link.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    chain.add(checker.getImmediateAliasedSymbol(link) ?? link);
  }
  return false;
}

function toExport(
  checker: ts.TypeChecker,
  name: string,
  symbol: ts.Symbol,
  isValue: (target: ts.Symbol) => boolean,
): Export {
  const target = resolveSymbol(checker, symbol);
  // `export { a }` beside `export type a` merges an alias with a declaration.
  const merged =
    symbol.flags & Flags.Alias &&
    symbol.flags & (Flags.Type | Flags.Value | Flags.Namespace) &&
    !symbol.declarations?.some(inJavaScript);
  const symbols = [...(merged && symbol !== target ? [symbol] : []), ...(target ? [target] : [])];
  const runs = (symbols.length === 0 || symbols.some(isValue)) && !isTypeOnly(checker, symbol);
  const form = name === "default" ? (runs ? "default" : "default-type") : runs ? "named" : "type";
  return { name, symbols, form, specifier: symbol === target ? undefined : symbol.declarations?.[0] };
}

/** The properties of an `export =` value, which users import as if they were exports. */
function assignedProperties(checker: ts.TypeChecker, assigned: ts.Symbol): ts.Symbol[] {
  if (!(assigned.flags & Flags.Value) || assigned.flags & Flags.Class) return [];
  const type = checker.getTypeOfSymbol(assigned);
  const parts = (type.isUnion() ? type.types : [type]).flatMap((part) => objectPart(checker, part) ?? []);
  // Where the value is picked at run time, only what every choice has can be imported by name.
  return parts
    .flatMap((part) => part.getProperties())
    .filter(({ name }) => parts.every((part) => part.getProperty(name) || name.startsWith("__@")));
}

/** What a module, namespace or enum exports, under the names that users import. */
export function exportsOf(checker: ts.TypeChecker, module: ts.Symbol): Export[] {
  const assigned = assignedExport(checker, module);
  const hasValue = (symbol: ts.Symbol): boolean => (symbol.flags & Flags.Value) !== 0;
  const isFile =
    assigned === module && module.declarations?.some((node) => ts.isSourceFile(node) && !inJavaScript(node));
  const found = new Map<string, Export>();
  for (const symbol of checker.getExportsOfModule(module)) {
    // A class's statics are not its module's exports.
    const isStatic = symbol.declarations?.some((node) => ts.isClassLike(node.parent ?? node));
    if (isStatic || symbol.name === "prototype" || symbol.name === "export=" || symbol.name === "__esModule") continue;
    // Only the module's type knows that `export type` took the value away.
    const isValue = isFile
      ? (): boolean => checker.getTypeOfSymbol(module).getProperty(symbol.name) !== undefined
      : hasValue;
    found.set(symbol.name, toExport(checker, symbol.name, symbol, isValue));
  }
  for (const [name, symbol] of runtimeExports(checker, module))
    found.set(name, toExport(checker, name, symbol, hasValue));
  if (assigned === module) return [...found.values()];
  const transpiled = transpiledDefault(checker, module);
  if (!transpiled && checker.isUnknownSymbol(assigned)) return [...found.values()];

  const value = resolveSymbol(checker, transpiled ?? assigned) ?? assigned;
  for (const property of assignedProperties(checker, value)) {
    const name = propertyName(property);
    const known = found.get(name);
    if (name === "__esModule" || name.startsWith("[") || known?.symbols.some(hasValue)) continue;
    const symbol = (property.declarations?.some(inJavaScript) && resolveSymbol(checker, property)) || property;
    found.set(name, { name, symbols: [symbol, ...(known?.symbols ?? [])], form: "named" });
  }
  const hasOwnDefault = found.has("default") && module.declarations?.some(inJavaScript);
  if (transpiled || !hasOwnDefault)
    found.set("default", { name: "default", symbols: [value], form: hasValue(value) ? "default" : "default-type" });
  return [...found.values()];
}

function exportId(graph: Graph, { name, symbols, specifier }: Export, distance: number): number {
  const [first] = symbols;
  const isProperty = first && symbols.length === 1 && first.flags & (Flags.Method | Flags.Property | Flags.Accessor);
  const belongsToType = first?.declarations?.every((node) => ts.isTypeElement(node) || ts.isClassElement(node)) ?? true;
  if (isProperty && belongsToType) return propertyId(graph, first, { distance, depth: 0 });
  const declared = (first && declaredName(first)) ?? name;
  return graph.idOf(first ?? specifier, { name: declared, symbols, distance, depth: 0, reexport: specifier });
}

/** Gives each export an item. */
export function exportMembers(graph: Graph, exports: Export[], distance: number): Member[] {
  const names = new Set(exports.map(({ name }) => name));
  const shown = exports.filter(
    ({ symbols }) => symbols.length === 0 || symbols.some((symbol) => isShown(graph, symbol)),
  );
  return shown.map((exported) => {
    const { name, symbols, form, specifier } = exported;
    const declared = name === "default" && symbols[0] ? declaredName(symbols[0]) : undefined;
    const alias =
      declared &&
      !/^_default/.test(declared) &&
      (!names.has(declared) || exports.some((other) => other.name === declared && other.symbols[0] === symbols[0]))
        ? declared
        : undefined;
    const comment =
      specifier &&
      (graph.docOf(specifier) ?? (ts.isExportSpecifier(specifier) ? graph.docOf(specifier.parent.parent) : undefined));
    // The kind is known once the item is described.
    return {
      name,
      id: exportId(graph, exported, distance),
      kind: "const",
      form,
      alias,
      deprecated: comment?.deprecated,
    };
  });
}
