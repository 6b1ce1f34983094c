import type { Entry, Subpath } from "../../model/answer.js";
import { clip } from "../../model/describe.js";
import { budgetOf, type Options } from "../../model/options.js";
import { cutNotice, fitPieces, page, type Section } from "../budget.js";
import { commandFor, listLine } from "../lines.js";
import { commentsOf } from "./comments.js";
import { headingOf } from "./heading.js";
import { membersSection } from "./members.js";
import { defaultExportSections, partSections } from "./parts.js";
import { signaturesSection } from "./signatures.js";
import { isComponent } from "./traits.js";
import { variantsSection } from "./variants.js";
import type { View } from "./view.js";

const SIGNATURES_SHARE = 0.45;
/** The signatures of a component or a union say at length what its props or variants say better. */
const LESSER_SIGNATURES_SHARE = 0.1;
const SPELLED_SHARE = 0.5;
const MODULE_LINE_WIDTH = 160;

/** An item, and as much of what lies below it as its page lists. */
interface Shown {
  entry: Entry;
  members: Entry[];
  subpaths?: Subpath[];
}

/** What the names in an item's signatures stand for: literal values, callbacks, and what an alias computes to. */
function spelledSection({ item, path }: Entry, view: View): Section {
  const spelled = (item.spelled ?? []).map(({ label, text }) => `  ${label}: ${text}`);
  const lines = item.computed ? [`  ${item.computed}`, ...spelled] : spelled;
  const heading = item.spelled ? "Where:\n" : "Computes to:\n";
  const command = view.command(path, "-d");
  const notice = (left: number): string => cutNotice(left, "line", command);
  const whole = lines.length > 0 ? heading + lines.join("\n") : "";
  const fit = (room: number): string => {
    if (whole.length <= room) return whole;
    const width = room - `${heading}\n${notice(lines.length)}`.length;
    if (width <= 0) return "";
    const [first = ""] = lines;
    if (first.length > width) return `${heading}${clip(first, width)}\n[more: ${command}]`;
    const body = fitPieces(lines, "\n", room - heading.length, notice);
    return body && heading + body;
  };
  return { need: whole.length, share: SPELLED_SHARE, fit };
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
    command: (query, ...flags) => commandFor(query, options, ...flags),
  };
  const comments = commentsOf(entry, view);
  const isToldBelow = entry.item.variants || isComponent(entry);
  // Where -k has filtered the members, those are what was asked for, so props and variants are left out.
  const isNarrowed = options.kind !== undefined && members.length < entry.members().length;
  const sections = [
    signaturesSection(entry, comments.isNumbered, isToldBelow ? LESSER_SIGNATURES_SHARE : SIGNATURES_SHARE, view),
    spelledSection(entry, view),
    ...comments.main,
    ...(isNarrowed ? [] : [...partSections(entry, view), variantsSection(entry, view)]),
    ...comments.rest,
    membersSection(entry, members, subpaths, view),
    ...(entry.kind === "module" ? defaultExportSections(members, view) : []),
  ];
  return page(above + headingOf(entry), sections, view.budget, view.command(entry.path, "-d"));
}
