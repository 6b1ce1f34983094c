import {
  ast,
  ElementFlags,
  SymbolFlags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../../compiler/native.js";
import { byRanks } from "../../util/collections.js";
import type { Graph } from "../checker/graph.js";
import { possibleTypes } from "../checker/object-types.js";
import type { Plain } from "../checker/subject.js";
import { declarationsOf, fieldsOf, identifierOf, plainName, writtenTypeOf } from "../checker/syntax.js";
import { literalTypesOf } from "./calls.js";
import { defaultObjectOf, settled } from "./plain-calls.js";

const MOST_TUPLES = 8;

/** A place for one argument. */
export interface Parameter {
  name: string;
  type: Type;
  isOptional: boolean;
  declaration?: ast.Node;
  plain?: Plain<Type>;
  /** Its type is that of a plain call. */
  withDefaults?: boolean;
}

/** One way to call something: an overload, with one of the tuples that its rest parameter may be. */
export interface Call {
  signature: TsSignature;
  plain?: Plain<TsSignature>;
  parameters: Parameter[];
}

/** The places in a list of arguments. Those of a tuple go by their labels, else by the list's name. */
function spread(graph: Graph, rest: Parameter, list: Type): Parameter[] {
  const { name, withDefaults, plain } = rest;
  if (!list.isTupleType()) {
    const type = list.getNumberIndexType();
    return type
      ? [{ name, type, isOptional: true, withDefaults, plain: plain && (() => plain()?.getNumberIndexType()) }]
      : [];
  }
  const { elementFlags, labeledElementDeclarations } = list.getTarget();
  return graph.checker
    .getTypeArguments(list)
    .slice(0, elementFlags.length)
    .map((type, at) => ({
      name: identifierOf(labeledElementDeclarations?.[at]?.resolve()) ?? name,
      type,
      isOptional: !(elementFlags[at]! & ElementFlags.Required),
      withDefaults,
    }));
}

function parameterOf(graph: Graph, symbol: TsSymbol, plain: Plain<Type> | undefined, isInput: boolean): Parameter {
  const [declaration] = declarationsOf([symbol]);
  const { questionToken, initializer } = declaration ? fieldsOf(declaration) : {};
  const declared = graph.ask.typeOf(symbol);
  const plainOrDeclared = settled(graph, declared, plain, isInput);
  const type = defaultObjectOf(graph, plainOrDeclared) ?? plainOrDeclared;
  // The checker numbers the parameters that are destructured.
  const name = /^__\d+$/.test(symbol.name) ? "options" : plainName(symbol.name);
  return {
    name,
    type,
    isOptional: Boolean(questionToken ?? initializer),
    declaration,
    plain,
    withDefaults: type !== declared,
  };
}

/** The ways to call a signature. With `isInput`, the user passes the arguments, and does not receive them. */
export function callsBy(graph: Graph, signature: TsSignature, plain: Call["plain"], isInput: boolean): Call[] {
  const symbols = signature.getParameters();
  graph.ask.prepare(graph.ask.typesOf([...symbols]));
  const parameters = symbols.map((symbol, at) => {
    const plainType = (): Type | undefined => {
      const twin = plain?.()?.getParameters()[at];
      return twin && graph.ask.typeOf(twin);
    };
    return parameterOf(graph, symbol, plain && plainType, isInput);
  });
  const rest = signature.hasRestParameter ? parameters.pop() : undefined;
  const lists = rest ? possibleTypes(graph, rest.type).filter(({ flags }) => flags & TypeFlags.StructuredType) : [];
  // The arguments of all events of a map are no ways to call one function.
  const tails =
    lists.length > 0 && lists.length <= MOST_TUPLES ? lists.map((list) => spread(graph, rest!, list)) : [[]];
  return tails.map((tail) => ({ signature, plain, parameters: [...parameters, ...tail] }));
}

/** Where a parameter's type is written. */
export function nodeOf({ declaration, withDefaults }: Parameter): ast.TypeNode | undefined {
  return declaration && !withDefaults && ast.isParameterDeclaration(declaration)
    ? writtenTypeOf(declaration)
    : undefined;
}

/** The members that a parameter takes as options. None where it is no options object. */
export function optionsIn(graph: Graph, { type }: Parameter): TsSymbol[] {
  return literalTypesOf(graph, type).flatMap((each) => each.getProperties());
}

function countNames(symbols: TsSymbol[]): number {
  return new Set(symbols.map(({ name }) => name)).size;
}

/** The call that leaves most to the caller, and asks least of them. Of equals with options, authors put the most general last. */
export function mainCall(graph: Graph, calls: Call[]): Call | undefined {
  if (calls.length < 2) return calls[0];
  const measured = calls.map((call, at) => {
    const options = call.parameters.flatMap((parameter) => optionsIn(graph, parameter));
    const optional = countNames(options.filter(({ flags }) => flags & SymbolFlags.Optional));
    const isVoid = (call.signature.getReturnType().flags & TypeFlags.Void) !== 0;
    return { call, at, optional, required: countNames(options) - optional, isVoid };
  });
  const order = byRanks<(typeof measured)[number]>(
    ({ optional }) => -optional,
    ({ isVoid }) => isVoid,
    ({ required }) => required,
    ({ optional, call }) => (optional > 0 ? call.parameters.filter(({ isOptional }) => !isOptional).length : 0),
    ({ optional, at }) => (optional > 0 ? -at : at),
  );
  return measured.sort(order)[0]!.call;
}
