import type { TsSymbol } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { cached } from "../../util/collections.js";
import { Mentions } from "./mentions.js";
import { exportVisits, type Reach, reachFrom, type Visit } from "./reach.js";
import { DIRECTIONS, type Direction, type References } from "./references.js";
import { hasMembers, isOptional } from "./shapes.js";
import type { Version } from "./versions.js";

/** The ways that a type's values chiefly pass, which decide what a change to it breaks. */
export interface Flow extends Reach {
  /** A way that they also pass, but in little code: options that are read back, a result that is passed back in. */
  rare?: Direction;
}

interface Shape {
  required: number;
  optional: number;
  isCallable: boolean;
}

/** Nobody writes out more members than this where the package can make the object for them. */
const MOST_WRITTEN_MEMBERS = 8;

function shapeOf({ ask }: Graph, symbol: TsSymbol): Shape {
  const type = ask.declaredTypeOf(symbol);
  if (!hasMembers(type)) return { required: 0, optional: 0, isCallable: false };
  const members = type.getProperties();
  const optional = members.filter(isOptional).length;
  return { required: members.length - optional, optional, isCallable: type.getCallSignatures().length > 0 };
}

function isMostlyCallbacks({ ask }: Graph, symbol: TsSymbol): boolean {
  const types = ask.typesOf([...ask.declaredTypeOf(symbol).getProperties()]);
  const callbacks = types.filter((type) => presentChoices(type).some((each) => each.getCallSignatures().length > 0));
  return callbacks.length > types.length / 2;
}

/** Tells who makes the values of the types that pass both ways. */
class TwoWayTypes {
  private readonly shapes = new Map<TsSymbol, Shape>();

  constructor(
    private readonly graph: Graph,
    private readonly reached: Map<TsSymbol, Reach>,
  ) {}

  /** Whether a visit takes back into the package a large object that it made, such as a resolved config. */
  isPassedBack({ symbol, direction, via }: Visit): boolean {
    const type = direction === "in" && this.find(symbol);
    if (!type) return false;
    // A package throws its own errors, so their constructors are given what it made.
    if (via?.isForError && type.required + type.optional > MOST_WRITTEN_MEMBERS) return true;
    return type.required > MOST_WRITTEN_MEMBERS && (type.out <= type.in || type.isGivenToCallback === true);
  }

  /** Whether a visit takes out of the package what looks like a callback or options, which users write. */
  looksReadBack({ symbol, direction }: Visit): boolean {
    const type = direction === "out" && this.find(symbol);
    if (!type || this.isReadResult(symbol)) return false;
    if (type.isCallable) return type.required === 0 && type.in <= type.out;
    return type.optional > type.required && type.required <= MOST_WRITTEN_MEMBERS;
  }

  /** What a function returns is there to be read or called. Only a plugin is there to be passed on. */
  isReadResult(symbol: TsSymbol): boolean {
    const type = this.find(symbol);
    if (type?.returned === undefined || type.returned > type.in) return false;
    return type.optional <= type.required || !isMostlyCallbacks(this.graph, symbol);
  }

  private find(symbol: TsSymbol): (Shape & Reach & Record<Direction, number>) | undefined {
    const reach = this.reached.get(symbol);
    if (reach?.in === undefined || reach.out === undefined) return undefined;
    const shape = cached(this.shapes, symbol, () => shapeOf(this.graph, symbol));
    return { ...shape, ...reach, in: reach.in, out: reach.out };
  }
}

function toFlow(everyWay: Reach, chiefly: Reach | undefined): Flow {
  if (!chiefly) return everyWay;
  const rare = DIRECTIONS.find((direction) => everyWay[direction] !== undefined && chiefly[direction] === undefined);
  return { ...chiefly, rare };
}

/**
 * A new required member breaks the code that makes a type's values, and a wider member the code that reads them. So
 * this finds which way the values of each type pass, starting from a version's exported values.
 */
export function findFlows(version: Version, references: References): Map<TsSymbol, Flow> {
  const starts = exportVisits(version);
  const mentions = new Mentions(version.graph, references);
  const everyWay = reachFrom(starts, mentions, () => false);
  const types = new TwoWayTypes(version.graph, everyWay);
  // What a hook is given, or a part of a result, can look like options too. This finds what users themselves pass in.
  const isIndirect = (visit: Visit): boolean =>
    visit.direction === "in"
      ? types.isPassedBack(visit) || types.isReadResult(visit.symbol)
      : types.looksReadBack(visit);
  const direct = reachFrom(starts, mentions, isIndirect);
  const isReadBack = (visit: Visit): boolean =>
    types.looksReadBack(visit) && direct.get(visit.symbol)?.in !== undefined;
  const chiefly = reachFrom(starts, mentions, (visit) => types.isPassedBack(visit) || isReadBack(visit));
  return new Map([...everyWay].map(([symbol, reach]) => [symbol, toFlow(reach, chiefly.get(symbol))]));
}
