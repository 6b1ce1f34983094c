import type { Entry, Subpath } from "../../model/answer.js";
import { KINDS, type Kind } from "../../model/item.js";
import { groupBy } from "../../util/collections.js";
import { cutNotice, type Section } from "../budget.js";
import { groupsSection } from "./groups.js";
import { nameOf } from "./member-line.js";
import type { Group } from "./names.js";
import { isComponent } from "./traits.js";
import type { View } from "./view.js";
import { inListOrder } from "./worth.js";

const HEADINGS: Record<Kind, string> = {
  module: "Modules",
  namespace: "Namespaces",
  class: "Classes",
  interface: "Interfaces",
  type: "Types",
  enum: "Enums",
  function: "Functions",
  const: "Constants",
  method: "Methods",
  property: "Properties",
  guide: "Guides",
};
const EXPORT_ORDER: Kind[] = [...new Set<Kind>(["namespace", "class", "function", "const", "enum", ...KINDS])];
const UNEXPORTED = "Declared here, not exported";
const HEADING_ORDER = [
  "Default export",
  "Members",
  "In all",
  ...EXPORT_ORDER.map((kind) => HEADINGS[kind]),
  UNEXPORTED,
];
/** The weight of the members on the page of each sort of item. What is called is better told by its parameters. */
const SHARES = { module: 0.75, called: 0.15, other: 0.6 };

function headingOf(owner: Entry, { kind, member }: Entry, asked: View["kind"]): string {
  if (member.form === "none") return UNEXPORTED;
  if (owner.kind === "module" && member.name === "default") return "Default export";
  const isMember = kind === "method" || kind === "property" || member.static || owner.kind === "enum";
  // A constant that shares its name with a type is listed as what was asked for.
  if (!isMember) return HEADINGS[asked && asked !== "fn" ? asked : kind];
  return owner.item.variants ? "In all" : "Members";
}

function group(heading: string, entries: Entry[], isOwn: boolean): Group {
  const isValue = /^(?:Classes|Functions|Namespaces|Members|In all)$/.test(heading);
  return { heading, names: entries.map(nameOf), entries, isOwn, isValue };
}

function originOf({ item, declaredIn }: Entry): string {
  const where = declaredIn && declaredIn !== "typescript" ? ` (${declaredIn})` : "";
  if (item.addedBy) return item.addedBy.optIn ? "Added on request" : "Added";
  return `Inherited${item.owner ? ` from ${item.owner}` : ""}${where}`;
}

function modulesHeading({ path, member }: Subpath): string {
  if (member) return "Workspace members";
  if (path.includes(".json/")) return HEADINGS.module;
  return path.startsWith(".") ? "Source modules" : "Subpaths";
}

function subpathGroups(subpaths: Subpath[]): Group[] {
  return [...groupBy(subpaths, modulesHeading)].map(([heading, some]) => {
    return { heading, names: some.map(({ path }) => path), isOwn: true, isValue: false };
  });
}

function ownGroups(owner: Entry, members: Entry[], asked: View["kind"]): Group[] {
  return [...groupBy(members, (entry) => headingOf(owner, entry, asked))]
    .sort(([a], [b]) => HEADING_ORDER.indexOf(a) - HEADING_ORDER.indexOf(b))
    .map(([heading, entries]) => group(heading, entries, true));
}

/** What a plugin adds to a base type comes first, and is cut as late as the type's own members, unless it is opt-in. */
function inheritedGroups(members: Entry[]): Group[] {
  return [...groupBy(members, originOf)]
    .map(([heading, entries]) => group(heading, entries, heading === "Added"))
    .sort((a, b) => Number(b.isOwn) - Number(a.isOwn));
}

function groupsOf(owner: Entry, members: Entry[], subpaths: Subpath[], asked: View["kind"]): Group[] {
  // Which variant inherits a common member from where says little about the union.
  const isOwn = ({ member }: Entry): boolean =>
    !member.inherited || (owner.item.variants !== undefined && !member.platform);
  const own = inListOrder(members.filter(isOwn), false);
  const inherited = inListOrder(
    members.filter((entry) => !isOwn(entry)),
    false,
  );
  return [...subpathGroups(subpaths), ...ownGroups(owner, own, asked), ...inheritedGroups(inherited)];
}

function shareOf(owner: Entry): number {
  if (owner.kind === "module") return SHARES.module;
  // The members of an instance that is only passed on say little about how to get one.
  const isCalled =
    owner.kind === "function" || owner.kind === "method" || isComponent(owner) || owner.item.further?.makers;
  return isCalled ? SHARES.called : SHARES.other;
}

/** A component's `displayName` and `propTypes` are for its framework. Its users want only what the author added. */
function isPlumbing(owner: Entry, { member, name }: Entry): boolean {
  const isSubcomponent = /^[A-Z]/.test(name);
  if (!isComponent(owner) || isSubcomponent) return false;
  const isOwnMemberOfClass = owner.item.kinds[0] === "class" && !member.inherited && !member.static;
  return !isOwnMemberOfClass;
}

function isRedundant(owner: Entry, entry: Entry): boolean {
  const isForCompiler = entry.member.platform === true && !entry.member.inherited && entry.member.static === true;
  return isForCompiler || entry.name === owner.item.discriminant || isPlumbing(owner, entry);
}

/** An item's members, less those that only some of its variants have. */
export function membersSection(owner: Entry, members: Entry[], subpaths: Subpath[], view: View): Section {
  const isModule = owner.kind === "module";
  const isNarrowed = members.length < owner.members().length;
  const isListed = (entry: Entry): boolean => !entry.member.only && (view.isUncut || !isRedundant(owner, entry));
  const isFolded = ({ member }: Entry): boolean => member.platform === true && !view.isUncut && !isNarrowed;
  const listed = isNarrowed ? members : members.filter(isListed);
  const folded = listed.filter(isFolded);
  const unfolded = listed.filter((entry) => !isFolded(entry));
  const groups = groupsOf(
    owner,
    unfolded,
    subpaths,
    owner.item.kinds.includes(view.kind as Kind) && !isModule ? undefined : view.kind,
  );
  const command = view.command(owner.path, "-b");
  const notice = (left: number): string => cutNotice(left, isModule ? "name" : "member", command);
  return groupsSection({ groups, folded, notice, share: shareOf(owner), isAllOrNames: isModule });
}
