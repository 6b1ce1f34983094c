import { SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../compiler/native.js";
import { choices } from "../compiler/questions.js";
import type { Graph } from "../describe/graph.js";
import { builtInOf, isList } from "../describe/object-types.js";
import type { Counterparts } from "./counterparts.js";
import { fitsDeferred, fitsTypeParameter } from "./deferred.js";
import { fitsPrimitive, isAssignable } from "./leaves.js";
import type { Direction } from "./references.js";
import { isDeferred } from "./shapes.js";
import { fitsStructure, hasRequiredMembers } from "./structure.js";
import { all, and, any, type Truth } from "./truth.js";
import type { Both, Version } from "./versions.js";

/** Generic types can unfold without end. What lies deeper than this is unknown. */
const DEEPEST = 24;
/** The most pairs of types that one question may look at. */
const MOST_STEPS = 3000;

/** What a choice of a union is likeliest to be found under in the other version. */
function labelOf(type: Type): unknown {
  if (type.isLiteralType()) return type.value;
  return type.flags & TypeFlags.Object ? (type.getAliasSymbol() ?? type.getSymbol())?.name : type.flags;
}

/**
 * Assignability from the types of one version to those of the other. The checker's own would take each version's
 * classes, enums and type parameters for strangers, so it is asked only once none of those is left.
 */
export class Relation {
  /** The same relation, from the other version to this one. */
  back!: Relation;
  readonly from: Graph;
  readonly to: Graph;
  private readonly known = new Map<string, Truth>();

  /** An `exact` relation does not let an optional member or parameter be added, or a type become `any`. */
  private constructor(
    versions: Both<Version>,
    readonly counterparts: Counterparts,
    readonly isFromOld: boolean,
    readonly exact: boolean,
    private readonly effort: { depth: number; steps: number },
  ) {
    this.from = versions[isFromOld ? 0 : 1].graph;
    this.to = versions[isFromOld ? 1 : 0].graph;
  }

  /** The relation from the old version to the new. */
  static between(versions: Both<Version>, counterparts: Counterparts, exact: boolean): Relation {
    const effort = { depth: 0, steps: 0 };
    const forth = new Relation(versions, counterparts, true, exact, effort);
    forth.back = new Relation(versions, counterparts, false, exact, effort);
    forth.back.back = forth;
    return forth;
  }

  fits(source: Type, target: Type): Truth {
    if (source === target) return true;
    const key = `${source.id} ${target.id}`;
    if (this.known.has(key)) return this.known.get(key);
    const { effort } = this;
    if (effort.depth === 0) effort.steps = 0;
    if (effort.depth > DEEPEST || ++effort.steps > MOST_STEPS) return undefined;
    // A type that contains itself fits unless something else in it does not.
    this.known.set(key, true);
    effort.depth++;
    const truth = this.relate(source, target);
    effort.depth--;
    this.known.set(key, truth);
    if (truth === undefined && effort.steps > MOST_STEPS) this.known.delete(key);
    return truth;
  }

  isSame(source: Type, target: Type): Truth {
    return and(
      () => this.fits(source, target),
      () => this.back.fits(target, source),
    );
  }

  match(source: TsSymbol | undefined, target: TsSymbol | undefined): boolean {
    return this.isFromOld ? this.counterparts.match(source, target) : this.counterparts.match(target, source);
  }

  areDeclaredAlike(source: TsSymbol, target: TsSymbol): boolean {
    const { counterparts } = this;
    return this.isFromOld
      ? counterparts.areDeclaredAlike(source, target)
      : counterparts.areDeclaredAlike(target, source);
  }

  /** Undefined unless the two are one named type in its two versions. Then its type arguments decide. */
  asCounterparts(source: Type, target: Type): { fits: Truth } | undefined {
    const alias = source.getAliasSymbol();
    if (alias && !this.from.isBuiltIn(alias) && this.match(alias, target.getAliasSymbol())) {
      const fits = this.fitsArguments(alias, source.getAliasTypeArguments(), target.getAliasTypeArguments());
      if (fits) return { fits };
    }
    const isNamed = (type: Type): boolean =>
      (type.flags & (TypeFlags.Object | TypeFlags.EnumLike | TypeFlags.UniqueESSymbol)) !== 0;
    const symbol = isNamed(source) && isNamed(target) ? source.getSymbol() : undefined;
    if (!symbol || symbol.name.startsWith("__") || symbol.flags & SymbolFlags.Method) return undefined;
    // A class's symbol stands both for its instances and for its constructor.
    if (source.isTypeReference() !== target.isTypeReference() && symbol.flags & SymbolFlags.Class) return undefined;
    if (!this.match(symbol, target.getSymbol())) return undefined;
    const argumentsOf = (graph: Graph, type: Type): readonly Type[] =>
      type.isTypeReference() ? graph.checker.getTypeArguments(type) : [];
    return { fits: this.fitsArguments(symbol, argumentsOf(this.from, source), argumentsOf(this.to, target)) };
  }

  private fitsArguments(generic: TsSymbol, sources: readonly Type[], targets: readonly Type[]): Truth {
    const references = this.counterparts.references[this.isFromOld ? 0 : 1];
    // Where the number of type parameters changed, the type's own entry says so.
    const common = sources.slice(0, targets.length);
    return all(common, (source, at) => {
      const target = targets[at]!;
      const passes = (direction: Direction): Truth =>
        direction === "out" ? this.fits(source, target) : this.back.fits(target, source);
      return this.isSame(source, target) || all(references.varianceOf(generic, at), passes);
    });
  }

  private relate(source: Type, target: Type): Truth {
    // In the true branch of a conditional type, the checker wraps the tested type in what it learnt of it.
    if (source.isSubstitutionType()) return this.fits(source.getBaseType(), target);
    if (target.isSubstitutionType()) return this.fits(source, target.getBaseType());
    const named = this.asCounterparts(source, target);
    return named ? named.fits : this.fitsUnnamed(source, target);
  }

  /** As `fits`, by what the two types are and not by their names. */
  fitsUnnamed(source: Type, target: Type): Truth {
    if (source.isErrorType() || target.isErrorType()) return this.fitsUnresolved(source, target);
    if ((source.flags | target.flags) & TypeFlags.Any) return this.fitsAny(source, target);
    if (target.flags & TypeFlags.Unknown || source.flags & TypeFlags.Never) return true;
    if (source.isUnionType()) return all(source.getTypes(), (choice) => this.fits(choice, target));
    if (target.isUnionType()) return this.fitsChoice(source, target);
    if (target.isIntersectionType()) return this.fitsIntersection(source, target.getTypes(), target);
    if (source.isTypeParameter() || target.isTypeParameter()) return fitsTypeParameter(this, source, target);
    if (source.isIntersectionType() && any(source.getTypes(), (part) => this.fits(part, target))) return true;
    if (isDeferred(source) || isDeferred(target)) return fitsDeferred(this, source, target);
    if (!target.isObjectType()) return fitsPrimitive(this, source, target);
    const isOneGeneric = builtInOf(target) && this.asCounterparts(source, target);
    if (isOneGeneric) return isOneGeneric.fits;
    return isAssignable(this, source, target) || this.fitsObject(source, target);
  }

  /** Two generic classes that are not counterparts would have to be unfolded method by method, without end. */
  private fitsObject(source: Type, target: Type): Truth {
    const isGenericClass = (type: Type): boolean =>
      ((type.getSymbol()?.flags ?? 0) & SymbolFlags.Class) !== 0 && type.isTypeReference() && type.getTarget() !== type;
    if (!isGenericClass(source) || !isGenericClass(target)) return fitsStructure(this, source, target);
    return hasRequiredMembers(this, source, target) && undefined;
  }

  private fitsUnresolved(source: Type, target: Type): Truth {
    const isBoth = source.isErrorType() && target.isErrorType();
    return (isBoth && source.getAliasSymbol()?.name === target.getAliasSymbol()?.name) || undefined;
  }

  /** Nothing stops compiling because a type became `any`, while code that relied on `any` may. */
  private fitsAny(source: Type, target: Type): boolean {
    if (source.flags & target.flags & TypeFlags.Any) return true;
    if (this.exact) return false;
    const newer = this.isFromOld ? target : source;
    if (newer.flags & TypeFlags.Any) return true;
    return this.isFromOld && (newer.flags & TypeFlags.Unknown) !== 0;
  }

  private fitsChoice(source: Type, union: Type): Truth {
    const label = labelOf(source);
    const likely = choices(union).filter((choice) => labelOf(choice) === label);
    const others = choices(union).filter((choice) => !likely.includes(choice));
    const found = any([...likely, ...others], (choice) => this.fits(source, choice));
    const bound = found || !source.isTypeParameter() ? undefined : source.getConstraint();
    return bound ? this.fits(bound, union) : found;
  }

  /** Objects that are joined count as one, so that members may move between them. */
  private fitsIntersection(source: Type, parts: readonly Type[], target: Type): Truth {
    const own = source.isIntersectionType() ? source.getTypes() : [];
    if (own.length === parts.length && all(own, (part, at) => this.fits(part, parts[at]!))) return true;
    const isPlain = (type: Type): boolean => type.isObjectType() && !isDeferred(type) && !isList(type);
    if (parts.every(isPlain) && !isDeferred(source)) return fitsStructure(this, source, target);
    return all(parts, (part) => this.fits(source, part));
  }
}
