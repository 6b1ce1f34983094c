import ts from "typescript";
import { AdditionTable } from "./additions.js";
import { declaredSymbol } from "./internals.js";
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

/** The type that a value has when it is there. Of several functions picked at run time, the package's own. */
export function presentType(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  const present = type.isUnion() ? checker.getNonNullableType(type) : type;
  if (!present.isUnion() || !present.types.every((part) => part.getCallSignatures().length > 0)) return present;
  return present.types.find((part) => part.getSymbol()?.declarations?.some(inJavaScript)) ?? present.types[0]!;
}

/** What JavaScript's values hold: all that the compiler sees, and what it misses. */
export class Reader {
  readonly checker: ts.TypeChecker;
  readonly values: Values;
  private table?: AdditionTable;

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
    for (const { own } of this.additions().of(value)) this.addLate(found, own);
    return found;
  }

  propertiesOfType(type: ts.Type): Properties {
    const found: Properties = new Map();
    this.addSymbols(found, type.getProperties());
    for (const { own } of this.additions().of({ origin: undefined, nodes: [], type })) this.addLate(found, own);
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
    for (const { prototype } of this.additions().of(value)) this.addLate(found, prototype);
    found.delete("constructor");
    return found;
  }

  /** The base class that an ES5 class is given by a statement. */
  assignedBase(value: Value): ts.Expression | undefined {
    const all = this.additions().of(value);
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
    const name = origin.name ?? ts.getNameOfDeclaration(origin);
    return type.getConstructSignatures().length > 0 && /^(?:[_$]*[A-Z]|exports$)/.test(name?.getText() ?? "exports");
  }

  hasPrototypeMembers(value: Value): boolean {
    const all = this.additions().of(value);
    return all.some(({ prototype, base }) => prototype.size > 0 || base);
  }

  /** Of objects picked at run time, the members that all have are listed. */
  listsMembers(type: ts.Type): boolean {
    return isAnonymous(type) || (type.isUnion() && !type.aliasSymbol && type.types.every(isAnonymous));
  }

  private additions(): AdditionTable {
    this.table ??= new AdditionTable(this.program, this.checker, this.values);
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
    // What comes from typed modules through `export *` is passed on in the same way.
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
