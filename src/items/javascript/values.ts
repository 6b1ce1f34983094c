import ts from "typescript";
import {
  fieldOf,
  initializerOf,
  isPlaceholder,
  prototypeOwner,
  referencedSymbol,
  requiredSpecifier,
} from "./assignments.js";
import { type Import, importAt, moduleFileOf } from "./imports.js";
import { declaredSymbol } from "./internals.js";
import { isCalledAtOnce, wholeExportOf } from "./module-forms.js";
import { inJavaScript, isAssignment } from "./syntax.js";

const { SymbolFlags: Flags } = ts;
const LONGEST_CHAIN = 24;

/** What a name stands for, past all imports and all assignments such as `exports.a = b`. */
export interface Value {
  /** The function, class, expression or file that makes it. All names of one value have the same. */
  origin: ts.Node | undefined;
  /** Its own declaration first, then the declarations and files that pass it on. */
  nodes: ts.Node[];
  type: ts.Type;
  symbol?: ts.Symbol;
  imported?: Import;
}

export function isFunctionOrClass(node: ts.Node): node is ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration {
  return ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isAccessor(node) && "body" in node);
}

/** The type that JSDoc gives a declaration. */
export function writtenTypeOf(node: ts.Node | undefined): ts.TypeNode | undefined {
  if (!node || ts.isSourceFile(node) || isFunctionOrClass(node)) return undefined;
  if (ts.isGetAccessor(node)) return ts.getJSDocReturnType(node) ?? ts.getJSDocType(node);
  const host = ts.isPropertyAccessExpression(node) && isAssignment(node.parent) ? node.parent : node;
  return ts.getJSDocType(host);
}

/** The value of `(a = b = value)`. A cast keeps its parentheses, which carry its type. */
function innermost(node: ts.Expression): ts.Expression {
  if (ts.isParenthesizedExpression(node) && !ts.getJSDocType(node)) return innermost(node.expression);
  return isAssignment(node) ? innermost(node.right) : node;
}

/** Whether JavaScript declares a symbol, other than as a parameter, whose value no code tells. */
function isReadable(symbol: ts.Symbol | undefined): symbol is ts.Symbol {
  const declarations = symbol?.declarations ?? [];
  return declarations.some(inJavaScript) && !declarations.some(ts.isParameter);
}

function passedOnBy(value: Value, node: ts.Node): Value {
  return { ...value, nodes: [...value.nodes, node] };
}

/** Follows names to their values. */
export class Values {
  private depth = 0;

  constructor(private readonly checker: ts.TypeChecker) {}

  ofFile(file: ts.SourceFile): Value {
    const whole = wholeExportOf(this.checker, file);
    if (whole) return passedOnBy(this.ofExpression(whole.value, whole.holder), file);
    const symbol = declaredSymbol(this.checker, file);
    const type = symbol ? this.checker.getTypeOfSymbol(symbol) : this.checker.getAnyType();
    return { origin: file, nodes: [file], type, symbol };
  }

  ofSymbol(named: ts.Symbol): Value {
    const symbol = this.checker.getExportSymbolOfSymbol(named);
    const declarations = symbol.declarations ?? [];
    const own = declarations.find(isFunctionOrClass);
    if (own) return this.made(own, own, symbol);
    const file = declarations.find(ts.isSourceFile);
    if (file && inJavaScript(file) && declarations[0] === file) return this.ofFile(file);

    const assigning = declarations.filter((node) => initializerOf(node) && !isPlaceholder(initializerOf(node)));
    const typed = declarations.find(writtenTypeOf);
    const node = typed ?? assigning.at(-1) ?? symbol.valueDeclaration ?? declarations[0];
    const type = this.checker.getTypeOfSymbol(symbol);
    if (!node) return { origin: undefined, nodes: [], type, symbol };
    // After `this.state = A` in one method and `this.state = B` in another, `state` is not another name for `B`.
    const isField = assigning.length > 1 && /^this\b/.test(node.getText());
    if (isField && !typed) return { origin: node, nodes: [declarations[0]!], type, symbol };
    if (typed) return this.made(typed, typed, symbol);
    return this.ofDeclaration(node, symbol);
  }

