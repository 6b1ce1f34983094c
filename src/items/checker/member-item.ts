import { CheckFlags, SymbolFlags as Flags, type TsSymbol } from "../../compiler/native.js";
import { includes } from "../../model/extent.js";
import { uniqueBy } from "../../util/collections.js";
import type { Graph } from "./graph.js";
import { declarationKey, declarationsOf, propertyName, writtenTypeOf } from "./syntax.js";
import { mayBeRetyped } from "./value-type.js";

export const MEMBER = Flags.Property | Flags.Method | Flags.Accessor;

/** Asks at once what describing each of these members would ask in turn. */
export function prepareMembers({ ask }: Graph, symbols: TsSymbol[], asWritten: boolean): void {
  const members = symbols.filter(({ flags }) => flags & MEMBER);
  ask.resolveAll(symbols.filter(({ flags }) => !(flags & MEMBER)));
  const retyped = members.filter((symbol) => mayBeRetyped(symbol, asWritten));
  const properties = members.filter(({ flags }) => !(flags & Flags.Method));
  ask.prepare(ask.typesOf([...properties, ...retyped]));
  const written = retyped.flatMap((symbol) =>
    symbol.flags & Flags.Method ? [] : (writtenTypeOf(declarationsOf([symbol])[0]) ?? []),
  );
  const unions = ask.typesAt(written).filter((type) => type.isUnionType());
  ask.all([...new Set(unions)], (union) => union.getTypes.gen());
}

/** `shape: Shape<this>` reads the same in each subtype, but what a page shows below it does not. */
function differsOnPages({ job }: Graph, symbol: TsSymbol): boolean {
  if (!(symbol.flags & Flags.Property && symbol.checkFlags & CheckFlags.Instantiated)) return false;
  return includes(job.extent, "pages") && /\bthis\b/.test(writtenTypeOf(declarationsOf([symbol])[0])?.getText() ?? "");
}

/** Equal for members that read the same, so that types that inherit one unchanged share its item. */
function memberKey(graph: Graph, symbol: TsSymbol, asWritten: boolean): string {
  const { ask } = graph;
  const typeId =
    mayBeRetyped(symbol, asWritten) || differsOnPages(graph, symbol)
      ? `${ask.typeOf(symbol).id} ${symbol.checkFlags}`
      : "";
  return `${declarationKey(symbol)} ${symbol.declarations.length} ${typeId}`;
}

/** The item for a member. It has one symbol for each variant of a union that has it. */
export function memberId(
  graph: Graph,
  symbols: TsSymbol[],
  how: { asWritten: boolean; optional?: boolean; isExport?: boolean },
): number {
  const [first] = symbols;
  // The properties of `typeof namespace` are its functions and constants themselves.
  const declared = first!.flags & MEMBER ? undefined : graph.ask.resolve(first);
  if (declared) return graph.idOfDeclared(declared);
  const { asWritten, isExport } = how;
  const name = propertyName(first!);
  const optional = how.optional ?? symbols.some(({ flags }) => flags & Flags.Optional);
  const distinct = uniqueBy(symbols, (symbol) => memberKey(graph, symbol, asWritten));
  const key = `${name} ${optional} ${distinct.map((symbol) => memberKey(graph, symbol, asWritten))}`;
  return graph.idOf(key, { name, symbols: distinct, member: { optional, asWritten, isExport } });
}
