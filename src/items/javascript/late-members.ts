import ts from "typescript";
import { cached } from "../../util/collections.js";
import { fieldOf, isPlaceholder, prototypeOwner } from "./assignments.js";
import { inJavaScript, isAssignment } from "./syntax.js";
import type { Value, Values } from "./values.js";

/** What statements add to a value after it is made. The compiler follows only some of them. */
export interface LateMembers {
  own: Map<string, () => Value>;
  prototype: Map<string, () => Value>;
  base?: ts.Expression;
}

type Side = "own" | "prototype";

/** A member as `Object.defineProperty` takes it, and the code that does so. */
interface Defined {
  name: ts.Node | undefined;
  descriptor: ts.Node | undefined;
  holder: ts.Node;
}

const INHERITS = /(?:^|\.)_*(?:inherits(?:Loose)?|extends)$/;
const COPIES = /^(?:Object\.assign|_?extends?|mixin)$/;

function scopeOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (above) => ts.isFunctionLike(above) || ts.isSourceFile(above));
}

function isBinding(node: ts.Node): boolean {
  const declares = [ts.isVariableDeclaration, ts.isFunctionDeclaration, ts.isClassDeclaration, ts.isImportSpecifier];
  return declares.some((test) => test(node)) || ts.isImportClause(node);
}

/** The `B` of `Object.create(B.prototype)` and of `new B()`. */
function baseIn(node: ts.Expression): ts.Expression | undefined {
  if (ts.isNewExpression(node)) return node.expression;
  const isCreate = ts.isCallExpression(node) && node.expression.getText() === "Object.create";
  return isCreate ? prototypeOwner(node.arguments[0]) : undefined;
}

/** Reads the statements of a program that add members or a base class to a value. */
export class LateMemberTable {
  private readonly byOrigin = new Map<ts.Node, LateMembers>();

  constructor(
    program: ts.Program,
    private readonly checker: ts.TypeChecker,
    private readonly values: Values,
  ) {
    const visit = (node: ts.Node): void => {
      if (isAssignment(node)) this.readAssignment(node);
      else if (ts.isCallExpression(node) && !ts.isFunctionLike(node.expression)) this.readCall(node);
      node.forEachChild(visit);
    };
    for (const file of program.getSourceFiles().filter(inJavaScript)) visit(file);
  }

  of({ origin, type }: Value): LateMembers[] {
    // What a factory returns has the members that the factory gave it.
    const origins = new Set([type.getSymbol()?.valueDeclaration, origin]);
    return [...origins].flatMap((node) => (node && this.byOrigin.get(node)) ?? []);
  }

  private readAssignment(node: ts.AssignmentExpression<ts.EqualsToken>): void {
    const { left, right } = node;
    if (!ts.isPropertyAccessExpression(left) || isPlaceholder(right)) return;
    const name = left.name.text;
    if (name === "prototype") {
      this.inherit(left.expression, baseIn(right));
      this.copy(left, right);
    } else if (name === "__proto__") this.inherit(prototypeOwner(left.expression), prototypeOwner(right));
    else this.membersOf(left.expression)?.set(name, () => this.values.ofExpression(right, node));
  }

  private readCall(call: ts.CallExpression): void {
    const [first, second, third] = call.arguments;
    if (!first || !second || ts.isParenthesizedExpression(call.expression)) return;
    const callee = call.expression.getText();
    if (INHERITS.test(callee) && !ts.isObjectLiteralExpression(second)) this.inherit(first, second);
    else if (callee === "Object.setPrototypeOf") this.inherit(prototypeOwner(first), prototypeOwner(second));
    else if (callee === "Object.defineProperty")
      this.define(this.membersOf(first), { name: second, descriptor: third, holder: call });
    else if (callee === "Object.defineProperties") this.defineEach(first, second);
    else if (callee === "_createClass") this.readBabelClass(first, second, third);
    else if (COPIES.test(callee)) for (const source of call.arguments.slice(1)) this.copy(first, source);
  }

