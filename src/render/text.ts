import type { Answer, Entry } from "../model/answer.js";
import { clip, signatureTexts } from "../model/describe.js";
import type { SourceText } from "../model/job.js";
import { budgetOf, type Options } from "../model/options.js";
import { groupBy } from "../util/collections.js";
import { cutNotice, page, piecesSection, plural, type Section } from "./budget.js";
import { withoutControls } from "./controls.js";
import { changeNames, diffText } from "./diff/changes.js";
import { problemPlaces, usedText } from "./diff/used.js";
import { guideText } from "./guide.js";
import { itemText } from "./item/item.js";
import { commandFor, exampleText, leadSignature, listLine, titleOf } from "./lines.js";
import { searchText } from "./search.js";

type Of<T extends Answer["type"]> = Extract<Answer, { type: T }>;

const LIST_WIDTH = 150;
const FORMS: Record<SourceText["form"], string> = {
  original: "original source",
  javascript: "implementation, from the shipped JavaScript",
  declaration: "declaration only",
};

function lines(texts: string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}

/** The flags that chose this mode, for the command that shows what was cut. */
function modeFlags({
  search,
  recursive,
  source,
  impls,
  implsOf,
  uses,
  examples,
  readme,
  diff,
  used,
  brief,
}: Options): string[] {
  const flags = {
    "-S": search,
    "-r": recursive,
    "-s": source,
    "-i": impls,
    "--impls-of": implsOf,
    "--uses": uses,
    "--examples": examples,
    "--readme": readme,
    "--diff": diff,
    "--used": used,
    "-b": brief,
  };
  return Object.entries(flags).flatMap(([flag, value]) =>
    typeof value === "string" ? [flag, value] : value ? [flag] : [],
  );
}

class TextView {
  private readonly budget: number;
  private readonly command: string;

  constructor(
    query: string,
    private readonly options: Options,
  ) {
    // What asks for everything is cut only where a budget is given.
    const asksForAll = (options.recursive || options.readme || options.brief) && options.maxTokens === undefined;
    this.budget = asksForAll ? Number.POSITIVE_INFINITY : budgetOf(options);
    const isUncutAlone = options.recursive || options.readme || options.brief;
    this.command = commandFor(query, options, ...modeFlags(options), ...(isUncutAlone ? [] : ["-d"]));
  }

  item({ entry, members, subpaths }: Of<"item">): string {
    if (!this.options.brief) return itemText(entry, members, subpaths, this.options);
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
    const { brief, docs } = this.options;
    if (brief)
      return this.listed(
        "",
        entries.map(({ path }) => path),
        "name",
      );
    // In a walk, each member follows as an item of its own.
    if (docs)
      return entries
        .map((entry) => itemText(entry, reason === "below" ? [] : entry.members(), [], this.options))
        .join("\n");
    const heading = reason === "candidates" ? `${plural(total, "candidate")}; query one by its path:` : "";
    return this.listed(
      heading,
      entries.map((entry) => listLine(entry, LIST_WIDTH)),
      "item",
    );
  }

  source({ sources }: Of<"source">): string {
    const views = sources.map(({ entry, source }) => {
      const place = `${source.path ?? source.file}:${source.first}-${source.last}  (${FORMS[source.form]}${source.text ? "" : ": the code is minified"})`;
      const code = (source.text || leadSignature(entry)).split("\n");
      if (this.options.docs) return `${itemText(entry, [], [], this.options)}\n${place}\n${lines(code)}`;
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
    const groups = [...groupBy(relations, ({ label }) => label)].map(([label, group]): [string, string[]] => [
      label,
      group.map(({ entry, text }) => (entry ? line(entry) : text!)),
    ]);
    return this.grouped(titleOf(subject), groups, "item");
  }

  examples({ examples }: Of<"examples">): string {
    const [first] = examples;
    const isOneItem = examples.every(({ entry }) => entry === first?.entry);
    const pieces = examples.map(({ entry, from, title, text }) => {
      if (from === "guide") return `From ${title}:\n${text}`;
      if (from === "readme") return `From the README${title ? `, under "${title}"` : ""}:\n${text}`;
      return `${isOneItem ? "" : `${entry.path} `}${exampleText(title, text)}`;
    });
    const section = piecesSection(pieces, "\n\n", 1, (left) => cutNotice(left, "example", this.command));
    return first ? page(isOneItem ? titleOf(first.entry) : "", [section], this.budget, this.command) : "";
  }

  readme({ text }: Of<"readme">): string {
    const blocks = text.trim().match(/(?:^(`{3,})[\s\S]*?^\1.*|.+)(?:\n+|$)/gm) ?? [];
    const section = piecesSection(this.budget > text.length ? [text.trim()] : blocks, "", 1, (left) =>
      cutNotice(left, "block", this.command),
    );
    return page("", [section], this.budget, this.command);
  }

  diff(answer: Of<"diff">): string {
    if (this.options.brief) return this.listed("", changeNames(answer), "change");
    const forQuery = (query: string): string => commandFor(query, this.options, ...modeFlags(this.options));
    return diffText(answer, this.budget, { inFull: this.command, forQuery });
  }

  used(answer: Of<"used">): string {
    if (this.options.brief) return this.listed("", problemPlaces(answer), "line");
    return usedText(answer, this.budget, this.command);
  }

  private signatureNaming(entry: Entry, name: string): string {
    const texts = signatureTexts(entry);
    return this.clipped(texts.find((text) => text.includes(name)) ?? texts[0]!);
  }

  private clipped(text: string): string {
    return this.options.docs ? text : clip(text, LIST_WIDTH - 30);
  }

  private listed(heading: string, pieces: string[], noun: string): string {
    const section = piecesSection(pieces, "\n", 1, (left) => cutNotice(left, noun, this.command));
    return page(heading, [section], this.budget, this.command);
  }

  /** Groups share the page evenly, so that a long one hides no other. */
  private grouped(heading: string, groups: [label: string, pieces: string[]][], noun: string): string {
    const sections = groups.map(([label, pieces]): Section => {
      const title = `${label[0]!.toUpperCase()}${label.slice(1)} (${pieces.length}):\n`;
      const body = piecesSection(
        pieces.map((piece) => `  ${piece}`),
        "\n",
        1,
        (left) => cutNotice(left, noun, this.command),
      );
      return {
        need: title.length + body.need,
        share: 0.8 / groups.length,
        fit: (room) => body.fit(room - title.length).replace(/^(?=.)/, title),
      };
    });
    return groups.length > 0 ? page(heading, sections, this.budget, this.command) : "";
  }
}

/** An answer as text for a reader. */
export function renderText(answer: Answer, query: string, options: Options): string {
  const view = new TextView(query, options);
  return withoutControls(view[answer.type](answer as never));
}
