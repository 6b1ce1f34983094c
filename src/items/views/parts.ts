import { ast, SymbolFlags, type TsSignature, type TsSymbol, type Type, TypeFlags } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Member, Role } from "../../model/item.js";
import { groupBy, uniqueBy } from "../../util/collections.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { builtInOf, elementOf, isList, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { sidesOf, valueTypesOf } from "../checker/sides.js";
import type { Part } from "../checker/subject.js";
import { declarationsOf, fieldsOf, plainName, writtenTypeOf } from "../checker/syntax.js";
import { unionOfTexts } from "../checker/value-type.js";
import { invocationsOf, optionsIn, richestOverload } from "./calls.js";
import { type Component, componentOf } from "./component.js";

const DEEPEST_ELEMENT = 3;
/** A promise with more members of its own than this is a builder that can also be awaited. */
const MOST_MEMBERS_OF_PROMISE = 8;
const WRAPPERS: [number, string][] = [
  [TypeFlags.StringLike, "String"],
  [TypeFlags.NumberLike, "Number"],
];

type Found = Omit<Part, "taken" | "text"> & { name: string; role: Role; optional?: boolean };

/** Whether a path can go on through a type: it has members, or holds something that has. */
function leadsOn(graph: Graph, type: Type, depth = 0): boolean {
  if (objectTypesOf(graph, type).length > 0) return true;
  const elements =
    depth < DEEPEST_ELEMENT ? possibleTypes(graph, type).flatMap((each) => elementOf(graph, each) ?? []) : [];
  return elements.some((element) => leadsOn(graph, element, depth + 1));
}

function componentParts({ graph }: Draft, { props, node, instance, frameworks }: Component): Found[] {
  const events = instance?.getProperty("$$events_def");
  return [
    { name: "props", role: "props", type: props, node, frameworks },
    ...(events ? [{ name: "events", role: "events", type: graph.ask.typeOf(events) } as const] : []),
  ];
}

function optionsPart({ graph, item }: Draft, parameter: TsSymbol): Found[] {
  const [declaration] = declarationsOf([parameter]);
  const node = writtenTypeOf(declaration);
  const type = graph.ask.typeOf(parameter);
  const isUnknown = type.isErrorType();
  if (!isUnknown && optionsIn(graph, parameter).length === 0) return [];
  const name = /^__\d+$/.test(parameter.name) ? "options" : plainName(parameter.name);
  const prose = item.docs.flatMap(({ params = [] }) => params).find(({ label }) => label === name)?.text;
  const { questionToken, initializer } = declaration ? fieldsOf(declaration) : {};
  const optional = Boolean(questionToken ?? initializer);
  return [{ name, role: isUnknown ? "hidden" : "options", type, node, optional, doc: prose ? { prose } : undefined }];
}

function awaitedOf(graph: Graph, type: Type): Type | undefined {
  const promises = presentChoices(type).filter(
    (each) => each.flags & TypeFlags.StructuredType && each.getProperty("then"),
  );
  return promises.length > 0 ? graph.checker.getAwaitedType(type) : undefined;
}

function isBuilder(graph: Graph, type: Type): boolean {
  const own = objectTypesOf(graph, type)
    .flatMap((each) => each.getProperties())
    .filter((each) => !graph.isBuiltIn(each));
  return own.filter((each) => graph.isShown(each)).length > MOST_MEMBERS_OF_PROMISE;
}

/** A method that returns its own class, or `Error()`, says nothing new by listing that again. */
function returnsOwner({ item }: Draft, type: Type, node: ast.Node | undefined): boolean {
  const own = item.kinds.includes("interface") ? item.name : item.owner;
  return (
    node?.kind === ast.SyntaxKind.ThisType || (own !== undefined && plainName(type.getSymbol()?.name ?? "") === own)
  );
}

function resultParts(draft: Draft, signature: TsSignature): Found[] {
  const { graph } = draft;
  const returned = signature.getReturnType();
  const node = writtenTypeOf(signature.declaration?.resolve());
  const awaited = awaitedOf(graph, returned);
  const isAwaited = awaited !== undefined && !isBuilder(graph, returned);
  const [main, other] = isAwaited ? [awaited, returned] : [returned, awaited];
  const isShown = leadsOn(graph, main) && !returnsOwner(draft, main, node);
  return [
    { name: "returns", role: isShown ? "result" : "hidden", type: main, node },
    ...(other ? [{ name: "awaited", role: "hidden", type: other, withBuiltIns: true } as const] : []),
  ];
}

/** A union of functions returns the union of their results. */
function joinedResults(results: Found[]): Found[] {
  return [...groupBy(results, ({ name }) => name).values()].map((same) => {
    const [type, ...alternatives] = new Set(same.map((each) => each.type));
    if (alternatives.length === 0) return same[0]!;
    const role = same.some((each) => each.role === "result") ? "result" : "hidden";
    return { ...same[0]!, type: type!, alternatives, role, node: undefined };
  });
}

