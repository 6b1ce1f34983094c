import { dirname } from "node:path";
import {
  ast,
  SymbolFlags as Flags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../../compiler/native.js";
import { cached } from "../../util/collections.js";
import { hasDeprecation, isDeprecated } from "../checker/callable.js";
import type { Graph } from "../checker/graph.js";
import { declarationsOf, declaredName, hasModifier } from "../checker/syntax.js";
import { commonVisibility } from "../checker/visibility.js";

// How to get an instance of a class, or of an interface of methods.

/** Looking through a module with more exports than this takes longer than all else on a page. */
const MOST_SEARCHED = 700;
const MOST_NAMED_PARAMETERS = 3;

const known = new WeakMap<Type, string[]>();

function argumentsText(signature: TsSignature): string {
  const names = signature.getParameters().map(({ name }) => (name.startsWith("__") ? "options" : name));
  return `(${names.length > MOST_NAMED_PARAMETERS ? "…" : names.join(", ")})`;
}

function isOffered(graph: Graph, symbol: TsSymbol): boolean {
  return graph.isShown(symbol) && !declarationsOf([symbol]).every(hasDeprecation);
}

/** Those of some values that are a `wanted`, or whose call returns one, as they are written after `prefix`. */
function valuesGiving(graph: Graph, symbols: TsSymbol[], wanted: Type, prefix: string): string[] {
  const types = graph.ask.typesOf(symbols);
  graph.ask.prepare(types);
  const calls = types.map((type) => (type.flags & TypeFlags.Object ? type.getCallSignatures()[0] : undefined));
  graph.ask.all(
    calls.filter((call) => call !== undefined),
    (call) => call.getReturnType.gen(),
  );
  const given = types.map((type, at) => calls[at]?.getReturnType() ?? type);
  const fitting = fittingOf(graph, given, wanted);
  return symbols.flatMap((symbol, at) => {
    if (!fitting.has(given[at]!) || !isOffered(graph, symbol)) return [];
    return `${prefix}${declaredName(symbol)}${calls[at] ? argumentsText(calls[at]) : ""}`;
  });
}

/** The types that are a `wanted`. An instance of a generic type counts whatever its arguments, which a call infers. */
function fittingOf(graph: Graph, types: Type[], wanted: Type): Set<Type> {
  const objects = [...new Set(types)].filter(({ flags }) => flags & TypeFlags.Object);
  const symbols = graph.ask.all(objects, (type) => type.getSymbol.gen());
  const fits = graph.ask.all(objects, (type) => graph.checker.isTypeAssignableTo.gen(type, wanted));
  return new Set(objects.filter((_type, at) => fits[at] || symbols[at] === wanted.getSymbol()));
}

/** `new Name(…)`, where code outside the class may write that. */
function construction(graph: Graph, symbol: TsSymbol): string[] {
  const nodes = declarationsOf([symbol]);
  if (!(symbol.flags & Flags.Class) || nodes.some((node) => hasModifier(node, ast.ModifierFlags.Abstract))) return [];
  const signatures = graph.ask.typeOf(symbol).getConstructSignatures();
  const signature = signatures.find((each) => !isDeprecated(each));
  const isHidden = commonVisibility(signatures.flatMap(({ declaration }) => declaration?.resolve() ?? []));
  return signature && !isHidden && isOffered(graph, symbol)
    ? [`new ${declaredName(symbol)}${argumentsText(signature)}`]
    : [];
}

/** The static instances and factories of a class, or of the value that shares an interface's name. */
export function staticMakers(graph: Graph, type: Type): string[] {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & Flags.Value) || symbol.name.startsWith("__") || graph.isBuiltIn(symbol)) return [];
  return cached(known as Map<Type, string[]>, type, () => {
    const statics = graph.ask.typeOf(symbol).getProperties();
    const own = statics.filter((each) => !(each.flags & (Flags.Prototype | Flags.Class)) && !graph.isPlatform(each));
    return valuesGiving(graph, own, type, `${declaredName(symbol)}.`);
  });
}

/** What the module of a type exports: its own file or block, and the index of its folder. */
function neighboursOf({ checker, ask }: Graph, symbol: TsSymbol): TsSymbol[] {
  const { path } = symbol.declarations[0]!;
  const indexes = ["index.d.ts", "index.ts"].map((name) => `${dirname(path)}/${name}`);
  const modules = [checker.getParentOfSymbol(symbol), ...indexes.map((file) => moduleIn(checker, file))];
  const exported = [...new Set(modules)].flatMap((module) => (module ? checker.getExportsOfModule(module) : []));
  const targets = exported.length > MOST_SEARCHED ? [] : ask.resolveAll(exported);
  return [...new Set(targets)].filter((target): target is TsSymbol => target !== undefined && target !== symbol);
}

function moduleIn(checker: Graph["checker"], file: string): TsSymbol | undefined {
  try {
    return checker.getSymbolOfSourceFile(file);
  } catch {
    // It throws for a file that the program does not have.
    return undefined;
  }
}

/** The classes and functions of a type's module that give one. */
function makersInModule(graph: Graph, type: Type, symbol: TsSymbol): string[] {
  const neighbours = neighboursOf(graph, symbol);
  const classes = neighbours.filter(({ flags }) => flags & Flags.Class);
  const instances = graph.ask.declaredTypesOf(classes);
  const fitting = fittingOf(graph, instances, type);
  const subtypes = classes.filter((_class, at) => fitting.has(instances[at]!));
  const functions = neighbours.filter(({ flags }) => flags & Flags.Function);
  return [...subtypes.flatMap((each) => construction(graph, each)), ...valuesGiving(graph, functions, type, "")];
}

/** The ways to get an instance. With `searches`, its module is looked through where the type itself offers none. */
export function makersOf(graph: Graph, type: Type, searches: boolean): string[] {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & (Flags.Class | Flags.Interface)) || graph.isPlatform(symbol)) return [];
  const own = [...staticMakers(graph, type), ...construction(graph, symbol)];
  return own.length === 0 && searches ? makersInModule(graph, type, symbol) : own;
}
