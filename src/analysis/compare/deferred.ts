import { ast, type Type } from "../../compiler/native.js";
import { declarationsOf } from "../../items/checker/syntax.js";
import type { Relation } from "./relation.js";
import { isComputed } from "./shapes.js";
import { all, any, type Truth } from "./truth.js";

/** The argument for a function's type parameter is inferred anew at each call. */
function isInferred(type: Type): boolean {
  const symbol = type.isTypeParameter() && !type.isThisType ? type.getSymbol() : undefined;
  const owner = symbol && declarationsOf([symbol])[0]?.parent;
  return owner !== undefined && ast.isFunctionLike(owner);
}

/** What a type parameter of the new version stands for in code that was written without it. */
function standIn(relation: Relation, parameter: Type): Type | undefined {
  if (relation.exact || !parameter.isTypeParameter()) return undefined;
  if (isInferred(parameter)) return parameter.getConstraint();
  return relation.counterparts.newParameters.has(parameter) ? parameter.getDefault() : undefined;
}

export function fitsTypeParameter(relation: Relation, source: Type, target: Type): Truth {
  if (source.isTypeParameter() && target.isTypeParameter()) {
    if (source.isThisType || target.isThisType) return source.isThisType === target.isThisType;
    if (relation.match(source.getSymbol(), target.getSymbol())) return true;
  }
  if (source.isIntersectionType()) return any(source.getTypes(), (part) => relation.fits(part, target));
  const newer = relation.isFromOld ? target : source;
  const replacement = standIn(relation, newer);
  if (replacement) return relation.isFromOld ? relation.fits(source, replacement) : relation.fits(replacement, target);
  return fitsByConstraint(relation, source, target, newer);
}

function fitsByConstraint(relation: Relation, source: Type, target: Type, newer: Type): Truth {
  const hasComputed = isComputed(source) || isComputed(target);
  const constraint = source.isTypeParameter() ? source.getConstraint() : undefined;
  if (constraint && relation.fits(constraint, target)) return true;
  const mayBeInferred = !constraint && !relation.exact && isInferred(newer);
  return hasComputed || mayBeInferred ? undefined : false;
}

/** The types that a deferred type is made of, after a label for how they are put together. */
function partsOf(type: Type): [label: string, ...parts: (Type | undefined)[]] | undefined {
  if (type.isConditionalType())
    return ["?", type.getCheckType(), type.getExtendsType(), type.getTrueType(), type.getFalseType()];
  if (type.isIndexedAccessType()) return ["[]", type.getObjectType(), type.getIndexType()];
  if (type.isIndexType()) return ["keyof", type.getTarget()];
  if (!type.isMappedType()) return undefined;
  const node = declarationsOf([type.getSymbol()!])[0] as ast.MappedTypeNode;
  const label = `in ${node.readonlyToken?.kind} ${node.questionToken?.kind}`;
  return [label, type.getConstraintType(), type.getTemplateType(), type.getNameType()];
}

/** A type that waits for its arguments is the same as one that is built the same way. No more can be told. */
export function fitsDeferred(relation: Relation, source: Type, target: Type): Truth {
  const [label, ...sources] = partsOf(source) ?? [];
  const [other, ...targets] = partsOf(target) ?? [];
  if (label === undefined || label !== other) return undefined;
  const isSame = all(sources, (part, at) =>
    part && targets[at] ? relation.isSame(part, targets[at]) : part === targets[at],
  );
  return isSame || undefined;
}
