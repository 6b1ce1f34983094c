import { cached } from "../../util/collections.js";
import {
  ast,
  SymbolFlags as Flags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../compiler/native.js";
import { presentChoices } from "../compiler/questions.js";
import type { Graph } from "../describe/graph.js";
import { builtInOf, isList } from "../describe/object-types.js";
import { declarationsOf, propertyName } from "../describe/syntax.js";

const knownMembers = new WeakMap<Type, Map<string, TsSymbol>>();

export interface Parameter {
  name: string;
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

export function parametersOf({ ask, checker }: Graph, signature: TsSignature): Parameter[] {
  const symbols = [...signature.getParameters()];
  const types = ask.typesOf(symbols);
  return symbols.flatMap((symbol, at): Parameter[] => {
    const { name } = symbol;
    const type = types[at]!;
    const isRest = signature.hasRestParameter && at === symbols.length - 1;
    if (!isRest) {
      const isLeftOut = isOptionalParameter(symbol);
      // A parameter with a default is never undefined inside its function, but its argument may be.
      return [
        { name, type: isLeftOut ? signature.getTypeParameterAtPosition(at) : type, isOptional: isLeftOut, isRest },
      ];
    }
    if (!type.isTupleType())
      return [{ name, type: isList(type) ? type.getNumberIndexType()! : type, isOptional: true, isRest }];
    const { fixedLength } = type.getTarget();
    return checker.getTypeArguments(type).map((element, place) => ({
      name,
      type: element,
      isOptional: place >= fixedLength || isOptional(type.getProperty(String(place))!),
      isRest: place >= fixedLength,
    }));
  });
}

/** The parameter that takes the argument at a position. */
export function parameterAt(parameters: Parameter[], position: number): Parameter | undefined {
  return parameters[position] ?? parameters.find(({ isRest }) => isRest);
}

export function isOptional({ flags }: TsSymbol): boolean {
  return (flags & Flags.Optional) !== 0;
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

/** Whether a type is told by its members and signatures, as a list or a promise is not. */
export function hasMembers(type: Type): boolean {
  if (type.isIntersectionType()) return type.getTypes().every(hasMembers);
  return type.isObjectType() && !isDeferred(type) && !isList(type) && !builtInOf(type);
}

/** The one object that a value is, where it is there at all. */
export function soleObjectOf(type: Type): Type | undefined {
  const [only, other] = presentChoices(type);
  return only && !other && hasMembers(only) ? only : undefined;
}
