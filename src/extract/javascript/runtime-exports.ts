import ts from "typescript";
import { referencedSymbol, requiredSpecifier } from "./assignments.js";
import { assignedExport } from "./internals.js";
import { inJavaScript } from "./syntax.js";

const EXPORTS_OBJECT = /^(?:module\.exports|exports|\w+_exports)$/;
const COPIES_MODULE = /(?:^|\.)(?:_*exportStar|__export|__reExport|_export_star|assign)$/;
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

/**
 * The exports that CommonJS builds with calls, which the compiler does not follow:
 * `Object.assign(exports, …)`, getters, and the helpers that bundlers and transpilers emit.
 */
export function runtimeExports(
  checker: ts.TypeChecker,
  module: ts.Symbol,
  seen = new Set<ts.Symbol>(),
): Map<string, ts.Symbol> {
  const found = new Map<string, ts.Symbol>();
  const file = module.declarations?.find(ts.isSourceFile);
  if (!file || !inJavaScript(file) || seen.has(module)) return found;
  seen.add(module);
  const add = (name: string, symbol: ts.Symbol | undefined): void => void (symbol && found.set(name, symbol));
  const addReturned = (name: string, getter: ts.Node | undefined): void => {
    const value = returned(getter);
    add(name, value && referencedSymbol(checker, value));
  };
  const addModule = (specifier: ts.Node | undefined): void => {
    const other = specifier && checker.getSymbolAtLocation(specifier);
    if (!other) return;
    const properties = checker.getTypeOfSymbol(assignedExport(checker, other)).getProperties();
    const all = [
      ...properties.map((symbol) => [symbol.name, symbol] as const),
      ...runtimeExports(checker, other, seen),
    ];
    for (const [name, symbol] of all) if (name !== "default" && name !== "__esModule") add(name, symbol);
  };

  for (const specifier of babelStars(file)) addModule(specifier);
  for (const { expression, arguments: parts } of topLevelCalls(file)) {
    const callee = expression.getText().replace(/^\(0, |\)$/g, "");
    const [target, second, third] = parts;
    const onExports = parts.some((part) => part.end - part.pos < 80 && EXPORTS_OBJECT.test(part.getText()));
    if (!onExports && !(callee === "__export" && requiredSpecifier(target))) continue;
    if (
      callee === "Object.defineProperty" &&
      second &&
      ts.isStringLiteral(second) &&
      third &&
      ts.isObjectLiteralExpression(third)
    ) {
      addReturned(
        second.text,
        third.properties.find(({ name }) => name?.getText() === "get"),
      );
    }
    if (!COPIES_MODULE.test(callee) && callee !== "_export") continue;
    for (const part of parts) {
      addModule(requiredSpecifier(part));
      if (!ts.isObjectLiteralExpression(part)) continue;
      for (const symbol of checker.getTypeAtLocation(part).getProperties()) {
        if (callee.endsWith("assign")) add(symbol.name, symbol);
        else addReturned(symbol.name, symbol.valueDeclaration);
      }
    }
  }
  return found;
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
