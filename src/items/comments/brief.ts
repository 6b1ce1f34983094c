const LONGEST_OPENING = 1200;
const PARAGRAPH_END = /\n[ \t]*\n|\n[ \t]*(?:@|```)/;
const PROSE_TAG = /(?:^|\n)@(?:summary|description|desc|classdesc|remarks|file|fileoverview|overview)\b/i;
/** The tags that show on an item's one line, each with its first paragraph. */
const LINE_TAG =
  /(?:^|\s)(@(?:deprecated|default(?:Value)?|experimental|beta|alpha|unstable|inherit[dD]oc)\b.*(?:\n(?![ \t]*(?:@|\n)).*)*)/g;
const ANY_LINE_TAG = /@(?:deprecated|default|experimental|beta|alpha|unstable|inherit)/;
const FENCED_CODE = /```[\s\S]*?(?:```|$)/g;
const EXAMPLE = /(?:^|\n)@example\b[\s\S]*?(?=\n@[a-z]|$)/g;

/** The parts of a comment that a listing shows. Parsing the rest of each member's comment would cost seconds. */
export function briefBody(body: string): string {
  const isLedByTag = body.startsWith("@") || body.startsWith("`");
  if (isLedByTag) return PROSE_TAG.test(body) ? body.replace(EXAMPLE, "") : body;
  const end = body.search(PARAGRAPH_END);
  if (end < 0 && body.length <= LONGEST_OPENING) return body;
  const cut = Math.min(end < 0 ? body.length : end, LONGEST_OPENING);
  const rest = ANY_LINE_TAG.test(body) ? body.slice(cut) : "";
  const outsideCode = /\n@default(?:Value)?\s*```/.test(rest) ? rest : rest.replace(FENCED_CODE, "");
  return [body.slice(0, cut), ...[...outsideCode.matchAll(LINE_TAG)].map(([, tag]) => tag)].join("\n");
}

/** A comment's words, for search: without code, markup and the names of its tags. */
export function wordsIn(body: string): string {
  return body
    .replace(FENCED_CODE, "")
    .replace(EXAMPLE, "")
    .replace(
      /^@(?:since|category|name|memberOf|group)\b.*|\{?@\w+(?: \{[^{}]*\})?|<\/?\w[^<>]*>|\bhttps?:\/\/[^\s)]+/gm,
      " ",
    );
}
