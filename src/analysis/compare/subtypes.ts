import type { Type } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { declarationKey } from "../../items/checker/syntax.js";
import type { Relation } from "./relation.js";
import { membersOf, typeParametersOf } from "./shapes.js";
import { fitsArguments, type Instance, objectInstance } from "./type-arguments.js";

function baseTypesOf(type: Type): readonly Type[] {
  const declared = type.isTypeReference() ? type.getTarget() : type;
  return declared.isClassOrInterface() ? (declared.getBaseTypes() ?? []) : [];
}

/** A base type as `subtype` has it. Undefined where its arguments are more than the subtype's own, passed on. */
function asBaseOf(graph: Graph, subtype: Instance, base: Type): Instance | undefined {
  if (!base.isObjectType() || !base.getSymbol()) return undefined;
  const written = objectInstance(graph, base);
  const parameters = typeParametersOf(graph, subtype.generic);
  if (parameters.length === 0) return written;
  const passedOn = written.typeArguments.flatMap((each) => subtype.typeArguments[parameters.indexOf(each)] ?? []);
  return passedOn.length === written.typeArguments.length ? { ...written, typeArguments: passedOn } : undefined;
}

/** The base type of `source` that is `target` in the other version, as `Config` is for `ResolvedConfig extends Config`. */
export function baseStandingFor(relation: Relation, source: Type, target: Type): Type | undefined {
  if (!source.isObjectType() || !target.isObjectType() || !target.getSymbol()) return undefined;
  return baseTypesOf(source).find((base) => {
    if (!relation.match(base.getSymbol(), target.getSymbol())) return false;
    const instance = asBaseOf(relation.from, objectInstance(relation.from, source), base);
    return instance && fitsArguments(relation, instance, objectInstance(relation.to, target));
  });
}

/** Where `source` extends the other version's `target`, the names of the members that it takes unchanged from that. */
function inheritedNames(relation: Relation, source: Type, target: Type): string[] {
  const base = baseStandingFor(relation, source, target);
  if (!base) return [];
  const [own, ofBase] = [membersOf(relation.from, source), membersOf(relation.from, base)];
  const isRedeclared = (name: string): boolean =>
    own.has(name) && (!ofBase.has(name) || declarationKey(own.get(name)!) !== declarationKey(ofBase.get(name)!));
  return [...ofBase.keys(), ...membersOf(relation.to, target).keys()].filter((name) => !isRedeclared(name));
}

function partsOf(type: Type): readonly Type[] {
  return type.isIntersectionType() ? type.getTypes() : [type];
}

/** The names of the members of each named type that is a part of both, as `Config` is of `Config & { id: string }`. */
function namesInCommonParts(relation: Relation, source: Type, target: Type): string[] {
  return partsOf(source).flatMap((part) => {
    const other = partsOf(target).find((each) => relation.asCounterparts(part, each)?.fits);
    return other ? [...membersOf(relation.from, part).keys(), ...membersOf(relation.to, other).keys()] : [];
  });
}

/** The members that two types have from one named type. What happened to those is reported on that type. */
export function namesFromCommonType(relation: Relation, before: Type, after: Type): Set<string> {
  return new Set([
    ...inheritedNames(relation, before, after),
    ...inheritedNames(relation.back, after, before),
    ...namesInCommonParts(relation, before, after),
  ]);
}
