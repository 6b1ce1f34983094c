import ts from "typescript";
import { initializerOf, isPlaceholder, lastAssigned } from "./assignments.js";
import { declaredSymbol } from "./internals.js";
import { isAssignment } from "./syntax.js";

/** The one value that a file exports in place of names, and the statement that says so. */
export interface WholeExport {
  value: ts.Expression;
  holder: ts.Node;
}

const TRANSPILED_DEFAULT = /^exports(?:\.default|\[["']default["']\])$/;
const TESTS_FOR_LOADER = /\btypeof (?:exports|module)\b/;

function bare(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) || ts.isPrefixUnaryExpression(node) ? bare(operandOf(node)) : node;
}

function operandOf(node: ts.ParenthesizedExpression | ts.PrefixUnaryExpression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? node.expression : node.operand;
}

/** The parts of `a, b, c`, into which minifiers join statements. */
function sequence(node: ts.Expression): ts.Expression[] {
  const isComma = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return isComma ? [...sequence(node.left), node.right] : [node];
}

function expressionsIn(statements: readonly ts.Statement[]): ts.Expression[] {
  return statements.filter(ts.isExpressionStatement).flatMap(({ expression }) => sequence(expression));
}

export function isCalledAtOnce(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && ts.isFunctionLike(bare(node.expression));
}

/** The function that holds a UMD module's code: `(function (root, factory) { … })(this, function () { … })`. */
function umdFactory(file: ts.SourceFile): ts.FunctionExpression | undefined {
  const calls = expressionsIn(file.statements).map(bare).filter(isCalledAtOnce);
  const wrapper = calls.find(({ expression }) => TESTS_FOR_LOADER.test(expression.getText()));
  return wrapper?.arguments.map(bare).findLast(ts.isFunctionExpression);
}

/** The assignments by which a UMD factory fills the `exports` that it is handed, under whatever name. */
export function umdExports(file: ts.SourceFile): Map<string, ts.BinaryExpression> {
  const factory = umdFactory(file);
  const exports = factory?.parameters[0]?.name.getText();
  const found = new Map<string, ts.BinaryExpression>();
  if (!factory || umdResult(file)) return found;
  for (const node of expressionsIn(factory.body.statements).filter(isAssignment)) {
    const { left } = node;
    if (ts.isPropertyAccessExpression(left) && left.expression.getText() === exports) found.set(left.name.text, node);
  }
  return found;
}

function umdResult(file: ts.SourceFile): WholeExport | undefined {
  const holder = umdFactory(file)?.body.statements.find(ts.isReturnStatement);
  return holder?.expression && { value: sequence(holder.expression).at(-1)!, holder };
}

/** The compiler reads `module.exports = { a, b }` as two exports, and keeps no assignment. */
function listedExports(file: ts.SourceFile): ts.BinaryExpression | undefined {
  const lists = ({ left, right }: ts.BinaryExpression): boolean =>
    left.getText() === "module.exports" && ts.isObjectLiteralExpression(right) && right.properties.length > 0;
  return expressionsIn(file.statements).filter(isAssignment).findLast(lists);
}

/** Each `module.exports =` of a file, in order, less those that only hold its place. */
function exportAssignments(checker: ts.TypeChecker, file: ts.SourceFile): ts.BinaryExpression[] {
  const declarations = declaredSymbol(checker, file)?.exports?.get(ts.InternalSymbolName.ExportEquals)?.declarations;
  return (declarations ?? [])
    .filter(ts.isBinaryExpression)
    .filter((node) => node.getSourceFile() === file && !isPlaceholder(initializerOf(node)));
}

function lastAssignment(checker: ts.TypeChecker, file: ts.SourceFile): ts.BinaryExpression | undefined {
  const assignments = exportAssignments(checker, file);
  // esbuild's assignment only hands over the names that it has listed.
  if (assignments.some(({ right }) => right.getText().startsWith("__toCommonJS("))) return undefined;
  const last = assignments.at(-1);
  if (!last) return listedExports(file);
  return TRANSPILED_DEFAULT.test(last.right.getText()) ? lastAssigned(file, "exports.default") : last;
}

function isUnderCondition(node: ts.Node): boolean {
  const branches = [ts.isIfStatement, ts.isTryStatement, ts.isSwitchStatement, ts.isConditionalExpression];
  return ts.findAncestor(node, (above) => branches.some((test) => test(above))) !== undefined;
}

/** The values among which a file picks its `module.exports` at run time. None where the last assignment always runs. */
export function exportChoices(checker: ts.TypeChecker, file: ts.SourceFile): WholeExport[] {
  const assignments = exportAssignments(checker, file);
  const last = assignments.at(-1);
  if (!last || !isUnderCondition(last)) return [];
  return assignments.map((holder) => ({ value: holder.right, holder }));
}

export function wholeExportOf(checker: ts.TypeChecker, file: ts.SourceFile): WholeExport | undefined {
  const returned = umdResult(file);
  if (returned) return returned;
  const assignment = lastAssignment(checker, file);
  return assignment && { value: assignment.right, holder: assignment };
}
