import { SymbolFlags as Flags, type TsSignature, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { lowest } from "../../util/collections.js";
import { isDeprecated } from "../checker/callable.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { constructorTypeOf } from "../checker/members.js";
import { builtInOf, isClassInstance, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { valueTypesOf } from "../checker/sides.js";

/** Of more overloads than this, the first and the last stand for the rest. */
const MOST_OVERLOADS = 8;

/** Options have fewer required methods than other members, but in an object this small a few say nothing. */
const SMALL_OBJECT = 8;

function sampled(signatures: readonly TsSignature[]): TsSignature[] {
  const current = lowest([...signatures], (signature) => Number(isDeprecated(signature)));
  const half = MOST_OVERLOADS / 2;
  return current.length > MOST_OVERLOADS ? [...current.slice(0, half), ...current.slice(-half)] : current;
}

/** The types that an item is called or built through: its own as a value, else the one that it declares. */
function callableTypes(draft: Draft): Type[] {
  const { graph } = draft;
  const declared = symbolWith(draft, Flags.Interface | Flags.TypeAlias);
  const values = valueTypesOf(draft);
  const types = values.length > 0 || !declared ? values : [graph.ask.declaredTypeOf(declared)];
  return types.flatMap((type) => possibleTypes(graph, type)).filter(({ flags }) => flags & TypeFlags.StructuredType);
}

/** The overloads of a call that are not deprecated. */
export function callsOf(draft: Draft): TsSignature[] {
  return sampled(callableTypes(draft).flatMap((type) => type.getCallSignatures()));
}

export function constructsOf(draft: Draft): TsSignature[] {
  return sampled(draft.subject.constructs?.signatures ?? constructorTypeOf(draft)?.getConstructSignatures() ?? []);
}

interface Invocations {
  /** The overloads of each function that the item may be. A union has several, and a call must fit them all. */
  variants: TsSignature[][];
  isCalled: boolean;
}

/** The calls that an item takes. A class is built rather than called, and so is what takes no calls. */
export function invocationsOf(draft: Draft): Invocations {
  const types = draft.item.kinds[0] === "class" ? [] : [...new Set(callableTypes(draft))];
  const calls = types.map((type) => sampled(type.getCallSignatures())).filter((overloads) => overloads.length > 0);
  return calls.length > 0 ? { variants: calls, isCalled: true } : { variants: [constructsOf(draft)], isCalled: false };
}

/** Whether a type is one that callers write as an object literal, and not an instance that they get elsewhere. */
export function isWrittenAsLiteral(graph: Graph, type: Type): boolean {
  const symbol = type.getSymbol();
  // The web declares each of its classes as an interface beside a variable.
  const isWebClass = builtInOf(type) !== undefined && (symbol!.flags & Flags.Variable) !== 0;
  if (isWebClass || isClassInstance(type) || type.getCallSignatures().length > 0) return false;
  const isRequiredMethod = ({ flags }: TsSymbol): boolean => (flags & (Flags.Method | Flags.Optional)) === Flags.Method;
  const properties = type.getProperties();
  const isNodeClass = symbol !== undefined && graph.isPlatform(symbol) && properties.some(isRequiredMethod);
  return !isNodeClass && 2 * properties.filter(isRequiredMethod).length <= Math.max(properties.length, SMALL_OBJECT);
}

/** The members that a parameter takes as options. None where it is no options object. */
export function optionsIn(graph: Graph, parameter: TsSymbol): TsSymbol[] {
  const types = objectTypesOf(graph, graph.ask.typeOf(parameter));
  return types.filter((type) => isWrittenAsLiteral(graph, type)).flatMap((type) => type.getProperties());
}

function countNames(symbols: TsSymbol[]): number {
  return new Set(symbols.map(({ name }) => name)).size;
}

/** The overload that offers the most optional options, and then the most in all. Authors put the most general last. */
export function richestOverload(graph: Graph, signatures: TsSignature[]): TsSignature | undefined {
  if (signatures.length < 2) return signatures[0];
  const overloads = signatures.map((signature) => {
    const options = signature.getParameters().flatMap((parameter) => optionsIn(graph, parameter));
    const optional = countNames(options.filter(({ flags }) => flags & Flags.Optional));
    return { signature, optional, all: countNames(options) };
  });
  const freest = lowest(overloads, ({ optional }) => -optional);
  const richest = lowest(freest, ({ all }) => -all);
  return (richest[0]!.all === 0 ? richest[0] : richest.at(-1))!.signature;
}
