import ts from "typescript";
import { interopArgument, requiredSpecifier } from "./assignments.js";
import { inJavaScript } from "./syntax.js";

/** Something that JavaScript takes from a module whose declarations are not ours to write. */
export interface Import {
  specifier: ts.StringLiteralLike;
  /** The names that lead from the module to it. */
  path: string[];
}

const RELATIVE_SCRIPT = /^\.\.?\/(?:.*\/)?[^./]*(?:\.[cm]?js)?$/;
const DATA_OR_ADDON = /\.(?:json|node)$/;
/** Variables may stand for each other in a circle. */
const LONGEST_CHAIN = 8;

export function moduleFileOf(checker: ts.TypeChecker, specifier: ts.Node): ts.SourceFile | undefined {
  return checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

/** Whether a specifier leads to types, to Node.js or to nowhere, and so must stay an import. */
export function staysImport(checker: ts.TypeChecker, specifier: ts.StringLiteralLike): boolean {
  const file = moduleFileOf(checker, specifier);
  if (file) return !inJavaScript(file);
  // Types from a file that is missing are left for the describer to call unresolved.
  if (ts.isJSDocImportTag(specifier.parent)) return true;
  // Data, addons and scripts that export nothing have no declarations to import.
  return !RELATIVE_SCRIPT.test(specifier.text) && !DATA_OR_ADDON.test(specifier.text);
}

function below(from: Import | undefined, name: ts.Node): Import | undefined {
  return from && { ...from, path: [...from.path, (name as ts.Identifier).text] };
}

function wholeModule(node: ts.Node): Import | undefined {
  const holder = ts.findAncestor(node, (above) => "moduleSpecifier" in above) as ts.ExportDeclaration | undefined;
  const specifier = holder?.moduleSpecifier;
  return specifier && ts.isStringLiteralLike(specifier) ? { specifier, path: [] } : undefined;
}

function inExpression(checker: ts.TypeChecker, node: ts.Expression, depth: number): Import | undefined {
  const specifier = requiredSpecifier(node);
  if (specifier) return { specifier, path: [] };
  if (ts.isPropertyAccessExpression(node)) return below(inExpression(checker, node.expression, depth), node.name);
  const wrapped = interopArgument(node);
  if (wrapped) return inExpression(checker, wrapped, depth);
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.declarations?.[0] : undefined;
  return declaration && depth < LONGEST_CHAIN ? inDeclaration(checker, declaration, depth + 1) : undefined;
}

function inDeclaration(checker: ts.TypeChecker, node: ts.Node, depth: number): Import | undefined {
  if (ts.isImportOrExportSpecifier(node)) return below(wholeModule(node), node.propertyName ?? node.name);
  if (ts.isImportClause(node)) return below(wholeModule(node), ts.factory.createIdentifier("default"));
  if (ts.isNamespaceImport(node) || ts.isNamespaceExport(node)) return wholeModule(node);
  if (ts.isVariableDeclaration(node)) return node.initializer && inExpression(checker, node.initializer, depth);
  if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent) || node.dotDotDotToken) return undefined;
  const name = node.propertyName ?? node.name;
  return ts.isIdentifier(name) ? below(inDeclaration(checker, node.parent.parent, depth), name) : undefined;
}

/** The import that a declaration or an expression stands for. Syntax tells, so the module's types need no loading. */
export function importAt(checker: ts.TypeChecker, node: ts.Node): Import | undefined {
  const found = ts.isExpression(node) ? inExpression(checker, node, 0) : inDeclaration(checker, node, 0);
  return found && staysImport(checker, found.specifier) ? found : undefined;
}
