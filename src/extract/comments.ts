import type { JSONOutput } from "typedoc";
import type { Doc, Labelled } from "../model/item.js";
import { FENCED, plainProse } from "./prose.js";
import { commentJson } from "./typedoc.js";

type Part = JSONOutput.CommentDisplayPart;

// TypeDoc drops or rewrites some text. These private-use characters carry it past the parser.
const AT = "\uE002";
const BACKSLASH = "\uE003";
const BRACE = "\uE004";
const BRACKET = "\uE008";
const ANGLE = "\uE009";
const CODE = "\uE006";
const PROSE = "\uE007";

const STANDS_FOR: Record<string, string> = { [AT]: "@", [BACKSLASH]: "\\", [BRACE]: "{", [BRACKET]: "[", [ANGLE]: "<" };

/** Lines with no tag, brace or open code span. TypeDoc has nothing to find in them, and is slow to find that out. */
const PLAIN_LINE = "(?:[^\\n@{}`\\uE006]|`[^\\n`@]+`)*$";
const PLAIN_LINES = new RegExp(`^(?=.{20})${PLAIN_LINE}(?:\\n+(?=.)${PLAIN_LINE})*`, "gm");

const INLINE_TAG = /^(?:default(?:Value)?|deprecated|since|param|returns?|throws|see|example|internal|experimental)$/;
const TYPED_TAG = /^(?:param|arg|argument|returns?|type|template|prop|property|this|enum|satisfies)$/;
const PROSE_TAG = /^(?:summary|description|desc|classdesc|remarks|file|fileoverview|overview|packagedocumentation)$/;
/** Tags that tell a site generator where to file an item, or repeat its signature. */
const FILING_TAG =
  /^(?:module|name|memberof|category|group|kind|function|func|method|class|constructor|static|instance|public|private|protected|internal|readonly|override|overload|type|export|exports|api|access|interface|namespace|const|constant|async|inheritdoc|publicapi|extends|augments|implements|__no_side_effects__)$/;
const LABELS: Record<string, string> = {
  returns: "Returns",
  throws: "Throws",
  throw: "Throws",
  exception: "Throws",
  default: "Default",
  defaultvalue: "Default",
  see: "See",
  link: "See",
};

function bodyOf(raw: string): string {
  const lines = raw.slice(3, -2).replace(/\*+$/, "").split("\n");
  const starred = lines.slice(1).filter((line) => /^\s*\*/.test(line)).length * 2 >= lines.length - 2;
  const text = lines.map((line, at) => (at > 0 && starred ? line.replace(/^\s*\* ?/, "") : line).trimEnd());
  const indents = text.slice(1).flatMap((line) => (line ? [/^\s*/.exec(line)![0].length] : []));
  const indent = indents.reduce((least, width) => Math.min(least, width), Number.POSITIVE_INFINITY);
  return text
    .map((line, at) => (at > 0 ? line.slice(indent) : line.trimStart()))
    .join("\n")
    .trim();
}

/** What `protect` took out of the comment that is being parsed. */
const held = { texts: [] as string[], defaults: new Map<string, string>() };

