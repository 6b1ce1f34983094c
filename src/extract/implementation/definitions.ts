import ts from "typescript";
import { cached } from "../../util/collections.js";
import { initializerOf, isAssignment } from "../javascript/assignments.js";
import { plainName } from "../symbols.js";

/** A place in a source file that gives a name its value. */
export interface Definition {
  node: ts.Node;
  /** The class or object that it is a member of, by name. */
  owner?: string;
  /** True for a member of `class` syntax, whose owner is certain. */
  inClass: boolean;
  static: boolean;
  /** Declared in the file's own scope, or assigned to its exports. */
  topLevel: boolean;
  /** Its value is a function or a class. */
  callable: boolean;
  /** The name that it merely passes on, as in `exports.a = b`. */
  forwards?: string;
}

/** `_Hono` and `Hono$1` are how builds spell `Hono`. */
export function bareName(name: string): string {
  return plainName(name)
    .replace(/^[_$]+/, "")
    .toLowerCase();
}

function unwrap(value: ts.Node | undefined): ts.Node | undefined {
  const wraps =
    value && (ts.isParenthesizedExpression(value) || ts.isAsExpression(value) || ts.isSatisfiesExpression(value));
  return wraps ? unwrap(value.expression) : value;
}

/** The name of the nearest declaration around a node: a class, a constructor function, or a constant that builds one. */
function enclosingName(node: ts.Node): string | undefined {
  let name: string | undefined;
  for (let above = node.parent; above; above = above.parent) {
    const isNamed = ts.isClassLike(above) || ts.isFunctionDeclaration(above) || ts.isVariableDeclaration(above);
    const declared = isNamed ? (above as ts.NamedDeclaration).name : undefined;
    if (declared && ts.isIdentifier(declared)) name = declared.text;
    else if (ts.isBinaryExpression(above) && above.right.pos <= node.pos)
      name = /([\w$]+)\.prototype\b/.exec(above.left.getText())?.[1];
    else if (ts.isCallExpression(above) && above.arguments[0] && above.arguments[0].end <= node.pos) {
      name = /^([\w$]+)\.prototype$/.exec(above.arguments[0].getText())?.[1];
    }
    if (name) return name;
  }
  return undefined;
}

function describe(node: ts.Node): [name: string, Omit<Definition, "node" | "callable" | "forwards">] | undefined {
  const named = (node as ts.NamedDeclaration).name;
  const name = ts.isConstructorDeclaration(node)
    ? "constructor"
    : named && (ts.isComputedPropertyName(named) ? named.getText() : (named as ts.Identifier).text);
  const plain = { inClass: false, static: false, topLevel: false };
  if (isAssignment(node) && ts.isPropertyAccessExpression(node.left)) {
    const object = node.left.expression.getText();
    if (/^(?:module\.)?exports$/.test(object)) return [node.left.name.text, { ...plain, topLevel: true }];
    const onInstance = object.endsWith(".prototype") || object === "this";
    const isParameter = ts
      .findAncestor(node, ts.isFunctionLike)
      ?.parameters.some((parameter) => parameter.name.getText() === object);
    const owner =
      object === "this" || isParameter
        ? (enclosingName(node) ?? object)
        : object
            .replace(/\.prototype$/, "")
            .split(".")
            .at(-1);
    return [node.left.name.text, { ...plain, owner, static: !onInstance && !isParameter, inClass: object === "this" }];
  }
  if (!name) return undefined;
  if (ts.isClassElement(node) && ts.isClassLike(node.parent)) {
    const isStatic = (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) !== 0;
    return [name, { ...plain, owner: enclosingName(node), inClass: true, static: isStatic }];
  }
  if (ts.isObjectLiteralElement(node) && ts.isObjectLiteralExpression(node.parent))
    return [name, { ...plain, owner: enclosingName(node) }];
  const declares =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isEnumDeclaration(node);
  if (!declares) return undefined;
  const scope = ts.findAncestor(node.parent, (above) => ts.isFunctionLike(above) || ts.isModuleDeclaration(above));
  return [
    plainName(name),
    { ...plain, topLevel: !scope, owner: scope && ts.isModuleDeclaration(scope) ? scope.name.text : undefined },
  ];
}

/** Every definition in a file, by name. Overloads and bare declarations define nothing. */
export function definitionsIn(file: ts.SourceFile): Map<string, Definition[]> {
  const found = new Map<string, Definition[]>();
  const visit = (node: ts.Node): void => {
    const described = describe(node);
    const isWhole = ts.isFunctionLike(node)
      ? (node as ts.FunctionDeclaration).body
      : ts.isClassLike(node) || ts.isEnumDeclaration(node);
    const value =
      described && !isWhole
        ? unwrap(
            ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) ? node.initializer : initializerOf(node),
          )
        : undefined;
    if (described && (isWhole || (value && !ts.isVoidExpression(value)))) {
      const callable = !ts.isEnumDeclaration(node) && (!value || ts.isFunctionLike(value) || ts.isClassLike(value));
      const forwards = value && ts.isIdentifier(value) ? value.text : undefined;
      cached(found, described[0], () => []).push({ node, ...described[1], callable, forwards });
    }
    if (!ts.isTypeNode(node)) node.forEachChild(visit);
  };
  visit(file);
  return found;
}
