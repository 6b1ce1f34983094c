import { type Doc, type Gap, type Item, type Member, NAME, type Signature } from "./item.js";

const ASCII_IDENTIFIER = /^#?[A-Za-z$_][\w$]*$/;
const ABBREVIATION = /\b(?:e\.g|i\.e|vs|etc|cf|approx|a\.k\.a)\.$/i;
const LONGEST_SUMMARY = 160;

export function isIdentifier(name: string): boolean {
  if (ASCII_IDENTIFIER.test(name)) return true;
  // Even creating a pattern with Unicode classes takes a millisecond, which a warm query can spare.
  return /[^ -~]/.test(name) && /^#?[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u.test(name);
}

/** As in `isIdentifier`, the Unicode classes are used only for a text that needs them. */
export function identifiersIn(text: string): string[] {
  const isAscii = !/[^\s -~]/.test(text);
  return text.match(isAscii ? /[A-Za-z$_][\w$]*/g : /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? [];
}

/** A name as it stands in a path or a signature: quoted unless it is an identifier, index or `[symbol]`. */
export function quoteName(name: string): string {
  return /^(?:\[[\w$.]+\]|\d+)$/.test(name) || isIdentifier(name) ? name : JSON.stringify(name);
}

export function signatureText(signature: Pick<Signature, "text">, member: Member): string {
  const name = member.name === "default" ? (member.alias ?? member.name) : member.name;
  const text = signature.text.replaceAll(NAME, () => quoteName(name));
  return member.static && !text.startsWith("new ") ? `static ${text}` : text;
}

export function signatureTexts({ item, member }: { item: Item; member: Member }): string[] {
  return item.signatures.map((signature) => signatureText(signature, member));
}

/** Whether an item's view lists members, and so claims to have them all. */
export function listsMembers({ kinds, members }: Item): boolean {
  return members.length > 0 && kinds[0] !== "function" && kinds[0] !== "method";
}

export function docOf(item: Item, signature: Signature): Doc | undefined {
  return signature.doc === undefined ? undefined : item.docs[signature.doc];
}

/** The comment that speaks for the item: the first with prose that is not deprecated. */
export function mainDoc(item: Item): Doc | undefined {
  const current = item.docs.filter((doc) => doc.deprecated === undefined);
  return (
    current.find((doc) => doc.prose) ?? current[0] ?? (deprecationOf(item) === undefined ? undefined : item.docs[0])
  );
}

/** Why the item is deprecated, possibly empty. One deprecated overload among others does not count. */
export function deprecationOf(item: Item, member?: Member): string | undefined {
  if (member?.deprecated !== undefined) return member.deprecated;
  const own = item.signatures.filter((signature) => signature.kind === item.signatures[0]?.kind);
  const deciding = own[0] && !own[0].call ? [own[0]] : own;
  const reasons = deciding.map((signature) => docOf(item, signature)?.deprecated);
  return reasons.every((reason) => reason !== undefined) ? reasons[0] : undefined;
}

/** Splits a paragraph into sentences, each with its trailing space, and stops after `most` of them. */
export function sentences(paragraph: string, most: number = Number.POSITIVE_INFINITY): string[] {
  const found: string[] = [];
  for (const piece of paragraph.split(/(?<=[.!?] |[。！？\n])/)) {
    const last = found.at(-1);
    const open = last !== undefined && (ABBREVIATION.test(last.trimEnd()) || last.split("`").length % 2 === 0);
    if (open) found[found.length - 1] = last + piece;
    else if (found.length < most) found.push(piece);
    else break;
  }
  return found;
}

/** Prose without the addresses of the links in its sentences, for where room is short. */
export function withoutAddresses(prose: string): string {
  return prose.replace(/ \(https?:\/\/(?:[^\s()]|\([^\s()]*\))+\)/g, "");
}

export function summaryOf(item: Item): string {
  const prose = mainDoc(item)?.prose ?? "";
  if (prose.startsWith("```")) return "";
  const first = sentences(withoutAddresses(prose.slice(0, 4 * LONGEST_SUMMARY)), 1)[0] ?? "";
  return clip(first.replace(/\s+/g, " ").trim(), LONGEST_SUMMARY);
}

/** Shortens a line to `limit` characters, at a space where one is near. */
export function clip(line: string, limit: number): string {
  if (line.length <= limit) return line;
  const head = line.slice(0, Math.max(0, limit - 2)).replace(/[\uD800-\uDBFF]$/, "");
  const space = head.lastIndexOf(" ");
  return `${space > limit * 0.6 ? head.slice(0, space) : head} …`;
}

export function gapsText(gaps: Gap[]): string {
  return gaps.map(({ name, from }) => (from ? `${name} from ${from}` : name)).join(", ");
}

/** Names such as `_def`, `$type`, `~standard` and `[Symbol.iterator]` are seldom for a caller to write. */
export function hasInternalName(name: string): boolean {
  return /^[_$~[]/.test(name);
}

/** An index signature is no overload, although like one it has no name. */
export function isOverload({ call, text }: Signature): boolean {
  return call === true && !/^(?:readonly )?\[/.test(text);
}
