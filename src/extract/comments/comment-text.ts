const COMMENT = /\/\/[^\n]*|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\//g;
const ABOUT_FILE = /^[\s/*]*@(?:module\s*(?:\S+\s*)?(?:\*\/)?$|packageDocumentation|file(?:overview)?\b|overview\b)/im;
const LEGAL = /@license\b|@copyright\b|^[\s/*]*Copyright\b|\bCopyright (?:\(c\)|©|\d{4})/im;
/** Such a comment stands alone, although a declaration follows it. */
const DEFINITION = /^[\s/*]*@(?:typedef|callback|import|jsx\w*)\b/m;
const INTERNAL = /^[\s/*]*@(?:internal|private)\b|\s@internal\s*\*\/$/m;

/** The white space and comments that follow a position. */
export function triviaAt(text: string, position: number): string {
  let end = position;
  for (;;) {
    while (text.charCodeAt(end) <= 32) end++;
    if (text[end] !== "/" || (text[end + 1] !== "*" && text[end + 1] !== "/")) return text.slice(position, end);
    const closer = text[end + 1] === "*" ? "*/" : "\n";
    const closed = text.indexOf(closer, end + 2);
    end = closed < 0 ? text.length : closed + closer.length;
  }
}

export function docCommentsAt(text: string, position: number): string[] {
  const trivia = triviaAt(text, position === 0 && text.startsWith("#!") ? text.indexOf("\n") : position);
  if (!trivia.includes("/**")) return [];
  const isTrailing = (match: RegExpExecArray): boolean =>
    /[;,]/.test(text[position - 1] ?? "") &&
    !trivia.slice(0, match.index + match[0].length).includes("\n") &&
    trivia.includes("\n");
  const comments = [...trivia.matchAll(COMMENT)].filter(
    (match) => /^\/\*\*(?![*/])/.test(match[0]) && !isTrailing(match),
  );
  return comments.map(([comment]) => comment);
}

/** The comment that speaks of a whole file. */
export function fileComment(text: string): string | undefined {
  const comments = docCommentsAt(text, 0);
  const marked = comments.find((comment) => ABOUT_FILE.test(comment));
  const startsWithImport = text.startsWith("import", triviaAt(text, 0).length);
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
