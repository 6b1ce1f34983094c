import { CheckFlags, SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import { MEMBER } from "../../items/checker/member-item.js";
import { declarationsOf, propertyName } from "../../items/checker/syntax.js";
import { type Binding, constructorBinding, constructorsOf, memberBindings, symbolOf } from "./bindings.js";
import { type Both, mapBoth, NEW, OLD, type Side } from "./both.js";
import type { ApiPosition } from "./findings.js";
import { gapsOf } from "./gaps.js";
import { Inheritance } from "./inheritance.js";
import { addedMember, OWN_TYPE } from "./judge.js";
import { judgeOverloads } from "./judge-overloads.js";
import { judgeTypeParameters } from "./judge-type-parameters.js";
import { isAbstract, judgeModifiers } from "./modifiers.js";
import { hasMembers, isOptional, membersOf, soleObjectOf, typeParametersOf } from "./shapes.js";
import { membersBesideUnion } from "./unions.js";
import { about, fatal, harmless, unknown, type Verdict } from "./verdict.js";
import type { Walk } from "./walk.js";

const NAMED_TYPE = Flags.Class | Flags.Interface | Flags.TypeAlias;
const VALUE = Flags.Class | Flags.Function | Flags.Variable | MEMBER;
const CONTAINER = Flags.Module | Flags.Enum;
/** Objects in objects can nest without end. Below this many names, a member's type is judged as a whole. */
const LONGEST_PATH = 5;

/** Compares one item that both versions have, in each of its meanings. Its members are left to the walk. */
class Declarations {
  private readonly inheritance: Inheritance;

  constructor(
    private readonly walk: Walk,
    private readonly bindings: Both<Binding>,
    private readonly place: ApiPosition,
  ) {
    this.inheritance = new Inheritance(walk.judge.counterparts, bindings, place);
  }

  verdicts(): Verdict[] {
    return [...this.asType(), ...this.asValue(), ...this.asEnumMember(), ...this.asContainer()];
  }

  private asContainer(): Verdict[] {
    const containers = this.having(CONTAINER);
    if (!containers.some(Boolean)) return [];
    // A namespace that became an object, or the reverse, was compared member by member as a value.
    const [wasValue, isValue] = mapBoth(this.having(VALUE), Boolean);
    if (wasValue !== isValue && !containers.every(Boolean)) return [];
    return this.walk.matchExports(containers, this.place, this.bindings);
  }

  private having(flags: number): Both<TsSymbol | undefined> {
    return mapBoth(this.bindings, (binding) => symbolOf(binding, flags));
  }

  private asEnumMember(): Verdict[] {
    const [old, now] = this.having(Flags.EnumMember);
    if (!old || !now) return [];
    const values = mapBoth([old, now], (symbol, side) =>
      this.walk.judge.graphs[side].checker.getConstantValue(declarationsOf([symbol])[0]!),
    );
    return values[OLD] === values[NEW] ? [] : [unknown("value changed")];
  }

  private asType(): Verdict[] {
    const { judge } = this.walk;
    const [old, now] = this.having(NAMED_TYPE | Flags.Enum);
    if (old && !now) return [fatal("no longer a type")];
    if (!old || !now || old.flags & now.flags & Flags.Enum) return [];
    const nodes = mapBoth([old, now], (symbol) => declarationsOf([symbol]));
    const isAlias = old.flags & now.flags & Flags.TypeAlias;
    if (isAlias && !this.place.isFocus && judge.counterparts.areWrittenAlike(...nodes)) return [];
    const types = mapBoth([old, now], (symbol, side) => judge.graphs[side].ask.declaredTypeOf(symbol));
    const parameters = mapBoth([old, now], (symbol, side) => typeParametersOf(judge.graphs[side], symbol));
    const generics = judgeTypeParameters(judge, parameters, "type");
    if (types.every(hasMembers)) return [...generics, ...this.asObjects(types, false), ...this.constructors(types)];
    const whole = judge.definitions(...types);
    const beside = whole.length > 0 ? membersBesideUnion(judge.graphs, types) : undefined;
    return [...generics, ...whole, ...(beside ? this.matchMembers(beside, false) : [])];
  }

  private asValue(): Verdict[] {
    const { judge } = this.walk;
    const [old, now] = this.having(VALUE).every(Boolean) ? this.having(VALUE) : this.having(Flags.Value);
    if (!old || !now || !((old.flags | now.flags) & VALUE)) return [];
    const isClass = ((old.flags | now.flags) & Flags.Class) !== 0;
    const isAsOptional = isOptional(old) === isOptional(now);
    if (isAsOptional && !isClass && !this.place.isFocus && this.areAlike(old, now)) return [];
    const types = mapBoth([old, now], (symbol, side) => judge.graphs[side].ask.typeOf(symbol));
    const objects = isAsOptional ? this.objectsOf(types) : undefined;
    const modifiers = judgeModifiers(judge, [old, now]);
    if (!objects) return [...modifiers, ...judge.member(old, now, OWN_TYPE)];
    return [...modifiers, ...this.asObjects(objects, isClass), ...this.constructors(objects)];
  }

  /** No type arguments are put into a member where it is seen in the type that declares it. */
  private areAlike(before: TsSymbol, after: TsSymbol): boolean {
    const { counterparts } = this.walk.judge;
    const isAsWritten =
      this.bindings.every(({ isInherited }) => isInherited === false) &&
      !((before.checkFlags | after.checkFlags) & ~CheckFlags.Instantiated);
    return isAsWritten
      ? counterparts.areWrittenAlike(declarationsOf([before]), declarationsOf([after]))
      : counterparts.areDeclaredAlike(before, after);
  }

  /** The types of a value whose members are compared below it. Those of a named type are compared under that type. */
  private objectsOf(types: Both<Type>): Both<Type> | undefined {
    const [old, now] = mapBoth(types, soleObjectOf);
    if (!old || !now || types[OLD].isUnionType() !== types[NEW].isUnionType()) return undefined;
    const isOwn = (type: Type, side: Side): boolean => {
      const symbol = type.getAliasSymbol() ?? type.getSymbol();
      return !symbol || symbol.name.startsWith("__") || this.bindings[side].symbols.includes(symbol);
    };
    const isOpen = this.place.isFocus || mapBoth([old, now], isOwn).every(Boolean);
    return isOpen && this.place.path.length < LONGEST_PATH ? [old, now] : undefined;
  }

  private asObjects(types: Both<Type>, isStatic: boolean): Verdict[] {
    const { judge } = this.walk;
    const calls = this.inheritance.coversCalls() ? [] : judge.signatures(...types);
    return [...calls, ...this.matchMembers(this.membersToMatch(types), isStatic)];
  }

  /** What a subclass must implement is part of the API, although it is protected. */
  private membersToMatch(types: Both<Type>): Both<Map<string, TsSymbol>> {
    const shown = mapBoth(types, (type, side) => membersOf(this.walk.judge.graphs[side], type));
    if (!this.having(Flags.Class).some((each) => each && isAbstract(each))) return shown;
    const properties = mapBoth(types, (type) => type.getProperties());
    const abstract = new Set(properties.flat().filter(isAbstract).map(propertyName));
    return mapBoth(properties, (all, side) => {
      const named = all.map((symbol) => [propertyName(symbol), symbol] as const);
      return new Map([...shown[side], ...named.filter(([name]) => abstract.has(name))]);
    });
  }

  private matchMembers(symbols: Both<Map<string, TsSymbol>>, isStatic: boolean): Verdict[] {
    const { walk, bindings, place } = this;
    const { graphs } = walk.judge;
    const members = mapBoth(symbols, (some, side) => memberBindings(graphs[side], some, bindings[side], isStatic));
    const children = {
      bindings: this.inheritance.withoutInherited(members),
      gaps: () => mapBoth(bindings, (binding, side) => gapsOf(graphs[side], binding.symbols)),
      judgeAdded: (binding: Binding) => this.judgeAdded(binding.symbols[0]!),
    };
    return walk.match(children, place, bindings);
  }

  private judgeAdded(member: TsSymbol): Verdict {
    const { flow } = this.place;
    if (this.having(Flags.Class).every(Boolean))
      return isAbstract(member) ? fatal("new abstract member") : harmless("added");
    if (!(member.flags & Flags.Method)) return addedMember(member, flow.takenBy ? "option" : "member");
    // An object with methods that the package hands out is the package's to implement.
    const isHandedOut = flow.out !== undefined && flow.out <= (flow.in ?? flow.out);
    return isHandedOut ? harmless("added") : addedMember(member, "method");
  }

  /** A constructor is reported as a member, where both versions have one to show. */
  private constructors(types: Both<Type>): Verdict[] {
    const { walk, place } = this;
    const { graphs } = walk.judge;
    const signatures = mapBoth(types, (type, side) => constructorsOf(graphs[side], type));
    if (signatures[OLD].length === 0) return [];
    if (signatures[NEW].length === 0) return [fatal("no longer constructible")];
    if (this.inheritance.coversConstructors()) return [];
    const verdicts = judgeOverloads(walk.judge, ...signatures);
    const [old, now] = mapBoth(signatures, (some, side) => constructorBinding(graphs[side], some));
    if (!old || !now) return verdicts.map((verdict) => about("constructor", verdict));
    walk.findings.add("changed", { ...place, path: [...place.path, old.name] }, verdicts, old, now);
    return [];
  }
}

export function judgeDeclarations(walk: Walk, bindings: Both<Binding>, place: ApiPosition): Verdict[] {
  return new Declarations(walk, bindings, place).verdicts();
}
