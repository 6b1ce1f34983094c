import type { Change } from "../../model/answer.js";
import { quoteName } from "../../model/describe.js";

export function isMember({ role }: Change): boolean {
  return role === "member" || role === "option";
}

/** A default export that comes or goes is not named after what it holds, which may still be exported by name. */
function defaultName({ old, now, entry }: Change): string {
  return (old && now && entry.member.alias) || "default export";
}

/** What a changed item is called within its owner. */
export function nameOf(change: Change): string {
  const { subpath, path } = change;
  const last = path.at(-1);
  if (last === undefined) return subpath ? `./${subpath}` : "package";
  return last === "default" && path.length === 1 ? defaultName(change) : quoteName(last);
}

/** The subpath and the type or namespace that hold a changed item. It is empty for the root's exports. */
export function ownerOf({ subpath, path }: Change): string {
  if (path.length === 0) return "";
  return [subpath && `./${subpath}`, path.slice(0, -1).join(".")].filter(Boolean).join(" ");
}

/** The owner, and for options the function that takes them, unless their name tells that. */
export function labelOf(change: Change): string {
  const { role, takenBy } = change;
  const owner = ownerOf(change);
  if (role !== "option" || !takenBy) return owner;
  const isObvious = ["options", "props", "config"].some((noun) =>
    owner.toLowerCase().endsWith(takenBy.toLowerCase() + noun),
  );
  return isObvious ? owner : `${owner} [for ${takenBy}]`;
}
