import type { Entry, PackageLabel } from "../model/answer.js";
import { clip, deprecationOf, docOf, mainDoc, signatureText, summaryOf } from "../model/describe.js";
import type { Addition, Doc, Gap } from "../model/item.js";
import type { Options } from "../model/options.js";
import { uniqueBy } from "../util/collections.js";
import { shellWord } from "./budget.js";

/** The command that repeats a query with the same view of the package. */
export function commandFor(query: string, options: Options, ...flags: string[]): string {
  const { conditions, manifestPath, kind } = options;
  const kept = [
    ...(options.private ? ["-p"] : []),
    ...(kind ? ["-k", kind] : []),
    ...(conditions?.length ? ["--conditions", conditions.join(",")] : []),
    ...(manifestPath ? ["--manifest-path", manifestPath] : []),
  ];
  return ["tsgrox", ...(query ? [query] : []), ...kept, ...flags].map(shellWord).join(" ");
}

export function packageText({ name, version, origin, typesFrom }: PackageLabel): string {
  const types = typesFrom
    ? `, types from ${typesFrom}`
    : origin === "javascript"
      ? ", types from its JavaScript and JSDoc"
      : origin === "source"
        ? ", from source"
        : "";
  return `${`${name} ${version}`.trim()}${types}`;
}

export function additionText({ by, optIn }: Addition): string {
  return optIn ? `added by import ${JSON.stringify(by)}` : `added by ${by}`;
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

/** The default that a member's comment gives it, where that is one line. */
export function defaultOf({ item }: Entry): string | undefined {
  const text = mainDoc(item)?.tags?.find(({ label }) => label === "Default")?.text;
  return text && !text.includes("\n") ? text.replace(/^`([^`]*)`$/, "$1") : undefined;
}

export function titleOf(entry: Entry): string {
  return `${entry.kind} ${entry.path}  (${packageText(entry.package)})${marksOf(entry)}`;
}

/** The signature that stands for an item in a listing: its first that is not deprecated. */
export function leadSignature({ item, member, kind }: Entry): string {
  const current = item.signatures.filter(
    (signature) => !signature.call || docOf(item, signature)?.deprecated === undefined,
  );
  const call = kind === "function" ? current.find((signature) => signature.call) : undefined;
  return signatureText(call ?? current[0] ?? item.signatures[0]!, member);
}

/** An item in one line of a listing, with a path to paste back. */
export function listLine(entry: Entry, width: number): string {
  const head = `${entry.kind} ${entry.path}${marksOf(entry)}`;
  const about =
    summaryOf(entry.item) || (entry.kind === "module" || entry.kind === "namespace" ? "" : leadSignature(entry));
  return about && width - head.length > 20 ? `${head}  ${clip(about, width - head.length - 2)}` : head;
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

/** A comment's parameters and tags, one piece each. */
export function detailLines({ params = [], tags = [] }: Doc): string[] {
  const line = (label: string, text: string): string => {
    const body = text.startsWith("```")
      ? `\n${text}`
      : ` ${text.includes("```") ? text : text.replace(/\n+/g, "\n    ")}`;
    return text ? `${label}${label.startsWith("@") ? "" : ":"}${body}` : label;
  };
  const parameters = params.map(({ label, text }, at) => `${at === 0 ? "Parameters:\n" : ""}  ${line(label, text)}`);
  const known = tags.filter(({ label }) => !label.startsWith("@") && label !== "See");
  return [
    ...parameters,
    ...[...known, ...tags.filter((tag) => !known.includes(tag))].map(({ label, text }) => line(label, text)),
  ];
}

export function exampleText(label: string, text: string): string {
  return `Example${label ? `: ${label}` : ":"}\n${text}`;
}

/** All of a comment. */
export function docText(doc: Doc, withExamples = true): string {
  const deprecated = doc.deprecated ? `Deprecated: ${doc.deprecated}` : "";
  const examples = withExamples ? (doc.examples ?? []).map(({ label, text }) => exampleText(label, text)) : [];
  const details = [...detailLines(doc), ...(doc.since ? [`@since ${doc.since}`] : [])].join("\n");
  return [deprecated, doc.prose, details, ...examples].filter(Boolean).join("\n\n");
}
