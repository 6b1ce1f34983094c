import type { Answer, Entry } from "../model/answer.js";
import { clip, signatureTexts } from "../model/describe.js";
import { budgetOf, type Options } from "../model/options.js";
import type { SourceText } from "../model/source.js";
import { groupBy } from "../util/collections.js";
import { cutNotice, page, piecesSection, plural, withTitle } from "./budget.js";
import { exampleText } from "./doc-text.js";
import { guideText } from "./guide.js";
import { itemText } from "./item/item.js";
import { commandFor, indent, leadSignature, listLine, titleOf } from "./lines.js";
import { searchText } from "./search.js";

type Of<T extends Answer["type"]> = Extract<Answer, { type: T }>;

/** A relation's line has a path in front of its signature. */
const RELATED_SIGNATURE_WIDTH = 120;
const CODE_WIDTH = 100;
/** A paragraph or a whole code block, with the blank lines after it. */
const MARKDOWN_BLOCK = /(?:^(`{3,})[\s\S]*?^\1.*|.+)(?:\n+|$)/gm;
const FORMS: Record<SourceText["form"], string> = {
  original: "original source",
  javascript: "implementation, from the shipped JavaScript",
  declaration: "declaration only",
};

function lines(texts: string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}

/** The flags that chose this mode, for the command that shows what was cut. */
function modeFlags(options: Options): string[] {
  const flags = {
    "-S": options.search,
    "-r": options.recursive,
    "-s": options.source,
    "-i": options.impls,
    "--impls-of": options.implsOf,
    "--uses": options.uses,
    "--examples": options.examples,
    "--readme": options.readme,
    "--diff": options.diff,
    "--used": options.used,
    "-b": options.brief,
  };
  return Object.entries(flags).flatMap(([flag, value]) => {
    if (typeof value === "string") return [flag, value];
    return value ? [flag] : [];
  });
}

function placeOf({ path, file, first, last, form, text }: SourceText): string {
  return `${path ?? file}:${first}-${last}  (${FORMS[form]}${text ? "" : ": the code is minified"})`;
}

/** Has a method for each type of answer. */
class TextView {
  private readonly budget: number;
  private readonly command: string;

  constructor(
    query: string,
    private readonly options: Options,
  ) {
    // These modes ask for everything, so they are cut only by --max-tokens, and need no -d to show the rest.
    const asksForAll = options.recursive || options.readme || options.brief;
    this.budget = asksForAll && options.maxTokens === undefined ? Number.POSITIVE_INFINITY : budgetOf(options);
    this.command = commandFor(query, options, ...modeFlags(options), ...(asksForAll ? [] : ["-d"]));
  }

  /** An item's names alone, for -b. */
  item({ entry, members, subpaths }: Of<"item">): string {
    const names = [...subpaths.map(({ path }) => path), ...members.map(({ path }) => path)];
    return this.listed("", names.length > 0 ? names : [entry.path], "name");
  }

  search(answer: Of<"search">): string {
    return searchText(answer, this.options, this.budget, this.command);
  }

  guide(answer: Of<"guide">): string {
    return guideText(answer, this.options, this.budget, this.command);
  }

  list({ reason, entries, total }: Of<"list">): string {
    if (this.options.brief) {
      const paths = entries.map(({ path }) => path);
      return this.listed("", paths, "name");
    }
    if (this.options.docs) {
      // With -r, each member follows as an item of its own.
      const membersOf = (entry: Entry): Entry[] => (reason === "below" ? [] : entry.members());
      return entries.map((entry) => itemText({ entry, members: membersOf(entry) }, this.options)).join("\n");
    }
    const heading = reason === "candidates" ? `${plural(total, "candidate")}; query one by its path:` : "";
    const items = entries.map((entry) => listLine(entry));
    return this.listed(heading, items, "item");
  }

  source({ sources }: Of<"source">): string {
    const views = sources.map(({ entry, source }) => {
      const place = placeOf(source);
      const code = (source.text || leadSignature(entry)).split("\n");
      if (this.options.docs) return `${itemText({ entry, members: [] }, this.options)}\n${place}\n${lines(code)}`;
      if (sources.length > 1) return `${titleOf(entry)}\n${place}\n\n${lines(code)}`;
      return this.listed(`${titleOf(entry)}\n${place}`, code, "line");
    });
    return sources.length > 1 ? this.listed("", views, "item") : views.join("");
  }

  relations({ subject, relations }: Of<"relations">): string {
    if (this.options.brief)
      return this.listed("", [...new Set(relations.map(({ entry, text }) => entry?.path ?? text!))], "name");
    const line = (entry: Entry): string =>
      this.options.uses || subject.kind === "module"
        ? `${entry.path}  ${this.signatureNaming(entry, subject.name)}`
        : `${entry.kind} ${entry.path}`;
    // The groups share the page evenly, so that a long one hides no other.
    const sections = [...groupBy(relations, ({ label }) => label)].map(([label, group]) => {
      const title = `${label[0]!.toUpperCase()}${label.slice(1)} (${group.length}):`;
      const pieces = group.map(({ entry, text }) => indent(entry ? line(entry) : text!));
      return withTitle(title, piecesSection(pieces, "\n", 1, this.notice("item")));
    });
    return sections.length > 0 ? page(titleOf(subject), sections, this.budget, this.command) : "";
  }

  examples({ examples }: Of<"examples">): string {
    const [first] = examples;
    const isOneItem = examples.every(({ entry }) => entry === first?.entry);
    const pieces = examples.map(({ entry, from, title, text }) => {
      if (from === "guide") return `From ${title}:\n${text}`;
      if (from === "readme") return `From the README${title ? `, under "${title}"` : ""}:\n${text}`;
      return `${isOneItem ? "" : `${entry.path} `}${exampleText(title, text)}`;
    });
    const section = piecesSection(pieces, "\n\n", 1, this.notice("example"));
    return first ? page(isOneItem ? titleOf(first.entry) : "", [section], this.budget, this.command) : "";
  }

  readme({ text }: Of<"readme">): string {
    const blocks = this.budget > text.length ? [text.trim()] : (text.trim().match(MARKDOWN_BLOCK) ?? []);
    const section = piecesSection(blocks, "", 1, this.notice("block"));
    return page("", [section], this.budget, this.command);
  }

  async check(answer: Of<"check">): Promise<string> {
    return (await import("./check/errors.js")).errorsText(answer, this.options);
  }

  references({ entry, references }: Of<"references">): string {
    const places = references.map(({ file, line, column }) => `${file}:${line}:${column}`);
    if (this.options.brief || references.length === 0) return this.listed("", places, "use");
    const fileCount = new Set(references.map(({ file }) => file)).size;
    const heading = `${titleOf(entry)}\n${plural(references.length, "use")} in ${plural(fileCount, "file")}`;
    const pieces = references.map(({ text }, at) => `${places[at]}  ${clip(text, CODE_WIDTH)}`);
    return this.listed(heading, pieces, "use");
  }

  async diff(answer: Of<"diff">): Promise<string> {
    const { changeNames, diffText } = await import("./diff/changes.js");
    if (this.options.brief) return this.listed("", changeNames(answer), "change");
    const forQuery = (query: string): string => commandFor(query, this.options, ...modeFlags(this.options));
    return diffText(answer, this.budget, { inFull: this.command, forQuery });
  }

  async used(answer: Of<"used">): Promise<string> {
    const { problemPlaces, usedText } = await import("./diff/used.js");
    if (this.options.brief) return this.listed("", problemPlaces(answer), "line");
    return usedText(answer, this.budget, this.command);
  }

  /** Of an item's overloads, the one that mentions the type `name`. */
  private signatureNaming(entry: Entry, name: string): string {
    const texts = signatureTexts(entry);
    const signature = texts.find((text) => text.includes(name)) ?? texts[0]!;
    return this.options.docs ? signature : clip(signature, RELATED_SIGNATURE_WIDTH);
  }

  private notice(noun: string): (left: number) => string {
    return (left) => cutNotice(left, noun, this.command);
  }

  private listed(heading: string, pieces: string[], noun: string): string {
    return page(heading, [piecesSection(pieces, "\n", 1, this.notice(noun))], this.budget, this.command);
  }
}

/** The text of an answer that is not the page of one item. */
export async function modeText(answer: Answer, query: string, options: Options): Promise<string> {
  return new TextView(query, options)[answer.type](answer as never);
}
