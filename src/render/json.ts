import type { Answer, Entry, Subpath } from "../model/answer.js";
import { deprecationOf, docOf, signatureText, signatureTexts, summaryOf } from "../model/describe.js";
import type { Options } from "../model/options.js";
import type { MemberResult, Result, Summary } from "../model/result.js";
import { groupBy } from "../util/collections.js";
import { docText, leadSignature } from "./lines.js";

function summary(entry: Entry): Summary {
  const { name, path, kind, package: label } = entry;
  const signature = kind === "module" ? `module ${path}` : leadSignature(entry);
  return { name, path, kind, package: label.name, version: label.version, signature, summary: summaryOf(entry.item) };
}

function subpathSummary(owner: Entry, { path }: Subpath): Summary {
  return { ...summary(owner), name: path, path, kind: "module", signature: `module ${path}`, summary: "" };
}

function inheritedFrom({ member, item }: Entry): string | null {
  return member.inherited ? (item.owner ?? "") : null;
}

/** The code of an example, without its fence where it is nothing but code. */
function exampleCode(text: string): string {
  const [, code] = /^`{3,}[^\n]*\n([\s\S]*)\n`{3,}$/.exec(text) ?? [];
  return code === undefined || code.includes("```") ? text : code;
}

function full(entry: Entry, members: Entry[] = entry.members(), subpaths: Subpath[] = []): Result {
  const { item, member } = entry;
  const [location] = item.locations;
  const asMember = (each: Entry): MemberResult => ({
    ...summary(each),
    static: each.member.static ?? false,
    inheritedFrom: inheritedFrom(each),
  });
  const signatures = item.signatures.map((signature) => {
    const doc = docOf(item, signature);
    return {
      signature: signatureText(signature, member),
      doc: doc ? docText(doc, false) : "",
      deprecated: doc?.deprecated !== undefined,
    };
  });
  return {
    ...summary(entry),
    doc: [member.deprecated && `Deprecated: ${member.deprecated}`, ...item.docs.map((doc) => docText(doc, false))]
      .filter(Boolean)
      .join("\n\n"),
    import: entry.importLine ?? null,
    signatures: entry.kind === "module" ? [] : signatures,
    members: [
      ...members.map(asMember),
      ...subpaths.map((subpath) => ({ ...subpathSummary(entry, subpath), static: false, inheritedFrom: null })),
    ],
    examples: [...new Set(item.docs.flatMap(({ examples = [] }) => examples.map(({ text }) => exampleCode(text))))],
    deprecated: deprecationOf(item, member) !== undefined,
    source: location ? { file: location.file, first: location.first, last: location.last } : null,
    types: entry.package.origin,
    exported: entry.exported,
    inheritedFrom: inheritedFrom(entry),
  };
}

/** An answer as the values of its JSON lines. */
export function renderJson(answer: Answer, options: Options): Result[] {
  const listed = (entry: Entry): Result => (options.docs ? full(entry) : summary(entry));
  switch (answer.type) {
    case "item": {
      const { entry, members, subpaths } = answer;
      if (!options.brief) return [full(entry, members, subpaths)];
      const names = [...subpaths.map((subpath) => subpathSummary(entry, subpath)), ...members.map(summary)];
      return names.length > 0 ? names : [summary(entry)];
    }
    case "list":
      return answer.entries.map(listed);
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
    case "readme": {
      const { path, package: label, text } = answer;
      return [
        {
          name: label.name,
          path,
          kind: "module",
          package: label.name,
          version: label.version,
          signature: `module ${path}`,
          summary: "",
          doc: text,
        },
      ];
    }
    case "diff":
      return answer.changes.map(({ change, entry, old }) => ({
        ...listed(entry),
        change,
        oldSignatures: change === "added" ? [] : signatureTexts(old ?? entry),
        newSignatures: change === "removed" ? [] : signatureTexts(entry),
      }));
  }
}
