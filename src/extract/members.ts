import ts from "typescript";
import type { Draft } from "./draft.js";
import type { Graph, Subject } from "./graph.js";
import { initializerOf } from "./javascript/assignments.js";
import { declaredSymbol, isRemapped } from "./javascript/internals.js";
import { isLibFile } from "./packages.js";
import { commonVisibility, declarationsOf, propertyName, resolveSymbol } from "./symbols.js";

const { SymbolFlags: Flags } = ts;
const DEEPEST = 2;
const MEMBER = Flags.Property | Flags.Method | Flags.Accessor;

function isOptional(node: ts.Declaration): boolean {
  return "questionToken" in node && node.questionToken !== undefined;
}

/** Whether the property is declared as a bare type parameter, which a subtype has since filled in. */
function isFilledIn(checker: ts.TypeChecker, property: ts.Symbol, declaration: ts.Declaration): boolean {
  const { type } = declaration as { type?: ts.TypeNode };
  if (!(property.flags & Flags.Transient) || !(property.flags & Flags.Property)) return false;
  if (!type || !ts.isTypeReferenceNode(type) || !checker.getTypeFromTypeNode(type).isTypeParameter()) return false;
  return (
    !checker.getNonNullableType(checker.getTypeOfSymbol(property)).getConstraint() &&
    !(checker.getTypeOfSymbol(property).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable))
  );
}

/** The item for a property. Types that inherit it unchanged share one. */
export function propertyId(graph: Graph, property: ts.Symbol, from: Pick<Subject, "distance" | "depth">): number {
  const { checker } = graph;
  const name = propertyName(property);
  const { distance } = from;
  const [first, ...others] = property.declarations ?? [];
  const resolved =
    !(property.flags & MEMBER) || (first && initializerOf(first)) ? resolveSymbol(checker, property) : property;
  if (resolved && !(resolved.flags & MEMBER))
    return graph.idOf(resolved, { name, symbols: [resolved], distance, depth: 0 });

  const optional = (property.flags & Flags.Optional) !== 0;
  if (!first || isRemapped(property) || isFilledIn(checker, property, first)) {
    const member = { optional, retyped: true };
    return graph.idOf(property, { name, symbols: [property], distance, depth: from.depth + 1, member });
  }
  const symbols = [...new Set([first, ...others].map((node) => declaredSymbol(checker, node) ?? property))];
  const key =
    symbols.length === 1 && optional === isOptional(first)
      ? symbols[0]
      : `${optional} ${declarationsOf(symbols).map((node) => `${node.getSourceFile().fileName}:${node.pos}`)}`;
  return graph.idOf(key, { name, symbols, distance, depth: 0, member: { optional, retyped: false } });
}

export function isShown(graph: Graph, symbol: ts.Symbol): boolean {
  return (
    !(symbol.flags & Flags.Prototype) && (graph.withPrivate || commonVisibility(symbol.declarations) === undefined)
  );
}

export function isOwn(draft: Draft, nodes: readonly ts.Node[]): boolean {
  // JavaScript assigns members outside the declaration of their owner.
  const isAssigned = (node: ts.Node): boolean => ts.isExpression(node) && !ts.findAncestor(node, ts.isClassLike);
  const isWithin = (node: ts.Node): boolean =>
    ts.findAncestor(node, (above) => draft.declarations.has(above)) !== undefined;
  return nodes.length === 0 || nodes.some((node) => isAssigned(node) || isWithin(node));
}

export function addProperties(draft: Draft, type: ts.Type, isStatic = false): void {
  const { graph, subject } = draft;
  if (subject.depth > DEEPEST) return;
  const taken = new Set(draft.item.members.flatMap((member) => (!member.static === !isStatic ? [member.name] : [])));
  for (const property of graph.checker.getPropertiesOfType(type)) {
    const name = propertyName(property);
    if (taken.has(name) || name === "prototype" || !isShown(graph, property)) continue;
    // `typeof globalThis` would bring every built-in along.
    if (!(property.flags & MEMBER) && (property.declarations ?? []).every((node) => isLibFile(node.getSourceFile())))
      continue;
    // What a merged namespace exports is listed with the namespace.
    if (isStatic && !(property.flags & MEMBER) && draft.item.kinds.includes("namespace")) continue;
    // `Array.isArray` is declared in `ArrayConstructor`, but nobody thinks of it as inherited.
    const isOwnStatic = isStatic && !((type.getSymbol()?.flags ?? 0) & Flags.Class);
    const inherited = isOwnStatic || subject.shape || isOwn(draft, property.declarations ?? []) ? undefined : true;
    // The kind is known once the member's own item is described.
    const id = propertyId(graph, property, subject);
    draft.item.members.push({ name, id, kind: "property", inherited, static: isStatic || undefined });
  }
}

export function addConstructor(draft: Draft, type: ts.Type): void {
  const { graph, subject } = draft;
  const constructs = type.getConstructSignatures().filter(({ declaration }) => declaration);
  const declarations = constructs.map(({ declaration }) => declaration!);
  if (constructs.length === 0 || (!graph.withPrivate && commonVisibility(declarations))) return;
  const id = graph.idOf(`new ${draft.id}`, {
    name: "constructor",
    symbols: [],
    distance: subject.distance,
    depth: subject.depth,
    constructs,
    ofClass: draft.item.kinds[0] === "class" || declarations.some(ts.isConstructorDeclaration),
  });
  draft.item.members.unshift({ name: "constructor", id, kind: "method" });
  graph.addUse(draft.id, { id, role: "returns" });
}
