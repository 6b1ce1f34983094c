import { SymbolFlags, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { builtInOf, isList } from "../../items/checker/object-types.js";
import { type Both, NEW, OLD } from "./both.js";
import type { Counterparts } from "./counterparts.js";
import { fitsDeferred, fitsTypeParameter } from "./deferred.js";
import { fitsAny, fitsPrimitive, fitsUnresolved, isAssignable } from "./leaves.js";
import type { References } from "./references.js";
import type { Relation } from "./relation.js";
import { isDeferred, isOfClass } from "./shapes.js";
import { fitsStructure, hasRequiredMembers } from "./structure.js";
import { baseStandingFor } from "./subtypes.js";
import { all, and, any, type Truth } from "./truth.js";
import { fitsArguments, namedInstance, objectInstance } from "./type-arguments.js";
import type { Version } from "./versions.js";

/** Generic types can unfold without end. What lies deeper than this is unknown. */
const DEEPEST = 24;
/** The most pairs of types that one question may look at. */
const MOST_STEPS = 3000;

/** A cheap key for a choice of a union. The choices with the same key in the other version are tried first. */
function labelOf(type: Type): unknown {
  if (type.isLiteralType()) return type.value;
  return type.flags & TypeFlags.Object ? (type.getAliasSymbol() ?? type.getSymbol())?.name : type.flags;
}

/** Whether a type is known by its own symbol: a class, an interface, an enum or a unique symbol. */
function isNominal(type: Type): boolean {
  if (!(type.flags & (TypeFlags.Object | TypeFlags.EnumLike | TypeFlags.UniqueESSymbol))) return false;
  const symbol = type.getSymbol();
  return symbol !== undefined && !symbol.name.startsWith("__") && !(symbol.flags & SymbolFlags.Method);
}

function isGenericClass(type: Type): boolean {
  return isOfClass(type) && type.isTypeReference() && type.getTarget() !== type;
}

/**
 * Assignability from the types of one version to those of the other. To the checker, the two versions of a class, an
 * enum or a type parameter are unrelated, so it is asked only once none of those is left.
 */
export class Assignability implements Relation {
  back!: Assignability;
  readonly from: Graph;
  readonly to: Graph;
  readonly references: References;
  readonly allowsAdditions: boolean;
  private readonly known = new Map<string, Truth>();

  private constructor(
    versions: Both<Version>,
    readonly counterparts: Counterparts,
    readonly isFromOld: boolean,
    readonly exact: boolean,
    private readonly effort: { depth: number; steps: number },
  ) {
    this.from = versions[isFromOld ? OLD : NEW].graph;
    this.to = versions[isFromOld ? NEW : OLD].graph;
    this.references = counterparts.references[isFromOld ? OLD : NEW];
    this.allowsAdditions = isFromOld && !exact;
  }

  /** The relation from the old version to the new. */
  static between(versions: Both<Version>, counterparts: Counterparts, exact: boolean): Relation {
    const effort = { depth: 0, steps: 0 };
    const forth = new Assignability(versions, counterparts, true, exact, effort);
    forth.back = new Assignability(versions, counterparts, false, exact, effort);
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

  asCounterparts(source: Type, target: Type): { fits: Truth } | undefined {
    if (this.fitsAsAlias(source, target)) return { fits: true };
    if (!isNominal(source) || !isNominal(target)) return undefined;
    // A class's symbol stands both for its instances and for its constructor.
    if (isOfClass(source) && source.isTypeReference() !== target.isTypeReference()) return undefined;
    if (!this.match(source.getSymbol(), target.getSymbol())) return undefined;
    return { fits: fitsArguments(this, objectInstance(this.from, source), objectInstance(this.to, target)) };
  }

  /**
   * For an alias, which may have become an interface or the reverse. One whose arguments do not fit may still stand for
   * a type that does, so only a yes counts.
   */
  private fitsAsAlias(source: Type, target: Type): Truth {
    if (!source.getAliasSymbol() && !target.getAliasSymbol()) return false;
    const [own, other] = [namedInstance(this.from, source), namedInstance(this.to, target)];
    if (!own || !other || this.from.isBuiltIn(own.generic)) return false;
    return this.match(own.generic, other.generic) && fitsArguments(this, own, other);
  }

  private relate(source: Type, target: Type): Truth {
    // In the true branch of a conditional type, the checker wraps the tested type in what it learnt of it.
    if (source.isSubstitutionType()) return this.fits(source.getBaseType(), target);
    if (target.isSubstitutionType()) return this.fits(source, target.getBaseType());
    const named = this.asCounterparts(source, target);
    return named ? named.fits : this.fitsUnnamed(source, target);
  }

  fitsUnnamed(source: Type, target: Type): Truth {
    if (source.isErrorType() || target.isErrorType()) return fitsUnresolved(source, target);
    if ((source.flags | target.flags) & TypeFlags.Any) return fitsAny(this, source, target);
    if (target.flags & TypeFlags.Unknown || source.flags & TypeFlags.Never) return true;
    if (source.isUnionType()) return all(source.getTypes(), (choice) => this.fits(choice, target));
    if (target.isUnionType()) return this.fitsChoice(source, target);
    if (target.isIntersectionType()) return this.fitsIntersection(source, target.getTypes(), target);
    return this.fitsSingle(source, target);
  }

  /** The source is no union, and the target neither a union nor an intersection. */
  private fitsSingle(source: Type, target: Type): Truth {
    if (source.isTypeParameter() || target.isTypeParameter()) return fitsTypeParameter(this, source, target);
    if (source.isIntersectionType() && any(source.getTypes(), (part) => this.fits(part, target))) return true;
    if (isDeferred(source) || isDeferred(target)) return fitsDeferred(this, source, target);
    if (!target.isObjectType()) return fitsPrimitive(this, source, target);
    const asBuiltIn = builtInOf(target) && this.asCounterparts(source, target);
    if (asBuiltIn) return asBuiltIn.fits;
    return isAssignable(this, source, target) || this.fitsObject(source, target);
  }

  private fitsObject(source: Type, target: Type): Truth {
    if (!this.exact && baseStandingFor(this, source, target)) return true;
    // Two generic classes that are not counterparts would have to be unfolded method by method, without end.
    if (!isGenericClass(source) || !isGenericClass(target)) return fitsStructure(this, source, target);
    return hasRequiredMembers(this, source, target) ? undefined : false;
  }

  private fitsChoice(source: Type, union: Type): Truth {
    const label = labelOf(source);
    const likely = choices(union).filter((choice) => labelOf(choice) === label);
    const others = choices(union).filter((choice) => !likely.includes(choice));
    const found = any([...likely, ...others], (choice) => this.fits(source, choice));
    if (found || !source.isTypeParameter()) return found;
    const constraint = source.getConstraint();
    return constraint ? this.fits(constraint, union) : found;
  }

  /** Objects that are joined count as one, so that members may move between them. */
  private fitsIntersection(source: Type, parts: readonly Type[], target: Type): Truth {
    const own = source.isIntersectionType() ? source.getTypes() : [];
    // New values may have more parts. An old value with more may be a literal that names a member which is gone.
    const mayPair = own.length === parts.length || (own.length > parts.length && !this.isFromOld && !this.exact);
    if (mayPair && all(parts, (part, at) => this.fits(own[at]!, part))) return true;
    const isPlain = (type: Type): boolean => type.isObjectType() && !isDeferred(type) && !isList(type);
    if (parts.every(isPlain) && !isDeferred(source)) return fitsStructure(this, source, target);
    return all(parts, (part) => this.fits(source, part));
  }
}