function protect(body: string): string {
  held.texts = [];
  held.defaults.clear();
  return (
    body
      .replace(/^(\s*@example)[ \t]+(?=```)/gm, "$1\n")
      .replace(FENCED, (block, margin, ticks, _info, code) =>
        // An unclosed block may have swallowed tags.
        code && block.trimEnd().endsWith(ticks)
          ? `${margin}\`\`\`${CODE}${held.texts.push(block.slice(margin.length)) - 1}\n\`\`\``
          : block,
      )
      .replace(/\[([^\]\n]+)\]\{@link\s+([^\s}|]+)\}/g, "{@link $2 $1}")
      .replace(PLAIN_LINES, (lines) => `${PROSE}${held.texts.push(lines) - 1}${PROSE}`)
      .replace(/\\(?=@)/g, AT)
      .replaceAll(`${AT}@`, AT)
      .replace(/\\/g, BACKSLASH)
      // TypeDoc would look on disk for the target of a relative link.
      .replace(/\[(?<!@(?:param|prop|property)\s.*)|<(?=a |img )/g, (mark) => (mark === "[" ? BRACKET : ANGLE))
      .replace(/(@param\s+(?:\{.*\}\s*)?)\[([\w$.]+)\s*=\s*((?:\[.*?\]|[^\]\n])*)\]/g, (_all, tag, name, value) => {
        held.defaults.set(name, value);
        return `${tag}${name}`;
      })
      .replace(
        /(^[ \t]*|\s)@([A-Za-z][\w-]*)([ \t]*\{(?!\s*@))?/gm,
        (all, before: string, tag: string, brace, at, text) => {
          const startsLine = before === "\n" || at === 0 || text[at - 1] === "\n";
          // A decorator in an example, or a handle in a sentence, is no tag.
          if (startsLine ? /^[A-Z][a-z]+[A-Z(]/.test(text.slice(at + before.length + 1)) : !INLINE_TAG.test(tag)) {
            return all.replace("@", AT);
          }
          return brace && !TYPED_TAG.test(tag) ? all.replace("{", BRACE) : all;
        },
      )
      .replace(/^(\s*)@(remarks|module|packageDocumentation|license|import)\b/gm, "$1@$2-kept")
  );
}

function restore(text: string): string {
  return text
    .replace(/\uE007(\d+)\uE007/g, (_all, at) => held.texts[Number(at)]!)
    .replace(/[\uE002-\uE004\uE008\uE009]/g, (mark) => STANDS_FOR[mark]!)
    .replace(/```\uE006(\d+)\n```/g, (_all, at) => held.texts[Number(at)]!.replace(/^([ \t]*)\\@/gm, "$1@"))
    .replaceAll("*\\/", "*/");
}

function inlineTagText({ tag, text }: JSONOutput.InlineTagDisplayPart): string {
  if (/^@inheritdoc$/i.test(tag)) return "";
  const [, target = "", label] = /^([^\s|]*)[\s|]*(.*)$/s.exec(text.trim()) ?? [];
  if (!tag.startsWith("@link")) return tag === "@code" ? `\`${text}\`` : `{${tag} ${text}}`;
  if (/^https?:/.test(target)) return label ? `[${label}](${target})` : target;
  return label || `\`${target.replace(/^#|^module:/, "").replace(/(?<=\w)#/g, ".")}\``;
}

function markdownOf(parts: Part[]): string {
  return restore(parts.map((part) => (part.kind === "inline-tag" ? inlineTagText(part) : part.text)).join(""));
}

function addTag(doc: Required<Pick<Doc, "params" | "tags" | "examples">> & Doc, tag: JSONOutput.CommentTag): void {
  const written = tag.tag.slice(1).replace(/-kept$/, "");
  const name = written.toLowerCase();
  const markdown = markdownOf(tag.content);
  const text = (): string => plainProse(markdown.replace(/^[-–—:]\s+/, ""), name === "see" || name === "link");
  const addProse = (more: string): void => {
    doc.prose = [doc.prose, more].filter(Boolean).join("\n\n");
  };

  if (name === "example") doc.examples.push({ label: plainProse(restore(tag.name ?? "")), text: text() });
  else if (name === "param") doc.params.push({ label: restore(tag.name ?? ""), text: text() });
  else if (name === "typeparam" || name === "template") doc.params.push({ label: `<${tag.name}>`, text: text() });
  else if (name === "deprecated") doc.deprecated = text();
  else if (name === "since" || FILING_TAG.test(name)) {
    // Their value is one line. Authors go on with the description below it.
    const [value = "", ...rest] = markdown.split("\n");
    const isSentence = name !== "since" && value.split(" ").length > 3;
    if (name === "since") doc.since = value.trim();
    addProse(plainProse(isSentence ? markdown : rest.join("\n")));
  } else if (/^(?:experimental|beta|alpha|unstable)$/.test(name)) {
    doc.experimental = true;
    addProse(text());
  } else if (PROSE_TAG.test(name)) {
    // A @description often restates its @summary.
    if (text().startsWith(doc.prose)) doc.prose = "";
    addProse(text());
  } else if (LABELS[name] === "Default") {
    doc.tags.push({ label: "Default", text: markdown.replace(/^```\w*\n(.*)\n```$/, "$1").trim() });
  } else {
    const label = Object.hasOwn(LABELS, name) ? LABELS[name]! : `@${written}`;
    const body = [
      tag.name && restore(tag.name),
      text().replace(/^\{([^\s{}]+)\}(?: -)? ?(?=(.?))/, (_all, type, next) => (next ? `${type} - ` : type)),
    ]
      .filter(Boolean)
      .join(" ");
    if (body || name !== "returns") doc.tags.push({ label, text: body });
  }
}

function parseTagged(body: string): Doc {
  const json = commentJson(protect(body));
  if (!json) return { prose: plainProse(body) };
  const lists = { params: [] as Labelled[], tags: [] as Labelled[], examples: [] as Labelled[] };
  const doc = { prose: plainProse(markdownOf(json.summary)), ...lists };
  for (const tag of json.blockTags ?? []) addTag(doc, tag);
  for (const tag of json.modifierTags ?? []) addTag(doc, { tag, content: [] });
  for (const param of lists.params) {
    if (held.defaults.has(param.label))
      param.text = `${param.text} (default: ${restore(held.defaults.get(param.label)!)})`.trim();
  }
  const kept = (list: Labelled[]): Labelled[] | undefined => (list.length > 0 ? list : undefined);
  const described = (list: Labelled[]): Labelled[] | undefined => kept(list.filter(({ text }) => text));
  return { ...doc, params: described(lists.params), examples: described(lists.examples), tags: kept(lists.tags) };
}

/** Undefined for a comment that says nothing. */
export function parseComment(raw: string): Doc | undefined {
  const body = bodyOf(raw);
  let doc: Doc;
  try {
    doc = body.includes("@") ? parseTagged(body) : { prose: plainProse(body) };
  } catch {
    // A comment that defeats the parsers is still worth reading as it stands.
    doc = { prose: body };
  }
  return doc.prose || Object.values(doc).filter((value) => value !== undefined).length > 1 ? doc : undefined;
}
