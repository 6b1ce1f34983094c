import { ast, CheckFlags, SymbolFlags as Flags, type TsSymbol, type Type } from "../../compiler/native.js";
import { deprecationOf } from "../../model/describe.js";
import type { Member } from "../../model/item.js";
import { isLibFile } from "../../store/tracked-files.js";
import { addMembers } from "./add-members.js";
import { exportMembers, exportsOf, type Wanted } from "./exports.js";
import type { Draft, Graph } from "./graph.js";
import { symbolWith } from "./item.js";
import { MEMBER, memberId, prepareMembers } from "./member-item.js";
import { possibleTypes } from "./object-types.js";
import { type Side, sidesOf } from "./sides.js";
import { propertyName } from "./syntax.js";
import { labelVariants } from "./variants.js";
import { commonVisibility } from "./visibility.js";

/** One name of a side, with its symbol in each variant that has it. */
export interface Property {
  name: string;
  symbols: TsSymbol[];
  /** The positions of those variants. */
  variants: number[];
  inherited: boolean;
}

function isInValue(node: ast.Node | undefined): boolean {
  return node !== undefined && ast.findAncestor(node, ast.isVariableDeclaration) !== undefined;
}

function isWithin({ declarations, checkFlags }: TsSymbol, owners: Side["owners"]): boolean {
  // A mapped type makes members that nobody declared, and a function's are assigned after it.
  const isOwn = ({ kind }: { kind: ast.SyntaxKind }): boolean => kind === ast.SyntaxKind.BinaryExpression;
  if (declarations.length === 0 || declarations.some(isOwn)) return true;
  // A type that is mapped over a value's keys inherits nothing from that value.
  if (
    checkFlags & CheckFlags.Mapped &&
    declarations.every((handle) => !isLibFile(handle.path) && isInValue(handle.resolve()))
  )
    return true;
  return declarations.some(
    (handle) => owners.files.has(handle.path) && ast.findAncestor(handle.resolve(), (above) => owners.has(above)),
  );
}

/** `typeof globalThis` would bring every built-in along, and a merged namespace lists its own exports, but not its base's. */
function isListed(graph: Graph, side: Side, symbol: TsSymbol): boolean {
  if (symbol.flags & Flags.Prototype) return false;
  if (symbol.flags & MEMBER) return true;
  return (
    !graph.isBuiltIn(symbol) &&
    !(side.isStatic && (side.isAllOwn || graph.isPlatform(symbol) || isWithin(symbol, side.owners)))
  );
}

/** The properties of a side, in the order of the variant that first has each. */
export function propertiesOf(graph: Graph, side: Side, wanted: Wanted): Property[] {
  const found = new Map<string, Property>();
  for (const [variant, type] of side.types.entries()) {
    for (const symbol of type.getProperties()) {
      if (!isListed(graph, side, symbol)) continue;
      const name = propertyName(symbol);
      if (name === "prototype" || wanted?.(name) === false) continue;
      const property = found.get(name) ?? { name, symbols: [], variants: [], inherited: true };
      property.symbols.push(symbol);
      property.variants.push(variant);
      property.inherited &&= !side.isAllOwn && !isWithin(symbol, side.owners);
      found.set(name, property);
    }
  }
  return [...found.values()];
}

export function toMembers(graph: Graph, side: Side, properties: Property[]): Member[] {
  const shown = properties.filter(({ symbols }) => symbols.some((symbol) => graph.isShown(symbol)));
  const isAsWritten = ({ inherited }: Property): boolean => side.isDeclared && !inherited;
  for (const asWritten of [true, false]) {
    const some = shown.filter((property) => isAsWritten(property) === asWritten);
    prepareMembers(
      graph,
      some.flatMap(({ symbols }) => symbols),
      asWritten,
    );
  }
  const isPartial = ({ variants }: Property): boolean => variants.length < side.types.length;
  const { labels = [], discriminant } = shown.some(isPartial) ? labelVariants(graph, side.types) : {};
  return shown.map((property) => {
    const id = memberId(graph, property.symbols, { asWritten: isAsWritten(property) });
    return {
      name: property.name,
      id,
      kind: graph.item(id).kinds[0]!,
      inherited: property.inherited || undefined,
      static: (side.isStatic && (property.symbols[0]!.flags & MEMBER) !== 0) || undefined,
      obsolete: deprecationOf(graph.item(id)) === undefined ? undefined : true,
      only: isPartial(property) ? [...new Set(property.variants.map((at) => labels[at]!))] : undefined,
      onlyBy: isPartial(property) ? discriminant : undefined,
    };
  });
}

