import ts from "typescript";
import { prototypeOwner } from "../javascript/assignments.js";
import { hasModifier, isAssignment, isExportsObject } from "../javascript/syntax.js";

/** The class or object that something is a member of. */
export interface Owner {
  name: string | undefined;
  /** `object` is for `a.b = …` and `a = { b }`, which make a static member only if `a` is a class. */
  side: "instance" | "static" | "object";
  /** True where `class` syntax or `this` leaves no doubt of the owner. */
  certain: boolean;
}

const COPIES = /(?:^|\.)_*(?:assign|extends?|mixin|merge|defineProperties)$/;

function lastName(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node) ? node.text : undefined;
}

/** The name of the nearest declaration around a node: a class, a constructor function, or a constant that builds one. */
function enclosingName(node: ts.Node): string | undefined {
  for (let above = node.parent; above; above = above.parent) {
    const isNamed = ts.isClassLike(above) || ts.isFunctionDeclaration(above) || ts.isVariableDeclaration(above);
    const declared = isNamed ? (above as ts.NamedDeclaration).name : undefined;
    if (declared && ts.isIdentifier(declared)) return declared.text;
    const assigned = isAssignment(above) ? /([\w$]+)\.prototype\b/.exec(above.left.getText())?.[1] : undefined;
    if (assigned) return assigned;
  }
  return undefined;
}

/** The `A` behind `proto`, after `var proto = A.prototype` in a block around it. */
function aliasedClass(name: ts.Identifier): ts.Expression | undefined {
  for (let above = name.parent; above; above = above.parent) {
    if (!ts.isBlock(above) && !ts.isSourceFile(above)) continue;
    const initializer = variablesIn(above).get(name.text)?.initializer;
    if (initializer) return prototypeOwner(isAssignment(initializer) ? initializer.left : initializer);
  }
  return undefined;
}

const variables = new WeakMap<ts.Node, Map<string, ts.VariableDeclaration>>();

function variablesIn(block: ts.Block | ts.SourceFile): Map<string, ts.VariableDeclaration> {
  if (!variables.has(block)) {
    const all = block.statements.filter(ts.isVariableStatement).flatMap((node) => node.declarationList.declarations);
    variables.set(block, new Map(all.map((node) => [lastName(node.name) ?? "", node])));
  }
  return variables.get(block)!;
}

/** The owner of what is assigned to, or defined on, an object. */
export function ownerOfObject(object: ts.Expression): Owner {
  if (object.kind === ts.SyntaxKind.ThisKeyword) {
    const member = ts.findAncestor(object, ts.isClassElement);
    const isStatic =
      member && (ts.isClassStaticBlockDeclaration(member) || hasModifier(member, ts.ModifierFlags.Static));
    return { name: enclosingName(object), side: isStatic ? "static" : "instance", certain: true };
  }
  const ofClass = prototypeOwner(object) ?? (ts.isIdentifier(object) ? aliasedClass(object) : undefined);
  if (ofClass) return { name: lastName(ofClass), side: "instance", certain: false };
  const name = lastName(object);
  // In `const A = define((inst) => { inst.b = … })` the parameter stands for an instance.
  const isParameter = ts
    .findAncestor(object, ts.isFunctionLike)
    ?.parameters.some((each) => lastName(each.name) === name);
  return { name: (isParameter && enclosingName(object)) || name, side: "object", certain: false };
}

export function ownerOfClassMember(member: ts.ClassElement): Owner {
  const side = hasModifier(member, ts.ModifierFlags.Static) ? "static" : "instance";
  return { name: enclosingName(member), side, certain: true };
}

/** Parentheses and casts, which leave a value as it is. */
export function isTransparent(
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.AsExpression | ts.SatisfiesExpression {
  return ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
}

function ownerOfArgument(call: ts.CallExpression, argument: ts.Node): Owner | undefined {
  const callee = call.expression.getText();
  const [target] = call.arguments;
  // The `get` and `value` of a property descriptor are no members.
  if (/\bdefineProperty$/.test(callee)) return undefined;
  const copies = target && target !== argument && (COPIES.test(callee) || prototypeOwner(target));
  return copies && lastName(target) ? ownerOfObject(target) : ownerOfLiteral(call);
}

/** A factory's result belongs to the factory. What a method returns is another object than the method's own. */
function ownerOfResult(returning: ts.Node): Owner | undefined {
  const factory = ts.findAncestor(returning, ts.isFunctionLike);
  if (!factory) return undefined;
  if (ts.isFunctionDeclaration(factory)) return { name: factory.name?.text, side: "object", certain: false };
  if (ts.isClassElement(factory) || ts.isObjectLiteralElement(factory)) return undefined;
  return ownerOfLiteral(factory);
}

/** The owner of an object literal's members: the name that the literal itself is given, and no name further out. */
export function ownerOfLiteral(literal: ts.Node): Owner | undefined {
  const { parent } = literal;
  if (isTransparent(parent)) return ownerOfLiteral(parent);
  if (isAssignment(parent)) return ownerOfAssigned(parent);
  if (ts.isCallExpression(parent)) return ownerOfArgument(parent, literal);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return ownerOfResult(parent);
  const isNamed =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  return isNamed ? { name: lastName(parent.name), side: "object", certain: false } : undefined;
}

function ownerOfAssigned(assignment: ts.BinaryExpression): Owner | undefined {
  // In `const res = module.exports = { … }` the variable names the owner.
  const named = isExportsObject(assignment.left) ? ownerOfLiteral(assignment) : undefined;
  return named ?? ownerOfObject(assignment.left);
}
