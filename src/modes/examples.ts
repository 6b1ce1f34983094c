import { Lexer, type Tokens, walkTokens } from "marked";
import { reindexed } from "../lookup/loose-stages.js";
import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import type { Answer, Example } from "../model/answer.js";
import { kindOf } from "../model/options.js";
import { readmeOf } from "../resolve/project/readme.js";
import { uniqueBy } from "../util/collections.js";
import { descendants } from "./below.js";

const CODE_LANGUAGE = /^(?:[cm]?[jt]sx?|javascript|typescript|vue|svelte|html)?$/i;

function fromComments(entry: IndexEntry): Example[] {
  const found = entry.item.docs.flatMap(({ prose, examples = [] }) => [
    ...(prose.match(/^(`{3,})[^\n`]*\n[\s\S]*?\n\1$/gm) ?? []).map((text) => ({ label: "", text })),
    ...examples,
  ]);
  return uniqueBy(found, ({ text }) => text).map(({ label, text }) => ({ entry, from: "comment", title: label, text }));
}

function usePattern(entry: IndexEntry): RegExp {
  const quote = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  if (entry.kind === "module" || entry.member.name === "default") {
    const specifier = entry.info.specifier ?? [entry.scope.owner.target.name, entry.subpath].filter(Boolean).join("/");
    return new RegExp(`["']${quote(specifier)}["']|(?<![\\w$.])${quote(entry.member.alias ?? specifier)}\\(`);
  }
  if (entry.name === "constructor")
    return new RegExp(`new (?:\\w+\\.)?${quote(entry.parent!.member.alias ?? entry.parent!.name)}\\b`);
  const name = quote(entry.name);
  if (entry.kind === "method") return new RegExp(`\\.${name}\\s*[(<]`);
  return new RegExp(
    entry.kind === "property" ? `\\.${name}(?![\\w$])|(?<![\\w$])${name}\\s*:` : `(?<![\\w$])${name}(?![\\w$])`,
  );
}

function fromReadme(entry: IndexEntry): Example[] {
  const pattern = usePattern(entry);
  const found: Example[] = [];
  let title = "";
  walkTokens(new Lexer().lex(readmeOf(entry.scope.owner) ?? ""), (token) => {
    if (token.type === "heading") title = (token as Tokens.Heading).text;
    if (token.type !== "code") return;
    const { text, lang = "" } = token as Tokens.Code;
    const language = lang.split(/\s/)[0]!;
    const code = text.replace(/(?<!:)\/\/.*|\/\*[\s\S]*?\*\//g, "");
    if (CODE_LANGUAGE.test(language) && pattern.test(code))
      found.push({ entry, from: "readme", title, text: `\`\`\`${language}\n${text}\n\`\`\`` });
  });
  return found;
}

/** An item's own examples, else the README's code blocks that use it. */
export async function examples(session: Session, found: IndexEntry): Promise<Answer> {
  const kind = kindOf(session.options);
  // Only an index of all that is below an item has the examples of its members.
  const entry = session.options.recursive || !found.hasKind(kind) ? await reindexed(session, found, "whole") : found;
  const below = session.options.recursive ? descendants([entry]) : entry.hasKind(kind) ? [entry] : entry.members();
  const subjects = below.filter((each) => each.hasKind(kind));
  const own = subjects.flatMap(fromComments);
  const shown = own.length > 0 || !subjects.includes(entry) ? own : fromReadme(entry);
  if (shown.length === 0)
    session.reporter.note(`${entry.path} has no examples in its comments, and none in the README uses it`);
  return { type: "examples", examples: shown };
}
