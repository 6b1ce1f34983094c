import { ast, SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import { deprecationOf } from "../../model/describe.js";
import { includes } from "../../model/extent.js";
import type { ImportForm, Member } from "../../model/item.js";
import { isLibFile } from "../../store/tracked-files.js";
import type { Graph } from "./graph.js";
import { MEMBER, memberId, prepareMembers } from "./member-item.js";
import { builtInOf, objectTypesOf } from "./object-types.js";
import { declarationKey, declarationsOf, declaredName, hasModifier, propertyName } from "./syntax.js";

/** Tells the names that are asked for. Absent where all are. */
export type Wanted = ((name: string) => boolean) | undefined;

export interface Export {
  name: string;
  /** What the name stands for: two where a type and a value share it. None where it leads to a missing package. */
  symbols: TsSymbol[];
  form: ImportForm;
  /** The symbol of the `export { a as b }` that gives the name. */
  alias?: TsSymbol;
}

/** The value of `export =`, where a module has one. */
function assignedExport({ ask }: Graph, module: TsSymbol): TsSymbol | undefined {
  const isModule = module.name.startsWith('"');
  return isModule ? ask.resolve(module.getExports().get(ast.InternalSymbolName.ExportEquals)) : undefined;
}

/** `import * as x` of a callable module makes a copy of its symbol, which would pass for another item. */
export function original({ checker }: Graph, symbol: TsSymbol): TsSymbol {
  const isCopy =
    symbol.flags & Flags.Transient && symbol.flags & Flags.ValueModule && symbol.flags & (Flags.Function | Flags.Class);
  const [declaration] = isCopy ? declarationsOf([symbol]) : [];
  const declared = declaration && checker.getSymbolOfNode(declaration);
  return declared?.name === symbol.name ? declared : symbol;
}

export function formOf(name: string, runs: boolean): ImportForm {
  if (name === "default") return runs ? "default" : "default-type";
  return runs ? "named" : "type";
}

function hasValue({ flags }: TsSymbol): boolean {
  return (flags & Flags.Value) !== 0;
}

/** Only the module's own type knows that an `export type` on the way took the value away. */
function valueNames(graph: Graph, module: TsSymbol, names: string[]): Set<string> {
  const type = graph.ask.typeOf(module);
  const found = graph.ask.all(names, (name) => type.getProperty.gen(name));
  return new Set(names.filter((_name, at) => found[at]));
}

function declaredExports(graph: Graph, module: TsSymbol, wanted: Wanted, isAssigned: boolean): Export[] {
  const exported = graph.checker.getExportsOfModule(module).filter(({ name, flags }) => {
    // A class's statics are not its module's exports.
    const isStatic = flags & Flags.Prototype || (isAssigned && flags & MEMBER);
    return !isStatic && name !== "export=" && name !== "__esModule" && (wanted?.(name) ?? true);
  });
  const targets = graph.ask.resolveAll(exported).map((target) => target && original(graph, target));
  const printsImports = module.name.startsWith('"') && !isAssigned && includes(graph.job.extent, "import forms");
  const aliased = exported.filter(({ flags }, at) => flags & Flags.Alias && targets[at] && hasValue(targets[at]));
  const reachesRunTime = module.getExports().has(ast.InternalSymbolName.ExportStar) ? exported : aliased;
  const doubtful = new Set(printsImports ? reachesRunTime.map(({ name }) => name) : []);
  const values = doubtful.size > 0 ? valueNames(graph, module, [...doubtful]) : new Set<string>();
  return exported.map((symbol, at) => {
    const { name, flags } = symbol;
    const target = targets[at];
    // `export { a }` beside `export type a` merges an alias with a declaration.
    const isMerged = flags & Flags.Alias && flags & (Flags.Type | Flags.Value | Flags.Namespace) && symbol !== target;
    const symbols = [...(isMerged ? [symbol] : []), ...(target ? [target] : [])];
    const runs = symbols.length === 0 || (symbols.some(hasValue) && (!doubtful.has(name) || values.has(name)));
    return { name, symbols, form: formOf(name, runs), alias: symbol === target ? undefined : symbol };
  });
}

/** Whether a value's own file declares its type, although the web may do so first, as with Node.js's console. */
function isAlsoDeclaredIn(type: Type, value: TsSymbol): boolean {
  const files = new Set(value.declarations.map(({ path }) => path).filter((path) => !isLibFile(path)));
  return builtInOf(type)?.declarations.some(({ path }) => files.has(path)) ?? false;
}

/** The properties of an `export =` value, which users import as if they were exports. */
function assignedProperties(graph: Graph, assigned: TsSymbol): TsSymbol[] {
  if (!hasValue(assigned) || assigned.flags & Flags.Class) return [];
  const type = graph.ask.typeOf(assigned);
  const [first, ...others] = isAlsoDeclaredIn(type, assigned) ? [type] : objectTypesOf(graph, type);
  // Where the value is picked at run time, only what every choice has can be imported by name.
  const common = first
    ?.getProperties()
    .filter(({ name }) => others.every((other) => graph.ask.propertyOf(other, name)));
  return (common ?? []).filter(({ flags }) => flags & MEMBER);
}

/** What a module, namespace or enum exports, under the names that users import. */
export function exportsOf(graph: Graph, module: TsSymbol, wanted?: Wanted): Export[] {
  const assigned = assignedExport(graph, module);
  const declared = declaredExports(graph, module, wanted, assigned !== undefined);
  if (!assigned) return declared;
  const found = new Map(declared.map((each) => [each.name, each]));
  for (const property of assignedProperties(graph, assigned)) {
    const name = propertyName(property);
    const known = found.get(name);
    if (name === "__esModule" || name.startsWith("[") || known?.symbols.some(hasValue) || wanted?.(name) === false)
      continue;
    found.set(name, { name, symbols: [property, ...(known?.symbols ?? [])], form: "named" });
  }
  const symbols = [original(graph, assigned)];
  if (wanted?.("default") ?? true)
    found.set("default", { name: "default", symbols, form: formOf("default", hasValue(assigned)) });
  return [...found.values()];
}

function isProperty({ symbols: [first, second] }: Export): boolean {
  const isAssigned = first?.declarations[0]?.kind === ast.SyntaxKind.ExportAssignment;
  return first !== undefined && second === undefined && (first.flags & MEMBER) !== 0 && !isAssigned;
}

/** The `export { a as b }` that gives a name, where a comment may stand on it. */
function specifierOf({ alias }: Export): ast.Node | undefined {
  return alias?.declarations[0]?.resolve();
}

/** `export { try_ as try }` gives the only name. Of several names, one's comment is not for the others to show. */
function isOnlyName(exported: Export): boolean {
  const specifier = specifierOf(exported);
  if (!specifier || !ast.isExportSpecifier(specifier)) return false;
  const list = specifier.parent as ast.NamedExports;
  if ((list.parent as ast.ExportDeclaration).moduleSpecifier) return false;
  const localName = (each: ast.ExportSpecifier): string => (each.propertyName ?? each.name).text;
  const namesakes = list.elements.filter((other) => localName(other) === localName(specifier));
  const isExported = (node: ast.Node): boolean =>
    hasModifier(ast.isVariableDeclaration(node) ? node.parent.parent : node, ast.ModifierFlags.Export);
  return namesakes.length === 1 && !declarationsOf(exported.symbols).some(isExported);
}

function exportId(graph: Graph, exported: Export): number {
  const { name, symbols } = exported;
  const [first] = symbols;
  if (isProperty(exported)) return memberId(graph, symbols, { asWritten: false, isExport: true });
  const declared = (first && declaredName(first)) ?? name;
  const isBare = !first || first.declarations.every(({ kind }) => kind === ast.SyntaxKind.SourceFile);
  const reexport = isBare || declared === name || isOnlyName(exported) ? specifierOf(exported) : undefined;
  return graph.idOf(first ?? exported.alias, { name: declared, symbols, reexport });
}

/** The declared name of a default export, unless the module exports something else by that name. */
function aliasOf({ name, symbols: [symbol] }: Export, exports: Export[]): string | undefined {
  const declared = name === "default" && symbol ? declaredName(symbol) : undefined;
  if (!declared || declared.startsWith("_default")) return undefined;
  const namesake = exports.find((other) => other.name === declared)?.symbols[0];
  return !namesake || declarationKey(namesake) === declarationKey(symbol!) ? declared : undefined;
}

/** The comment on the re-export that gives a name. That of a whole list counts only for a deprecation. */
function commentOfName(graph: Graph, exported: Export): Pick<Member, "deprecated" | "doc"> {
  const specifier = specifierOf(exported);
  if (!specifier) return {};
  const statement = ast.isExportSpecifier(specifier) ? specifier.parent.parent : undefined;
  const own = graph.docs.of(specifier, graph.job.uncut);
  const deprecated = (own ?? (statement && graph.docs.of(statement, false)))?.deprecated;
  return { deprecated, doc: own?.prose && deprecated === undefined ? own : undefined };
}

/** Gives each export an item. `siblings` are the exports that the declared name of a default export may clash with. */
export function exportMembers(graph: Graph, exports: Export[], siblings = exports): Member[] {
  const shown = exports.filter(
    ({ symbols }) => symbols.length === 0 || symbols.some((symbol) => graph.isShown(symbol)),
  );
  const variables = shown.flatMap(({ symbols }) => symbols.filter(({ flags }) => flags & Flags.Variable));
  graph.ask.prepareExports(variables);
  prepareMembers(
    graph,
    shown.filter(isProperty).map(({ symbols }) => symbols[0]!),
    false,
  );
  return shown.map((exported) => {
    const id = exportId(graph, exported);
    const item = graph.item(id);
    const { kinds } = item;
    const { deprecated, doc } = commentOfName(graph, exported);
    const isOnlyComment = (item.docs.length === 0 || item.isModule) && doc?.prose !== item.docs[0]?.prose;
    const asExport = kinds.includes("method") ? "function" : "const";
    return {
      name: exported.name,
      id,
      kind: isProperty(exported) ? asExport : kinds[0]!,
      form: exported.form,
      alias: aliasOf(exported, siblings),
      deprecated,
      doc: isOnlyComment ? doc : undefined,
      obsolete: (deprecated ?? deprecationOf(item)) === undefined ? undefined : true,
    };
  });
}
