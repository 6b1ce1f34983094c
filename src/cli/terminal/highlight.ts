import type { ChalkInstance } from "chalk";
import jsTokens from "js-tokens";

const KEYWORDS = new Set(
  `abstract accessor as asserts async await break case catch class const continue declare default delete do else enum
  export extends finally for from function get if implements import in infer instanceof interface is keyof let namespace
  new of override private protected public readonly return satisfies set static super switch this throw try type typeof
  unique var while yield`.split(/\s+/),
);
const PRIMITIVES = new Set("any bigint boolean never number object string symbol unknown void".split(" "));
const LITERALS = new Set(["true", "false", "null", "undefined"]);
/** These are keywords even before a parenthesis, where any other word is the name of what is called. */
const BEFORE_PARENTHESIS = new Set("async catch for function if import new super switch while".split(" "));

/** Enough characters on each side of a name to tell `.name` from `...name`, and to see a `?:` or `?(`. */
const CONTEXT = 2;

type Colour = "magenta" | "cyan" | "yellow" | "green" | "blue" | "dim";

/** A keyword may also name a property or a method, as in `type: string` and `map.delete(key)`. */
function colourOfName(name: string, before: string, after: string): Colour | undefined {
  if (/^\??:/.test(after)) return undefined;
  const isProperty = before.endsWith(".") && before !== "..";
  const isCalled = /^\??[(<]/.test(after);
  if (!isProperty && KEYWORDS.has(name) && (!isCalled || BEFORE_PARENTHESIS.has(name))) return "magenta";
  if (/^[A-Z]/.test(name)) return "cyan";
  if (isCalled) return "blue";
  if (isProperty) return undefined;
  if (LITERALS.has(name)) return "yellow";
  return PRIMITIVES.has(name) ? "cyan" : undefined;
}

function colourOfToken(type: string): Colour | undefined {
  if (type.endsWith("Comment")) return "dim";
  if (type === "NumericLiteral") return "yellow";
  return /String|Template|RegularExpression/.test(type) ? "green" : undefined;
}

/** Colours TypeScript by its tokens alone, so a fragment or a clipped signature does as well as a whole file. */
export function highlight(code: string, chalk: ChalkInstance, jsx = false): string {
  if (chalk.level === 0) return code;
  let painted = "";
  let start = 0;
  for (const { type, value } of jsx ? jsTokens(code, { jsx }) : jsTokens(code)) {
    const end = start + value.length;
    const colour =
      type === "IdentifierName"
        ? colourOfName(value, code.slice(Math.max(0, start - CONTEXT), start), code.slice(end, end + CONTEXT))
        : colourOfToken(type);
    painted += colour ? chalk[colour](value) : value;
    start = end;
  }
  return painted;
}
