import ts from "typescript";
import { initializerOf, prototypeOwner } from "../../items/javascript/assignments.js";
import { isAssignment, isExportsObject, plainName } from "../../items/javascript/syntax.js";
import { cached } from "../../util/collections.js";
import { membersOfLoop } from "./loops.js";
import { isTransparent, type Owner, ownerOfClassMember, ownerOfLiteral, ownerOfObject } from "./owners.js";
import { type Binding, soleAssignmentTo } from "./scopes.js";

/** A place in a source file that gives a name its value. */
export interface Definition {
  name: string;
  node: ts.Node;
  owner?: Owner | undefined;
  /** Declared in the file's own scope, or assigned to its exports. */
  topLevel?: boolean;
  /** Its value is a function or a class. */
  callable: boolean;
  /** The name that it merely passes on, as in `exports.a = b`. */
  forwards?: ts.Identifier | undefined;
  /** The member that it takes its value from, as in `A.prototype.a = A.prototype.b`. */
  picks?: Naming | undefined;
  /** It is one of the members that a loop over their names makes. */
  isLooped?: boolean;
}

type Naming = Pick<Definition, "name" | "owner" | "topLevel">;

/** `_Hono` and `Hono$1` are how builds spell `Hono`. */
export function bareName(name: string): string {
  return plainName(name)
    .replace(/^[_$]+/, "")
    .toLowerCase();
}

function unwrap(value: ts.Node | undefined): ts.Node | undefined {
  return value && isTransparent(value) ? unwrap(value.expression) : value;
}

function declaredName(node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return "constructor";
  const { name } = node as ts.NamedDeclaration;
  return name && (ts.isComputedPropertyName(name) ? name.getText().replace(/\s/g, "") : (name as ts.Identifier).text);
}

function memberOf(object: ts.Expression, name: string): Naming {
  return isExportsObject(object) ? { name, topLevel: true } : { name, owner: ownerOfObject(object) };
}

function definesProperty(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const [object, name] = node.arguments;
  if (node.expression.name.text !== "defineProperty" || !object || !name) return false;
  // On the exports it only passes on what is defined elsewhere.
  return ts.isStringLiteralLike(name) && !/\bexports$/.test(object.getText());
}

function variableNaming(node: ts.Node, name: string): Naming {
  const scope = ts.findAncestor(node.parent, (above) => ts.isFunctionLike(above) || ts.isModuleDeclaration(above));
  if (!scope || !ts.isModuleDeclaration(scope)) return { name: plainName(name), topLevel: !scope };
  return { name: plainName(name), owner: { name: scope.name.text, side: "object", certain: false } };
}

function namingOf(node: ts.Node): Naming | undefined {
  if (isAssignment(node) && ts.isPropertyAccessExpression(node.left)) {
    return memberOf(node.left.expression, node.left.name.text);
  }
  // Builds for old engines quote a reserved word, as in `proto["delete"] = …`.
  if (isAssignment(node) && ts.isElementAccessExpression(node.left)) {
    const { expression, argumentExpression: key } = node.left;
    return ts.isStringLiteralLike(key) ? memberOf(expression, key.text) : undefined;
  }
  if (definesProperty(node)) return memberOf(node.arguments[0]!, (node.arguments[1] as ts.StringLiteral).text);
  const name = declaredName(node);
  if (!name) return undefined;
  if (ts.isClassElement(node) && ts.isClassLike(node.parent)) return { name, owner: ownerOfClassMember(node) };
  if (ts.isObjectLiteralExpression(node.parent)) return { name, owner: ownerOfLiteral(node.parent) };
  const declares = [ts.isFunctionDeclaration, ts.isClassDeclaration, ts.isVariableDeclaration, ts.isEnumDeclaration];
  return declares.some((test) => test(node)) ? variableNaming(node, name) : undefined;
}

/** Overloads and bare declarations define nothing. */
export function definitionAt(node: ts.Node): Definition | undefined {
  const naming = namingOf(node);
  if (!naming) return undefined;
  if (ts.isEnumDeclaration(node) || ts.isCallExpression(node)) return { ...naming, node, callable: false };
  if (ts.isClassLike(node)) return { ...naming, node, callable: true };
  if (ts.isFunctionLike(node)) return "body" in node && node.body ? { ...naming, node, callable: true } : undefined;
  const isDeclared = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  return definedAs(naming, node, isDeclared ? node.initializer : initializerOf(node));
}

/** What a declared name stands for. ES5 code often declares a variable first, and gives it its value further down. */
export function definitionOfBinding(binding: Binding): Definition | undefined {
  const assignment = soleAssignmentTo(binding);
  return assignment
    ? definedAs({ name: assignment.left.getText() }, assignment, assignment.right)
    : definitionAt(binding);
}

function definedAs(naming: Naming, node: ts.Node, written: ts.Node | undefined): Definition | undefined {
  const value = unwrap(written);
  if (!value || ts.isVoidExpression(value)) return undefined;
  const callable = ts.isFunctionLike(value) || ts.isClassLike(value);
  return { ...naming, node, callable, forwards: ts.isIdentifier(value) ? value : undefined, picks: pickedBy(value) };
}

/** In `a.b.c`, the name `b` alone does not tell which object is meant. */
function pickedBy(value: ts.Node): Naming | undefined {
  if (!ts.isPropertyAccessExpression(value)) return undefined;
  const object = value.expression;
  const isExported = ts.isPropertyAccessExpression(object) && isExportsObject(object.expression);
  const isPlain = isExported || ts.isIdentifier(prototypeOwner(object) ?? object);
  return isPlain ? memberOf(object, value.name.text) : undefined;
}

/** The whole loop is the code of each member that it makes, since it holds what tells them apart. */
function definitionsOfLoop(node: ts.Node): Definition[] {
  return membersOfLoop(node).map(({ name, object }) => ({
    ...memberOf(object, name),
    node,
    callable: true,
    isLooped: true,
  }));
}

/** Every definition in a file, by name. */
export function definitionsIn(file: ts.SourceFile): Map<string, Definition[]> {
  const found = new Map<string, Definition[]>();
  const visit = (node: ts.Node): void => {
    const own = definitionAt(node);
    for (const definition of own ? [own] : definitionsOfLoop(node))
      cached(found, definition.name, () => []).push(definition);
    if (!ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node)) node.forEachChild(visit);
  };
  file.forEachChild(visit);
  return found;
}
