import ts from "typescript";
import { assignedExport } from "./internals.js";
import { isAssignment } from "./syntax.js";

// JavaScript makes exports and members by assigning them. These functions read such assignments.

const INTEROP_HELPER = /interopRequire|__import|__toESM/;
/** `a["b"]` is this much longer than `a.b`. */
const BRACKETS_LENGTH = 3;

/** The expression that a declaration without a type stands for. */
export function initializerOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(node)) return node.name;
  if (ts.isPropertyAssignment(node)) return node.initializer;
  if (ts.isExportAssignment(node)) return node.expression;
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) return node.type ? undefined : node.initializer;
  const assignment = ts.isBinaryExpression(node) ? node : node.parent;
  if (!assignment || !ts.isBinaryExpression(assignment)) return undefined;
  let value = assignment.right;
  while (isAssignment(value)) value = value.right;
  return value;
}

export function requiredSpecifier(node: ts.Node | undefined): ts.StringLiteralLike | undefined {
  if (!node || !ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const [argument] = node.arguments;
  return node.expression.text === "require" && argument && ts.isStringLiteralLike(argument) ? argument : undefined;
}

/** The `require("x")` that a transpiler's helper wraps, as in `_interopRequireDefault(require("x"))`. */
export function interopArgument(node: ts.Node | undefined): ts.Expression | undefined {
  const isHelper = node && ts.isCallExpression(node) && INTEROP_HELPER.test(node.expression.getText());
  return isHelper ? node.arguments[0] : undefined;
}

/** A file's last assignment of a real value to `target`, such as `exports.default`. */
export function lastAssigned(file: ts.SourceFile, target: string): ts.BinaryExpression | undefined {
  // Comparing lengths first spares taking the text of every assignment in a bundle.
  const isTarget = (left: ts.Node): boolean =>
    left.getWidth(file) <= target.length + BRACKETS_LENGTH && dotted(left) === target;
  let found: ts.BinaryExpression | undefined;
  const visit = (node: ts.Node): void => {
    if (isAssignment(node) && isTarget(node.left) && !isPlaceholder(initializerOf(node))) found = node;
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}

/** An expression's text, with `a["b"]` as `a.b`. */
function dotted(node: ts.Node): string {
  return node.getText().replace(/\[["'](\w+)["']\]/g, ".$1");
}

/** `void 0`, `null` or `undefined`, which holds the place of a value that is assigned later. */
export function isPlaceholder(value: ts.Expression | undefined): boolean {
  if (!value) return false;
  if (ts.isIdentifier(value)) return value.text === "undefined";
  return ts.isVoidExpression(value) || value.kind === ts.SyntaxKind.NullKeyword;
}

/** Transpilers turn `import a from "x"` into `_a.default`, where `_a` is a helper's wrapping of `require("x")`. */
function throughInterop(
  checker: ts.TypeChecker,
  { expression, name }: ts.PropertyAccessExpression,
): ts.Symbol | undefined {
  if (!ts.isIdentifier(expression)) return undefined;
  const declaration = checker.getSymbolAtLocation(expression)?.valueDeclaration;
  const specifier = declaration && requiredSpecifier(interopArgument(initializerOf(declaration)));
  const module = specifier && checker.getSymbolAtLocation(specifier);
  if (!module) return undefined;
  return name.text === "default"
    ? (transpiledDefault(checker, module) ?? assignedExport(checker, module))
    : checker.tryGetMemberInModuleExports(name.text, module);
}

/** A transpiled module's default export. The compiler loses it where `module.exports = exports.default` follows. */
function transpiledDefault(checker: ts.TypeChecker, module: ts.Symbol): ts.Symbol | undefined {
  const file = module.declarations?.find(ts.isSourceFile);
  const assignment = file?.text.includes("__esModule") ? lastAssigned(file, "exports.default") : undefined;
  return assignment && referencedSymbol(checker, initializerOf(assignment)!);
}

/** The symbol that an expression names, where it is a plain reference or a `require`. */
export function referencedSymbol(checker: ts.TypeChecker, value: ts.Expression): ts.Symbol | undefined {
  if (ts.isShorthandPropertyAssignment(value.parent)) return checker.getShorthandAssignmentValueSymbol(value.parent);
  if (ts.isIdentifier(value)) return checker.getSymbolAtLocation(value);
  if (ts.isPropertyAccessExpression(value)) return throughInterop(checker, value) ?? checker.getSymbolAtLocation(value);
  const specifier = requiredSpecifier(value);
  const module = specifier && checker.getSymbolAtLocation(specifier);
  return module && assignedExport(checker, module);
}

/** The `A` of `A.prototype`. */
export function prototypeOwner(node: ts.Node | undefined): ts.Expression | undefined {
  return node && ts.isPropertyAccessExpression(node) && node.name.text === "prototype" ? node.expression : undefined;
}

/** The value of one field of an object literal. */
export function fieldOf(literal: ts.Node | undefined, name: string): ts.Expression | undefined {
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  return literal.properties.filter(ts.isPropertyAssignment).find((field) => field.name.getText() === name)?.initializer;
}
