import ts from "typescript";
import { isAssignment } from "../../items/javascript/syntax.js";
import { initialValueOf } from "./scopes.js";

/** A loop, in any of the ways to write one. */
interface Loop {
  list: ts.Expression;
  variable: ts.Node | undefined;
  body: ts.Node;
}

/** A member that a loop over a list of names assigns to an object. */
export interface LoopedMember {
  name: string;
  object: ts.Expression;
}

const ITERATES = /^(?:each|\w+Each)$/;

function loopOfCall({ expression: callee, arguments: given }: ts.CallExpression): Loop | undefined {
  const callback = given.at(-1);
  if (!callback || !(ts.isFunctionExpression(callback) || ts.isArrowFunction(callback))) return undefined;
  const isMethod = ts.isPropertyAccessExpression(callee);
  const name = isMethod ? callee.name : callee;
  if (!ts.isIdentifier(name) || !ITERATES.test(name.text)) return undefined;
  // The list is the receiver of `names.forEach(f)`, and the first argument of `forEach(names, f)`.
  const list = isMethod && given.length === 1 ? callee.expression : given[0]!;
  return { list, variable: callback.parameters[0]?.name, body: callback.body };
}

function loopAt(node: ts.Node): Loop | undefined {
  if (ts.isCallExpression(node)) return loopOfCall(node);
  if (!ts.isForOfStatement(node) || !ts.isVariableDeclarationList(node.initializer)) return undefined;
  return { list: node.expression, variable: node.initializer.declarations[0]?.name, body: node.statement };
}

/** The words of `"a b c".split(" ")`. */
function wordsOf({ expression: callee, arguments: [separator] }: ts.CallExpression): string[] {
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "split") return [];
  const text = callee.expression;
  const isWritten = ts.isStringLiteralLike(text) && separator && ts.isStringLiteralLike(separator);
  return isWritten ? text.text.split(separator.text) : [];
}

function namesIn(list: ts.Expression): string[] {
  const written = ts.isIdentifier(list) ? initialValueOf(list) : list;
  if (written && ts.isCallExpression(written)) return wordsOf(written);
  if (!written || !ts.isArrayLiteralExpression(written)) return [];
  return written.elements.filter(ts.isStringLiteralLike).map(({ text }) => text);
}

function mayLeave(node: ts.Node): boolean {
  if (ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node)) return true;
  return !ts.isFunctionLike(node) && (node.forEachChild(mayLeave) ?? false);
}

/** The expressions that run for every name. One under a condition, or after a way out, may skip some. */
function unconditionalIn(body: ts.Node): ts.Node[] {
  const statements: readonly ts.Node[] = ts.isBlock(body) ? body.statements : [body];
  const exit = statements.findIndex(mayLeave);
  const sure = exit < 0 ? statements : statements.slice(0, exit);
  return sure.map((node) => (ts.isExpressionStatement(node) ? node.expression : node));
}

/** The value of a key such as `name`, `name + "Sync"` or `` `on${name}` `` when `variable` holds `value`. */
function keyFor(key: ts.Expression, variable: string, value: string): string | undefined {
  if (ts.isIdentifier(key)) return key.text === variable ? value : undefined;
  if (ts.isStringLiteralLike(key)) return key.text;
  const joined = (parts: (string | undefined)[]): string | undefined =>
    parts.includes(undefined) ? undefined : parts.join("");
  if (ts.isTemplateExpression(key)) {
    const spans = key.templateSpans.flatMap((span) => [keyFor(span.expression, variable, value), span.literal.text]);
    return joined([key.head.text, ...spans]);
  }
  if (!ts.isBinaryExpression(key) || key.operatorToken.kind !== ts.SyntaxKind.PlusToken) return undefined;
  return joined([keyFor(key.left, variable, value), keyFor(key.right, variable, value)]);
}

/** What a loop such as `["get", "put"].forEach((name) => { A.prototype[name] = … })` defines. */
export function membersOfLoop(node: ts.Node): LoopedMember[] {
  const loop = loopAt(node);
  if (!loop?.variable || !ts.isIdentifier(loop.variable)) return [];
  const variable = loop.variable.text;
  const values = namesIn(loop.list);
  if (values.length === 0) return [];
  const assignments = unconditionalIn(loop.body).filter(isAssignment);
  const targets = assignments.map(({ left }) => left).filter(ts.isElementAccessExpression);
  return targets.flatMap(({ expression: object, argumentExpression: key }) =>
    values.flatMap((value) => {
      const name = keyFor(key, variable, value);
      return name === undefined ? [] : [{ name, object }];
    }),
  );
}
