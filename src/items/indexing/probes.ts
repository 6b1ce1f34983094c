import { ast, type Program, SymbolFlags } from "../../compiler/native.js";
import { PROBE_FILE } from "../../compiler/program.js";
import { isIdentifier } from "../../model/describe.js";
import type { Target } from "../../model/target.js";
import type { Graph } from "../checker/graph.js";
import { splitName } from "../checker/syntax.js";
import { CALL_HELPERS, plainCallsText, readPlainCalls } from "../views/plain-calls.js";
import type { Root } from "./roots.js";

// The checker has no call that fills in an alias's default type arguments. So each alias that may need them is
// written as a user would write it, without arguments, in a file that exists only in memory.

/** A module, and the paths in it that may name generic aliases. */
export interface Probed {
  subpath: string;
  paths: string[][];
  /** Those that may name generic functions. */
  calls: string[][];
}

/** Each leading part of a path may name a type, also below the default export. */
export function pathsToProbe(path: string[]): string[][] {
  const leading = (names: string[]): string[][] => names.map((_name, at) => names.slice(0, at + 1));
  const below = leading(path.slice(1));
  return [...leading(path), ...below, ...below.map((names) => ["default", ...names])];
}

function specifiersOf({ type, name }: Target, subpath: string, roots: Root[]): string[] {
  if (type === "ambient") return [subpath];
  if (type === "node") return subpath ? [`node:${subpath}`] : [];
  const files = roots.filter((root) => root.subpath === subpath && root.exact).map(({ file }) => file);
  return type === "package" ? [...files, subpath ? `${name}/${subpath}` : name] : files;
}

export function probesText(target: Target, roots: Root[], modules: Probed[]): string {
  const imports: string[] = [];
  const types: string[] = [];
  const called: string[] = [];
  for (const { subpath, paths, calls } of modules) {
    const prefixes = specifiersOf(target, subpath, roots).map((specifier) => {
      imports.push(`import module${imports.length} = require(${JSON.stringify(specifier)});`);
      return `module${imports.length - 1}.`;
    });
    for (const prefix of prefixes) called.push(...calls.flatMap((path) => plainCallsText(prefix.slice(0, -1), path)));
    const named = paths.filter((path) => path.every((name) => isIdentifier(name) && !name.startsWith("#")));
    for (const prefix of prefixes.length > 0 ? prefixes : [""])
      types.push(...named.map((path) => prefix + path.join(".")));
  }
  return [
    ...imports,
    ...types.map((type, at) => `declare const probe${at}: ${type};`),
    CALL_HELPERS,
    ...called,
    "export {};",
  ].join("\n");
}

/** Tells the graph what each probed alias is with its defaults. */
export function readProbes(graph: Graph, program: Program): void {
  const { statements } = program.getSourceFile(PROBE_FILE)!;
  readPlainCalls(graph, statements);
  const written = statements
    .filter(ast.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations[0]?.type ?? [])
    .filter(ast.isTypeReferenceNode);
  const symbols = graph.ask.resolveAll(graph.ask.symbolsAt(written.map(({ typeName }) => splitName(typeName)[1])));
  const aliases = written.flatMap((node, at) => {
    const symbol = symbols[at];
    return symbol && symbol.flags & SymbolFlags.TypeAlias ? [{ node, symbol }] : [];
  });
  const types = graph.ask.typesAt(aliases.map(({ node }) => node));
  for (const [at, { symbol }] of aliases.entries())
    if (!types[at]!.isErrorType()) graph.defaulted.set(symbol, types[at]!);
}