/** A call to a union of functions must fit the options of each. Where those differ, no one set is what it takes. */
function joinedOptions({ graph }: Draft, byVariant: Found[][]): Found[] {
  if (byVariant.length === 1) return byVariant[0]!;
  const distinct = uniqueBy(byVariant, (options) => options.map(({ type }) => graph.text.printed(type)).join());
  const options = distinct.flat();
  return distinct.length > 1 ? options.map((each) => ({ ...each, role: "hidden" })) : options;
}

function callParts(draft: Draft): Found[] {
  const { variants, isCalled } = invocationsOf(draft);
  const signatures = variants.flatMap((overloads) => richestOverload(draft.graph, overloads) ?? []);
  const results = isCalled ? signatures.flatMap((signature) => resultParts(draft, signature)) : [];
  const options = signatures.map((each) => each.getParameters().flatMap((parameter) => optionsPart(draft, parameter)));
  return [...joinedResults(results), ...joinedOptions(draft, options)];
}

/** The types of an item as a value, else the one that it is an alias for. */
export function ownTypes(draft: Draft): Type[] {
  const alias = symbolWith(draft, SymbolFlags.TypeAlias);
  const { ask, defaulted } = draft.graph;
  const declared = alias && ask.declaredTypeOf(alias);
  const isSettled = draft.item.withDefaults || (declared?.flags ?? 0) & TypeFlags.Instantiable;
  const types = alias ? [(isSettled && defaulted.get(alias)) || declared!] : valueTypesOf(draft);
  return [...new Set(types.flatMap((type) => possibleTypes(draft.graph, type)))];
}

/** What a list, record or promise holds, and then the members of such a built-in type itself. */
function holderParts(draft: Draft, hasMembers: boolean): Found[] {
  const { graph, subject } = draft;
  if (subject.part?.withBuiltIns) return [];
  const types = ownTypes(draft);
  const elements = types.flatMap((type) => elementOf(graph, type) ?? []).filter((type) => leadsOn(graph, type));
  const builtIns = types.filter((type) => isList(type) || (builtInOf(type) && graph.isBuiltIn(builtInOf(type)!)));
  const [plain] = builtIns.filter((type) => type.isClassOrInterface());
  const wrapper = WRAPPERS.find(([flags]) => types.some((type) => type.flags & flags))?.[1];
  draft.item.globalType = plain ? builtInOf(plain)!.name : wrapper;
  const generic = builtIns.filter((type) => type !== plain).slice(0, 1);
  return [
    ...elements.map(
      (type, at): Found => ({ name: "element", role: at > 0 || hasMembers ? "hidden" : "element", type }),
    ),
    ...generic.map((type): Found => ({ name: "built-in", role: "hidden", type, withBuiltIns: true })),
  ];
}

function lineOf(draft: Draft, { name, type, alternatives, node, optional, role }: Found): string {
  if (role === "hidden") return name;
  if (alternatives)
    return `${name}: ${unionOfTexts([type, ...alternatives].map((each) => draft.graph.text.printed(each)))}`;
  const isAsWritten = node !== undefined && draft.graph.ask.typesAt([node])[0] === type;
  const text = isAsWritten
    ? draft.written(node)
    : draft.graph.text.printed(type).replace(/ \| undefined$/, (all) => (optional ? "" : all));
  return `${name}${optional ? "?" : ""}: ${text}`;
}

/** Equal for parts that are one item. The thousands of icons in a package all have the same props. */
function keyOf(
  role: Role,
  { type, alternatives = [], node, text, doc, taken, frameworks, withBuiltIns }: Part,
): string {
  const types = [type, ...alternatives].map(({ id }) => id);
  const place = node && [node.getSourceFile().path, node.pos];
  return JSON.stringify([role, types, place, text, doc, [...taken], frameworks, withBuiltIns]);
}

/** Gives an item the parts that a path can go on through, each as an item. `name` is what users call the item. */
export function addParts(draft: Draft, name: string): Member[] {
  const { graph, item } = draft;
  if (item.parts) return item.parts;
  const taken = new Set(
    sidesOf(draft).flatMap(({ types }) => types.flatMap((type) => type.getProperties().map((each) => each.name))),
  );
  const component = componentOf(draft, name);
  const found = component
    ? componentParts(draft, component)
    : [...callParts(draft), ...holderParts(draft, taken.size > 0)];
  item.parts = found.map((each) => {
    const part: Part = { ...each, text: lineOf(draft, each), taken };
    const id = graph.idOf(keyOf(each.role, part), { name: each.name, symbols: [], part });
    return { name: each.name, id, kind: "property", role: each.role };
  });
  return item.parts;
}
