import type { Answer, Entry, Subpath } from "../model/answer.js";
import { deprecationOf, docOf, signatureText, summaryOf } from "../model/describe.js";
import type { Role } from "../model/item.js";
import type { Options } from "../model/options.js";
import type { MemberResult, PartResult, Result, Summary, ViewFields } from "../model/result.js";
import { groupBy } from "../util/collections.js";
import { changeFields, usedLines } from "./diff/json.js";
import { docTextWithoutExamples } from "./doc-text.js";
import { guideSummary } from "./guide.js";
import { defaultOf, leadSignature, partType, unresolvedOf } from "./lines.js";
import { resultsOf } from "./search.js";

function summary(entry: Entry): Summary {
  const { name, path, kind, package: label } = entry;
  const signature = kind === "module" ? `module ${path}` : leadSignature(entry);
  const about = kind === "guide" ? guideSummary(entry) : summaryOf(entry.item);
  return {
    name,
    path,
    kind,
    package: label.name,
    version: label.version,
    signature,
    summary: about,
    ...(label.isFetched && { installed: false }),
  };
}

function subpathSummary(owner: Entry, { path, member }: Subpath): Summary {
  const label = member && { package: member.name, version: member.version };
  return { ...summary(owner), ...label, name: path, path, kind: "module", signature: `module ${path}`, summary: "" };
}

function inheritedFrom({ member, item }: Entry): string | null {
  return member.inherited ? (item.owner ?? "") : null;
}

/** The code of an example, without its fence where it is nothing but code. */
function exampleCode(text: string): string {
  const [, code] = /^`{3,}[^\n]*\n([\s\S]*)\n`{3,}$/.exec(text) ?? [];
  return code === undefined || code.includes("```") ? text : code;
}

/** A field with no value is left out, so that the library gives what the command prints. */
function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

function asMember(entry: Entry): MemberResult {
  const { member, item } = entry;
  return {
    ...summary(entry),
    static: member.static ?? false,
    inheritedFrom: inheritedFrom(entry),
    ...defined({
      optional: item.optional,
      default: defaultOf(entry),
      computed: item.computed,
      addedBy: item.addedBy,
      only: member.only,
      platform: member.platform,
    }),
  };
}

function partsWith(entry: Entry, role: Role): PartResult[] {
  const parts = entry.parts().filter(({ member }) => member.role === role);
  return parts.map((part) => {
    const { name, path } = part;
    return defined({
      name,
      path,
      type: partType(part),
      members: part.members().map(asMember),
      element: partsWith(part, "element")[0],
    });
  });
}

function viewFields(entry: Entry): Partial<ViewFields> {
  const { item, member, usage } = entry;
  const options = partsWith(entry, "options");
  const unresolved = unresolvedOf(entry);
  return defined({
    props: partsWith(entry, "props")[0],
    events: partsWith(entry, "events")[0],
    options: options.length > 0 ? options : undefined,
    result: partsWith(entry, "result")[0],
    element: partsWith(entry, "element")[0],
    variants: item.variants?.map(({ label, type, doc, members }) =>
      defined({
        label,
        type,
        doc: docTextWithoutExamples(doc),
        members: members.map((each) => asMember(entry.child(each))),
      }),
    ),
    discriminant: item.discriminant,
    only: member.only,
    computed: item.computed,
    spelled: item.spelled?.map(({ label, text }) => ({ name: label, type: text })),
    addedBy: item.addedBy,
    usage,
    unresolved: unresolved.length > 0 ? unresolved : undefined,
    incomplete: item.gaps ? true : undefined,
  });
}

function full(
  entry: Entry,
  members: Entry[] = entry.members().filter((member) => isListed(member, entry, {})),
  subpaths: Subpath[] = [],
): Result {
  const { item, member } = entry;
  const [location] = item.locations;
  const signatures = item.signatures.map((signature) => {
    const doc = docOf(item, signature);
    return {
      signature: signatureText(signature, member),
      doc: docTextWithoutExamples(doc),
      deprecated: doc?.deprecated !== undefined,
      ...defined({ addedBy: signature.addedBy }),
    };
  });
  return {
    ...summary(entry),
    doc: [member.deprecated && `Deprecated: ${member.deprecated}`, ...item.docs.map(docTextWithoutExamples)]
      .filter(Boolean)
      .join("\n\n"),
    import: entry.importLine ?? null,
    signatures: entry.kind === "module" ? [] : signatures,
    members: [
      ...members.filter(({ member }) => !member.only).map(asMember),
      ...subpaths.map((subpath) => ({ ...subpathSummary(entry, subpath), static: false, inheritedFrom: null })),
    ],
    examples: [...new Set(item.docs.flatMap(({ examples = [] }) => examples.map(({ text }) => exampleCode(text))))],
    deprecated: deprecationOf(item, member) !== undefined,
    source: location ? { file: location.file, first: location.first, last: location.last } : null,
    types: entry.package.origin,
    exported: entry.exported,
    inheritedFrom: inheritedFrom(entry),
    ...viewFields(entry),
  };
}

/** Programs expect declarations, so guides are listed only for `-k guide`, or below a guide. */
function isListed(entry: Entry, subject: Entry | undefined, options: Options): boolean {
  return entry.kind !== "guide" || subject?.kind === "guide" || options.kind === "guide";
}

function itemLines({ entry, members, subpaths }: Extract<Answer, { type: "item" }>, options: Options): Result[] {
  const listed = members.filter((member) => isListed(member, entry, options));
  if (!options.brief) return [full(entry, listed, subpaths)];
  const names = [...subpaths.map((subpath) => subpathSummary(entry, subpath)), ...listed.map(summary)];
  return names.length > 0 ? names : [summary(entry)];
}

function readmeLine({ path, package: { name, version }, text }: Extract<Answer, { type: "readme" }>): Result {
  return { name, path, kind: "module", package: name, version, signature: `module ${path}`, summary: "", doc: text };
}

/** An answer as the values of its JSON lines. */
export function renderJson(answer: Answer, options: Options): Result[] {
  const listed = (entry: Entry): Result => (options.docs ? full(entry) : summary(entry));
  switch (answer.type) {
    case "item":
      return itemLines(answer, options);
    case "search":
      return resultsOf(answer, options).map(listed);
    case "guide":
      return options.brief
        ? [answer.entry, ...answer.subsections].map(summary)
        : [full(answer.entry, answer.subsections)];
    case "list": {
      const subject = answer.entries[0];
      return answer.entries.filter((entry) => isListed(entry, subject, options)).map(listed);
    }
    case "source":
      return answer.sources.map(({ entry, source }) => ({ ...full(entry), source }));
    case "relations":
      return answer.relations.map(({ label, entry, text = "" }) => {
        // A supertype with no item of its own, such as `Error` or a mixin call, goes under the subject's path.
        const line = entry ? listed(entry) : { ...summary(answer.subject), name: text, signature: text, summary: "" };
        return { ...line, relation: label };
      });
    case "examples":
      return [...groupBy(answer.examples, ({ entry }) => entry)].map(([entry, found]) => ({
        ...summary(entry),
        examples: found.map(({ text }) => exampleCode(text)),
        examplesFrom: found[0]!.from,
      }));
    case "readme":
      return [readmeLine(answer)];
    case "diff":
      return answer.changes.map((change) => ({ ...listed(change.entry), ...changeFields(change) }));
    case "used":
      return usedLines(answer, summary);
  }
}
