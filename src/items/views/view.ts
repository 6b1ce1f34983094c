import { SymbolFlags, type Type, TypeFlags } from "../../compiler/native.js";
import { choices } from "../../compiler/questions.js";
import { mainDoc } from "../../model/describe.js";
import type { Labelled, Member } from "../../model/item.js";
import { noteUnresolved } from "../checker/foundations.js";
import type { Draft, Graph } from "../checker/graph.js";
import { sidesOf } from "../checker/sides.js";
import { propertyName } from "../checker/syntax.js";
import { addVariants } from "../checker/variants.js";
import { callbacksOf, isInput, literalTypesOf } from "./calls.js";
import { componentOf } from "./component.js";
import { addDefaults } from "./defaults.js";
import { isAngularPlumbing } from "./frameworks/angular.js";
import { emitsNotes } from "./frameworks/vue.js";
import { fieldsIn, furtherOf, memberNames, namesText, unnamedFields } from "./further.js";
import { MOST_VALUES_IN_LIST, spellAlias, spellValue, unionText } from "./literals.js";
import { hasWrittenMembers, openMembers } from "./members.js";
import { classNotes } from "./notes.js";
import { addParts, ownTypes } from "./parts.js";
import { valueComments } from "./values.js";
import { markWorth } from "./worth.js";

/** Past this many members, a page has no room for their types, so their literal values are not worked out. */
const MOST_SPELLED = 150;
/** Where the members' lines take more characters than this, a page has no room to go further for optional ones. */
const MOST_TEXT_EXPLAINED = 1500;
/** An object that a callback receives, and that has more members than this, is told by their names alone. */
const MOST_RECEIVED = 24;
/** Of an object that is read, only one with this few members has room for the members of those. */
const MOST_OPENED = 6;
const MOST_OF_OTHER_OVERLOAD = 8;

function explainMembers(draft: Draft): void {
  const { graph, item } = draft;
  const own = item.members.filter(({ platform, obsolete }) => !platform && !obsolete);
  const properties = item.members.filter(({ platform, kind }) => !platform && kind === "property");
  // What only some of a union's variants have gives way first.
  const spelled =
    [properties, properties.filter(({ only }) => !only)].find(({ length }) => length <= MOST_SPELLED) ?? [];
  for (const { id } of spelled) spellValue(graph.drafts[id]!, MOST_VALUES_IN_LIST);
  if (hasWrittenMembers(draft)) explainInputs(draft, own);
  else if (own.length <= MOST_OPENED)
    for (const member of own) member.further = unnamedFields(graph.drafts[member.id]!);
}

function explainInputs({ graph }: Draft, own: Member[]): void {
  const lengths = own.map(
    ({ id, name }) => `${name} ${graph.item(id).signatures[0]!.text}${graph.item(id).computed ?? ""}`.length,
  );
  const hasRoom = graph.job.uncut || lengths.reduce((sum, length) => sum + length, 0) <= MOST_TEXT_EXPLAINED;
  const told = new Set<string>();
  for (const member of own) {
    const isRequired = !graph.item(member.id).optional && !member.only;
    if (isRequired || member.used || hasRoom)
      member.further = furtherOf(graph.drafts[member.id]!, isRequired ? "required" : "optional");
    // Handlers often all receive the same.
    if (member.further?.receives)
      member.further.receives = member.further.receives.filter(({ text }) => !told.has(text) && told.add(text));
  }
}

/** What a value may be besides the objects whose members are listed. A result never loses `null` or `undefined`. */
function otherChoices(draft: Draft, listed: Type[]): string | undefined {
  const { part } = draft.subject;
  const results = part?.role === "result" ? [part.type, ...(part.alternatives ?? [])].flatMap(choices) : [];
  const absent = results.filter(({ flags }) => flags & (TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void));
  const others = listed.length > 0 ? ownTypes(draft).filter((type) => !listed.includes(type)) : [];
  return unionText(draft.graph, [...new Set([...others, ...absent])], "") || undefined;
}

/** Lists the members of the item of `page`, or of one of its parts. */
function showMembers(draft: Draft, page: Draft): void {
  const { item, subject } = draft;
  // Members that were listed on the way along a path would stand out of order.
  item.members = [];
  openMembers(draft);
  markWorth(draft, page);
  for (const member of item.members) if (isAngularPlumbing(member.name)) member.platform = true;
  const sides = sidesOf(draft);
  const union = sides.find(({ types }) => types.length > 1);
  if (union) addVariants(draft, union.types);
  if (union || subject.part?.role === "result")
    item.otherChoices = otherChoices(draft, (union ?? sides[0])?.types ?? []);
  explainMembers(draft);
}

/** Shows what a part holds: its members, or those of each element where it is a list or a record. */
function showContents(draft: Draft, page: Draft): void {
  showMembers(draft, page);
  const inner = draft.item.members.length === 0 ? addParts(draft, draft.item.name) : [];
  for (const { id, role } of inner) if (role === "element") showMembers(draft.graph.drafts[id]!, page);
}

