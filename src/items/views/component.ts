import { ast, SymbolFlags, type TsSignature, type TsSymbol, type Type } from "../../compiler/native.js";
import { firstDefined, lowest } from "../../util/collections.js";
import type { Draft, Graph } from "../checker/graph.js";
import { objectTypesOf } from "../checker/object-types.js";
import { valueTypesOf } from "../checker/sides.js";
import { declarationsOf, writtenTypeOf } from "../checker/syntax.js";
import { callsOf, constructsOf } from "./calls.js";
import { RENDERED } from "./frameworks/jsx.js";
import { declaredProps, isStandIn } from "./frameworks/single-file.js";
import { SVELTE_HOLDERS } from "./frameworks/svelte.js";
import { VUE_HOLDERS } from "./frameworks/vue.js";

/** Where the instances of components keep the type of their props. That of a JSX class is `props`. */
const PROPS_HOLDERS = [VUE_HOLDERS.props, SVELTE_HOLDERS.props, "props"];

export interface Component {
  props: Type;
  /** Where the type of the props is written. */
  node?: ast.Node;
  /** The instance, which may tell of events and slots. */
  instance?: Type;
  signature?: TsSignature;
  /** What it returns. */
  rendered?: Type;
  /** The packages that declare what makes it a component. Their props are the framework's. */
  frameworks: number[];
}

function packagesOf({ places }: Graph, handles: ({ path: string } | undefined)[]): number[] {
  return handles.flatMap((handle) => (handle ? [places.packageOf(handle.path)] : []));
}

function classComponent(draft: Draft): Component | undefined {
  const { graph } = draft;
  const instance = constructsOf(draft).at(-1)?.getReturnType();
  const holder = instance && firstDefined(PROPS_HOLDERS, (name) => instance.getProperty(name));
  if (!holder || (holder.name === "props" && !instance.getProperty("render"))) return undefined;
  return { props: graph.ask.typeOf(holder), instance, frameworks: packagesOf(graph, [holder.declarations[0]]) };
}

function singleFileComponent({ graph, declarations: [first] }: Draft): Component | undefined {
  const node = isStandIn(first) ? declaredProps(first!) : undefined;
  return (
    node && { props: graph.ask.typesAt([node])[0]!, node: ast.isTypeNode(node) ? node : undefined, frameworks: [] }
  );
}

function propsParameter(graph: Graph, signature: TsSignature): TsSymbol | undefined {
  const parameters = signature.getParameters();
  const named = parameters.slice(0, 2).find(({ name }) => /(?:^|_)(?:props|properties)$/.test(name));
  if (named || parameters.length > 2) return named;
  return RENDERED.test(graph.text.printed(signature.getReturnType())) ? parameters[0] : undefined;
}

function requiredCount(graph: Graph, parameter: TsSymbol): number {
  const [type] = objectTypesOf(graph, graph.ask.typeOf(parameter));
  return type?.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional)).length ?? 0;
}

/** A polymorphic component has an overload for each element that it can render. The plain one asks for least. */
function functionComponent(draft: Draft): Component | undefined {
  const { graph } = draft;
  const overloads = callsOf(draft).flatMap((signature) => {
    const parameter = propsParameter(graph, signature);
    return parameter ? [{ signature, parameter }] : [];
  });
  const plain =
    overloads.length > 1 ? lowest(overloads, ({ parameter }) => requiredCount(graph, parameter)) : overloads;
  const chosen = plain.at(-1);
  if (!chosen) return undefined;
  const { signature, parameter } = chosen;
  const node = signature.target === undefined ? writtenTypeOf(declarationsOf([parameter])[0]) : undefined;
  const frameworks = packagesOf(graph, [signature.declaration]);
  return { props: graph.ask.typeOf(parameter), node, rendered: signature.getReturnType(), frameworks, signature };
}

/** An item as a component, where its name and its type make it one. JSX takes only capitalised names for components. */
export function componentOf(draft: Draft, name: string): Component | undefined {
  if (!/^(?:[A-Z]|_?default)/.test(name) || draft.subject.part || valueTypesOf(draft).length === 0) return undefined;
  const component = singleFileComponent(draft) ?? classComponent(draft) ?? functionComponent(draft);
  if (!component) return undefined;
  const { graph, item } = draft;
  const others = (packages: number[]): number[] => packages.filter((number) => number !== item.locations[0]?.package);
  // Only a framework gives every component a `key`. Beside it, a library that types the component declares real props.
  const key = objectTypesOf(graph, component.props)[0]?.getProperty("key");
  const ofKey = others(packagesOf(graph, [key?.declarations[0]]));
  return { ...component, frameworks: ofKey.length > 0 ? ofKey : others(component.frameworks) };
}
