import {
  ast,
  SymbolFlags as Flags,
  type TsSignature,
  type TsSymbol,
  type Type,
  TypeFlags,
} from "../../compiler/native.js";
import { hasInternalName } from "../../model/describe.js";
import { lowest } from "../../util/collections.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { isDeprecated } from "../checker/callable.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { constructorTypeOf } from "../checker/members.js";
import { builtInOf, isClassInstance, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { valueTypesOf } from "../checker/sides.js";
import { declarationsOf, hasModifier, isClassLike, isSymbolKeyed } from "../checker/syntax.js";
import { commonVisibility } from "../checker/visibility.js";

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
  /** Those functions. */
  types: Type[];
  isCalled: boolean;
}

/** The calls that an item takes. A class is built rather than called, and so is what takes no calls. */
export function invocationsOf(draft: Draft): Invocations {
  const taken = draft.subject.use?.call;
  if (taken) return { variants: [[taken]], types: [], isCalled: true };
  const types = draft.item.kinds[0] === "class" ? [] : [...new Set(callableTypes(draft))];
  const calls = types.map((type) => sampled(type.getCallSignatures())).filter((overloads) => overloads.length > 0);
  const isCalled = calls.length > 0;
  return { variants: isCalled ? calls : [constructsOf(draft)], types, isCalled };
}

/** A class of public fields and no methods only gives a shape, as those that validate a request do. */
function isPlainData(graph: Graph, type: Type): boolean {
  const symbol = type.getSymbol();
  const properties = type.getProperties();
  const isField = (each: TsSymbol): boolean => (each.flags & Flags.Property) !== 0 && !graph.isPlatform(each);
  if (!symbol || !properties.every(isField) || commonVisibility(declarationsOf([symbol]))) return false;
  const members = declarationsOf([symbol]).flatMap((node) => (isClassLike(node) ? [...node.members] : []));
  const isOpen = (node: ast.Node): boolean =>
    (ast.isPropertyDeclaration(node) || ast.isConstructorDeclaration(node)) &&
    !hasModifier(node, ast.ModifierFlags.Static) &&
    !commonVisibility([node]);
  return members.every(isOpen);
}

/** A library marks what only it may make, such as a ref, with a required symbol, or with members for its own use. */
function isBranded(properties: readonly TsSymbol[]): boolean {
  const required = properties.filter(({ flags }) => !(flags & Flags.Optional));
  const internal = required.filter(({ name }) => hasInternalName(name));
  return required.some(isSymbolKeyed) || internal.length > SMALL_OBJECT;
}

/** Whether a type is one that callers write as an object literal, and not an instance that they get elsewhere. */
export function isWrittenAsLiteral(graph: Graph, type: Type): boolean {
  const symbol = type.getSymbol();
  // The web declares each of its classes as an interface beside a variable.
  const isWebClass = builtInOf(type) !== undefined && (symbol!.flags & Flags.Variable) !== 0;
  if (isWebClass || type.getCallSignatures().length > 0) return false;
  if (isClassInstance(type)) return isPlainData(graph, type);
  const isRequiredMethod = ({ flags }: TsSymbol): boolean => (flags & (Flags.Method | Flags.Optional)) === Flags.Method;
  const properties = type.getProperties();
  // `Readonly<Class>` has lost its class, but not where its methods are declared.
  const isOfClass = (each: TsSymbol): boolean =>
    !(each.flags & Flags.Optional) &&
    each.declarations[0]?.kind === ast.SyntaxKind.MethodDeclaration &&
    DECLARATION_FILE.test(each.declarations[0].path);
  if (properties.some(isOfClass) || isBranded(properties)) return false;
  const isNodeClass = symbol !== undefined && graph.isPlatform(symbol) && properties.some(isRequiredMethod);
  return !isNodeClass && 2 * properties.filter(isRequiredMethod).length <= Math.max(properties.length, SMALL_OBJECT);
}

/** The choices of a type that are written as object literals. */
export function literalTypesOf(graph: Graph, type: Type): Type[] {
  return objectTypesOf(graph, type).filter((each) => isWrittenAsLiteral(graph, each));
}

/** The calls of the plain functions that a type may be. A function with required members is got, and not written. */
export function callbacksOf(graph: Graph, type: Type | undefined): TsSignature[] {
  const objects = (type ? possibleTypes(graph, type) : []).filter(({ flags }) => flags & TypeFlags.StructuredType);
  return objects.flatMap((each) => {
    const calls = each.getCallSignatures();
    return calls.length > 0 && each.getProperties().every(({ flags }) => flags & Flags.Optional) ? calls : [];
  });
}

/** Whether the user writes an item, as an argument or within one. A function that they write is a callback. */
export function isInput({ graph, id, subject }: Draft): boolean {
  return subject.part?.isInput ?? graph.inputs.has(id);
}