/** Shows what a callback receives and must return. */
function showCallback(draft: Draft, page: Draft): void {
  const { graph } = draft;
  for (const part of addParts(draft, draft.item.name)) {
    const inner = graph.drafts[part.id]!;
    const { type } = inner.subject.part!;
    const isWritten = part.role === "result" && literalTypesOf(graph, type).length > 0;
    const names = part.role === "options" || isWritten ? memberNames(graph, type) : [];
    if (names.length > MOST_RECEIVED) part.further = { others: namesText(names, MOST_SPELLED) };
    else if (names.length > 0) showMembers(inner, page);
    else if (part.role === "parameter") spellValue(inner, MOST_VALUES_IN_LIST);
  }
}

/** The options of another overload, where the main one lacks them or does not require them. */
function showDifference(part: Member, draft: Draft, main: Member[]): void {
  const { graph } = draft;
  const objects = literalTypesOf(graph, draft.subject.part!.type);
  const shown = new Map(main.map(({ name, id }) => [name, graph.item(id).optional]));
  const isNew = ({ name, flags }: { name: string; flags: number }): boolean =>
    !shown.has(name) || (objects.length === 1 && Boolean(shown.get(name)) && !(flags & SymbolFlags.Optional));
  const added = new Set(objects.flatMap((type) => type.getProperties().filter(isNew).map(propertyName)));
  const names = memberNames(graph, draft.subject.part!.type).filter((name) => added.has(name));
  if (names.length > MOST_OF_OTHER_OVERLOAD) part.further = { others: namesText(names) };
  else if (names.length > 0) part.further = { fields: fieldsIn(draft, objects, (name) => names.includes(name)) };
}

/** A query that can be built on is most often just awaited. */
function showAwaited(part: Member, { graph, subject }: Draft, page: Draft): void {
  const { type } = subject.part!;
  const listed = page.item.parts!.flatMap(({ id }) => graph.item(id).members.map(({ name }) => name));
  const names = memberNames(graph, type);
  const others = names.every((name) => listed.includes(name)) ? undefined : namesText(names);
  part.further = { type: graph.text.printed(type), others };
}

function showPart(part: Member, page: Draft): void {
  const { graph } = page;
  const draft = graph.drafts[part.id]!;
  const { role, type, isInput: isWritten, isOptional } = draft.subject.part!;
  const isParameter = role === "options" || role === "parameter";
  if (isParameter || part.name === "returns") spellValue(draft);
  if (role !== "hidden" && role !== "parameter" && role !== "overload") showContents(draft, page);
  if (draft.subject.part!.isAwaited) showAwaited(part, draft, page);
  if (role === "options" || role === "props") addDefaults(draft, page);
  if (!isParameter || !isWritten) return;
  part.further = furtherOf(draft, isOptional || part.overload ? "optional" : "required");
  const isFirstOfName = page.item.parts!.find(({ id }) => graph.item(id).name === draft.item.name) === part;
  // Where a table tells what goes with each name, no one listener stands for all.
  const hasTable = page.item.parts!.some((each) => each.role === "events");
  if (isFirstOfName && !hasTable && callbacksOf(graph, type).length > 0) showCallback(draft, page);
}

/** Comments that stand on the parameters themselves count as if a `@param` gave them. */
function addParameterComments({ graph, item }: Draft, parts: Member[]): void {
  const doc = mainDoc(item);
  const known = new Set(item.docs.flatMap(({ params = [] }) => params.map(({ label }) => label)));
  const added = parts.flatMap(({ id }): Labelled[] => {
    const { name, docs } = graph.item(id);
    return docs[0]?.prose && !known.has(name) && known.add(name) ? [{ label: name, text: docs[0].prose }] : [];
  });
  if (added.length === 0) return;
  const filled = { prose: "", ...doc, params: [...(doc?.params ?? []), ...added] };
  item.docs = doc ? item.docs.map((each) => (each === doc ? filled : each)) : [...item.docs, filled];
}

/** Works out all that the page of an item shows. `name` is what users call it. The item may be a part: a bare type. */
export function completeView(graph: Graph, id: number, name: string): void {
  const draft = graph.inFull(id);
  const { item, subject } = draft;
  showMembers(draft, draft);
  noteUnresolved(draft);
  const parts = addParts(draft, name);
  for (const part of parts) showPart(part, draft);
  const options = parts.filter(({ role }) => role === "options").flatMap((part) => graph.item(part.id).members);
  for (const part of parts) if (part.role === "overload") showDifference(part, graph.drafts[part.id]!, options);
  addParameterComments(draft, parts);

  spellValue(draft);
  spellAlias(draft);
  if (isInput(draft) || (subject.member && item.kinds[0] === "property")) item.further = furtherOf(draft, "page");
  const notes = [...classNotes(draft), ...emitsNotes(graph, componentOf(draft, name)?.instance)];
  const values = valueComments(draft);
  if (notes.some(({ text }) => text)) item.notes = notes.filter(({ text }) => text);
  if (values.length > 0) item.values = values;
  item.hasView = true;
}
