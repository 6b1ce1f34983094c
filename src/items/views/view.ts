import type { ast, TsSymbol, Type } from "../../compiler/native.js";
import { presentChoices } from "../../compiler/questions.js";
import type { Labelled, Member } from "../../model/item.js";
import { uniqueBy } from "../../util/collections.js";
import type { Wanted } from "../checker/exports.js";
import { noteUnresolved, walkFoundations } from "../checker/foundations.js";
import type { Draft, Graph } from "../checker/graph.js";
import { listMembers } from "../checker/members.js";
import { declaringSymbols, sidesOf } from "../checker/sides.js";
import { declarationKey, heritageOf, propertyName } from "../checker/syntax.js";
import { addVariants, literalText } from "../checker/variants.js";
import { invocationsOf, isWrittenAsLiteral } from "./calls.js";
import { componentOf } from "./component.js";
import { spellAlias, spellParameters, spellValue, unionText } from "./literals.js";
import { addParts, ownTypes } from "./parts.js";

/** Past this many members, a view has no room for their types, so their literal values are not worked out. */
const MOST_SPELLED = 150;
/** The names of all HTML elements, say, would take the room of a dozen other members. */
const MOST_VALUES_IN_LIST = 48;
/** Whoever declares these declares the attributes of HTML elements. */
const ATTRIBUTE = /^aria-/;
const MOST_OWN_ATTRIBUTES = 10;

/** Marks what the platform or a framework gives to all types of a kind, which says little about this one. */
function markPlatform({ graph, item, subject }: Draft): void {
  const packageOf = ({ id }: Member): number | undefined => graph.item(id).locations[0]?.package;
  const attributes = item.members.filter(({ name }) => ATTRIBUTE.test(name));
  const packages = new Set(attributes.length > MOST_OWN_ATTRIBUTES ? attributes.map(packageOf) : []);
  const frameworks = new Set<number | undefined>(subject.part?.frameworks);
  // In the package that declares the attributes, a type's own are what it is about.
  const isOwnPackage = packages.has(item.locations[0]?.package) && !subject.part;
  for (const member of item.members) {
    const [symbol] = graph.drafts[member.id]!.subject.symbols;
    const isAttribute = packages.has(packageOf(member)) && (member.inherited || !isOwnPackage);
    const isBuiltIn = member.inherited && symbol && graph.isPlatform(symbol);
    const isPlatform = isAttribute || isBuiltIn || frameworks.has(packageOf(member));
    if (isPlatform && !graph.item(member.id).addedBy) member.platform = true;
  }
}

/** Where a parameter takes `Duration | { days?: number }`, the methods of a `Duration` are no options. */
function markInstances(options: Draft): void {
  const types = sidesOf(options).flatMap((side) => side.types);
  const literals = types.filter((type) => isWrittenAsLiteral(options.graph, type));
  const written = new Set(literals.flatMap((type) => type.getProperties().map(propertyName)));
  for (const member of options.item.members) if (member.only && !written.has(member.name)) member.ofInstance = true;
}

/** A plugin's `interface Reply extends Cookies {}` adds members that are declared outside its block. */
function markAddedBases({ graph, item }: Draft, foundations: ast.Node[]): void {
  for (const node of foundations) {
    const bases = heritageOf(node).flatMap(({ types }): ast.Node[] => [...types]);
    const addedBy = bases.length > 0 && graph.additionOf(node);
    if (!addedBy) continue;
    const added = new Set(graph.ask.typesAt(bases).flatMap((type) => type.getProperties().map(declarationKey)));
    for (const member of item.members.filter(({ inherited }) => inherited)) {
      const { subject, item: shared } = graph.drafts[member.id]!;
      if (shared.addedBy || !subject.symbols.some((symbol) => added.has(declarationKey(symbol)))) continue;
      // The base has the same member as its own, so this one takes an item apart.
      member.id = graph.idOf(`added ${member.id}`, subject);
      graph.item(member.id).addedBy = addedBy;
    }
  }
}

/** Lists an item's members, or those that are `wanted`, and learns what they are built from. */
export function openMembers(draft: Draft, wanted?: Wanted): void {
  listMembers(draft, wanted);
  const types = sidesOf(draft).flatMap((side) => side.types);
  const named = declaringSymbols(types).filter(({ name }) => !name.startsWith("__"));
  markAddedBases(draft, walkFoundations(draft, named));
  const taken = draft.subject.part?.taken;
  for (const member of draft.item.members) if (taken?.has(member.name)) member.shadowed = true;
}

/** What a union may be besides its object types, such as a string. */
function otherChoices(draft: Draft, variants: Type[]): string | undefined {
  const { graph } = draft;
  const others = ownTypes(draft).filter((type) => !variants.includes(type));
  return others.length > 0 ? unionText(graph, others, "") : undefined;
}

function showMembers(draft: Draft): void {
  const { graph, item } = draft;
  // Members that were listed on the way along a path would stand out of order.
  item.members = [];
  openMembers(draft);
  markPlatform(draft);
  const union = sidesOf(draft).find(({ types }) => types.length > 1);
  if (union) {
    addVariants(draft, union.types);
    item.otherChoices = otherChoices(draft, union.types);
  }
  const own = item.members.filter(({ platform, kind }) => !platform && kind === "property");
  if (own.length <= MOST_SPELLED) for (const { id } of own) spellValue(graph.drafts[id]!, MOST_VALUES_IN_LIST);
}

/** The names that a Vue component's `$emit` takes. */
function emitsOf(draft: Draft, name: string): Labelled[] {
  const { graph } = draft;
  const emit = componentOf(draft, name)?.instance?.getProperty("$emit");
  const calls = emit ? graph.ask.typeOf(emit).getCallSignatures() : [];
  const events = calls.flatMap((call) => presentChoices(graph.checker.getParameterType(call, 0)));
  const names = events.filter((type) => type.isStringLiteralType()).map((type) => literalText(graph, type));
  return names.length > 0 ? [{ label: "emits", text: [...new Set(names)].join(" | ") }] : [];
}

function spell(draft: Draft, name: string): void {
  const { item } = draft;
  spellValue(draft);
  spellAlias(draft);
  const isComponent = item.parts?.some(({ role }) => role === "props");
  const parameters = (): TsSymbol[] =>
    invocationsOf(draft)
      .variants.flat()
      .flatMap((each) => each.getParameters());
  const spelled = isComponent ? emitsOf(draft, name) : spellParameters(draft, parameters());
  if (spelled.length > 0) item.spelled = uniqueBy(spelled, ({ label, text }) => `${label} ${text}`);
}

/** Works out all that the view of an item shows. `name` is what users call it. */
export function completeView(graph: Graph, id: number, name: string): void {
  const draft = graph.inFull(id);
  showMembers(draft);
  noteUnresolved(draft);
  for (const part of addParts(draft, name)) {
    if (part.role === "hidden") continue;
    const opened = graph.drafts[part.id]!;
    showMembers(opened);
    if (part.role === "options") markInstances(opened);
    // A result that is a list, or options that are a record, are shown by what they hold.
    const inner = opened.item.members.length === 0 ? addParts(opened, part.name) : [];
    for (const { id: held, role } of inner) if (role === "element") showMembers(graph.drafts[held]!);
  }
  spell(draft, name);
  draft.item.hasView = true;
}
