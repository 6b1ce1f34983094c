import { ast, CheckFlags, SymbolFlags as Flags, type TsSymbol, type Type } from "../compiler/native.js";
import { MEMBER } from "../describe/member-item.js";
import { declarationsOf, fieldsOf, hasModifier, heritageOf } from "../describe/syntax.js";
import type { Place, Thing } from "./findings.js";
import { gapsOf } from "./gaps.js";
import { addedMember, OWN_TYPE } from "./judge.js";
import { judgeOverloads, judgeTypeParameters } from "./judge-calls.js";
import { hasMembers, isOptional, soleObjectOf } from "./shapes.js";
import { constructorsOf, constructorThing, memberThings, symbolOf } from "./things.js";
import { fatal, harmless, type Verdict } from "./verdict.js";
import type { Both } from "./versions.js";
import type { Walk } from "./walk.js";

const NAMED_TYPE = Flags.Class | Flags.Interface | Flags.TypeAlias;
const VALUE = Flags.Class | Flags.Function | Flags.Variable | MEMBER;
const CONTAINER = Flags.Module | Flags.Enum;
/** Objects in objects can nest without end. Below this many names, a member's type is judged as a whole. */
const LONGEST_PATH = 5;

function each<T, R>([before, after]: Both<T>, make: (value: T, side: 0 | 1) => R): Both<R> {
  return [make(before, 0), make(after, 1)];
}

function hasFlag(symbol: TsSymbol, flag: ast.ModifierFlags): boolean {
  return declarationsOf([symbol]).some((node) => hasModifier(node, flag));
}

/** Compares one item that both versions have. Its members are left to the walk. */
class Declarations {
  constructor(
    private readonly walk: Walk,
    private readonly things: Both<Thing>,
    private readonly place: Place,
  ) {}

  verdicts(): Verdict[] {
    const containers = this.having(CONTAINER);
    const isTypeLost = symbolOf(this.things[0], Flags.Type) && !symbolOf(this.things[1], Flags.Type);
    const areBothContainers =
      containers.every(Boolean) || !this.having(VALUE).some(Boolean) || this.having(VALUE).every(Boolean);
    return [
      ...(isTypeLost ? [fatal("no longer a type")] : []),
      ...this.asType(),
      ...this.asValue(),
      ...this.asEnumMember(),
      ...(containers.some(Boolean) && areBothContainers
        ? this.walk.matchExports(containers, this.place, this.things)
        : []),
    ];
  }

  private having(flags: number): Both<TsSymbol | undefined> {
    return each(this.things, (thing) => symbolOf(thing, flags));
  }

  private asEnumMember(): Verdict[] {
    const [old, now] = this.having(Flags.EnumMember);
    if (!old || !now) return [];
    const values = each([old, now], (symbol, side) =>
      this.walk.judge.graphs[side].checker.getConstantValue(declarationsOf([symbol])[0]!),
    );
    return values[0] === values[1] ? [] : [{ reason: "value changed", in: undefined, out: undefined }];
  }

  private asType(): Verdict[] {
    const { judge } = this.walk;
    const [old, now] = this.having(NAMED_TYPE | Flags.Enum);
    if (!old || !now || old.flags & now.flags & Flags.Enum) return [];
    const nodes = each([old, now], (symbol) => declarationsOf([symbol]));
    const isAlias = old.flags & now.flags & Flags.TypeAlias;
    if (isAlias && !this.place.isFocus && judge.counterparts.areWrittenAlike(...nodes)) return [];
    const types = each([old, now], (symbol, side) => judge.graphs[side].ask.declaredTypeOf(symbol));
    const parameters = each(nodes, (declarations, side) => {
      const written = declarations.map((node) => fieldsOf(node).typeParameters).find(Boolean) ?? [];
      return judge.graphs[side].ask.typesAt([...written]);
    });
    const generics = judgeTypeParameters(judge, ...parameters);
    if (types.every(hasMembers)) return [...generics, ...this.asObjects(types, false), ...this.constructors(types)];
    return [...generics, ...judge.definitions(...types)];
  }

  private asValue(): Verdict[] {
    const { judge } = this.walk;
    const [old, now] = this.having(VALUE).every(Boolean) ? this.having(VALUE) : this.having(Flags.Value);
    if (!old || !now || !((old.flags | now.flags) & VALUE)) return [];
    const isReadonly = each([old, now], (symbol) => hasFlag(symbol, ast.ModifierFlags.Readonly));
    const locked = isReadonly[1] && !isReadonly[0] ? [{ reason: "now readonly", out: true, in: false }] : [];
    const isClass = ((old.flags | now.flags) & Flags.Class) !== 0;
    const isSettled = isOptional(old) === isOptional(now) && !isClass && !this.place.isFocus;
    if (isSettled && this.areAlike(old, now)) return [];
    const types = each([old, now], (symbol, side) => judge.graphs[side].ask.typeOf(symbol));
    const objects = this.objectsOf(types);
    if (!objects || isOptional(old) !== isOptional(now)) return [...locked, ...judge.member(old, now, OWN_TYPE)];
    const isAbstract = each([old, now], (symbol) => hasFlag(symbol, ast.ModifierFlags.Abstract));
    const abstracted = isAbstract[1] && !isAbstract[0] ? [fatal("now abstract")] : [];
    return [...locked, ...abstracted, ...this.asObjects(objects, isClass), ...this.constructors(objects)];
  }

