import type { Entry } from "../../model/answer.js";

export function isComponent({ item }: Entry): boolean {
  return item.parts?.some(({ role }) => role === "props") ?? false;
}

export function isRequired({ item, member }: Entry): boolean {
  return !item.optional && !member.only;
}
