import type { JSONOutput } from "typedoc";
import type { Doc, Labelled } from "../../model/item.js";
import { EscapedComment, KEPT } from "./comment-escapes.js";
import { plainProse } from "./prose.js";
import { commentJson } from "./typedoc.js";

type Part = JSONOutput.CommentDisplayPart;
type OpenDoc = Doc & Required<Pick<Doc, "params" | "tags" | "examples">>;

const PROSE_TAG = /^(?:summary|description|desc|classdesc|remarks|file|fileoverview|overview|packagedocumentation)$/;
/** Tags that tell a site generator where to file an item, or repeat its signature. */
const FILING_TAG =
  /^(?:module|name|memberof|category|group|kind|function|func|method|class|constructor|static|instance|public|private|protected|internal|readonly|override|overload|type|export|exports|api|access|interface|namespace|const|constant|async|publicapi|extends|augments|implements|__no_side_effects__)$/;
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

/** The text of a comment, without its delimiters and margin. */
export function bodyOf(raw: string): string {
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

function inlineTagText({ tag, text }: JSONOutput.InlineTagDisplayPart): string {
  if (/^@inheritdoc$/i.test(tag)) return "";
  const [, target = "", label] = /^([^\s|]*)[\s|]*(.*)$/s.exec(text.trim()) ?? [];
  if (!tag.startsWith("@link")) return tag === "@code" ? `\`${text}\`` : `{${tag} ${text}}`;
  if (/^https?:/.test(target)) return label ? `[${label}](${target})` : target;
  return label || `\`${target.replace(/^#|^module:/, "").replace(/(?<=\w)#/g, ".")}\``;
}

function markdownOf(parts: Part[], escaped: EscapedComment): string {
  return escaped.restore(parts.map((part) => (part.kind === "inline-tag" ? inlineTagText(part) : part.text)).join(""));
}

function addTag(doc: OpenDoc, tag: JSONOutput.CommentTag, escaped: EscapedComment): void {
  const written = tag.tag.slice(1).replace(KEPT, "");
  const name = written.toLowerCase();
  const markdown = markdownOf(tag.content, escaped);
  const subject = escaped.restore(tag.name ?? "");
  const text = (): string => plainProse(markdown.replace(/^[-–—:]\s+/, ""));
  const addProse = (more: string): void => {
    doc.prose = [doc.prose, more].filter(Boolean).join("\n\n");
  };

  if (name === "inheritdoc") addProse(text());
  else if (name === "example") doc.examples.push({ label: plainProse(subject), text: text() });
  else if (name === "param") doc.params.push({ label: subject, text: text() });
  else if (name === "typeparam" || name === "template") doc.params.push({ label: `<${subject}>`, text: text() });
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
      subject,
      text().replace(/^\{([^\s{}]+)\}(?: -)? ?(?=(.?))/, (_all, type, next) => (next ? `${type} - ` : type)),
    ]
      .filter(Boolean)
      .join(" ");
    if (body || name !== "returns") doc.tags.push({ label, text: body });
  }
}

/** A comment in TypeDoc's JSON as plain text. `escaped` undoes what was done to the comment before it was parsed. */
export function docOfJson(json: JSONOutput.Comment, escaped: EscapedComment = new EscapedComment("")): Doc {
  const doc: OpenDoc = { prose: plainProse(markdownOf(json.summary, escaped)), params: [], tags: [], examples: [] };
  for (const tag of json.blockTags ?? []) addTag(doc, tag, escaped);
  for (const tag of json.modifierTags ?? []) addTag(doc, { tag, content: [] }, escaped);
  for (const param of doc.params) {
    const fallback = escaped.defaults.get(param.label);
    if (fallback) param.text = `${param.text} (default: ${fallback})`.trim();
  }
  const kept = (list: Labelled[]): Labelled[] | undefined => (list.length > 0 ? list : undefined);
  const described = (list: Labelled[]): Labelled[] | undefined => kept(list.filter(({ text }) => text));
  return { ...doc, params: described(doc.params), examples: described(doc.examples), tags: kept(doc.tags) };
}

function parseTagged(body: string): Doc {
  const escaped = new EscapedComment(body);
  return docOfJson(commentJson(escaped.text), escaped);
}

/** Parses the body of a comment. Undefined for one that says nothing. */
export function parseComment(body: string): Doc | undefined {
  let doc: Doc;
  try {
    doc = body.includes("@") ? parseTagged(body) : { prose: plainProse(body) };
  } catch {
    // A comment that defeats the parsers is still worth reading as it stands.
    doc = { prose: body };
  }
  return doc.prose || Object.values(doc).filter((value) => value !== undefined).length > 1 ? doc : undefined;
}
