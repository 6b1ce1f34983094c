import { ast, SymbolFlags, type TsSignature, type Type, TypeFlags } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import { isOverload } from "../../model/describe.js";
import type { Role } from "../../model/item.js";
import { firstDefined, groupBy, once, uniqueBy } from "../../util/collections.js";
import type { Draft, Graph } from "../checker/graph.js";
import { leadsOn, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import type { Part, Plain } from "../checker/subject.js";
import { declaredName, isOpen, mentionsAny, typeParametersIn, writtenTypeOf } from "../checker/syntax.js";
import { literalsIn } from "../checker/type.js";
import { withoutUndefined } from "../checker/value-type.js";
import { callbacksOf, invocationsOf, isInput, literalTypesOf } from "./calls.js";
import { isRendered } from "./frameworks/jsx.js";
import { type Call, callsBy, mainCall, nodeOf, type Parameter } from "./parameters.js";
import { plainSignature, settled } from "./plain-calls.js";

/** A promise with more members of its own than this is a builder that can also be awaited. */
const MOST_MEMBERS_OF_PROMISE = 8;

/** A part before it has become an item. */
export type Found = Omit<Part, "taken" | "text"> & { name: string; role: Role; overload?: string };

/** The object literals that are joined to a type that cannot be resolved. The checker drops them along with it. */
function writtenObjects({ ask }: Graph, node: ast.TypeNode | undefined): Type[] {
  return node ? ask.typesAt(literalsIn(node)).slice(0, 1) : [];
}

function parameterPart(draft: Draft, parameter: Parameter, isWritten: boolean): Found {
  const { graph, item } = draft;
  const { name, isOptional, declaration, plain, withDefaults } = parameter;
  const node = nodeOf(parameter);
  const [type = parameter.type] = parameter.type.isErrorType() ? writtenObjects(graph, node) : [];
  const objects = isWritten ? literalTypesOf(graph, type) : objectTypesOf(graph, type);
  const prose = item.docs.flatMap(({ params = [] }) => params).find(({ label }) => label === name)?.text;
  const doc = prose ? { prose } : declaration && graph.docs.of(declaration, true);
  const role = objects.length > 0 ? "options" : "parameter";
  const listed = objects.length > 0 && objects.length < objectTypesOf(graph, type).length ? objects : undefined;
  return { name, role, type, listed, node, isOptional, doc, plain, withDefaults, isInput: isWritten, declaration };
}

function awaitedOf(graph: Graph, type: Type): Type | undefined {
  const isPromise = (each: Type): unknown =>
    each.flags & TypeFlags.StructuredType && !graph.isOfWeb(each) && each.getProperty("then");
  return presentChoices(type).some(isPromise) ? graph.checker.getAwaitedType(type) : undefined;
}

function isBuilder(graph: Graph, type: Type): boolean {
  const own = objectTypesOf(graph, type)
    .flatMap((each) => each.getProperties())
    .filter((each) => !graph.isBuiltIn(each));
  return own.filter((each) => graph.isShown(each)).length > MOST_MEMBERS_OF_PROMISE;
}

/** A method that returns its own class, or `Error()`, says nothing new by listing that again. */
function returnsOwner({ graph, item }: Draft, type: Type, node: ast.Node | undefined): boolean {
  const own = item.kinds.includes("interface") ? item.name : item.owner;
  const isOwn = (each: Type): boolean => each.getSymbol() !== undefined && declaredName(each.getSymbol()!) === own;
  return node?.kind === ast.SyntaxKind.ThisType || (own !== undefined && possibleTypes(graph, type).every(isOwn));
}

/** What a call gives, with a promise seen through, under the default type arguments where it waits for some. */
function returnedBy(graph: Graph, { signature, plain }: Call): Type {
  const declared = signature.getReturnType();
  const inner = (type: Type | undefined): Type | undefined => type && (awaitedOf(graph, type) ?? type);
  const held = inner(declared)!;
  const isDeclared = settled(graph, held, plain && (() => inner(plain()?.getReturnType())), false) === held;
  return isDeclared ? declared : plain!()!.getReturnType();
}

function resultParts(draft: Draft, call: Call, isWritten: boolean): Found[] {
  const { graph } = draft;
  const returned = returnedBy(graph, call);
  const withDefaults = returned !== call.signature.getReturnType();
  const node = withDefaults ? undefined : writtenTypeOf(call.signature.declaration?.resolve());
  const awaited = awaitedOf(graph, returned);
  const isAwaited = awaited !== undefined && !isBuilder(graph, returned);
  const [type, other] = isAwaited ? [awaited, returned] : [returned, awaited];
  const isShown = leadsOn(graph, type) && !returnsOwner(draft, type, node) && !isRendered(graph, type);
  return [
    { name: "returns", role: isShown ? "result" : "hidden", type, node, withDefaults, isInput: isWritten },
    // A `then` that hands on no value, as that of Fastify's reply, awaits to `never`.
    ...(other && !(other.flags & TypeFlags.Never)
      ? [{ name: "awaited", role: "hidden", type: other, withBuiltIns: true, isAwaited: !isAwaited } as const]
      : []),
  ];
}

/** In `on<K extends keyof Events>(name: K, listener: (event: Events[K]) => void)`, what goes with each name. */
function eventsPart(graph: Graph, { signature, parameters }: Call): Found[] {
  const [first] = parameters;
  const key = first && nodeOf(first)?.getText();
  const constraint = key && first.type.isTypeParameter() ? first.type.getConstraint() : undefined;
  const keys = constraint?.isUnionType() ? constraint.getOrigin() : constraint;
  if (!keys?.isIndexType()) return [];
  const map = keys.getTarget();
  const isLookedUp = mentionsAny(
    (
      signature.declaration
        ?.resolve()
        ?.getText()
        .match(/\[[\w$]+\]|<[^<>]*>(?!\()/g) ?? []
    ).join(),
    [key!],
  );
  const isMap = isLookedUp && map.flags & TypeFlags.Object && objectTypesOf(graph, map).length > 0;
  return isMap ? [{ name: "events", role: "events", type: map }] : [];
}

/** How the page names the overload of a call. Only a function's or a method's page numbers its overloads. */
function overloadOf(draft: Draft, { signature }: Call): string {
  const all = invocationsOf(draft).types.flatMap((type) => type.getCallSignatures());
  const at = all.indexOf(signature);
  if (all.length === 1) return "one form of the call";
  const isNumbered = at >= 0 && draft.item.signatures.filter(isOverload).length === all.length;
  return isNumbered ? `overload ${at + 1}` : "one overload";
}

/** Overloads for two, three and more handlers take `Handler<A>`, `Handler<B>` and so on, of which one tells all. */
function likenessOf(graph: Graph, { signature }: Call, { name, role, type }: Found): string {
  const text = withoutUndefined(graph.text.printed(type));
  const isGeneric = role === "parameter" && /^[\w$.]+</.test(text);
  const own = isGeneric ? typeParametersIn(signature.declaration?.resolve()) : [];
  return `${name} ${text.replace(/[\w$]+/g, (word) => (own.includes(word) ? "" : word))}`;
}

/** The parts of the main call, and then the parameters in which the others differ from it. */
function partsOfCalls(draft: Draft, calls: Call[], isCalled: boolean): Found[] {
  const { graph } = draft;
  const main = mainCall(graph, calls);
  if (!main) return [];
  const isCallback = isCalled && isInput(draft);
  const all = [main, ...calls.filter((call) => call !== main)].flatMap((call) =>
    call.parameters.map((parameter) => ({ call, part: parameterPart(draft, parameter, !isCallback) })),
  );
  const distinct = calls.length === 1 ? all : uniqueBy(all, ({ call, part }) => likenessOf(graph, call, part));
  const options = distinct.filter(({ part }) => part.role === "options");
  // Where the main call has no options, those of the first call that has are listed.
  const listed = options[0]?.call;
  const differ = options.some(({ call }) => call !== listed);
  const parameters = distinct.map(({ call, part }): Found => {
    const isOptions = part.role === "options";
    const isOneOfMany =
      distinct.filter((other) => other.part.name === part.name).length > 1 && callbacksOf(graph, part.type).length > 0;
    const overload = call !== main || (isOptions && differ) || isOneOfMany ? overloadOf(draft, call) : undefined;
    return { ...part, overload, role: isOptions && call !== listed ? "overload" : part.role };
  });
  // A path also goes on into an instance that may stand in for options.
  const instances = parameters.flatMap(({ listed, type }): Found[] =>
    listed ? [{ name: "instance", role: "hidden", type }] : [],
  );
  if (!isCalled) return [...parameters, ...instances];
  const returned = new Set(
    calls.length > 1 ? calls.map(({ signature }) => graph.text.printed(signature.getReturnType())) : [],
  );
  const overload = returned.size > 1 ? overloadOf(draft, main) : undefined;
  const results = resultParts(draft, main, isCallback).map((part) => ({ ...part, overload }));
  const events = firstDefined(calls, (call) => eventsPart(graph, call)[0]);
  return [...parameters, ...results, ...(events ? [events] : []), ...instances];
}

/** A union of functions returns the union of their results. A call must fit all, so no one's options are what it takes. */
function joined({ graph }: Draft, variants: Found[][]): Found[] {
  return [...groupBy(variants.flat(), ({ name }) => name).values()].flatMap((same): Found | Found[] => {
    const [first, ...others] = uniqueBy(same, ({ type }) => graph.text.printed(type)) as [Found, ...Found[]];
    if (others.length === 0 && (first.name === "returns" || same.length === variants.length)) return first;
    if (first.name !== "returns") return [first, ...others].map((each) => ({ ...each, role: "hidden" }));
    const role = same.some((each) => each.role === "result") ? "result" : "hidden";
    return { ...first, alternatives: others.map(({ type }) => type), role, node: undefined };
  });
}

/** A signature as it is in a plain call: of the item itself, or for a callback, of what it is passed to. */
function plainOf({ graph, subject }: Draft, name: string, signature: TsSignature): Plain<TsSignature> | undefined {
  const outer = subject.part?.plain;
  const index = signature.declaration?.index;
  const isSame = (twin: TsSignature): boolean => twin.declaration?.index === index;
  if (subject.part) return outer && once(() => callbacksOf(graph, outer()).find(isSame));
  const node = signature.declaration?.resolve();
  const isOfValue = subject.symbols.some(({ flags }) => flags & SymbolFlags.Value) || subject.constructs;
  const isGeneric = signature.typeParameters?.length || (node && isOpen(node));
  const called = subject.constructs?.className ?? name;
  return isOfValue && isGeneric ? once(() => plainSignature(graph, called, signature)) : undefined;
}

/** The parameters and the result of what can be called or built. */
export function callParts(draft: Draft, name: string): Found[] {
  const { variants, isCalled } = invocationsOf(draft);
  const isCallback = isCalled && isInput(draft);
  // Whoever writes a callback picks one of its forms, as a caller picks an overload.
  const functions = isCallback ? [variants.flat()] : variants;
  const parts = functions.map((overloads) => {
    const calls = overloads.flatMap((each) => callsBy(draft.graph, each, plainOf(draft, name, each), !isCallback));
    return partsOfCalls(draft, calls, isCalled);
  });
  return parts.length === 1 ? parts[0]! : joined(draft, parts);
}
