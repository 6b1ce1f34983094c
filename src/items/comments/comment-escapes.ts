import { FENCED } from "./prose.js";

// TypeDoc drops or rewrites some text. These private-use characters carry it past the parser.
const AT = "\uE002";
const BACKSLASH = "\uE003";
const BRACE = "\uE004";
const CODE = "\uE006";
const PROSE = "\uE007";
const BRACKET = "\uE008";
const ANGLE = "\uE009";
const STANDS_FOR: Record<string, string> = { [AT]: "@", [BACKSLASH]: "\\", [BRACE]: "{", [BRACKET]: "[", [ANGLE]: "<" };

/** Added to the tags for which TypeDoc would drop the tag, or the whole comment. */
export const KEPT = "-kept";

/** Lines with no tag, brace or open code span. TypeDoc has nothing to find in them, and is slow to find that out. */
const PLAIN_LINE = "(?:[^\\n@{}`\\uE006]|`[^\\n`@]+`)*$";
const PLAIN_LINES = new RegExp(`^(?=.{20})${PLAIN_LINE}(?:\\n+(?=.)${PLAIN_LINE})*`, "gm");
const TAG = /(^[ \t]*|\s)@([A-Za-z][\w-]*)([ \t]*\{(?!\s*@))?/gm;
const MID_LINE_TAG = /^(?:default(?:Value)?|deprecated|since|param|returns?|throws|see|example|internal|experimental)$/;
/** A tag that takes no text is only spoken of where its sentence goes on. */
const MENTIONED_MARK = /^(?:internal|experimental)[ ,.]+[^\s@]/;
const TYPED_TAG = /^(?:param|arg|argument|returns?|type|template|prop|property|this|enum|satisfies)$/;
const PARAMETER_DEFAULT = /(@param\s+(?:\{.*\}\s*)?)\[([\w$.]+)\s*=\s*((?:\[.*?\]|[^\]\n])*)\]/g;

/** A decorator in an example, or a handle in a sentence, is no tag. Nor is each brace after a tag a type. */
function escapeTag(
  all: string,
  before: string,
  tag: string,
  brace: string | undefined,
  at: number,
  text: string,
): string {
  const startsLine = before === "\n" || at === 0 || text[at - 1] === "\n";
  const rest = text.slice(at + before.length + 1);
  const isText = startsLine ? /^[A-Z][a-z]+[A-Z(]/.test(rest) : !MID_LINE_TAG.test(tag) || MENTIONED_MARK.test(rest);
  if (isText) return all.replace("@", AT);
  return brace && !TYPED_TAG.test(tag) ? all.replace("{", BRACE) : all;
}

/** A comment in a form that TypeDoc parses without loss, and the way back for each piece of the result. */
export class EscapedComment {
  readonly text: string;
  /** The `1` of `@param [a=1]`, by parameter. */
  readonly defaults = new Map<string, string>();
  private readonly held: string[] = [];

  constructor(body: string) {
    this.text = this.withoutBulk(body)
      .replaceAll("\\@", AT)
      .replaceAll("\\", BACKSLASH)
      // TypeDoc would look on disk for the target of a relative link.
      .replace(/\[(?<!@(?:param|prop|property)\s.*)|<(?=a |img )/g, (mark) => (mark === "[" ? BRACKET : ANGLE))
      .replace(PARAMETER_DEFAULT, (_all, tag, name, value) => {
        this.defaults.set(name, this.restore(value));
        return `${tag}${name}`;
      })
      .replace(TAG, escapeTag)
      .replace(/^\s*@(?:remarks|module|packageDocumentation|license|import)\b/gm, `$&${KEPT}`);
  }

  restore(text: string): string {
    return text
      .replace(/\uE007(\d+)\uE007/g, (_all, at) => this.held[Number(at)]!)
      .replace(/[\uE002-\uE004\uE008\uE009]/g, (mark) => STANDS_FOR[mark]!)
      .replace(/```\uE006(\d+)\n```/g, (_all, at) => this.held[Number(at)]!.replace(/^([ \t]*)\\@/gm, "$1@"))
      .replaceAll("*\\/", "*/");
  }

  /** Sets code blocks and plain prose aside. */
  private withoutBulk(body: string): string {
    const hold = (text: string): number => this.held.push(text) - 1;
    return body
      .replace(/^(\s*@example)[ \t]+(?=```)/gm, "$1\n")
      .replace(FENCED, (block, margin, ticks, _info, code) => {
        // An unclosed block may have swallowed tags.
        const isClosed = code && block.trimEnd().endsWith(ticks);
        return isClosed ? `${margin}\`\`\`${CODE}${hold(block.slice(margin.length))}\n\`\`\`` : block;
      })
      .replace(/\[([^\]\n]+)\]\{@link\s+([^\s}|]+)\}/g, "{@link $2 $1}")
      .replace(PLAIN_LINES, (lines) => `${PROSE}${hold(lines)}${PROSE}`);
  }
}