  /** `holder` is the declaration or assignment that has the expression for its value. */
  ofExpression(written: ts.Expression, holder: ts.Node, symbol?: ts.Symbol): Value {
    const expression = innermost(written);
    const imported = importAt(this.checker, expression);
    if (imported) return { ...this.made(holder, expression, symbol), imported };
    const further = this.deeper(() => this.referencedBy(expression));
    return further ? passedOnBy(further, holder) : this.made(holder, expression, symbol);
  }

  private ofDeclaration(node: ts.Node, symbol: ts.Symbol): Value {
    const imported = ts.isExpression(node) ? undefined : importAt(this.checker, node);
    if (imported) return { ...this.made(node, node, symbol), imported };
    const initializer = ts.isCallExpression(node) ? fieldOf(node.arguments[2], "value") : initializerOf(node);
    if (initializer) return this.ofExpression(initializer, node, symbol);
    const next = this.aliasedBy(node, symbol);
    const further = isReadable(next) ? this.deeper(() => this.ofSymbol(next)) : undefined;
    return further ? passedOnBy(further, node) : this.made(node, node, symbol);
  }

  private aliasedBy(node: ts.Node, symbol: ts.Symbol): ts.Symbol | undefined {
    if (symbol.flags & Flags.Alias) return this.checker.getImmediateAliasedSymbol(symbol);
    if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent)) return undefined;
    return this.checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText());
  }

  private referencedBy(expression: ts.Expression): Value | undefined {
    const specifier = requiredSpecifier(expression);
    const file = specifier && moduleFileOf(this.checker, specifier);
    if (file) return this.ofFile(file);
    const symbol = this.prototypeMember(expression) ?? referencedSymbol(this.checker, expression);
    return isReadable(symbol) ? this.ofSymbol(symbol) : undefined;
  }

  /** The compiler takes the `prototype` of an ES5 class for `any`. */
  private prototypeMember(node: ts.Expression): ts.Symbol | undefined {
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const owner = prototypeOwner(node.expression);
    const [construct] = owner ? this.checker.getTypeAtLocation(owner).getConstructSignatures() : [];
    return construct?.getReturnType().getProperty(node.name.text);
  }

  /** Names may stand for each other in a circle. */
  private deeper(follow: () => Value | undefined): Value | undefined {
    if (this.depth > LONGEST_CHAIN) return undefined;
    this.depth++;
    try {
      return follow();
    } finally {
      this.depth--;
    }
  }

  /** The value that `origin` makes, and that `node` declares. */
  private made(node: ts.Node, origin: ts.Node, symbol: ts.Symbol | undefined): Value {
    const type = this.typeOf(origin, symbol);
    // A class that a wrapper returns, as in ES5 builds, is that class under every name.
    const inner = type.getSymbol()?.declarations?.find(isFunctionOrClass);
    const isWrapped = type.getConstructSignatures().length > 0 || isCalledAtOnce(origin);
    if (isWrapped && inner && inner !== origin && inJavaScript(inner) && !writtenTypeOf(node)) {
      return { origin: inner, nodes: [node, inner], type, symbol };
    }
    return { origin, nodes: [node], type, symbol };
  }

  private typeOf(origin: ts.Node, symbol: ts.Symbol | undefined): ts.Type {
    const { checker } = this;
    const declared = symbol && checker.getTypeOfSymbol(symbol);
    // The declared type is a union where a name is assigned twice, and then the function itself tells more.
    const isVague = !declared || declared.flags & ts.TypeFlags.Any || (declared.isUnion() && isFunctionOrClass(origin));
    if (!isVague) return declared;
    return ts.isExpression(origin) ? checker.getTypeAtLocation(origin) : (declared ?? checker.getAnyType());
  }
}
