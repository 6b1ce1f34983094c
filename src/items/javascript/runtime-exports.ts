import ts from "typescript";
import { referencedSymbol, requiredSpecifier } from "./assignments.js";
import { assignedExport } from "./internals.js";
import { inJavaScript } from "./syntax.js";

type Export = [name: string, symbol: ts.Symbol];

const EXPORTS_OBJECT = /^(?:module\.exports|exports|\w+_exports)$/;
/** No way to write the exports object is longer, so the text of a longer argument need not be taken. */
const LONGEST_EXPORTS_OBJECT = 80;
/** The helpers of tsc, esbuild and SWC that add to the exports, and `Object.assign`. */
const ADDS_EXPORTS = /(?:^|\.)(?:_*exportStar|__export|__reExport|_export_star|assign)$|^_export$/;
/** Those of the helpers that stand for an `export *`. */
const COPIES_EXPORTS = /\b(?:_*exportStar|__export|__reExport|_export_star)\)?$/;

/** The expression that a getter or thunk returns. */
function returned(node: ts.Node | undefined): ts.Expression | undefined {
  if (node && ts.isPropertyAssignment(node)) return returned(node.initializer);
  const body = node && ts.isFunctionLike(node) ? (node as ts.FunctionLikeDeclaration).body : undefined;
  if (!body || !ts.isBlock(body)) return body;
  return body.statements.find(ts.isReturnStatement)?.expression;
}

function topLevelCalls(file: ts.SourceFile): ts.CallExpression[] {
  return file.statements.flatMap((node) =>
    ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) ? [node.expression] : [],
  );
}

/** The name of what is called, without the `(0, …)` that transpilers put around it. */
function calleeOf({ expression }: ts.CallExpression): string {
  return expression.getText().replace(/^\(0, |\)$/g, "");
}

function changesExports(call: ts.CallExpression): boolean {
  const isExports = (part: ts.Node): boolean =>
    part.getFullWidth() < LONGEST_EXPORTS_OBJECT && EXPORTS_OBJECT.test(part.getText());
  // Old releases of tsc write `__export(require("./a"))`, which does not name the exports.
  const isOldStar = calleeOf(call) === "__export" && requiredSpecifier(call.arguments[0]) !== undefined;
  return isOldStar || call.arguments.some(isExports);
}

class CallReader {
  private readonly seen = new Set<ts.Symbol>();

  constructor(private readonly checker: ts.TypeChecker) {}

  exportsOf(module: ts.Symbol): Export[] {
    const file = module.declarations?.find(ts.isSourceFile);
    if (!file || !inJavaScript(file) || this.seen.has(module)) return [];
    this.seen.add(module);
    const starred = babelStars(file).flatMap((specifier) => this.passedOn(specifier));
    const calls = topLevelCalls(file).filter(changesExports);
    return [...starred, ...calls.flatMap((call) => this.addedBy(call))];
  }

  private addedBy(call: ts.CallExpression): Export[] {
    const callee = calleeOf(call);
    if (callee === "Object.defineProperty") return this.defined(call);
    if (!ADDS_EXPORTS.test(callee)) return [];
    return call.arguments.flatMap((part) => {
      if (!ts.isObjectLiteralExpression(part)) return this.passedOn(requiredSpecifier(part));
      const properties = this.checker.getTypeAtLocation(part).getProperties();
      // `Object.assign` takes values, and the helpers take a getter for each.
      if (callee.endsWith("assign")) return properties.map((symbol): Export => [symbol.name, symbol]);
      return properties.flatMap(({ name, valueDeclaration }) => this.gotBy(name, valueDeclaration));
    });
  }

  /** The export of `Object.defineProperty(exports, "a", { get: () => a })`. */
  private defined({ arguments: [, key, descriptor] }: ts.CallExpression): Export[] {
    if (!key || !ts.isStringLiteral(key) || !descriptor || !ts.isObjectLiteralExpression(descriptor)) return [];
    const getter = descriptor.properties.find(({ name }) => name?.getText() === "get");
    return this.gotBy(key.text, getter);
  }

  private gotBy(name: string, getter: ts.Node | undefined): Export[] {
    const value = returned(getter);
    const symbol = value && referencedSymbol(this.checker, value);
    return symbol ? [[name, symbol]] : [];
  }

  /** What an `export *` from the specifier passes on. */
  private passedOn(specifier: ts.Node | undefined): Export[] {
    const { checker } = this;
    const module = specifier && checker.getSymbolAtLocation(specifier);
    if (!module) return [];
    const properties = checker.getTypeOfSymbol(assignedExport(checker, module)).getProperties();
    const all = [...properties.map((symbol): Export => [symbol.name, symbol]), ...this.exportsOf(module)];
    return all.filter(([name]) => name !== "default" && name !== "__esModule");
  }
}

/**
 * The exports that CommonJS builds with calls, which the compiler does not follow:
 * `Object.assign(exports, …)`, getters, and the helpers that bundlers and transpilers emit.
 */
export function runtimeExports(checker: ts.TypeChecker, module: ts.Symbol): Map<string, ts.Symbol> {
  return new Map(new CallReader(checker).exportsOf(module));
}

/** The modules whose exports a file passes on whole, by `export *` or by what transpilers make of it. */
export function starSpecifiers(file: ts.SourceFile): ts.StringLiteralLike[] {
  const stars = file.statements.filter(ts.isExportDeclaration).filter(({ exportClause }) => !exportClause);
  const copies = topLevelCalls(file).filter(({ expression }) => COPIES_EXPORTS.test(expression.getText()));
  return [
    ...stars.map(({ moduleSpecifier }) => moduleSpecifier as ts.StringLiteral),
    ...copies.flatMap((call) => call.arguments.flatMap((part) => requiredSpecifier(part) ?? [])),
    ...babelStars(file),
  ];
}

/** Babel writes `export *` as `var _a = require("./a"); Object.keys(_a).forEach(…)`. */
function babelStars(file: ts.SourceFile): ts.StringLiteralLike[] {
  const copied = topLevelCalls(file)
    .filter((call) => /\bexports\b/.test(call.arguments[0]?.getText() ?? ""))
    .map((call) => /^Object\.keys\(([\w$]+)\)\.forEach$/.exec(call.expression.getText())?.[1]);
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .filter(({ name }) => copied.includes(name.getText()))
    .flatMap(({ initializer }) => requiredSpecifier(initializer) ?? []);
}
