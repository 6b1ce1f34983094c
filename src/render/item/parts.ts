import { abridged } from "../../model/abridge.js";
import type { Entry } from "../../model/answer.js";
import { hasInternalName } from "../../model/describe.js";
import type { Role } from "../../model/item.js";
import { lowest } from "../../util/collections.js";
import { capped, cutNotice, piecesSection, type Section, withTitle } from "../budget.js";
import { partType } from "../lines.js";
import { groupsSection } from "./groups.js";
import { nameOf } from "./member-line.js";
import type { Group } from "./names.js";
import { hasFewVariants, partVariantsSection } from "./variants.js";
import type { View } from "./view.js";
import { inListOrder } from "./worth.js";

const TYPE_WIDTH = 60;
const OTHERS_WIDTH = 100;
const ORDER: Role[] = ["props", "events", "slots", "options", "element", "result"];
const HEADINGS: Partial<Record<Role, string>> = {
  props: "Props",
  events: "Events",
  slots: "Slots",
  options: "Options",
  result: "Result",
  element: "Each element",
};
const SHARES: Partial<Record<Role, number>> = { props: 1.2, options: 0.6, element: 0.6, events: 0.9 };
/** The weight of what is less often the point of a call: a result, slots, and options that follow the first ones. */
const LESSER_SHARE = 0.28;
/** A call that returns a large type would otherwise fill every page with it. */
const MOST_FOR_RESULT = 0.35;

/** A part's type as its heading names it. Its arguments stand in the signature, and a literal's members follow. */
function shortType(part: Entry): string {
  const type = abridged(partType(part), TYPE_WIDTH);
  return type.endsWith(" …") || type.startsWith("{") || type.startsWith("(") ? "" : type;
}

/** What a heading says in brackets: which parameter this is, of which type, and under which conditions. */
function aboutOf(part: Entry): string {
  const { member, item } = part;
  const named = [member.role === "options" ? item.name : "", shortType(part)].filter(Boolean).join(": ");
  const about = [named, member.overload, item.withDefaults && "with default type arguments"].filter(Boolean);
  const others =
    member.role === "result" && item.otherChoices ? ` is ${abridged(item.otherChoices, OTHERS_WIDTH)}, or` : "";
  return `${about.length > 0 ? ` (${about.join("; ")})` : ""}${others}`;
}

function headingOf(part: Entry, owner: Entry): string {
  const role = part.member.role!;
  if (owner.item.isCallback && role === "options") return `Receives${aboutOf(part)}`;
  if (owner.item.isCallback && role === "result") return `Must return${aboutOf(part)}`;
  if (role === "events" && !owner.item.parts!.some((each) => each.role === "props"))
    return `For each name${aboutOf(part)}`;
  // The members of a value that may stand in for a callback are no options of the call.
  return `${part.item.isCallback ? "As an object" : HEADINGS[role]}${aboutOf(part)}`;
}

interface Place {
  heading: string;
  share: number;
  /** Whether the user writes the members, so that the required ones matter most. */
  isInput: boolean;
}

/** A name alone does not say that only some variants have it, so those stand apart. */
function groupsOf(heading: string, entries: Entry[]): Group[] {
  const [common, partial] = [entries.filter(({ member }) => !member.only), entries.filter(({ member }) => member.only)];
  const headed: [string, Entry[]][] = [
    [heading, common],
    [common.length > 0 ? "In some variants" : `${heading}, in some variants`, partial],
  ];
  return headed
    .filter(([, some]) => some.length > 0)
    .map(([heading, some]) => ({
      heading,
      names: some.map(nameOf),
      entries: some,
      isOwn: true,
      isValue: some === common,
    }));
}

/** The members of a part, and below them which of those go together. */
function sectionsOf(part: Entry, { heading, share, isInput }: Place, view: View): Section[] {
  const [element] = part.members().length === 0 ? part.parts().filter(({ member }) => member.role === "element") : [];
  if (element)
    return sectionsOf(
      element,
      { heading: heading.replace(/, or$/, ", or a list") + eachOf(element, part), share, isInput },
      view,
    );
  const isFolded = ({ member }: Entry): boolean => member.platform === true && !view.isUncut;
  const hasRows = hasFewVariants(part) && !view.isUncut;
  // What is read from a union has the union of its types, but no one variant takes that.
  const isInRow = ({ member }: Entry): boolean => hasRows && Boolean(isInput ? member.varies : member.only);
  const members = part.members().filter((entry) => isFolded(entry) || !isInRow(entry));
  const entries = inListOrder(
    members.filter((entry) => !isFolded(entry)),
    isInput,
  );
  const groups = groupsOf(heading, entries);
  const notice = (left: number): string => cutNotice(left, "member", view.command(part.path, "-b"));
  const listing = groupsSection({ groups, folded: members.filter(isFolded), notice, share, isInput });
  const variants = partVariantsSection(part, entries.length > 0 ? undefined : heading, isInput, view);
  const isAllFolded = entries.length === 0 && members.length > 0 && variants.need === 0;
  return entries.length > 0 || isAllFolded
    ? [isAllFolded ? withTitle(`${heading}:`, listing) : listing, variants]
    : [variants, listing];
}

