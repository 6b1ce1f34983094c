import { type ast, SymbolFlags, type TsSymbol } from "../../compiler/native.js";
import type { Graph } from "../../items/checker/graph.js";
import { memberId } from "../../items/checker/member-item.js";
import { propertyName } from "../../items/checker/syntax.js";
import { findReplacement } from "../../items/guides/replacements.js";
import { spellValue } from "../../items/views/literals.js";
import type { Described } from "../../model/change.js";
import { deprecationOf, hasInternalName, identifiersIn } from "../../model/describe.js";
import type { Mend, Origin } from "../../model/mend.js";
import { groupBy } from "../../util/collections.js";
import type { Reading } from "../places/reading.js";

/** Of no more members than this, each is shown with its type, and not by its name alone. */
const FEW_MEMBERS = 4;

export const NOTHING: Mend = { quotes: [], fits: [], guesses: [], others: [] };

/** A member as a page lists it. It has one symbol for each choice of a union that has it. */
export function described(graph: Graph, symbols: TsSymbol[]): Described {
  const id = memberId(graph, symbols, { asWritten: false });
  const draft = graph.drafts[id]!;
  spellValue(draft);
  return { item: draft.item, member: { name: propertyName(symbols[0]!), id, kind: draft.item.kinds[0]! } };
}

/** A name that is not among `members`. */
export interface Lack {
  name: string;
  noun: "option" | "prop" | "member" | "export";
  members: readonly TsSymbol[];
  about: Origin | undefined;
  use: ast.Node;
}

/** What took the place of a name, as far as any text says, and else what there is. */
export function mendLack({ graph, origins, files }: Reading, { name, noun, members, about, use }: Lack): Mend {
  const finding = `has no ${noun} ${name}`;
  const isOffered = (symbol: TsSymbol): boolean =>
    !hasInternalName(symbol.name) && !(symbol.flags & SymbolFlags.Prototype);
  const byName = groupBy(members.filter(isOffered), propertyName);
  const declaring = new Set(
    members.flatMap(({ declarations }) => declarations[0]?.path ?? []).filter((file) => origins.isInstalled(file)),
  );
  const imported = about && !about.isOwn ? origins.packageCalled(about.package, use) : undefined;
  const packages = [...(imported ? [imported] : []), ...[...declaring].map((file) => origins.packageOf(file))];
  const owners = identifiersIn(about?.name ?? "");
  const { quotes, stated, guesses } = findReplacement({ name, present: [...byName.keys()], owners, packages }, files);
  const isShown = (each: string): boolean => byName.get(each)!.some((symbol) => graph.isShown(symbol));
  const describe = (names: string[]): Described[] =>
    names.filter(isShown).map((each) => described(graph, byName.get(each)!));
  if (stated.length > 0) return { ...NOTHING, about, finding, quotes, fits: describe(stated) };

  const isPlatform = (each: string): boolean => byName.get(each)!.every((symbol) => graph.isPlatform(symbol));
  const rest = noun === "export" ? [] : [...byName.keys()].filter((each) => !guesses.includes(each) && isShown(each));
  const others = [...rest.filter((each) => !isPlatform(each)), ...rest.filter(isPlatform)];
  const isDeprecated = ({ item }: Described): number => Number(deprecationOf(item) !== undefined);
  const likely = describe(guesses).sort((a, b) => isDeprecated(a) - isDeprecated(b));
  const listed = others.length <= FEW_MEMBERS ? { fits: describe(others) } : { others };
  return { ...NOTHING, about, finding, quotes, guesses: likely, ...listed };
}
