const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|=>|[()<>[\]{},|&]/g;
const OPENERS = "(<[{";
const CLOSERS = ")>]}";

/** The pieces of `head<T, U>(a: A, b: B): R`. */
export interface CallSyntax {
  head: string;
  typeParameters: string[];
  parameters: string[];
  /** All that follows the parameters, with its colon. */
  tail: string;
}

/** The brackets, commas, bars, ampersands and arrows of printed code that lie inside no other bracket. */
function* outerTokens(text: string): Generator<{ token: string; at: number }> {
  let depth = 0;
  for (const { 0: token, index: at } of text.matchAll(TOKEN)) {
    if (CLOSERS.includes(token)) depth--;
    if (depth === 0) yield { token, at };
    if (OPENERS.includes(token)) depth++;
  }
}

function splitOuter(text: string, separator: "," | "|"): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { token, at } of outerTokens(text)) {
    if (token !== separator) continue;
    pieces.push(text.slice(from, at));
    from = at + 1;
  }
  return [...pieces, text.slice(from)].map((piece) => piece.trim()).filter(Boolean);
}

/** The choices of a printed type. A function or conditional type is one choice, in brackets. */
export function choicesOf(type: string): string[] {
  const isFunction = [...outerTokens(type)].some(({ token }) => token === "=>");
  return isFunction || /^[^(<[{]* extends /.test(type) ? [`(${type})`] : splitOuter(type, "|");
}

export function parseCall(text: string): CallSyntax | undefined {
  const positions = new Map<string, number>();
  for (const { token, at } of outerTokens(text)) {
    if (!positions.has(token)) positions.set(token, at);
    if (token === ")") break;
  }
  const [open, close, angle] = [positions.get("("), positions.get(")"), positions.get("<")];
  if (open === undefined || close === undefined) return undefined;
  return {
    head: text.slice(0, angle ?? open),
    typeParameters: angle === undefined ? [] : splitOuter(text.slice(angle + 1, open - 1), ","),
    parameters: splitOuter(text.slice(open + 1, close), ","),
    tail: text.slice(close + 1),
  };
}

export function printCall({ head, typeParameters, parameters, tail }: CallSyntax): string {
  const generic = typeParameters.length > 0 ? `<${typeParameters.join(", ")}>` : "";
  return `${head}${generic}(${parameters.join(", ")})${tail}`;
}

/** The pieces of `head<T, U> tail`, which is how a class, interface or alias begins. */
export function parseHeading(text: string): Omit<CallSyntax, "parameters"> | undefined {
  const [open, close] = outerTokens(text);
  if (open?.token !== "<" || !close || /\s(?:=|extends|implements)\s|:/.test(text.slice(0, open.at))) return undefined;
  return {
    head: text.slice(0, open.at),
    typeParameters: splitOuter(text.slice(open.at + 1, close.at), ","),
    tail: text.slice(close.at + 1),
  };
}

/** Whether a printed type needs brackets to be one choice of a union, or reads better with them. */
export function needsBrackets(type: string): boolean {
  return [...outerTokens(type)].some(({ token }) => token === "=>" || token === "&");
}
