import type { Entry } from "../../model/answer.js";
import { clip, gapsText, signatureText } from "../../model/describe.js";
import { firstDefined } from "../../util/collections.js";
import { titleOf, unresolvedOf } from "../lines.js";
import { memberLine } from "./member-line.js";

const NOTE_WIDTH = 200;
const TWIN_WIDTH = 120;

/** Says so where a path has gone on through something that is no member, such as a result. */
function partOf({ parent }: Entry): string | undefined {
  const owner = parent?.parent?.path;
  switch (parent?.member.role) {
    case "props":
      return `a prop of ${owner}`;
    case "events":
      return `an event of ${owner}`;
    case "slots":
      return `a slot of ${owner}`;
    case "options":
    case "overload":
      if (parent.parent?.item.isCallback) return `received by ${owner}`;
      return `an option of ${owner}${parent.member.overload ? `, in ${parent.member.overload}` : ""}`;
    case "element":
      return `in each element of ${owner}`;
    default:
      return parent?.member.role && parent.name === "returns" ? `in the result of ${owner}` : undefined;
  }
}

function originOf({ item, member, declaredIn, parent }: Entry): string | undefined {
  if (item.addedBy) return undefined;
  if (!member.inherited || !item.owner) return declaredIn && `declared in ${declaredIn}`;
  // A base class may bear the name of its subclass, in another file.
  const where = declaredIn ?? (item.owner === parent?.item.name ? item.locations[0]?.file : undefined);
  const declared = item.signatures[0]?.declared;
  const generic = declared && declared.length <= NOTE_WIDTH ? `, as ${signatureText({ text: declared }, member)}` : "";
  return `inherited from ${item.owner}${where ? ` (${where})` : ""}${generic}`;
}

function variantsOf({ member: { only, onlyBy } }: Entry): string | undefined {
  if (!only) return undefined;
  return clip(
    onlyBy ? `only where ${onlyBy} is ${only.join(" or ")}` : `only in the variants ${only.join(", ")}`,
    NOTE_WIDTH,
  );
}

/** `EventEmitter.on` is the static one, but whoever asks often means the one on instances. */
function instanceTwinOf({ member, parent }: Entry): string | undefined {
  if (!member.static) return undefined;
  const twin = parent?.members().find((other) => other.member.prototype && other.member.name === member.name);
  return twin ? `this is the static one; instances have ${twin.path}: ${memberLine(twin, TWIN_WIDTH)}` : undefined;
}

/** An option may share its name with a member of the result, or of the class that it builds. */
function namesakeOf({ parent, member }: Entry): string | undefined {
  const owner = parent?.member.role ? parent.parent : parent;
  const parts = owner?.parts().filter((part) => part.member.role === "options" || part.member.role === "result") ?? [];
  return firstDefined(member.role ? [] : parts, (part) => {
    const twin = part.name === parent!.name ? undefined : part.item.members.find(({ name }) => name === member.name);
    if (!twin || twin.id === member.id) return undefined;
    return `${part.member.role === "result" ? "the result has a member" : "there is an option"} of this name too: ${part.child(twin).path}`;
  });
}

/** A `/// <reference>` counts only above all imports. */
function importLines({ importLine, item: { addedBy } }: Entry): (string | undefined)[] {
  return addedBy?.line?.startsWith("///") ? [addedBy.line, importLine] : [importLine, addedBy?.line];
}

/** The export of a module that an entry is, or lies below. */
function exportOf(entry: Entry): Entry {
  return entry.parent?.parent ? exportOf(entry.parent) : entry;
}

function usageLine(entry: Entry): string | undefined {
  if (exportOf(entry).member.form === "dynamic")
    return "require cannot load this module, so a static import fails in this project";
  if (!entry.usage) return undefined;
  if (exportOf(entry).member.name === "default")
    return `use it as ${entry.usage}: to Node.js, the default import is all of this CommonJS package`;
  const reason = exportOf(entry).member.conditional
    ? "this package picks its exports at run time, and not every choice has it"
    : "Node.js cannot import it by name from this CommonJS package";
  return `use it as ${entry.usage}: ${reason}`;
}

function unresolvedLine(entry: Entry): string | undefined {
  const gaps = unresolvedOf(entry);
  const isIncomplete = [entry, ...entry.parts()].some(({ item }) => item.gaps);
  const effect = isIncomplete ? ", so the members shown are incomplete" : "";
  return gaps.length > 0 ? `cannot resolve ${clip(gapsText(gaps), NOTE_WIDTH)}${effect}` : undefined;
}

function hasDefaults({ item, parent, member }: Entry): boolean {
  return (
    item.withDefaults === true ||
    (parent !== undefined && Boolean(member.role ?? parent.member.role) && hasDefaults(parent))
  );
}

/** The lines above an item's signatures: what it is, how to import it, and what to know before reading on. */
export function headingOf(entry: Entry): string {
  const lines = [
    titleOf(entry),
    ...importLines(entry),
    usageLine(entry),
    ...(entry.item.place?.remarks ?? []),
    !entry.exported && "not exported: it cannot be imported by this name",
    partOf(entry),
    originOf(entry),
    variantsOf(entry),
    instanceTwinOf(entry),
    namesakeOf(entry),
    hasDefaults(entry) && "shown with its default type arguments",
    unresolvedLine(entry),
  ];
  return lines.filter(Boolean).join("\n");
}
