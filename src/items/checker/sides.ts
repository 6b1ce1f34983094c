import { type ast, SymbolFlags as Flags, type NodeHandle, type TsSymbol, type Type } from "../../compiler/native.js";
import type { Draft } from "./graph.js";
import { symbolWith } from "./item.js";
import { hasOpenKeys, possibleTypes, typesWithMembers } from "./object-types.js";

/** The declarations whose members count as an item's own. */
class Owners {
  readonly files = new Set<string>();
  private readonly handles: NodeHandle[];
  private nodes?: Set<ast.Node | undefined>;

  constructor(
    symbols: (TsSymbol | undefined)[],
    private readonly node?: ast.Node,
  ) {
    this.handles = symbols.flatMap((symbol) => symbol?.declarations ?? []);
    for (const { path } of this.handles) this.files.add(path);
    if (node) this.files.add(node.getSourceFile().path);
  }

  has(node: ast.Node): boolean {
    this.nodes ??= new Set([this.node, ...this.handles.map((handle) => handle.resolve())]);
    return this.nodes.has(node);
  }
}

/** A type whose properties are an item's members: a class has an instance side and a static one. */
export interface Side {
  /** One type, or the variants of a union. */
  types: Type[];
  owners: Owners;
  isStatic: boolean;
  /** Whether this is a class or an interface as it is declared, with no type arguments put in. */
  isDeclared: boolean;
  /** `Array.isArray` is declared in `ArrayConstructor`, but nobody thinks of it as inherited. */
  isAllOwn?: boolean;
}

/** The aliases and interfaces that some types are, or are intersections of. */
export function declaringSymbols(types: Type[]): TsSymbol[] {
  const pieces = types.flatMap((type) => (type.isIntersectionType() ? [type, ...type.getTypes()] : [type]));
  return pieces.flatMap((type) => [type.getAliasSymbol() ?? [], type.getSymbol() ?? []].flat());
}

/** With `ofTypes`, what the types themselves declare counts as the item's own too. */
export function sideOf(draft: Draft, types: Type[], ofTypes: boolean): Side {
  const { graph, subject } = draft;
  const declaring = ofTypes ? declaringSymbols(types) : [];
  const named = declaring.filter((symbol) => !graph.isBuiltIn(symbol));
  const owners = new Owners([...subject.symbols, ...named], subject.part?.node);
  return { types, owners, isStatic: false, isDeclared: false };
}

function namesIn(types: Type[]): Set<string> {
  return new Set(types.flatMap((type) => type.getProperties().map(({ name }) => name)));
}

/** An alias's object types. Where it has more members with its default type arguments, it is taken with those. */
function aliasedTypes({ graph, item }: Draft, alias: TsSymbol): Type[] {
  const generic = typesWithMembers(graph, graph.ask.declaredTypeOf(alias));
  const probed = graph.defaulted.get(alias);
  const defaulted = probed ? typesWithMembers(graph, probed) : [];
  const known = namesIn(generic);
  const waits = generic.some((type) => hasOpenKeys(type));
  const keepsNames = (): boolean => namesIn(defaulted).size >= known.size;
  const isSettled = defaulted.length > 0 && (defaulted.length < generic.length || (waits && keepsNames()));
  if (!isSettled && [...namesIn(defaulted)].every((name) => known.has(name))) return generic;
  item.withDefaults = true;
  return defaulted;
}

/** The type of an item as a value, in each variant of its owner. */
export function valueTypesOf(draft: Draft): Type[] {
  const { graph, subject } = draft;
  if (subject.part) return [subject.part.type, ...(subject.part.alternatives ?? [])];
  const values = subject.symbols.filter(
    ({ flags }) => flags & Flags.Value && !(flags & (Flags.Enum | Flags.EnumMember)),
  );
  const isNamespaceOnly = ({ flags }: TsSymbol): boolean => (flags & Flags.Value) === Flags.ValueModule;
  return graph.ask.typesOf(values.filter((symbol) => !isNamespaceOnly(symbol)));
}

function valueSide(draft: Draft, declared: TsSymbol | undefined): Side[] {
  const { graph, subject } = draft;
  const typesIn = subject.part?.withBuiltIns ? possibleTypes : typesWithMembers;
  const types = subject.part?.listed ?? [...new Set(valueTypesOf(draft).flatMap((type) => typesIn(graph, type)))];
  if (types.length === 0) return [];
  const side = sideOf(draft, types, true);
  if (!declared) return [side];
  // Beside `interface Array` the value holds the statics. Beside `interface Math` it is just an instance.
  const isInstance =
    !(declared.flags & Flags.Class) && types.some((type) => (type.getAliasSymbol() ?? type.getSymbol()) === declared);
  return isInstance ? [] : [{ ...side, isStatic: true, isAllOwn: !(declared.flags & Flags.Class) }];
}

export function sidesOf(draft: Draft): Side[] {
  const face = symbolWith(draft, Flags.Class | Flags.Interface);
  const alias = symbolWith(draft, Flags.TypeAlias);
  const values = valueSide(draft, face ?? alias);
  if (face) {
    const instance = { ...sideOf(draft, [draft.graph.ask.declaredTypeOf(face)], false), isDeclared: true };
    return face.flags & Flags.Class ? [...values, instance] : [instance, ...values];
  }
  const aliased = alias ? aliasedTypes(draft, alias) : [];
  return aliased.length > 0 ? [sideOf(draft, aliased, aliased.length > 1), ...values] : values;
}
