import ts from "typescript";
import { declaredSymbol } from "./internals.js";
import { LateMemberTable } from "./late-members.js";
import { umdExports } from "./module-forms.js";
import { runtimeExports } from "./runtime-exports.js";
import { inJavaScript } from "./syntax.js";
import { isFunctionOrClass, type Value, Values } from "./values.js";

/** Members by name. A computed name has its brackets, as in `[Symbol.iterator]`. */
export type Properties = Map<string, Value>;

const NO_MEMBER = /^(?:prototype|__proto__|__esModule|export=|__export)$/;

/** A property's name as written: `[Symbol.iterator]` where the compiler has `__@iterator@12`. */
function nameOf(symbol: ts.Symbol): string | undefined {
  if (!String(symbol.escapedName).startsWith("__@")) return symbol.name;
  // A symbol of the package's own is nothing that a caller can write.
  return /\[Symbol\.\w+\]/.exec(ts.getNameOfDeclaration(symbol.declarations?.[0])?.getText() ?? "")?.[0];
}

/** Whether a type is made of functions and object literals alone, so that it has no name to be known by. */
export function isAnonymous(type: ts.Type): boolean {
  if (type.aliasSymbol) return false;
  if (type.isIntersection()) return type.types.every(isAnonymous);
  return (((type as ts.ObjectType).objectFlags ?? 0) & ts.ObjectFlags.Anonymous) !== 0 && isObject(type);
}

function isObject(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Object) !== 0;
}

/** A type without `null` and `undefined`. For `Object.assign || function () {}`, that of the package's own function. */
export function presentType(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  const present = type.isUnion() ? checker.getNonNullableType(type) : type;
  if (!present.isUnion() || !present.types.every((part) => part.getCallSignatures().length > 0)) return present;
  return present.types.find((part) => part.getSymbol()?.declarations?.some(inJavaScript)) ?? present.types[0]!;
}

/** What JavaScript's values hold: all that the compiler sees, and what it misses. */
export class Reader {
  readonly checker: ts.TypeChecker;
  readonly values: Values;
  private table?: LateMemberTable;

  constructor(readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
    this.values = new Values(this.checker);
  }

  /** The members of a value itself. For a module these are its exports, and its types among them. */
  propertiesOf(value: Value): Properties {
    const found: Properties = new Map();
    const type = presentType(this.checker, value.type);
    const isFile = value.origin !== undefined && ts.isSourceFile(value.origin);
    if (!isFile && this.listsMembers(type)) this.addSymbols(found, type.getProperties());
    for (const file of value.nodes.filter(ts.isSourceFile)) this.addExports(found, file);
    for (const { own } of this.lateMembers().of(value)) this.addLate(found, own);
    return found;
  }

  propertiesOfType(type: ts.Type): Properties {
    const found: Properties = new Map();
    this.addSymbols(found, type.getProperties());
    for (const { own } of this.lateMembers().of({ origin: undefined, nodes: [], type })) this.addLate(found, own);
    return found;
  }

  instanceTypeOf({ type }: Value): ts.Type | undefined {
    const symbol = type.getSymbol();
    if (symbol && symbol.flags & ts.SymbolFlags.Class) return this.checker.getDeclaredTypeOfSymbol(symbol);
    return type.getConstructSignatures()[0]?.getReturnType();
  }

  /** The members of a class's instances, with those that it inherits. */
  instanceProperties(value: Value, instance: ts.Type | undefined): Properties {
    const found: Properties = new Map();
    // As declared, a method still returns `this`, and has the types that its JSDoc wrote.
    const asDeclared = (symbol: ts.Symbol): ts.Symbol =>
      (symbol.valueDeclaration && declaredSymbol(this.checker, symbol.valueDeclaration)) ?? symbol;
    this.addSymbols(found, instance?.getProperties().map(asDeclared) ?? []);
    for (const { prototype } of this.lateMembers().of(value)) this.addLate(found, prototype);
    found.delete("constructor");
    return found;
  }

  /** The base class that an ES5 class is given by a statement. */
  assignedBase(value: Value): ts.Expression | undefined {
    const all = this.lateMembers().of(value);
    return all.find(({ base }) => base)?.base;
  }

  /**
   * Whether a value is a class, in any syntax. The compiler takes each function that assigns to `this` for one,
   * although many are methods.
   */
  isClass(value: Value): boolean {
    const { origin, type } = value;
    if (!origin || !isFunctionOrClass(origin) || !inJavaScript(origin)) return false;
    if (ts.isClassLike(origin) || ts.getJSDocClassTag(origin) || this.hasPrototypeMembers(value)) return true;
    // A constructor function is told by its capital letter, or by being the module's one export.
    const name = origin.name ?? ts.getNameOfDeclaration(origin);
    return type.getConstructSignatures().length > 0 && /^(?:[_$]*[A-Z]|exports$)/.test(name?.getText() ?? "exports");
  }

  hasPrototypeMembers(value: Value): boolean {
    const all = this.lateMembers().of(value);
    return all.some(({ prototype, base }) => prototype.size > 0 || base);
  }

  /** Whether a type has no name and so is shown by its members. For a union, those are the ones that all parts have. */
  listsMembers(type: ts.Type): boolean {
    return isAnonymous(type) || (type.isUnion() && !type.aliasSymbol && type.types.every(isAnonymous));
  }

  private lateMembers(): LateMemberTable {
    this.table ??= new LateMemberTable(this.program, this.checker, this.values);
    return this.table;
  }

  private addExports(found: Properties, file: ts.SourceFile): void {
    for (const [name, node] of umdExports(file)) {
      if (!NO_MEMBER.test(name)) found.set(name, this.values.ofExpression(node.right, node));
    }
    const module = declaredSymbol(this.checker, file);
    if (!module) return;
    const assigns = module.exports?.has(ts.InternalSymbolName.ExportEquals);
    const symbols = assigns ? [...module.exports!.values()] : this.checker.getExportsOfModule(module);
    // What `export *` brings from a typed module is left out, since the declaration file repeats that `export *`.
    const own = symbols.filter(({ declarations }) => declarations?.some(inJavaScript));
    this.addSymbols(found, own);
    for (const [name, symbol] of runtimeExports(this.checker, module)) {
      if (symbol.declarations?.some(inJavaScript)) found.set(name, this.values.ofSymbol(symbol));
    }
  }

  private addSymbols(found: Properties, symbols: ts.Symbol[]): void {
    for (const symbol of symbols) {
      const name = nameOf(symbol);
      if (name !== undefined && !NO_MEMBER.test(name) && !found.has(name))
        found.set(name, this.values.ofSymbol(symbol));
    }
  }

  /** A later assignment replaces a placeholder, as in `{ render: undefined }`, and nothing else. */
  private addLate(found: Properties, late: Map<string, () => Value>): void {
    const vague = ts.TypeFlags.Any | ts.TypeFlags.Undefined | ts.TypeFlags.Null;
    for (const [name, read] of late) {
      const known = found.get(name);
      if (!NO_MEMBER.test(name) && (!known || known.type.flags & vague)) found.set(name, read());
    }
  }
}
