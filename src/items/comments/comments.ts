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
const UNSTABLE_TAG = /^(?:experimental|beta|alpha|unstable)$/;
/** The `{RangeError}` of `@throws {RangeError} if it is too long`. */
const LEADING_TYPE = /^\{([^\s{}]+)\}(?: -)? ?(?=(.?))/;
/** More words than this after a tag such as `@class` are a description, and no value. */
const MOST_WORDS_IN_VALUE = 3;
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

const MARGIN = /\n[ \t]*\* ?/g;
const SPACE_AT_LINE_END = /[ \t]+\n/g;
const FLUSH_LINE = /\n[ \t]*\* \S/;
const UNSTARRED_LINE = /\n[ \t]*[^ \t*]/;

/** Whether stars are a margin, and no bullets. Long examples are often written without one, below a start that has it. */
function hasMargin([first = "", ...rest]: string[]): boolean {
  const isStarred = (line = ""): boolean => /^\s*\*/.test(line);
  return (first.trim() === "" && isStarred(rest[0])) || 2 * rest.filter(isStarred).length >= rest.length - 1;
}

/** The text of a comment, without its delimiters and margin. */
export function bodyOf(raw: string): string {
  const inner = raw.slice(3, raw.endsWith("**/") ? raw.search(/\*+\/$/) : -2);
  // Nearly all comments have a star on every line, and one pass over those takes a third of the time.
  const isUsual = FLUSH_LINE.test(inner) && !UNSTARRED_LINE.test(inner);
  if (isUsual) return inner.replace(MARGIN, "\n").replace(SPACE_AT_LINE_END, "\n").trim();
  const lines = inner.split("\n");
  const starred = hasMargin(lines);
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

/** A block tag, with all escapes undone. */
interface Tag {
  /** As written, without its `@`. */
  written: string;
  name: string;
  /** The name that follows it, as in `@param size`. */
  subject: string;
  markdown: string;
}

function textOf({ markdown }: Tag): string {
  return plainProse(markdown.replace(/^[-–—:]\s+/, ""));
}

function addProse(doc: OpenDoc, more: string): void {
  doc.prose = [doc.prose, more].filter(Boolean).join("\n\n");
}

/** The value of such a tag is one line. Authors go on with the description below it. */
function addOneLineTag(doc: OpenDoc, { name, markdown }: Tag): void {
  const [value = "", ...rest] = markdown.split("\n");
  const isSentence = name !== "since" && value.split(" ").length > MOST_WORDS_IN_VALUE;
  if (name === "since") doc.since = value.trim();
  addProse(doc, plainProse(isSentence ? markdown : rest.join("\n")));
}

function addProseTag(doc: OpenDoc, tag: Tag): void {
  const text = textOf(tag);
  if (UNSTABLE_TAG.test(tag.name)) doc.experimental = true;
  // A @description often restates its @summary.
  if (PROSE_TAG.test(tag.name) && text.startsWith(doc.prose)) doc.prose = "";
  addProse(doc, text);
}

function addLabelledTag(doc: OpenDoc, tag: Tag): void {
  const { name, written, subject, markdown } = tag;
  const label = Object.hasOwn(LABELS, name) ? LABELS[name]! : `@${written}`;
  if (label === "Default") {
    doc.tags.push({ label, text: markdown.replace(/^```\w*\n(.*)\n```$/, "$1").trim() });
    return;
  }
  // In `@slot - Content`, the dash stands where the default slot has no name.
  const words = name === "slot" ? plainProse(markdown.replace(/^- /, "(default) - ")) : textOf(tag);
  const text = words.replace(LEADING_TYPE, (_all, type, next) => (next ? `${type} - ` : type));
  const body = [subject, text].filter(Boolean).join(" ");
  if (body || name !== "returns") doc.tags.push({ label, text: body });
}

function addTag(doc: OpenDoc, json: JSONOutput.CommentTag, escaped: EscapedComment): void {
  const written = json.tag.slice(1).replace(KEPT, "");
  const name = written.toLowerCase();
  const subject = escaped.restore(json.name ?? "");
  const tag: Tag = { written, name, subject, markdown: markdownOf(json.content, escaped) };
  // Some authors write `@param name: text`.
  const parameter = subject.replace(/:$/, "");
  if (name === "example") doc.examples.push({ label: plainProse(subject), text: textOf(tag) });
  else if (name === "param") doc.params.push({ label: parameter, text: textOf(tag) });
  else if (name === "typeparam" || name === "template") doc.params.push({ label: `<${parameter}>`, text: textOf(tag) });
  else if (name === "deprecated") doc.deprecated = textOf(tag);
  else if (name === "since" || FILING_TAG.test(name)) addOneLineTag(doc, tag);
  else if (name === "inheritdoc" || UNSTABLE_TAG.test(name) || PROSE_TAG.test(name)) addProseTag(doc, tag);
  else addLabelledTag(doc, tag);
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
