import { ast, SymbolFlags, type Type, TypeFlags } from "../../../compiler/native.js";
import type { Graph } from "../../checker/graph.js";
import { possibleTypes } from "../../checker/object-types.js";
import { declarationsOf } from "../../checker/syntax.js";

// What React, Preact, Solid and the other frameworks that take JSX have in common.

/** What a component returns. */
export const RENDERED = /(?:Element|Node|Child|Children|Portal)\b/;
/** Whoever declares these declares the attributes of HTML elements. */
export const ATTRIBUTE = /^aria-/;
const ELEMENT = /^(?:React|JSX)?(?:Element|Portal)$|^VNode$/;
const ATTRIBUTE_LISTS = ["DOMAttributes", "AriaAttributes"];
const HANDLER = /^on[A-Z]/;
/** A library that declares this many of the DOM's handlers again has taken over the whole list. */
const FEWEST_REPEATED = 30;

function elementIn(graph: Graph, type: Type): Type | undefined {
  const isElement = (each: Type): unknown =>
    each.flags & TypeFlags.Object &&
    !graph.isOfWeb(each) &&
    ELEMENT.test(each.getSymbol()?.name ?? "") &&
    each.getProperty("props");
  return possibleTypes(graph, type).find(isElement);
}

/** Whether a type may be an element, whose members are for the framework alone. */
export function isRendered(graph: Graph, type: Type): boolean {
  return elementIn(graph, type) !== undefined;
}

/** Those of a component's props that only repeat what its framework gives to every element. */
export function repeatedAttributes(graph: Graph, rendered: Type | undefined, names: string[]): Set<string> {
  const hasMany = rendered && names.filter((name) => HANDLER.test(name)).length >= FEWEST_REPEATED;
  const element = hasMany ? elementIn(graph, rendered)?.getProperty("props") : undefined;
  const [place] = element ? declarationsOf([element]) : [];
  const lists = ATTRIBUTE_LISTS.flatMap(
    (name) => (place && graph.checker.resolveName(name, SymbolFlags.Type, place)) ?? [],
  );
  const attributes = new Set(
    lists.flatMap((list) =>
      graph.ask
        .declaredTypeOf(list)
        .getProperties()
        .map(({ name }) => name),
    ),
  );
  const repeated = names.filter((name) => attributes.has(name) && name !== "children");
  return new Set(repeated.length >= FEWEST_REPEATED ? repeated : []);
}

/** The object that `Component.defaultProps = { … }` assigns. */
export function defaultPropsOf(component: Type): ast.ObjectLiteralExpression | undefined {
  const symbol = component.getProperty("defaultProps");
  const [node] = symbol ? declarationsOf([symbol]) : [];
  const value =
    node && ast.isBinaryExpression(node) ? node.right : (node as ast.PropertyDeclaration | undefined)?.initializer;
  return value && ast.isObjectLiteralExpression(value) ? value : undefined;
}
