import ts from "typescript";
import { prototypeOwner } from "../../items/javascript/assignments.js";
import { hasModifier, isAssignment, isExportsObject } from "../../items/javascript/syntax.js";
import { cached } from "../../util/collections.js";
import { type Binding, bindingOf } from "./scopes.js";

/** The class or object that something is a member of. */
export interface Owner {
  name: string | undefined;
  /** `object` is for `a.b = …` and `a = { b }`, which make a static member only if `a` is a class. */
  side: "instance" | "static" | "object";
  /** True where `class` syntax or `this` leaves no doubt of the owner. */
  certain: boolean;
}

const COPIES = /(?:^|\.)_*(?:assign|extends?|mixin|merge|defineProperties)$/;
const ASSIGNS_PROTOTYPE = /\.prototype\s*=[^=]/;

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

const prototypes = new WeakMap<ts.SourceFile, Map<Binding | undefined, ts.Expression[]>>();

/** The classes that a file gives a variable for their prototype, as `A.prototype = proto` does. */
function classesWithPrototype(binding: Binding): ts.Expression[] {
  const file = binding.getSourceFile();
  if (!prototypes.has(file)) {
    const found = new Map<Binding | undefined, ts.Expression[]>();
    const visit = (node: ts.Node): void => {
      if (isAssignment(node) && ts.isIdentifier(node.right)) {
        const owner = prototypeOwner(node.left);
        if (owner) cached(found, bindingOf(node.right), () => []).push(owner);
      }
      node.forEachChild(visit);
    };
    if (ASSIGNS_PROTOTYPE.test(file.text)) visit(file);
    prototypes.set(file, found);
  }
  return prototypes.get(file)!.get(binding) ?? [];
}

/** The `A` behind `proto`, after `var proto = A.prototype` or `A.prototype = proto`. */
function aliasedClass(name: ts.Identifier): ts.Expression | undefined {
  const binding = bindingOf(name);
  if (!binding || !ts.isVariableDeclaration(binding)) return undefined;
  const { initializer } = binding;
  const read = prototypeOwner(initializer && isAssignment(initializer) ? initializer.left : initializer);
  const [given, other] = classesWithPrototype(binding);
  return read ?? (other ? undefined : given);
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
  if (!copies || !lastName(target)) return ownerOfLiteral(call);
  // What a callback returns is not copied as it is. It may be a descriptor for each member, say.
  return ts.isFunctionLike(argument) ? undefined : ownerOfObject(target);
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
  const ofClass = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && aliasedClass(parent.name);
  if (ofClass) return { name: lastName(ofClass), side: "instance", certain: false };
  const isNamed =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  return isNamed ? { name: lastName(parent.name), side: "object", certain: false } : undefined;
}

function ownerOfAssigned(assignment: ts.BinaryExpression): Owner | undefined {
  // In `const res = module.exports = { … }` the variable names the owner.
  const named = isExportsObject(assignment.left) ? ownerOfLiteral(assignment) : undefined;
  return named ?? ownerOfObject(assignment.left);
}

/** The parts of `a = b = c`. */
function chainOf(node: ts.Node | undefined): ts.Node[] {
  if (!node) return [];
  return isAssignment(node) ? [node.left, ...chainOf(node.right)] : [node];
}

/** The names that a file has for the one value that it exports, as in `var app = module.exports = {}`. */
export function namesOfWholeExport({ statements }: ts.SourceFile): string[] {
  const declared = statements.filter(ts.isVariableStatement).flatMap((node) => node.declarationList.declarations);
  const chains = [
    ...declared.map(({ name, initializer }) => [name, ...chainOf(initializer)]),
    ...statements.filter(ts.isExpressionStatement).map(({ expression }) => chainOf(expression)),
  ];
  const assigned = chains.filter((chain) => chain.length > 1 && chain.some(isExportsObject)).flat();
  const defaults = statements.filter(ts.isExportAssignment).map(({ expression }) => expression);
  return [...assigned, ...defaults].flatMap((node) => lastName(node) ?? []);
}