  /** No type arguments are put into a member where it is seen in the type that declares it. */
  private areAlike(before: TsSymbol, after: TsSymbol): boolean {
    const { counterparts } = this.walk.judge;
    const isAsWritten =
      this.things.every(({ isInherited }) => isInherited === false) &&
      !((before.checkFlags | after.checkFlags) & ~CheckFlags.Instantiated);
    return isAsWritten
      ? counterparts.areWrittenAlike(declarationsOf([before]), declarationsOf([after]))
      : counterparts.areDeclaredAlike(before, after);
  }

  /** The types of a value whose members are compared below it. Those of a named type are compared under that type. */
  private objectsOf(types: Both<Type>): Both<Type> | undefined {
    const [old, now] = each(types, soleObjectOf);
    if (!old || !now || types[0].isUnionType() !== types[1].isUnionType()) return undefined;
    const isOwn = (type: Type, side: 0 | 1): boolean => {
      const symbol = type.getAliasSymbol() ?? type.getSymbol();
      return !symbol || symbol.name.startsWith("__") || this.things[side].symbols.includes(symbol);
    };
    const isOpen = this.place.isFocus || each([old, now], isOwn).every(Boolean);
    return isOpen && this.place.path.length < LONGEST_PATH ? [old, now] : undefined;
  }

  private asObjects(types: Both<Type>, isStatic: boolean): Verdict[] {
    const { walk, things, place } = this;
    const { graphs } = walk.judge;
    const members = each(types, (type, side) => memberThings(graphs[side], type, things[side], isStatic));
    const gaps = () => each(things, (thing, side) => gapsOf(graphs[side], thing.symbols));
    const children = {
      things: this.withoutInherited(members),
      gaps,
      judgeAdded: (thing: Thing) => this.judgeAdded(thing.symbols[0]!),
    };
    const calls = this.inheritsAlike() && !this.declaresCalls() ? [] : walk.judge.signatures(...types);
    return [...calls, ...walk.match(children, place, things)];
  }

  private judgeAdded(member: TsSymbol): Verdict {
    const { flow } = this.place;
    if (this.having(Flags.Class).every(Boolean))
      return hasFlag(member, ast.ModifierFlags.Abstract) ? fatal("new abstract member") : harmless("added");
    if (!(member.flags & Flags.Method)) return addedMember(member, flow.takenBy ? "option" : "member");
    // An object with methods that the package hands out is the package's to implement.
    const isHandedOut = flow.out !== undefined && flow.out <= (flow.in ?? flow.out);
    return isHandedOut ? harmless("added") : addedMember(member, "method");
  }

  /** Whether both versions extend the same types, so that what they inherit is compared there. */
  private inheritsAlike(): boolean {
    const clauses = each(this.things, ({ symbols }) =>
      declarationsOf(symbols)
        .flatMap(heritageOf)
        .filter(({ token }) => token === ast.SyntaxKind.ExtendsKeyword),
    );
    return !this.place.isFocus && clauses[0].length > 0 && this.walk.judge.counterparts.areWrittenAlike(...clauses);
  }

  private declaresCalls(): boolean {
    const isSignature = (node: ast.Node): boolean =>
      ast.isCallSignatureDeclaration(node) || ast.isIndexSignatureDeclaration(node);
    const nodes = declarationsOf(this.things.flatMap(({ symbols }) => symbols));
    return nodes.some((node) => ast.isFunctionDeclaration(node) || node.forEachChild(isSignature));
  }

  private withoutInherited(members: Both<Thing[]>): Both<Thing[]> {
    if (!this.inheritsAlike()) return members;
    const declared = new Set(members.flat().flatMap(({ name, isInherited }) => (isInherited ? [] : [name])));
    return each(members, (list) => list.filter(({ name }) => declared.has(name)));
  }

  /** A constructor is reported as a member, where both versions have one to show. */
  private constructors(types: Both<Type>): Verdict[] {
    const { walk, place } = this;
    const { graphs } = walk.judge;
    const signatures = each(types, (type, side) => constructorsOf(graphs[side], type));
    if (signatures[0].length === 0) return [];
    if (signatures[1].length === 0) return [fatal("no longer constructible")];
    const declares = ({ symbols }: Thing): boolean =>
      declarationsOf(symbols).some((node) =>
        node.forEachChild((child) => ast.isConstructorDeclaration(child) || ast.isConstructSignatureDeclaration(child)),
      );
    if (!this.things.some(declares) && this.inheritsAlike()) return [];
    const verdicts = judgeOverloads(walk.judge, ...signatures);
    const [old, now] = each(signatures, (some, side) => constructorThing(graphs[side], some));
    if (!old || !now) return verdicts.map((verdict) => ({ ...verdict, reason: `constructor: ${verdict.reason}` }));
    walk.findings.add("changed", { ...place, path: [...place.path, old.name] }, verdicts, old, now);
    return [];
  }
}

export function judgeDeclarations(walk: Walk, things: Both<Thing>, place: Place): Verdict[] {
  return new Declarations(walk, things, place).verdicts();
}
