import type { Entry } from "../../model/answer.js";
import { hasInternalName } from "../../model/describe.js";
import { groupBy } from "../../util/collections.js";
import { defaultOf } from "../lines.js";
import { hasValues, memberLine } from "./member-line.js";
import { isRequired } from "./traits.js";

/** A longer list of values would take the room of several other members. */
const LONGEST_FAVOURED = 200;
/** Not even the names of more options than this fit a page. */
const MOST_NAMES = 160;
const LARGE_BASE = 40;

/** From most to least. When a page is full, what is worth least goes first. The platform's members are folded before. */
const WORTHS = [
  "required",
  "used",
  "values",
  "default",
  "own",
  "values of a base",
  "of a base",
  "of a large base",
  "static",
  "inherited",
  "opt-in",
  "discouraged",
] as const;

type Worth = (typeof WORTHS)[number];

/** A member's worth, as far as it shows without making its line. */
function roughWorthOf(entry: Entry, isInput: boolean): Worth {
  const { member, parent } = entry;
  if (member.obsolete || hasInternalName(entry.name)) return "discouraged";
  if (entry.addedBy?.optIn) return "opt-in";
  if ((isInput && isRequired(entry)) || entry.name === "constructor") return "required";
  if (member.used) return "used";
  // Whoever writes options does not care which of the library's types declares one.
  if (member.inherited && !parent?.member.role && !entry.addedBy) return "inherited";
  return member.static ? "static" : "own";
}

/** `shared` tells how many members of the list are declared by the same type. */
function worthOf(entry: Entry, isInput: boolean, shared: number): Worth {
  const rough = roughWorthOf(entry, isInput);
  if (rough !== "own") return rough;
  const { inherited } = entry.member;
  // Style props and the like are the same on every component of a library, and say little about this one.
  if (inherited && shared > LARGE_BASE) return "of a large base";
  const listsValues = hasValues(entry) && memberLine(entry).length <= LONGEST_FAVOURED;
  if (inherited) return listsValues ? "values of a base" : "of a base";
  if (listsValues) return "values";
  return defaultOf(entry) === undefined ? "own" : "default";
}

function ordered(entries: Entry[], worth: (entry: Entry) => Worth): Entry[] {
  const groups = groupBy(entries, worth);
  return WORTHS.flatMap((each) => groups.get(each) ?? []);
}

/** The order in which members get more than their name. */
export function byWorth(entries: Entry[], isInput: boolean): Entry[] {
  const byOwner = groupBy(entries, ({ item }) => item.owner);
  return ordered(entries, (entry) => worthOf(entry, isInput, byOwner.get(entry.item.owner)!.length));
}

/** The order in which members are listed, so that a cut of their names takes the last. */
export function inListOrder(entries: Entry[], isInput: boolean): Entry[] {
  if (isInput && entries.length > MOST_NAMES) return byWorth(entries, isInput);
  return ordered(entries, (entry) => roughWorthOf(entry, isInput));
}
