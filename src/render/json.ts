import type { Answer, Entry, Subpath } from "../model/answer.js";
import { deprecationOf, docOf, signatureText } from "../model/describe.js";
import type { Options } from "../model/options.js";
import type { Result, Summary } from "../model/result.js";
import { groupBy } from "../util/collections.js";
import { faultResults } from "./check/json.js";
import { diffLines, usedLines } from "./diff/json.js";
import { docTextWithoutExamples } from "./doc-text.js";
import { asMember, defined, inheritedFrom, summary, viewFields } from "./json-fields.js";
import { resultsOf } from "./search.js";

function subpathSummary(owner: Entry, { path, member }: Subpath): Summary {
  const label = member && { package: member.name, version: member.version };
  return { ...summary(owner), ...label, name: path, path, kind: "module", signature: `module ${path}`, summary: "" };
}

/** The code of an example, without its fence where it is nothing but code. */
function exampleCode(text: string): string {
  const [, code] = /^`{3,}[^\n]*\n([\s\S]*)\n`{3,}$/.exec(text) ?? [];
  return code === undefined || code.includes("```") ? text : code;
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
    case "check":
      return faultResults(answer.faults);
    case "references":
      return answer.references.map(({ isImport: _isImport, ...place }) => ({ ...summary(answer.entry), ...place }));
    case "diff":
      return diffLines(answer, listed);
    case "used":
      return usedLines(answer, summary);
  }
}
