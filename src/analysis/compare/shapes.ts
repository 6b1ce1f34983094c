import {
  ast,
  type Checker,
  SymbolFlags as Flags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../../compiler/native.js";
import { choices, presentChoices } from "../../compiler/questions.js";
import type { Graph } from "../../items/checker/graph.js";
import { builtInOf, isList } from "../../items/checker/object-types.js";
import { declarationsOf, fieldsOf, propertyName } from "../../items/checker/syntax.js";
import { cached } from "../../util/collections.js";

const knownMembers = new WeakMap<Type, Map<string, TsSymbol>>();
const knownTypeParameters = new WeakMap<TsSymbol, Type[]>();

export interface Parameter {
  /** For a rest parameter, the type of each argument. */
  type: Type;
  isOptional: boolean;
  isRest: boolean;
}

function isOptionalParameter(symbol: TsSymbol): boolean {
  const [node] = declarationsOf([symbol]);
  if (!node || !ast.isParameterDeclaration(node)) return (symbol.flags & Flags.Optional) !== 0;
  return node.questionToken !== undefined || node.initializer !== undefined;
}

/** A rest parameter of a tuple type stands for one parameter for each element. */
function restParameters({ checker }: Graph, type: Type): Parameter[] {
  if (!type.isTupleType())
    return [{ type: isList(type) ? type.getNumberIndexType()! : type, isOptional: true, isRest: true }];
  const { fixedLength } = type.getTarget();
  return checker.getTypeArguments(type).map((element, at) => ({
    type: element,
    isOptional: isOptionalElement(type, at),
    isRest: at >= fixedLength,
  }));
}

/** The lists of arguments that a signature takes. There are several where its rest parameter is a union of tuples. */
export function parameterListsOf(graph: Graph, signature: TsSignature): Parameter[][] {
  const symbols = [...signature.getParameters()];
  const types = graph.ask.typesOf(symbols);
  const fixed = (signature.hasRestParameter ? symbols.slice(0, -1) : symbols).map((symbol, at): Parameter => {
    if (!isOptionalParameter(symbol)) return { type: types[at]!, isOptional: false, isRest: false };
    // A parameter with a default is never undefined inside its function, but its argument may be.
    return { type: signature.getTypeParameterAtPosition(at), isOptional: true, isRest: false };
  });
  if (!signature.hasRestParameter) return [fixed];
  return choices(types.at(-1)!).map((rest) => [...fixed, ...restParameters(graph, rest)]);
}

export function thisTypeOf({ ask }: Graph, signature: TsSignature): Type | undefined {
  const parameter = signature.thisParameter && signature.getThisParameter();
  return parameter && ask.typeOf(parameter);
}

/** What a type guard or an assertion says of an argument. Only those return `boolean` or `void`. */
export function predicateOf(
  { checker }: Graph,
  signature: TsSignature,
): ReturnType<Checker["getTypePredicateOfSignature"]> {
  const mayHaveOne = signature.getReturnType().flags & (TypeFlags.Boolean | TypeFlags.Void);
  return mayHaveOne ? checker.getTypePredicateOfSignature(signature) : undefined;
}

/** The parameter that takes the argument at a position. */
export function parameterAt(parameters: Parameter[], position: number): Parameter | undefined {
  return parameters[position] ?? parameters.find(({ isRest }) => isRest);
}

export function isOptional({ flags }: TsSymbol): boolean {
  return (flags & Flags.Optional) !== 0;
}

/** Whether a tuple may end before the element at `position`. */
export function isOptionalElement(tuple: Type, position: number): boolean {
  const element = tuple.getProperty(String(position));
  return element === undefined || isOptional(element);
}

/** Overloads in the order in which to try them for one that stood at `position`, since most keep their place. */
export function startingAt(signatures: readonly TsSignature[], position: number): TsSignature[] {
  return [...signatures.slice(position), ...signatures.slice(0, position)];
}

/** The type parameters that a named type declares. Those of a built-in never change, and are left out. */
export function typeParametersOf(graph: Graph, generic: TsSymbol): Type[] {
  return cached(knownTypeParameters as Map<TsSymbol, Type[]>, generic, () => {
    if (graph.isBuiltIn(generic)) return [];
    const written = declarationsOf([generic]).map((node) => fieldsOf(node).typeParameters);
    return [...graph.ask.typesAt([...(written.find(Boolean) ?? [])])];
  });
}

export function nameOf(typeParameter: Type): string | undefined {
  return typeParameter.getSymbol()?.name;
}

export function defaultOf(typeParameter: Type | undefined): Type | undefined {
  return typeParameter?.isTypeParameter() ? typeParameter.getDefault() : undefined;
}

export function isOfClass(type: Type): boolean {
  return ((type.getSymbol()?.flags ?? 0) & Flags.Class) !== 0;
}

/** The members that users can see, by name. */
export function membersOf(graph: Graph, type: Type): Map<string, TsSymbol> {
  return cached(knownMembers as Map<Type, Map<string, TsSymbol>>, type, () => shownMembers(graph, type));
}

function shownMembers(graph: Graph, type: Type): Map<string, TsSymbol> {
  const isShown = (symbol: TsSymbol): boolean =>
    !(symbol.flags & Flags.Prototype) && (graph.isPlatform(symbol) || graph.isShown(symbol));
  return new Map(
    type
      .getProperties()
      .filter(isShown)
      .map((symbol) => [propertyName(symbol), symbol]),
  );
}

/** Whether a type is not worked out until it has its type arguments. */
export function isDeferred(type: Type): boolean {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().some(isDeferred);
  if (type.isMappedType()) return isDeferred(type.getConstraintType());
  return (type.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index)) !== 0;
}

/** Whether a type is computed from a type parameter, as `T["id"]` and `Partial<T>` are. */
export function isComputed(type: Type): boolean {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().some(isComputed);
  return isDeferred(type) && !type.isTypeParameter();
}

/** Whether a type is best described by its members and signatures. A list or a promise is not. */
export function hasMembers(type: Type): boolean {
  if (type.isIntersectionType()) return type.getTypes().every(hasMembers);
  return type.isObjectType() && !isDeferred(type) && !isList(type) && !builtInOf(type);
}

/** The object type that is left once `null` and `undefined` are taken from a type, if that is all that is left. */
export function soleObjectOf(type: Type): Type | undefined {
  const [only, other] = presentChoices(type);
  return only && !other && hasMembers(only) ? only : undefined;
}
