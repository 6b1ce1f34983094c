import { ast, type TsSignature, type TsSymbol } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";

/** A call, a `new` or a JSX element. */
export interface Call {
  node: ast.Node;
  callee: ast.Node;
  /** An element's attributes are its one argument. */
  args: readonly ast.Node[];
}

export function asCall(node: ast.Node): Call | undefined {
  if (ast.isCallExpression(node) || ast.isNewExpression(node))
    return { node, callee: node.expression, args: node.arguments ?? [] };
  const isTag = ast.isJsxOpeningElement(node) || ast.isJsxSelfClosingElement(node);
  return isTag ? { node, callee: node.tagName, args: [node.attributes] } : undefined;
}

export function isElement({ node }: Call): boolean {
  return !ast.isCallExpression(node) && !ast.isNewExpression(node);
}

/** `a.b` for its `b`, and any other node for itself. */
export function withReceiver(node: ast.Node): ast.Node {
  return node.parent && ast.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
}

/** The call of which a name is the callee. */
export function callOf(name: ast.Node): Call | undefined {
  const callee = withReceiver(name);
  const call = callee.parent && asCall(callee.parent);
  return call?.callee === callee ? call : undefined;
}

export function overloadsOf({ ask }: Graph, { node, callee }: Call): TsSignature[] {
  const types = presentChoices(ask.typesAt([callee])[0]!);
  // A call of a union of functions has one signature that the checker makes up.
  if (types.length !== 1) return [];
  const calls = ast.isNewExpression(node) ? [] : types[0]!.getCallSignatures();
  return [...(calls.length > 0 ? calls : types[0]!.getConstructSignatures())];
}

/** What a name or a property access stands for, with imports followed. */
export function symbolBehind({ ask }: Graph, node: ast.Node): TsSymbol | undefined {
  return ask.resolve(ask.symbolsAt([ast.isPropertyAccessExpression(node) ? node.name : node])[0]);
}