/** An intersection counts only with a construct signature, since `string & {}` is one too. */
function mayConstruct(type: Type): boolean {
  return type.isIntersectionType() ? type.getConstructSignatures().length > 0 : type.isObjectType();
}

/** The type that `new` is applied to, where an item is a class or a value that acts as one. */
export function constructorTypeOf(draft: Draft): Type | undefined {
  const { graph, subject } = draft;
  const value = symbolWith(draft, Flags.Class | Flags.Variable | Flags.Property);
  const type = subject.part?.type ?? (value && graph.ask.typeOf(value));
  if (!type) return undefined;
  const possible = type.isUnionType() ? possibleTypes(graph, type) : [type];
  const [only, other] = possible.filter(mayConstruct);
  return other ? undefined : only;
}

function constructorOf(draft: Draft): Member[] {
  const { graph, item } = draft;
  const signatures =
    constructorTypeOf(draft)
      ?.getConstructSignatures()
      .filter(({ declaration }) => declaration) ?? [];
  const nodes = signatures.flatMap(({ declaration }): ast.Node[] => [declaration!.resolve()!]);
  if (signatures.length === 0 || (!graph.job.private && commonVisibility(nodes))) return [];
  const ofClass = item.kinds[0] === "class" || nodes.some(ast.isConstructorDeclaration);
  const id = graph.idOf(`new ${draft.id}`, {
    name: "constructor",
    symbols: [],
    constructs: { signatures, ofClass, className: item.name },
  });
  graph.addUse(draft.id, { id, role: "returns" });
  return [{ name: "constructor", id, kind: "method" }];
}

/** What a namespace or an enum that shares the item's name exports. */
function exportedMembers(draft: Draft, wanted: Wanted): Member[] {
  const container = symbolWith(draft, Flags.Module | Flags.Enum);
  if (!container) return [];
  const exports = exportsOf(draft.graph, container, wanted).filter(
    ({ symbols }) => !(container.flags & Flags.Class && symbols[0] && symbols[0].flags & MEMBER),
  );
  return exportMembers(draft.graph, exports).map(({ form: _form, alias: _alias, ...member }) => member);
}

/** Whoever asks for an emitter's `on` means that of its instances, and not the static that Node.js's base class has. */
function isEclipsed(graph: Graph, member: Member, all: Member[]): boolean {
  if (!member.static || !member.inherited) return false;
  const isOfPlatform = graph.drafts[member.id]!.subject.symbols.some((symbol) => graph.isPlatform(symbol));
  return isOfPlatform && all.some((other) => other.name === member.name && !other.static);
}

/** Lists an item's members, or those that are `wanted`. `takes` may hold some back. */
export function listMembers(draft: Draft, wanted?: Wanted, takes?: (property: Property, side: Side) => boolean): void {
  const { graph } = draft;
  graph.text.startType();
  const constructs = wanted?.("constructor") === false || draft.subject.constructs ? [] : constructorOf(draft);
  const properties = sidesOf(draft).flatMap((side) => {
    const taken = propertiesOf(graph, side, wanted).filter((property) => takes?.(property, side) ?? true);
    return toMembers(graph, side, taken);
  });
  const kept = properties.filter((member) => !isEclipsed(graph, member, properties));
  addMembers(draft.item, [...constructs, ...kept, ...exportedMembers(draft, wanted)]);
}
