const ABOUT_FILE = /^[\s/*]*@(?:module\s*(?:\S+\s*)?(?:\*\/)?$|packageDocumentation|file(?:overview)?\b|overview\b)/im;
const LEGAL = /@license\b|@copyright\b|^[\s/*]*Copyright\b|\bCopyright (?:\(c\)|©|\d{4})/im;
/** Such a comment stands alone, although a declaration follows it. */
const DEFINITION = /^[\s/*]*@(?:typedef|callback|import|jsx\w*)\b/m;
const INTERNAL = /^[\s/*]*@(?:internal|private)\b|\s@internal\s*\*\/$/m;

const SPACE = 32;
const SLASH = 47;

/** Where the comment that starts at a position ends. With none there, that position. */
function endOfComment(text: string, start: number): number {
  if (text.charCodeAt(start) !== SLASH) return start;
  const kind = text[start + 1];
  if (kind !== "*" && kind !== "/") return start;
  const closer = kind === "*" ? "*/" : "\n";
  const closed = text.indexOf(closer, start + 2);
  return closed < 0 ? text.length : closed + closer.length;
}

function endOfSpace(text: string, position: number): number {
  let end = position;
  while (end < text.length && text.charCodeAt(end) <= SPACE) end++;
  return end;
}

/** Where the white space and comments that follow a position end. */
export function endOfTrivia(text: string, position: number): number {
  for (let start = endOfSpace(text, position); ; ) {
    const end = endOfComment(text, start);
    if (end === start) return end;
    start = endOfSpace(text, end);
  }
}

/** A comment that ends the line of a member belongs to that member, and not to the next. */
function isTrailing(text: string, position: number, commentEnd: number): boolean {
  if (text[position - 1] !== ";" && text[position - 1] !== ",") return false;
  if (text.slice(position, commentEnd).includes("\n")) return false;
  return text.slice(commentEnd, endOfTrivia(text, commentEnd)).includes("\n");
}

/** The doc comments among those that follow a position. */
export function docCommentsAt(text: string, position: number): string[] {
  const comments: string[] = [];
  let start = endOfSpace(text, position === 0 && text.startsWith("#!") ? text.indexOf("\n") : position);
  for (let end = endOfComment(text, start); end > start; end = endOfComment(text, start)) {
    const isDoc = text.startsWith("/**", start) && text[start + 3] !== "*" && text[start + 3] !== "/";
    if (isDoc && !isTrailing(text, position, end)) comments.push(text.slice(start, end));
    start = endOfSpace(text, end);
  }
  return comments;
}

/** The comment that speaks of a whole file. */
export function fileComment(text: string): string | undefined {
  const comments = docCommentsAt(text, 0);
  const marked = comments.find((comment) => ABOUT_FILE.test(comment));
  const startsWithImport = text.startsWith("import", endOfTrivia(text, 0));
  const free = startsWithImport ? comments : comments.slice(0, -1);
  return marked ?? free.find((comment) => !LEGAL.test(comment) && !DEFINITION.test(comment));
}

/** Whether the first comment of a file speaks of the file, although a declaration follows it. */
export function isHeader(comment: string): boolean {
  return (ABOUT_FILE.test(comment) || LEGAL.test(comment)) && !/@(?:param|returns?)\b/.test(comment);
}

export function isDefinition(comment: string): boolean {
  return DEFINITION.test(comment);
}

export function marksInternal(comment: string): boolean {
  return /@(?:internal|private)/.test(comment) && INTERNAL.test(comment);
}