  private defineEach(owner: ts.Expression, descriptors: ts.Expression): void {
    const entries = ts.isObjectLiteralExpression(descriptors)
      ? descriptors.properties.filter(ts.isPropertyAssignment)
      : [];
    for (const entry of entries)
      this.define(this.membersOf(owner), { name: entry.name, descriptor: entry.initializer, holder: entry });
  }

  private readBabelClass(owner: ts.Expression, methods: ts.Expression, statics: ts.Expression | undefined): void {
    const late = this.lateMembersOf(owner);
    const defineAll = (list: ts.Expression | undefined, side: Side): void => {
      const entries = list && ts.isArrayLiteralExpression(list) ? list.elements : [];
      for (const entry of entries)
        this.define(late?.[side], { name: fieldOf(entry, "key"), descriptor: entry, holder: entry });
    };
    defineAll(methods, "prototype");
    defineAll(statics, "own");
  }

  private define(members: LateMembers[Side] | undefined, { name, descriptor, holder }: Defined): void {
    // An identifier is a name only as a key. As an argument it is a variable.
    const isKey = name && ts.isIdentifier(name) && name.parent === holder && ts.isPropertyAssignment(holder);
    if (!members || !name || !(isKey || ts.isStringLiteralLike(name))) return;
    const value = fieldOf(descriptor, "value");
    const getter = fieldOf(descriptor, "get");
    members.set(name.text, () => (value ? this.values.ofExpression(value, holder) : this.gotBy(getter, holder)));
  }

  private gotBy(getter: ts.Node | undefined, holder: ts.Node): Value {
    const signature = getter && this.checker.getTypeAtLocation(getter).getCallSignatures()[0];
    return { origin: holder, nodes: [holder], type: signature?.getReturnType() ?? this.checker.getAnyType() };
  }

  private copy(target: ts.Expression, source: ts.Expression): void {
    if (!ts.isObjectLiteralExpression(source)) return;
    const members = this.membersOf(target);
    if (!members) return;
    for (const property of this.checker.getTypeAtLocation(source).getProperties()) {
      if (!property.name.startsWith("__")) members.set(property.name, () => this.values.ofSymbol(property));
    }
  }

  private inherit(derived: ts.Expression | undefined, base: ts.Expression | undefined): void {
    const late = derived && base && this.lateMembersOf(derived);
    if (late) late.base = base;
  }

  private membersOf(object: ts.Expression): LateMembers[Side] | undefined {
    const owner = prototypeOwner(object) ?? prototypeOwner(this.initializerBehind(object));
    return owner ? this.lateMembersOf(owner)?.prototype : this.lateMembersOf(object)?.own;
  }

  /** The `A.prototype` of `var proto = A.prototype`, or of `var proto = A.prototype = {}`. */
  private initializerBehind(name: ts.Expression): ts.Node | undefined {
    const declaration = ts.isIdentifier(name) ? this.checker.getSymbolAtLocation(name)?.valueDeclaration : undefined;
    const initializer = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return initializer && isAssignment(initializer) ? initializer.left : initializer;
  }

  /** Only a statement beside the value's declaration counts: one in another function may never run. */
  private lateMembersOf(name: ts.Expression): LateMembers | undefined {
    const symbol = ts.isIdentifier(name) ? this.checker.getSymbolAtLocation(name) : undefined;
    const declaration = symbol?.declarations?.[0];
    if (!declaration || !isBinding(declaration) || scopeOf(declaration) !== scopeOf(name)) return undefined;
    const origin = this.originOf(symbol, declaration);
    return origin && cached(this.byOrigin, origin, () => ({ own: new Map(), prototype: new Map() }));
  }

  /** A variable in a function is taken for its initializer: few are ever exported, and following each would take long. */
  private originOf(symbol: ts.Symbol, declaration: ts.Node): ts.Node | undefined {
    if (ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration)) return declaration;
    if (ts.isSourceFile(scopeOf(declaration) ?? declaration)) return this.values.ofSymbol(symbol).origin;
    return ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  }
}
