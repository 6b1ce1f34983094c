import { type ast, SymbolFlags } from "../../compiler/native.js";
import { isLibFile } from "../../store/tracked-files.js";
import type { Wanted } from "../checker/exports.js";
import { walkFoundations } from "../checker/foundations.js";
import type { Draft } from "../checker/graph.js";
import { listMembers } from "../checker/members.js";
import { declaringSymbols, sidesOf } from "../checker/sides.js";
import { declarationKey, heritageOf } from "../checker/syntax.js";
import { isInput, isWrittenAsLiteral } from "./calls.js";

/** A plugin's `interface Reply extends Cookies {}` adds members that are declared outside its block. */
function markAddedBases({ graph, item }: Draft, foundations: ast.Node[]): void {
  for (const node of foundations) {
    const bases = heritageOf(node).flatMap(({ types }): ast.Node[] => [...types]);
    const addedBy = bases.length > 0 && graph.additionOf(node);
    if (!addedBy) continue;
    // A shim's `interface HTMLElement extends Element {}` only says again what the web's own types say.
    const symbols = graph.ask.typesAt(bases).flatMap((type) => type.getProperties());
    const added = new Set(
      symbols.filter((symbol) => !isLibFile(symbol.declarations[0]?.path ?? "")).map(declarationKey),
    );
    for (const member of item.members.filter(({ inherited }) => inherited)) {
      const { subject, item: shared } = graph.drafts[member.id]!;
      if (shared.addedBy || !subject.symbols.some((symbol) => added.has(declarationKey(symbol)))) continue;
      // The base has the same member as its own, so this one takes an item apart.
      member.id = graph.idOf(`added ${member.id}`, subject);
      graph.item(member.id).addedBy = addedBy;
    }
  }
}

/** Whether the user writes an item's members: it is passed as an object, or is a type with mostly optional members. */
export function hasWrittenMembers(draft: Draft): boolean {
  const { graph, subject } = draft;
  const isType = !subject.part && subject.symbols.every(({ flags }) => !(flags & SymbolFlags.Value));
  const types = isType || isInput(draft) ? sidesOf(draft).flatMap((side) => side.types) : [];
  if (!isType) return types.some((type) => isWrittenAsLiteral(graph, type));
  const properties = types.flatMap((type) => type.getProperties());
  return 2 * properties.filter(({ flags }) => flags & SymbolFlags.Optional).length > properties.length;
}

/** Lists an item's members, or those that are `wanted`, and learns what they are built from. */
export function openMembers(draft: Draft, wanted?: Wanted): void {
  listMembers(draft, wanted);
  const types = sidesOf(draft).flatMap((side) => side.types);
  const named = declaringSymbols(types).filter(({ name }) => !name.startsWith("__"));
  markAddedBases(draft, walkFoundations(draft, named));
  const taken = draft.subject.part?.taken;
  const areWritten = draft.item.members.length > 0 && hasWrittenMembers(draft);
  for (const member of draft.item.members) {
    if (taken?.has(member.name)) member.shadowed = true;
    if (areWritten) draft.graph.inputs.add(member.id);
  }
}
