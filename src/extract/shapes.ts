import ts from "typescript";
import type { Draft } from "./draft.js";
import { addProperties, isOwn } from "./members.js";
import { isLibFile } from "./packages.js";
import { isWebGlobal } from "./program.js";

const { SymbolFlags: Flags } = ts;
const MOST_IN_SMALL_TYPE = 24;

export function isLarge(type: ts.Type): boolean {
  return type.getProperties().length > MOST_IN_SMALL_TYPE;
}

/** The part of a type that has members worth following: `Options` of `Options | false | undefined`. */
export function objectPart(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const bound = type.isTypeParameter() ? (type.getConstraint() ?? type) : type;
  const present = bound.isUnion() ? checker.getNonNullableType(bound) : bound;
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
  return declared && objectPart(checker, declared) === declared && isLarge(declared) ? aliasSymbol : undefined;
}

/** Thousands of values may have one large computed type, whose members are then listed once. */
function isWorthSharing(draft: Draft, type: ts.Type): boolean {
  return (
    isLarge(type) &&
    !type.getProperties().some(({ declarations }) => declarations?.length && isOwn(draft, declarations))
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
  if (!symbol || subject.symbols.includes(symbol)) {
    addProperties(draft, type);
    return;
  }
  item.typeId = graph.referTo(symbol, subject, 2);
  if (symbol.flags & Flags.Value && checker.getTypeOfSymbol(symbol) === type && !(symbol.flags & Flags.Variable))
    item.typeIsValue = true;
  const file = symbol.declarations?.[0]?.getSourceFile();
  if (item.typeId === undefined && file && isLibFile(file)) item.globalType = symbol.name;
}