function eachOf(element: Entry, list: Entry): string {
  const type = shortType(element);
  const isTuple = /^(?:readonly )?\[/.test(list.item.computed ?? partType(list));
  return isTuple ? ", of which an object has" : `, each${type ? ` ${type}` : ""}`;
}

/** What a parameter that is a callback receives, and what it must return. */
function callbackSections(callback: Entry, told: Set<string>, view: View): Section[] {
  const shown = callback.parts().filter(({ member }) => member.role === "options" || member.role === "result");
  const isNew = (part: Entry): boolean =>
    !told.has(part.item.signatures[0]!.text) && Boolean(told.add(part.item.signatures[0]!.text));
  return shown.filter(isNew).flatMap((part) => {
    const isInput = part.member.role === "result";
    const heading = `${isInput ? "Returned" : "Received"} by ${callback.item.name}${callback.member.overload ? ` in ${callback.member.overload}` : ""}${aboutOf(part)}`;
    const names = part.member.further?.others;
    if (!names) return sectionsOf(part, { heading, share: LESSER_SHARE, isInput }, view);
    if (told.has(names)) return [piecesSection([`${heading}: as above`], "", LESSER_SHARE, () => "")];
    told.add(names);
    const [first, ...rest] = names.split(", ");
    const notice = (left: number): string => cutNotice(left, "member", view.command(part.path));
    return [
      piecesSection(
        [`${heading}: ${first}`, ...rest],
        ", ",
        callback.member.overload ? LESSER_SHARE / 2 : SHARES.options!,
        notice,
      ),
    ];
  });
}

/** Whether all that a result has is internal, as the marks that only carry its type arguments are. */
function isPlumbing({ member, item }: Entry): boolean {
  return (
    member.role === "result" &&
    !item.otherChoices &&
    item.members.length > 0 &&
    item.members.every(({ name }) => hasInternalName(name))
  );
}

/** The sections for an item's props, parameters, element and result. */
export function partSections(entry: Entry, view: View): Section[] {
  const parts = entry.parts();
  const options = parts.filter(({ member, item }) => member.role === "options" && !item.isCallback);
  // A parameter whose variants share no member, such as a key in one of several forms, is not the call's main options.
  const [main] = lowest(options, ({ item }) => -item.members.filter(({ only }) => !only).length);
  // A function such as `defineConfig` returns what it takes.
  const isRepeat = (part: Entry): boolean =>
    part.member.role === "result" &&
    !view.isUncut &&
    !part.item.otherChoices &&
    options.some((each) => partType(each) === partType(part));
  const sections = (role: Role): Section[] =>
    parts
      .filter((part) => part.member.role === role && !isRepeat(part) && !isPlumbing(part))
      .flatMap((part) => {
        const share = (role === "options" && part !== main ? undefined : SHARES[role]) ?? LESSER_SHARE;
        const isOutput =
          role === "events" || role === "element" || (role === "result") !== Boolean(entry.item.isCallback);
        const some = sectionsOf(part, { heading: headingOf(part, entry), share, isInput: !isOutput }, view);
        return role === "result" ? some.map((section) => capped(section, view.budget * MOST_FOR_RESULT)) : some;
      });
  const told = new Set<string>();
  const callbacks = parts.filter(({ item }) => item.isCallback).flatMap((part) => callbackSections(part, told, view));
  return [...callbacks, ...ORDER.flatMap(sections)];
}

/** The props or options of a module's default export, which is most often what the module is imported for. */
export function defaultExportSections(members: Entry[], view: View): Section[] {
  const value = members.find(({ name }) => name === "default");
  const [part] = value?.parts().filter(({ member }) => member.role === "props" || member.role === "options") ?? [];
  if (!value || !part || view.isUncut) return [];
  const heading = `${HEADINGS[part.member.role!]} of ${value.member.alias ?? value.name}`;
  return sectionsOf(part, { heading, share: SHARES.options!, isInput: true }, view);
}
