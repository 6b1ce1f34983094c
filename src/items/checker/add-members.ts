import type { Item, Member } from "../../model/item.js";

/** A static and an instance member may share a name. The instance's path then goes through `prototype`. */
export function addMembers(item: Item, members: Member[]): void {
  const isOnInstance = (member: Member): boolean => !member.static && /^(?:method|property)$/.test(member.kind);
  const keyOf = (member: Member): string => `${isOnInstance(member)} ${member.name}`;
  const known = new Set(item.members.map(keyOf));
  for (const member of members) {
    if (!known.has(keyOf(member))) item.members.push(member);
    known.add(keyOf(member));
  }
  for (const member of item.members)
    if (isOnInstance(member) && known.has(`false ${member.name}`)) member.prototype = true;
}
