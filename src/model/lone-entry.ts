import type { Entry } from "./answer.js";

/** An entry that belongs to no index, and so has no owner, members or import line. */
export function loneEntry(fields: Pick<Entry, "name" | "path" | "item" | "member" | "package" | "exported">): Entry {
  const entry: Entry = {
    ...fields,
    kind: fields.member.kind,
    importLine: undefined,
    usage: undefined,
    addedBy: fields.item.addedBy,
    declaredIn: undefined,
    parent: undefined,
    members: () => [],
    parts: () => [],
    child: () => entry,
  };
  return entry;
}
