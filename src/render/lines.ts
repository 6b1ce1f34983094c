import type { Entry, PackageLabel } from "../model/answer.js";
import { command } from "../model/command.js";
import { clip, deprecationOf, docOf, mainDoc, signatureText, summaryOf } from "../model/describe.js";
import type { Addition, Gap, Signature } from "../model/item.js";
import type { Options } from "../model/options.js";
import { uniqueBy } from "../util/collections.js";

/** The width of an item's line in a listing. */
export const LIST_WIDTH = 150;
/** In less room than this, a summary would say nothing. */
const SHORTEST_SUMMARY = 20;

function withoutPassword(address: string): string {
  return address.replace(/\/\/[^/@]*@/, "//");
}

/** The command that repeats a query with the same view of the package. */
export function commandFor(query: string, options: Options, ...flags: string[]): string {
  const { conditions, manifestPath, kind } = options;
  const kept = [
    ...(options.private ? ["-p"] : []),
    ...(kind ? ["-k", kind] : []),
    ...(conditions?.length ? ["--conditions", conditions.join(",")] : []),
    ...(options.in ? ["--in", options.in] : []),
    ...(options.registry ? ["--registry", withoutPassword(options.registry)] : []),
    ...(manifestPath ? ["--manifest-path", manifestPath] : []),
  ];
  return command(query, ...kept, ...flags);
}

function originText({ origin, typesFrom }: PackageLabel): string {
  if (typesFrom) return `, types from ${typesFrom}`;
  if (origin === "javascript") return ", types from its JavaScript and JSDoc";
  return origin === "source" ? ", from source" : "";
}

export function packageText(label: PackageLabel): string {
  return `${label.name} ${label.version}`.trim() + originText(label);
}

export function additionText({ by, line }: Addition): string {
  return `added by ${line ?? by}`;
}

export function marksOf(entry: Entry): string {
  const { item, member } = entry;
  const marks = [
    deprecationOf(item, member) !== undefined && "deprecated",
    mainDoc(item)?.experimental && "experimental",
    item.visibility,
    item.addedBy && additionText(item.addedBy),
  ];
  return marks.map((mark) => (mark ? `  [${mark}]` : "")).join("");
}

/** The default that a member's code or comment gives it, where that is one line. */
export function defaultOf({ item, member }: Entry): string | undefined {
  const text = member.default ?? mainDoc(item)?.tags?.find(({ label }) => label === "Default")?.text;
  return text && !text.includes("\n") ? text.replace(/^`([^`]*)`$/, "$1") : undefined;
}

export function titleOf(entry: Entry): string {
  return `${entry.kind} ${entry.path}  (${packageText(entry.package)})${marksOf(entry)}`;
}

/** The signature that stands for an item in a listing: its first that is not deprecated. */
export function leadOf({ item, kind }: Entry): Signature {
  const current = item.signatures.filter(
    (signature) => !signature.call || docOf(item, signature)?.deprecated === undefined,
  );
  const call = kind === "function" ? current.find((signature) => signature.call) : undefined;
  return call ?? current[0] ?? item.signatures[0]!;
}

export function leadSignature(entry: Entry): string {
  return signatureText(leadOf(entry), entry.member);
}

/** What a listing says of an item that has no summary. A guide's name has lost the punctuation of its title. */
function withoutSummary(entry: Entry): string {
  const { kind, name, item } = entry;
  if (kind === "guide") return item.name === name ? "" : item.name;
  return kind === "module" || kind === "namespace" ? "" : leadSignature(entry);
}

/** An item in one line of a listing, with a path to paste back. */
export function listLine(entry: Entry, width: number = LIST_WIDTH): string {
  const head = `${entry.kind} ${entry.path}${marksOf(entry)}`;
  return followedBy(head, summaryOf(entry.item) || withoutSummary(entry), width);
}

/** `head`, and as much of `about` as fits beside it. */
export function followedBy(head: string, about: string, width: number): string {
  const room = width - head.length;
  return about && room > SHORTEST_SUMMARY ? `${head}  ${clip(about, room - "  ".length)}` : head;
}

/** The type of a part, whose line is `name: Type`. */
export function partType({ item }: Entry): string {
  return item.signatures[0]!.text.replace(/^[^:]*:? ?/, "");
}

/** All that an item names or builds on, with its parts, that cannot be resolved. */
export function unresolvedOf(entry: Entry): Gap[] {
  const { gaps = [], unresolved = [] } = entry.item;
  return uniqueBy([...gaps, ...unresolved, ...entry.parts().flatMap(unresolvedOf)], ({ name }) => name);
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}
