import type { Entry, Subpath } from "../../model/answer.js";
import { KINDS, type Kind } from "../../model/item.js";
import { groupBy } from "../../util/collections.js";
import { cutNotice, type Section } from "../budget.js";
import { type Group, groupsSection } from "./groups.js";
import { nameOf } from "./member-line.js";
import type { View } from "./view.js";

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
function headingOf(owner: Entry, { kind, member }: Entry): string {
  if (member.form === "none") return UNEXPORTED;
  if (owner.kind === "module" && member.name === "default") return "Default export";
  return kind === "method" || kind === "property" || member.static || owner.kind === "enum"
    ? "Members"
    : HEADINGS[kind];
}

function group(heading: string, entries: Entry[], isOwn: boolean): Group {
  const isValue = /^(?:Classes|Functions|Namespaces|Members|In all)$/.test(heading);
  return { heading, names: entries.map(nameOf), entries, isOwn, isValue };
}

/** Statics and names that are private by convention go last, so that a cut takes them first. */
function rankOf({ name, member }: Entry): number {
  if (/^[_$~[]/.test(name)) return 2;
  return member.static ? 1 : 0;
}

function originOf({ item, declaredIn }: Entry): string {
  const where = declaredIn && declaredIn !== "typescript" ? ` (${declaredIn})` : "";
  if (item.addedBy) return "Added";
  return `Inherited${item.owner ? ` from ${item.owner}` : ""}${where}`;
}

function modulesHeading({ path, member }: Subpath): string {
  if (member) return "Workspace members";
  return path.startsWith(".") ? "Source modules" : "Subpaths";
}

function groupsOf(owner: Entry, members: Entry[], subpaths: Subpath[]): Group[] {
  const sorted = members.toSorted((a, b) => rankOf(a) - rankOf(b));
  // Which variant inherits a common member from where says little about the union.
  const isOwn = ({ member }: Entry): boolean =>
    !member.inherited || (owner.item.variants !== undefined && !member.platform);
  const order = ["Default export", "Members", ...EXPORT_ORDER.map((kind) => HEADINGS[kind]), UNEXPORTED];
  const own = [...groupBy(sorted.filter(isOwn), (entry) => headingOf(owner, entry))]
    .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
    .map(([heading, entries]) =>
      group(heading === "Members" && owner.item.variants ? "In all" : heading, entries, true),
    );
  const inherited = [
    ...groupBy(
      sorted.filter((entry) => !isOwn(entry)),
      originOf,
    ),
  ]
    .map(([heading, entries]) => group(heading, entries, heading === "Added"))
    .sort((a, b) => Number(b.isOwn) - Number(a.isOwn));
  const modules = [...groupBy(subpaths, modulesHeading)].map(([heading, some]) => ({
    heading,
    names: some.map(({ path }) => path),
    isOwn: true,
    isValue: false,
  }));
  return [...modules, ...own, ...inherited];
}

function shareOf({ kind, item }: Entry): number {
  if (kind === "module") return 0.75;
  const isCalled = kind === "function" || kind === "method" || item.parts?.some(({ role }) => role === "props");
  return isCalled ? 0.15 : 0.6;
}

/** A component's `displayName` and `propTypes` are for its framework. Only its sub-components are for its users. */
function isPlumbing({ item }: Entry, { member, name }: Entry): boolean {
  const isComponent = item.parts?.some(({ role }) => role === "props") ?? false;
  return (
    isComponent &&
    !/^[A-Z]/.test(name) &&
    (item.kinds[0] !== "class" || member.inherited === true || member.static === true)
  );
}

function isRedundant(owner: Entry, entry: Entry): boolean {
  return entry.name === owner.item.discriminant || isPlumbing(owner, entry);
}

/** An item's members, less those that only some of its variants have. */
export function membersSection(owner: Entry, members: Entry[], subpaths: Subpath[], view: View): Section {
  const isModule = owner.kind === "module";
  const isNarrowed = members.length < owner.members().length;
  const listed = members.filter(
    (entry) => isNarrowed || (!entry.member.only && (view.isUncut || !isRedundant(owner, entry))),
  );
  const folded = view.isUncut || isNarrowed ? [] : listed.filter(({ member }) => member.platform);
  const groups = groupsOf(
    owner,
    listed.filter(({ member }) => folded.length === 0 || !member.platform),
    subpaths,
  );
  const command = view.command(owner.path, "-b");
  const notice = (left: number): string => cutNotice(left, isModule ? "name" : "member", command);
  return groupsSection({ groups, folded, notice, share: shareOf(owner), isAllOrNames: isModule });
}
