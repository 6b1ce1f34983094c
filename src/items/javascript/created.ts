import ts from "typescript";
import type { Writer } from "./writer.js";

// `new Transform()` names its type even where the declarations of Node.js and of the web are not loaded.

export function createdText(writer: Writer, node: ts.Node | undefined): string | undefined {
  if (!node || !ts.isNewExpression(node)) return undefined;
  const { expression } = node;
  const { imported } = writer.reader.values.ofExpression(expression, node);
  if (imported) return writer.nameOfImport(imported, expression.getText().split(".").at(-1)!);
  const isGlobal = ts.isIdentifier(expression) && !writer.checker.getSymbolAtLocation(expression)?.declarations;
  return isGlobal ? expression.getText() : undefined;
}

function returnsIn(body: ts.Node): ts.ReturnStatement[] {
  const found: ts.ReturnStatement[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node)) found.push(node);
    else if (!ts.isFunctionLike(node)) node.forEachChild(visit);
  };
  visit(body);
  return found;
}

/** The type of what a function returns, where its only result is an object that it creates. */
export function createdResult(writer: Writer, node: ts.Node): string | undefined {
  const { body } = node as ts.FunctionLikeDeclaration;
  if (!body) return undefined;
  const [only, other] = ts.isBlock(body) ? returnsIn(body).map(({ expression }) => expression) : [body];
  if (!only || other) return undefined;
  return createdText(writer, writer.reader.values.ofExpression(only, only).origin);
}
