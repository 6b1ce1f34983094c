import { cached } from "../util/collections.js";
import type { API } from "./native.js";
import { type ast, type Checker, SymbolFlags, type TsSymbol, type Type, TypeFlags } from "./native.js";

const NULLISH = TypeFlags.Undefined | TypeFlags.Null | TypeFlags.Void;
const MOST_IN_BATCH = 2000;

/** Fills `known` for those of `keys` that it lacks, with one call of `ask`. */
function learn<K, V>(known: Map<K, V>, keys: K[], ask: (unknown: K[]) => readonly V[]): V[] {
  const unknown = [...new Set(keys)].filter((key) => !known.has(key));
  if (unknown.length > 0) for (const [at, value] of ask(unknown).entries()) known.set(unknown[at]!, value);
  return keys.map((key) => known.get(key) as V);
}

/** The types that a union is made of. Any other type is its own only choice. */
export function choices(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type];
}

export function presentChoices(type: Type): Type[] {
  return choices(type).filter(({ flags }) => !(flags & NULLISH));
}

/** The questions to the checker that come up for every item. Each is asked once, and many at a time. */
export class Questions {
  private readonly types = new Map<TsSymbol, Type>();
  private readonly declaredTypes = new Map<TsSymbol, Type>();
  private readonly nodeTypes = new Map<ast.Node, Type>();
  private readonly targets = new Map<TsSymbol, TsSymbol>();
  private readonly symbols = new Map<ast.Node, TsSymbol | undefined>();
  private readonly properties = new Map<Type, Map<string, TsSymbol>>();
  private readonly prepared = new Set<Type>();

  constructor(
    readonly checker: Checker,
    private readonly api: API,
  ) {}

  /** Sends many requests in one message, which takes a quarter of the time of sending each alone. */
  all<V, T>(values: V[], request: (value: V) => Generator<unknown, T, never>): T[] {
    const answers: T[] = [];
    for (let from = 0; from < values.length; from += MOST_IN_BATCH) {
      const requests = values.slice(from, from + MOST_IN_BATCH).map(request);
      answers.push(...(this.api.batch(...(requests as never[])) as T[]));
    }
    return answers;
  }

  typesOf(symbols: TsSymbol[]): Type[] {
    return learn(this.types, symbols, (unknown) => this.checker.getTypeOfSymbol(unknown));
  }

  typeOf(symbol: TsSymbol): Type {
    return cached(this.types, symbol, () => this.checker.getTypeOfSymbol(symbol));
  }

  declaredTypesOf(symbols: TsSymbol[]): Type[] {
    return learn(this.declaredTypes, symbols, (unknown) =>
      this.all(unknown, (symbol) => this.checker.getDeclaredTypeOfSymbol.gen(symbol)),
    );
  }

  declaredTypeOf(symbol: TsSymbol): Type {
    return cached(this.declaredTypes, symbol, () => this.checker.getDeclaredTypeOfSymbol(symbol));
  }

  /** A base type is asked about once for each member of each of its subtypes, so its members are fetched once. */
  propertyOf(type: Type, name: string): TsSymbol | undefined {
    return cached(this.properties, type, () => new Map(type.getProperties().map((each) => [each.name, each]))).get(
      name,
    );
  }

  typesAt(nodes: ast.Node[]): Type[] {
    return learn(this.nodeTypes, nodes, (unknown) => this.checker.getTypeAtLocation(unknown));
  }

  symbolsAt(nodes: ast.Node[]): (TsSymbol | undefined)[] {
    return learn(this.symbols, nodes, (unknown) => this.checker.getSymbolAtLocation(unknown));
  }

  /** Follows imports and re-exports. Undefined where they lead to something that cannot be found. */
  resolveAll(symbols: (TsSymbol | undefined)[]): (TsSymbol | undefined)[] {
    const aliases = symbols.filter((symbol): symbol is TsSymbol => Boolean(symbol && symbol.flags & SymbolFlags.Alias));
    learn(this.targets, aliases, (unknown) => this.all(unknown, (alias) => this.checker.getAliasedSymbol.gen(alias)));
    return symbols.map((symbol) => {
      const target = symbol && (this.targets.get(symbol) ?? symbol);
      return target?.declarations.length ? target : undefined;
    });
  }

  resolve(symbol: TsSymbol | undefined): TsSymbol | undefined {
    return this.resolveAll([symbol])[0];
  }

  /** Fetches at once what tells a constant from a function or a class. */
  prepareExports(variables: TsSymbol[]): void {
    const types = this.typesOf(variables);
    this.prepare(types);
    const objects = types.filter(({ flags }) => flags & (TypeFlags.Object | TypeFlags.Intersection));
    this.all(objects, (type) => type.getConstructSignatures.gen());
  }

  /** Fetches the choices and call signatures of many types at once. The client keeps them on each type. */
  prepare(types: Type[]): void {
    const fresh = [...new Set(types)].filter((type) => !this.prepared.has(type));
    this.all(
      fresh.filter((type) => type.isUnionType()),
      (union) => union.getTypes.gen(),
    );
    const objects = fresh.flatMap((type) => {
      const [only, other] = presentChoices(type);
      return only && !other && only.flags & TypeFlags.StructuredType && !this.prepared.has(only) ? [only] : [];
    });
    this.all([...new Set(objects)], (type) => type.getCallSignatures.gen());
    for (const type of [...fresh, ...objects]) this.prepared.add(type);
  }
}
