import type { MarkedToken, Token } from "marked";
import { HELD, lexMarkdown } from "./markdown.js";

export const FENCED = /^([ \t>]*)(`{3,}|~{3,})([^\n`]*)\n(?:([\s\S]*?)\n)??(?:[ \t>]*\2[`~]*[ \t]*$|(?![\s\S]))/gm;
const CODE_SPAN = /(`+)(?:[^`\n]|\n(?!\n))+?\1(?!`)/g;
const MARKUP = /[*[<>#|&\\~]|\b_|^\s*(?:[-+=]|\d+[.)]\s)|^(?: {4}|\t)/m;
const HELD_SPAN = new RegExp(`${HELD}(\\d+)${HELD}`, "g");
const BLOCK_TAGS = "p|div|ul|ol|dl|dt|dd|table|thead|tbody|tr|h[1-6]|blockquote|note|important|details|summary|caption";
const INLINE_TAGS = "a|b|i|u|em|strong|span|small|sub|sup|td|th|li|var|kbd|tt|code|pre|replaceable|fullname";
const HTML_TAG = new RegExp(`<(/?)(${BLOCK_TAGS}|${INLINE_TAGS}|br|hr|img)((?:\\s[^<>]*)?)/?>`, "g");
const BLOCK_TAG = new RegExp(`^(?:${BLOCK_TAGS})$`);
const VOID_TAG = /^(?:br|hr|img)$/;

/** Its library takes longer to set up than the comments of an answer take to read, so it loads on first use. */
function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return (require("entities/decode") as typeof import("entities/decode")).decodeHTMLStrict(text);
}

function fence(code: string, language = ""): string {
  const lines = code.replace(/^\s*\n|\s+$/g, "").split("\n");
  const indents = lines.flatMap((line) => (line.trim() ? [/^[ \t]*/.exec(line)![0].length] : []));
  const indent = indents.reduce((least, width) => Math.min(least, width), Number.POSITIVE_INFINITY);
  const ticks = code.includes("```") ? "````" : "```";
  return `${ticks}${language}\n${lines.map((line) => line.slice(indent)).join("\n")}\n${ticks}`;
}

function markdownForTag(name: string, isClosing: boolean): string {
  if (name === "br") return "  \n";
  if (name === "li") return isClosing ? "" : "\n- ";
  if (name === "code" || name === "tt") return "`";
  if (name === "td" || name === "th") return " ";
  return BLOCK_TAG.test(name) ? "\n\n" : "";
}

/** Turns HTML into Markdown. A tag that never closes is prose, as in "renders a <div>" or `Promise<a>`. */
function withoutHtml(text: string): string {
  const layout =
    text.includes("</p>") || text.includes("</li>")
      ? text.replace(/\s*\n\s*/g, (gap) => (/\n\s*\n/.test(gap) ? "\n\n" : " "))
      : text;
  return layout
    .replace(/<!--[\s\S]*?-->/g, "")
    .replace(
      /<a\s[^<>]*href=["']([^"']*)["'][^<>]*>([\s\S]*?)<\/a>/g,
      (_all, url, label) => `[${label.trim()}](${url})`,
    )
    .replace(/<li>\s*<p>/g, "<li>")
    .replace(HTML_TAG, (tag, closing: string, name: string) =>
      VOID_TAG.test(name) || text.includes(`</${name}>`) ? markdownForTag(name, closing !== "") : tag,
    )
    .replace(/\n\n[ \t]+(?=\S)/g, (gap) => (layout === text ? gap : "\n\n"));
}

/** A relative address leads nowhere from a terminal, so only its label is kept. */
function linkText(label: string, address: string, standsAlone: boolean): string {
  if (!/^https?:/.test(address)) return label;
  if (label === "" || address.replace(/^https?:\/\/|\/$/g, "") === label.replace(/^https?:\/\/|\/$/g, ""))
    return address;
  return standsAlone ? `${label}: ${address}` : `${label} (${address})`;
}

function inline(tokens: Token[]): string {
  return (tokens as MarkedToken[])
    .map((token): string => {
      switch (token.type) {
        case "strong":
        case "em":
          // `__proto__` and `**/*.js` only look like emphasis.
          return /^__\w+__$|^\*+[/.]|[/.]\*+$/.test(token.raw) && !/\s/.test(token.raw)
            ? token.raw
            : inline(token.tokens);
        case "link": {
          const label = inline(token.tokens);
          return linkText(label, token.href, tokens.length === 1 && !label.includes(HELD));
        }
        case "image":
          return token.text;
        case "br":
          return "\n";
        case "escape":
          return token.text;
        case "codespan":
          return `\`${decodeEntities(token.text.trim())}\``;
        case "text":
          return token.tokens ? inline(token.tokens) : decodeEntities(token.raw).replace(/\s*\n\s*/g, " ");
        default:
          return token.raw;
      }
    })
    .join("");
}

function block(token: MarkedToken): string {
  switch (token.type) {
    case "paragraph":
    case "heading":
    case "text":
      return inline(token.tokens ?? [token]);
    case "code":
      return fence(token.text, token.lang);
    case "blockquote":
      return blocks(token.tokens).join("\n\n");
    case "list":
      return token.items
        .map((item, at) => {
          const bullet = token.ordered ? `${Number(token.start) + at}.` : "-";
          return `${bullet} ${blocks(item.tokens).join("\n").replaceAll("\n", "\n  ")}`;
        })
        .join("\n");
    case "table":
      return [token.header, ...token.rows].map((row) => row.map((cell) => inline(cell.tokens)).join(" | ")).join("\n");
    case "space":
    case "hr":
    case "def":
      return "";
    default:
      return token.raw;
  }
}

function blocks(tokens: Token[]): string[] {
  return tokens.map((token) => block(token as MarkedToken).trim()).filter(Boolean);
}

function plainText(markdown: string): string {
  const spans: string[] = [];
  // Code spans are set aside, so that nothing in them is taken for markup.
  const held = markdown.replace(CODE_SPAN, (span) => `${HELD}${spans.push(span) - 1}${HELD}`);
  const text = MARKUP.test(held)
    ? blocks(lexMarkdown(held.includes("<") ? withoutHtml(held) : held)).join("\n\n")
    : held.trim().replace(/\s*\n\s*/g, (gap) => (/\n\s*\n/.test(gap) ? "\n\n" : " "));
  return text
    .replace(/^\[!(\w)(\w+)\]\s*/gm, (_all, first, rest) => `${first}${rest.toLowerCase()}: `)
    .replace(HELD_SPAN, (_all, at) => spans[Number(at)]?.replace(/\s*\n\s*/g, " ") ?? "");
}

/** Markdown or HTML as plain paragraphs, one a line. Code stays as written, in fences. */
export function plainProse(markdown: string): string {
  const fenced = markdown.includes("<pre")
    ? markdown.replace(
        /<pre[^<>]*>(?:\s*<code[^<>]*>)?([\s\S]*?)(?:<\/code>\s*)?<\/pre>/g,
        (_all, code) => `\n${fence(decodeEntities(code))}\n`,
      )
    : markdown;
  const pieces: string[] = [];
  let from = 0;
  for (const match of fenced.matchAll(FENCED)) {
    const [all, margin = "", , info = "", code = ""] = match;
    const unquoted = margin.includes(">") ? code.replace(/^[ \t]*> ?/gm, "") : code;
    pieces.push(plainText(fenced.slice(from, match.index)), fence(unquoted, info.trim().split(/\s/)[0]));
    from = match.index + all.length;
  }
  pieces.push(plainText(fenced.slice(from)));
  return pieces.filter(Boolean).join("\n\n");
}
