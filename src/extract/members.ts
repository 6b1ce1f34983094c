import ts from "typescript";
import type { Member } from "../model/item.js";
import type { Draft } from "./draft.js";
import type { Graph, Subject } from "./graph.js";
import { declaredSymbol, isRemapped } from "./internals.js";
import { isLibFile } from "./packages.js";
import { isWebGlobal } from "./program.js";
import { commonVisibility, declarationsOf, initializerOf, propertyName, resolveSymbol } from "./symbols.js";

const { SymbolFlags: Flags } = ts;
const DEEPEST = 2;
const MOST_UNSHARED = 24;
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

function isOwn(draft: Draft, nodes: readonly ts.Node[]): boolean {
  // JavaScript assigns members outside the declaration of their owner.
  const isAssigned = (node: ts.Node): boolean => ts.isExpression(node) && !ts.findAncestor(node, ts.isClassLike);
  const isWithin = (node: ts.Node): boolean =>
    ts.findAncestor(node, (above) => draft.declarations.has(above)) !== undefined;
  return nodes.length === 0 || nodes.some((node) => isAssigned(node) || isWithin(node));
}

function addMember(draft: Draft, name: string, id: number, marks: Partial<Member>): void {
  // The kind is known once the member's own item is described.
  draft.item.members.push({ name, id, kind: "property", ...marks });
}

export function addProperties(draft: Draft, type: ts.Type, isStatic = false): void {
  const { graph, subject } = draft;
  if (subject.depth > DEEPEST) return;
  const taken = new Set(draft.item.members.flatMap((member) => (!member.static === !isStatic ? [member.name] : [])));
  for (const property of graph.checker.getPropertiesOfType(type)) {
    const name = propertyName(property);
    if (taken.has(name) || name === "prototype" || !isShown(graph, property)) continue;
    // What a merged namespace exports is listed with the namespace.
    if (isStatic && !(property.flags & MEMBER) && draft.item.kinds.includes("namespace")) continue;
    // `Array.isArray` is declared in `ArrayConstructor`, but nobody thinks of it as inherited.
    const isOwnStatic = isStatic && !draft.item.kinds.includes("class");
    const inherited = isOwnStatic || subject.shape || isOwn(draft, property.declarations ?? []) ? undefined : true;
    addMember(draft, name, propertyId(graph, property, subject), { inherited, static: isStatic || undefined });
  }
}

export function addConstructor(draft: Draft, type: ts.Type): void {
  const { graph, subject } = draft;
  const constructs = type.getConstructSignatures().filter(({ declaration }) => declaration);
  const declarations = constructs.map(({ declaration }) => declaration!);
  if (constructs.length === 0 || (!graph.withPrivate && commonVisibility(declarations))) return;
  const id = graph.idOf(`new ${draft.id}`, {
    ...subject,
    name: "constructor",
    symbols: [],
    member: undefined,
    constructs,
  });
  const inherited = draft.item.kinds[0] === "class" && !isOwn(draft, declarations) ? true : undefined;
  addMember(draft, "constructor", id, { inherited });
  graph.addUse(draft.id, { id, role: "returns" });
}

/** The part of a type that has members worth following: `Options` of `Options | false | undefined`. */
export function objectPart(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const present = checker.getNonNullableType(type.isTypeParameter() ? (type.getConstraint() ?? type) : type);
  const isObject = (part: ts.Type): boolean =>
    part.isIntersection()
      ? part.types.some(isObject) &&
        !part.types.some(({ flags }) => flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike))
      : (part.flags & ts.TypeFlags.Object) !== 0 && !checker.isArrayType(part) && !checker.isTupleType(part);
  if (!present.isUnion()) return isObject(present) ? present : undefined;
  const objects = present.types.filter(isObject);
  if (objects.length === present.types.length) return present;
  return objects.length === 1 ? objects[0] : undefined;
}

/** The declaration that lists a type's members, where one does. */
export function namedSymbol(type: ts.Type): ts.Symbol | undefined {
  if (type.aliasSymbol && !type.aliasTypeArguments) return type.aliasSymbol;
  const symbol = type.getSymbol();
  const named = Flags.Class | Flags.Interface | Flags.Enum | Flags.ValueModule | Flags.Function;
  return symbol && symbol.flags & named ? symbol : undefined;
}

/** A generic alias that has many members whatever its arguments stands for its instances, as an interface does. */
export function largeAlias(checker: ts.TypeChecker, { aliasSymbol }: ts.Type): ts.Symbol | undefined {
  const declared = aliasSymbol && checker.getDeclaredTypeOfSymbol(aliasSymbol);
  const isLarge =
    declared && objectPart(checker, declared) === declared && declared.getProperties().length > MOST_UNSHARED;
  return isLarge ? aliasSymbol : undefined;
}

/** Thousands of values may have one large computed type, whose members are then listed once. */
function isWorthSharing(draft: Draft, type: ts.Type): boolean {
  const properties = draft.graph.checker.getPropertiesOfType(type);
  return (
    properties.length > MOST_UNSHARED &&
    !properties.some(({ declarations }) => declarations?.length && isOwn(draft, declarations))
  );
}

/** Lets paths go on through a value: by a link to its type where that has an item, else by members of its own. */
export function addShape(draft: Draft, valueType: ts.Type, written: ts.TypeNode | undefined): void {
  const { graph, subject, item } = draft;
  const { checker } = graph;
  const type = objectPart(checker, valueType);
  if (!type) {
    const name = written && ts.isTypeReferenceNode(written) ? written.typeName.getText() : "";
    if (valueType.flags & ts.TypeFlags.Any && name && isWebGlobal(name)) item.globalType = name;
    return;
  }
  const symbol = namedSymbol(type) ?? largeAlias(checker, type);
  if (!symbol && isWorthSharing(draft, type)) {
    item.typeId = graph.idOf(type, {
      name: "",
      symbols: [],
      distance: subject.distance,
      depth: subject.depth,
      shape: type,
    });
    return;
  }
  if (!symbol || subject.symbols.includes(symbol)) return addProperties(draft, type);
  item.typeId = graph.referTo(symbol, subject, 2);
  if (symbol.flags & Flags.Value && checker.getTypeOfSymbol(symbol) === type && !(symbol.flags & Flags.Variable))
    item.typeIsValue = true;
  const file = symbol.declarations?.[0]?.getSourceFile();
  if (item.typeId === undefined && file && isLibFile(file)) item.globalType = symbol.name;
}
