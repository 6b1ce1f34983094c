import type { Entry } from "../../model/answer.js";
import { clip } from "../../model/describe.js";
import type { Role } from "../../model/item.js";
import { capped, cutNotice, type Section, withTitle } from "../budget.js";
import { partType } from "../lines.js";
import { groupsSection } from "./groups.js";
import { nameOf } from "./member-line.js";
import type { Group } from "./names.js";
import { hasInternalName, isRequired } from "./traits.js";
import type { View } from "./view.js";

const TYPE_WIDTH = 60;
/** A generic type, perhaps in a promise, whose arguments are too long for a heading. */
const LONG_GENERIC = /^(Promise<)?([\w$.]+)<.{24,}>$/;
const ORDER: Role[] = ["props", "events", "options", "element", "result"];
const HEADINGS: Record<Role, string> = {
  props: "Props",
  events: "Events",
  options: "Options",
  result: "Result",
  element: "Each element",
  hidden: "",
};
const SHARES: Record<Role, number> = { props: 1.2, events: 0.3, options: 0.6, result: 0.3, element: 0.6, hidden: 0 };
/** Options that follow the first ones are most often settings of the request, and not what the call is about. */
const LATER_OPTIONS_SHARE = 0.25;

/** A call that returns a large type would otherwise fill every page with it. */
const MOST_FOR_RESULT = 0.35;

/** A part's type as its heading names it. Its arguments stand in the signature, and a literal's members follow. */
function shortType(part: Entry): string {
  const written = partType(part);
  const [, promise, name] = LONG_GENERIC.exec(written) ?? [];
  const generic = promise ? `Promise<${name}<…>>` : `${name}<…>`;
  const type = name ? generic : written;
  return type.length > TYPE_WIDTH || type.startsWith("{") ? "" : type;
}

function headingOf(part: Entry): string {
  const role = part.member.role!;
  const about = [role === "options" ? part.name : "", shortType(part)].filter(Boolean).join(": ");
  return about ? `${HEADINGS[role]} (${about})` : HEADINGS[role];
}

/** The members of the instances that a parameter takes beside its options. Nobody writes them, so they are only named. */
function instanceGroups(entries: Entry[]): Group[] {
  if (entries.length === 0) return [];
  const variants = [...new Set(entries.flatMap(({ member }) => member.only ?? []))].join(", ");
  return [
    { heading: `Only in ${clip(variants, TYPE_WIDTH)}`, names: entries.map(nameOf), isOwn: false, isValue: false },
  ];
}

/** What the caller must write goes first, and internal names go last. */
function inOrder(entries: Entry[], isInput: boolean): Entry[] {
  const ranked = entries.map((entry) => ({
    entry,
    isLast: Number(hasInternalName(entry)),
    isLater: Number(isInput && !isRequired(entry)),
  }));
  return ranked.sort((a, b) => a.isLast - b.isLast || a.isLater - b.isLater).map(({ entry }) => entry);
}

function partSection(part: Entry, heading: string, share: number, view: View): Section {
  const [element] = part.members().length === 0 ? part.parts().filter(({ member }) => member.role === "element") : [];
  if (element) return partSection(element, `${heading}, each ${clip(partType(element), TYPE_WIDTH)}`, share, view);
  const isInput = part.member.role !== "result";
  const isFolded = ({ member }: Entry): boolean => member.platform === true && !view.isUncut;
  const isAside = ({ member }: Entry): boolean => member.ofInstance === true && !view.isUncut;
  const members = part.members().filter((entry) => !isAside(entry));
  // Only these are ordered, since that reads each one's item, and a component may have hundreds of attributes.
  const entries = inOrder(
    members.filter((entry) => !isFolded(entry)),
    isInput,
  );
  const own = { heading, names: entries.map(nameOf), entries, isOwn: true, isValue: true };
  const groups = entries.length > 0 ? [own, ...instanceGroups(part.members().filter(isAside))] : [];
  const notice = (left: number): string => cutNotice(left, "member", view.command(part.path, "-b"));
  const listing = groupsSection({ groups, folded: members.filter(isFolded), notice, share, isInput });
  const isAllFolded = entries.length === 0 && members.length > 0;
  return isAllFolded ? withTitle(`${heading}:`, listing) : listing;
}

/** A section for each of an item's props, options, element and result. */
export function partSections(entry: Entry, view: View): Section[] {
  const shown = ORDER.flatMap((role) => entry.parts().filter(({ member }) => member.role === role));
  const options = shown.filter(({ member }) => member.role === "options");
  // A parameter whose variants share no member, such as a key in one of several forms, is not the call's main options.
  const firstOptions = options.find((part) => part.members().some(({ member }) => !member.only)) ?? options[0];
  return shown.map((part) => {
    const isLaterOptions = part.member.role === "options" && part !== firstOptions;
    const share = isLaterOptions ? LATER_OPTIONS_SHARE : SHARES[part.member.role!];
    const section = partSection(part, headingOf(part), share, view);
    return part.member.role === "result" ? capped(section, view.budget * MOST_FOR_RESULT) : section;
  });
}

/** The props or options of a module's default export, which is most often what the module is imported for. */
export function defaultExportSections(members: Entry[], view: View): Section[] {
  const value = members.find(({ name }) => name === "default");
  const [part] = value?.parts().filter(({ member }) => member.role === "props" || member.role === "options") ?? [];
  if (!value || !part || view.isUncut) return [];
  const role = part.member.role === "props" ? "Props" : "Options";
  return [partSection(part, `${role} of ${value.member.alias ?? value.name}`, SHARES.options, view)];
}
