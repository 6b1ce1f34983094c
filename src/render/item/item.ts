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
import { variantsSection } from "./variants.js";
import type { View } from "./view.js";

const SIGNATURES_SHARE = 0.45;
/** The signatures of a component or a union say at length what its props or variants say better. */
const LESSER_SIGNATURES_SHARE = 0.1;
const SPELLED_SHARE = 0.5;

/** What the names in an item's signatures stand for: literal values, callbacks, and what an alias computes to. */
function spelledSection({ item, path }: Entry, view: View): Section {
  const lines = [
    ...(item.computed ? [`  = ${item.computed}`] : []),
    ...(item.spelled ?? []).map(({ label, text }) => `  ${label}: ${text}`),
  ];
  const heading = item.spelled ? "Where:\n" : "Computes to:\n";
  const notice = (left: number): string => cutNotice(left, "line", view.command(path, "-d"));
  const whole = lines.length > 0 ? heading + lines.join("\n").replace(/^ {2}= /, "  ") : "";
  const fit = (room: number): string => {
    if (whole.length <= room) return whole;
    const width = room - heading.length - notice(lines.length).length - 1;
    const [first = "", ...rest] = whole.slice(heading.length).split("\n");
    const body =
      first.length > width
        ? `${clip(first, width)}\n[more: ${view.command(path, "-d")}]`
        : fitPieces([first, ...rest], "\n", room - heading.length, notice);
    return width > 0 && body ? heading + body : "";
  };
  return { need: whole.length, share: SPELLED_SHARE, fit };
}

/** The view of one item. `above` goes before its heading. */
export function itemText(entry: Entry, members: Entry[], subpaths: Subpath[], options: Options, above = ""): string {
  // A module with nothing but a default export is that export.
  const [only] = entry.kind === "module" && members.length === 1 && subpaths.length === 0 ? members : [];
  if (only?.name === "default") return itemText(only, only.members(), [], options, `${listLine(entry, 160)}\n\n`);
  const view: View = {
    budget: budgetOf(options),
    isUncut: options.docs ?? false,
    command: (query, ...flags) => commandFor(query, options, ...flags),
  };
  const comments = commentsOf(entry, view);
  const isToldBelow = entry.item.variants || entry.item.parts?.some(({ role }) => role === "props");
  // A kind that narrows the members asks for those alone.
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
