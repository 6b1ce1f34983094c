import type { Entry, Subpath } from "../../model/answer.js";
import type { Member } from "../../model/item.js";
import { budgetOf, kindOf, type Options } from "../../model/options.js";
import { page } from "../budget.js";
import { commandFor, listLine } from "../lines.js";
import { commentsOf } from "./comments.js";
import { headingOf } from "./heading.js";
import { membersSection } from "./members.js";
import { defaultExportSections, partSections } from "./parts.js";
import { signaturesSection } from "./signatures.js";
import { isComponent } from "./traits.js";
import { variantsSection } from "./variants.js";
import type { View } from "./view.js";
import { whereSections } from "./where.js";

const SIGNATURES_SHARE = 0.45;
/** The signatures of a component or a union say at length what its props or variants say better. */
const LESSER_SIGNATURES_SHARE = 0.1;
const MODULE_LINE_WIDTH = 160;

/** An item, and as much of what lies below it as its page lists. */
interface Shown {
  entry: Entry;
  members: Entry[];
  subpaths?: Subpath[];
}

/** Whether a section names an overload by its number. */
function namesOverload(entry: Entry): boolean {
  const isShown = ({ role, further }: Member): boolean =>
    role === "options" || role === "result" || (role === "overload" && !!further);
  return entry.item.parts?.some((part) => part.overload?.startsWith("overload") && isShown(part)) ?? false;
}

export function itemText(shown: Shown, options: Options): string {
  const { entry, members, subpaths = [] } = shown;
  const [first] = members;
  const isOnlyDefault = entry.kind === "module" && members.length === 1 && first?.name === "default";
  if (!isOnlyDefault || subpaths.length > 0) return itemPage("", shown, options);
  // A module with nothing but a default export is shown as that export, below a line on the module.
  return itemPage(`${listLine(entry, MODULE_LINE_WIDTH)}\n\n`, { entry: first, members: first.members() }, options);
}

function itemPage(above: string, { entry, members, subpaths = [] }: Shown, options: Options): string {
  const view: View = {
    budget: budgetOf(options),
    isUncut: options.docs ?? false,
    kind: kindOf(options),
    command: (query, ...flags) => commandFor(query, options, ...flags),
  };
  const comments = commentsOf(entry, view);
  const isNumbered = comments.isNumbered || namesOverload(entry);
  const isToldBelow = entry.item.variants || isComponent(entry);
  // Where -k has filtered the members, those are what was asked for, so props and variants are left out.
  const isNarrowed = options.kind !== undefined && members.length < entry.members().length;
  const sections = [
    signaturesSection(entry, isNumbered, isToldBelow ? LESSER_SIGNATURES_SHARE : SIGNATURES_SHARE, view),
    ...whereSections(entry, view),
    ...comments.main,
    ...(isNarrowed ? [] : [...partSections(entry, view), variantsSection(entry, view)]),
    ...comments.rest,
    membersSection(entry, members, subpaths, view),
    ...(entry.kind === "module" ? defaultExportSections(members, view) : []),
  ];
  return page(above + headingOf(entry), sections, view.budget, view.command(entry.path, "-d"));
}
