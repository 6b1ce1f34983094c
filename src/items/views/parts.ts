import { SymbolFlags, type Type, TypeFlags } from "../../compiler/native.js";
import type { Member } from "../../model/item.js";
import type { Draft, Graph } from "../checker/graph.js";
import { symbolWith } from "../checker/item.js";
import { builtInOf, elementOf, isList, leadsOn, objectTypesOf, possibleTypes } from "../checker/object-types.js";
import { sidesOf, valueTypesOf } from "../checker/sides.js";
import type { Part } from "../checker/subject.js";
import { definedChoices, unionOfTexts, withoutUndefined } from "../checker/value-type.js";
import type { Found } from "./call-parts.js";
import { callParts } from "./call-parts.js";
import { callbacksOf, isInput } from "./calls.js";
import { type Component, componentOf } from "./component.js";
import { SVELTE_HOLDERS } from "./frameworks/svelte.js";
import { VUE_HOLDERS } from "./frameworks/vue.js";
import { plainSignature, settled } from "./plain-calls.js";

const WRAPPERS: [number, string][] = [
  [TypeFlags.StringLike, "String"],
  [TypeFlags.NumberLike, "Number"],
];

function componentParts({ graph }: Draft, name: string, component: Component): Found[] {
  const { props, node, instance, frameworks, rendered, signature } = component;
  const plain = (): Type | undefined => {
    const at = signature!.getParameters().findIndex((each) => graph.ask.typeOf(each) === props);
    const twin = plainSignature(graph, name, signature!)?.getParameters()[at];
    return twin && graph.ask.typeOf(twin);
  };
  const type = settled(graph, props, signature?.typeParameters?.length ? plain : undefined, true);
  const withDefaults = type !== props;
  const holders = [
    ["events", SVELTE_HOLDERS.events],
    ["slots", SVELTE_HOLDERS.slots],
    ["slots", VUE_HOLDERS.slots],
  ] as const;
  const others = holders.flatMap(([role, holder]): Found[] => {
    const symbol = instance?.getProperty(holder);
    return symbol ? [{ name: role, role, type: graph.ask.typeOf(symbol), isInput: role === "slots" }] : [];
  });
  const written = withDefaults ? undefined : node;
  return [
    { name: "props", role: "props", type, node: written, frameworks, rendered, withDefaults, isInput: true },
    ...others,
  ];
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
      (type, at): Found => ({
        name: "element",
        role: at > 0 || hasMembers ? "hidden" : "element",
        type,
        isInput: isInput(draft),
      }),
    ),
    ...generic.map((type): Found => ({ name: "built-in", role: "hidden", type, withBuiltIns: true })),
  ];
}

function lineOf(draft: Draft, { name, type, alternatives, node, isOptional, isAwaited, role }: Found): string {
  const { text, ask } = draft.graph;
  if (role === "hidden" && name !== "returns" && !isAwaited) return name;
  if (alternatives) return `${name}: ${unionOfTexts([type, ...alternatives].map((each) => text.printed(each)))}`;
  const declared = node && ask.typesAt([node])[0]!;
  const isAsWritten =
    declared && (declared === type || (isOptional && definedChoices(declared) === definedChoices(type)));
  const printed = isAsWritten ? draft.written(node) : text.printed(type);
  return isOptional ? `${name}?: ${withoutUndefined(printed)}` : `${name}: ${printed}`;
}

/** Equal for parts that are one item. The thousands of icons in a package all have the same props. */
function keyOf(owner: Draft, part: Part): string {
  const { role, type, alternatives = [], node, text, doc, taken, frameworks, withBuiltIns, isInput } = part;
  const types = [type, ...alternatives].map(({ id }) => id);
  const place = node && [node.getSourceFile().path, node.pos];
  // The owner's examples, code and type arguments all bear on what is shown of its parts.
  const isOwn = role !== "props" || owner.item.docs.length > 0 || owner.graph.job.target.local;
  return JSON.stringify([
    isOwn && owner.id,
    role,
    types,
    place,
    text,
    doc,
    [...taken],
    frameworks,
    withBuiltIns,
    isInput,
  ]);
}

function namesIn(graph: Graph, type: Type): string[] {
  return objectTypesOf(graph, type).flatMap((each) => each.getProperties().map(({ name }) => name));
}

/** A part's name in a path. A parameter gives way to a member, and one that holds no options to the result's members. */
function pathNames(graph: Graph, found: Found[], members: string[]): string[] {
  const taken = new Set(members);
  const results = found.filter(({ name }) => name === "returns").flatMap(({ type }) => possibleTypes(graph, type));
  const isInResult = (name: string): boolean =>
    results.some((type) => type.flags & TypeFlags.StructuredType && graph.ask.propertyOf(type, name));
  return found.map(({ name, role, type, declaration }) => {
    const isPlain = role === "parameter" && callbacksOf(graph, type).length === 0;
    const isParameter = declaration !== undefined || role === "options" || role === "parameter" || role === "overload";
    const stem = isParameter && (members.includes(name) || (isPlain && isInResult(name))) ? `${name}Parameter` : name;
    let free = stem;
    for (let number = 2; isParameter && taken.has(free); number++) free = `${stem}${number}`;
    taken.add(free);
    return free;
  });
}

/** Gives an item the parts that a path can go on through, each as an item. `name` is what users call the item. */
export function addParts(draft: Draft, name: string): Member[] {
  const { graph, item, subject } = draft;
  if (item.parts) return item.parts;
  const members = sidesOf(draft).flatMap(({ types }) =>
    types.flatMap((type) => type.getProperties().map((each) => each.name)),
  );
  const component = componentOf(draft, name);
  const calls = component ? componentParts(draft, name, component) : callParts(draft, name);
  const found = component ? calls : [...calls, ...holderParts(draft, members.length > 0)];
  if (!component && calls.some((each) => each.name === "returns") && isInput(draft)) item.isCallback = true;
  const names = pathNames(graph, found, members);
  // A path takes the first thing that has a name, so each part must know the names that come before its members.
  const taken = new Set([...(subject.part?.taken ?? []), ...members, ...names]);
  item.parts = found.map((each, at) => {
    const part: Part = { ...each, text: lineOf(draft, each), taken: new Set(taken) };
    if (each.role === "options" || each.role === "overload")
      for (const option of namesIn(graph, each.type)) taken.add(option);
    const id = graph.idOf(keyOf(draft, part), { name: each.name, symbols: [], part });
    return { name: names[at]!, id, kind: "property", role: each.role, overload: each.overload };
  });
  return item.parts;
}
