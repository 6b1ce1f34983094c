import { Lexer, type Tokens, walkTokens } from "marked";
import { reindexed } from "../lookup/loose-stages.js";
import type { IndexEntry } from "../lookup/scope.js";
import type { Session } from "../lookup/session.js";
import type { Answer, Example } from "../model/answer.js";
import { kindOf } from "../model/options.js";
import { readmeOf } from "../project/readme.js";
import { uniqueBy } from "../util/collections.js";
import { descendants } from "./below.js";
import { guidesOf } from "./guides/guides.js";
import { rankAny } from "./search/ranking.js";
import { wordsOf } from "./search/words.js";

const MOST_FROM_GUIDES = 10;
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
    const named = entry.info.specifier ?? [entry.scope.owner.target.name, entry.subpath].filter(Boolean).join("/");
    // Authors mostly leave out the ending that Node.js asks for.
    const specifier = entry.subpath.endsWith(".js") || !entry.subpath ? named : named.replace(/(?:\/index)?\.js$/, "");
    return new RegExp(`["']${quote(specifier)}(?:\\.js)?["']|(?<![\\w$.])${quote(entry.member.alias ?? specifier)}\\(`);
  }
  if (entry.name === "constructor")
    return new RegExp(`new (?:\\w+\\.)?${quote(entry.parent!.member.alias ?? entry.parent!.name)}\\b`);
  const name = quote(entry.name);
  if (entry.kind === "method") return new RegExp(`\\.${name}\\s*[(<]`);
  return new RegExp(
    entry.kind === "property" ? `\\.${name}(?![\\w$])|(?<![\\w$])${name}\\s*:` : `(?<![\\w$])${name}(?![\\w$])`,
  );
}

/** The code blocks of a Markdown text in which `pattern` occurs outside comments, each with its heading. */
function blocksUsing(markdown: string, pattern: RegExp): Pick<Example, "title" | "text">[] {
  const found: Pick<Example, "title" | "text">[] = [];
  let title = "";
  walkTokens(new Lexer().lex(markdown), (token) => {
    if (token.type === "heading") title = (token as Tokens.Heading).text;
    if (token.type !== "code") return;
    const { text, lang = "" } = token as Tokens.Code;
    const language = lang.split(/\s/)[0]!;
    const code = text.replace(/(?<!:)\/\/.*|\/\*[\s\S]*?\*\//g, "");
    if (CODE_LANGUAGE.test(language) && pattern.test(code))
      found.push({ title, text: `\`\`\`${language}\n${text}\n\`\`\`` });
  });
  return found;
}

function fromReadme(entry: IndexEntry): Example[] {
  const blocks = blocksUsing(readmeOf(entry.scope.owner) ?? "", usePattern(entry));
  return blocks.map((block) => ({ ...block, entry, from: "readme" }));
}

/** What guides call an item. A member's name alone is too common, so its owner's helps to rank them. */
function namesInGuides({ kind, name, member, parent, scope, subpath }: IndexEntry): string {
  if (kind === "module") return subpath || scope.owner.name;
  const own = name === "default" ? (member.alias ?? scope.owner.name) : name;
  return parent?.parent ? `${parent.member.alias ?? parent.name} ${own}` : own;
}

/** One block from each of the sections that are most about the item. Further blocks often repeat it in another dialect. */
async function fromGuides(session: Session, entry: IndexEntry): Promise<Example[]> {
  const guides = await guidesOf(session, entry.scope.owner);
  if (!guides) return [];
  const pattern = usePattern(entry);
  const found: Example[] = [];
  const ranked = rankAny([guides.field()], wordsOf(namesInGuides(entry)), "guide");
  for (const { field, document } of ranked) {
    const section = field.entryAt(document)!;
    const { prose } = section.item.docs[0]!;
    const [block] = pattern.test(prose) ? blocksUsing(prose, pattern) : [];
    if (block) found.push({ entry, from: "guide", title: section.path, text: block.text });
    if (found.length === MOST_FROM_GUIDES) break;
  }
  return found;
}

async function fromMarkdown(session: Session, entry: IndexEntry): Promise<Example[]> {
  const readme = fromReadme(entry);
  const known = new Set(readme.map(({ text }) => text));
  const others = (await fromGuides(session, entry)).filter(({ text }) => !known.has(text));
  return [...readme, ...uniqueBy(others, ({ text }) => text)];
}

/** An item's own examples, else the code blocks of the README and the guides that use it. */
export async function examples(session: Session, found: IndexEntry): Promise<Answer> {
  const kind = kindOf(session.options);
  // Only an index of all that is below an item has the examples of its members.
  const entry = session.options.recursive || !found.hasKind(kind) ? await reindexed(session, found, "whole") : found;
  const near = entry.hasKind(kind) ? [entry] : entry.members();
  const below = session.options.recursive ? descendants([entry]) : near;
  const subjects = below.filter((each) => each.hasKind(kind));
  const own = subjects.flatMap(fromComments);
  const shown = own.length > 0 || !subjects.includes(entry) ? own : await fromMarkdown(session, entry);
  if (shown.length === 0)
    session.reporter.note(
      `${entry.path} has no examples in its comments, and none in the README or the guides uses it`,
    );
  return { type: "examples", examples: shown };
}
