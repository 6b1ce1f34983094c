import type { Entry } from "../../model/answer.js";

export function isComponent({ item }: Entry): boolean {
  return item.parts?.some(({ role }) => role === "props") ?? false;
}

export function isRequired({ item, member }: Entry): boolean {
  return !item.optional && !member.only;
}

/** Names such as `_def`, `$type`, `~standard` and `[Symbol.iterator]` are seldom for a caller to write. */
export function hasInternalName({ name }: Entry): boolean {
  return /^[_$~[]/.test(name);
}
