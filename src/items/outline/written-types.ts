import { plainName } from "../checker/syntax.js";
import { ELIDED, isBundlerNamespace, renamesAnything, shownName, tidy } from "../checker/written-text.js";
import type { Node, Span, TypeSyntax } from "./reader/nodes.js";
import { type Link, MEANING, type Scope } from "./symbols.js";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
/** The two slashes of `${Scheme}://` start no comment. */
const COMMENT = /\/\*[\s\S]*?\*\/|(?<![:`}])\/\/.*/.source;
const IMPORT = /\bimport\(\s*["']([^"']*)["'][^)]*\)\s*\./.source;
/** A name that is no parameter's and no member's, which a colon would follow at once. */
const NAME = /(?<![\w$])([A-Za-z_$][\w$]*(?:\.[\w$]+)*)(?![\w$]|\??:)/.source;
const REFERENCE = new RegExp(`${COMMENT}|(typeof\\s+)?(?:${IMPORT})?${NAME}|${STRING}`, "g");
const IN_CODE = new RegExp(`(${STRING})|${COMMENT}`, "g");
/** A line break that is all that parts two members. */
const BARE_LINE_END =
  /(?<=[\w$"'`)\]}]|[^=]>)(?<!\b(?:extends|keyof|typeof|readonly|is))(?=[ \t]*\n\s*[\w$"'[(<])(?![ \t]*\n\s*extends\b)/g;
const KEYWORD =
  /^(?:any|unknown|never|void|null|undefined|string|number|boolean|object|symbol|bigint|true|false|this|extends|keyof|readonly|infer|unique|new|in|out|is|as|const|asserts|import)$/;

/** A name in a type, under the spelling that printed text shows for it. */
export interface Mentioned extends Link {
  name: string;
  meaning: number;
}

function shownPath({ file }: Scope, written: string): string {
  const path = written.split(".");
  if (path.length === 1) return shownName(file, written);
  const last = plainName(path.pop()!);
  return path.length === 1 && isBundlerNamespace(path[0]!) ? last : [...path, last].join(".");
}

/** Without the modules of `import("a").B`, and without what bundlers add to names. */
function withShownNames(code: string, scope: Scope): string {
  if (!/[$_\d]|import\(/.test(code) && !renamesAnything(scope.file)) return code;
  return code.replace(REFERENCE, (all, query = "", from, written) => {
    // A name in lower case is most often one that a parameter is taken apart into.
    const isType = written && (query || from !== undefined || /^[A-Z_]|[$.]/.test(written));
    return isType ? query + shownPath(scope, written) : all;
  });
}

function oneLine(code: string): string {
  if (!code.includes("\n") || !code.includes("{")) return tidy(code);
  return tidy(code.replace(IN_CODE, (_all, literal) => literal ?? "").replace(BARE_LINE_END, ";"));
}

/** Some of a file's code as one line. */
export function textOf({ pos, end }: Span, scope: Scope): string {
  return withShownNames(oneLine(scope.file.text.slice(pos, end).trim()), scope);
}

/** A type without the object literals at its top, whose members are listed on their own. */
export function headingOf(type: TypeSyntax, scope: Scope): string {
  const { text } = scope.file;
  let code = "";
  let at = type.pos;
  for (const operand of type.operands) {
    if (operand.form !== "object" || operand.isChoice) continue;
    if (!operand.members.some(({ name, form }) => name && form !== "construct signature")) continue;
    code += text.slice(at, operand.pos) + ELIDED;
    at = operand.end;
  }
  return withShownNames(oneLine((code + text.slice(at, type.end)).trim()), scope);
}

/** The comma that may end a list adds nothing. */
function listText(list: Span, scope: Scope): string {
  const text = textOf(list, scope);
  return text.endsWith(",") ? text.slice(0, -1) : text;
}

export function typeParametersText({ typeParameters }: Node, scope: Scope): string {
  return typeParameters ? `<${listText(typeParameters, scope)}>` : "";
}

/** `<T>(a: T): R` */
export function callText(node: Node, scope: Scope): string {
  const head = `${typeParametersText(node, scope)}(${listText(node.parameters!, scope)})`;
  return node.type ? `${head}: ${textOf(node.type, scope)}` : head;
}

/** The names in some code that may be types, without those that `isKnown` takes. */
export function mentionsIn({ pos, end }: Span, scope: Scope, isKnown: (name: string) => boolean): Mentioned[] {
  const code = scope.file.text.slice(pos, end);
  const found: Mentioned[] = [];
  for (let match = REFERENCE.exec(code); match; match = REFERENCE.exec(code)) {
    const written = match[3];
    if (!written || written.length === 1 || isKnown(written) || KEYWORD.test(written)) continue;
    const path = written.split(".");
    const name = path.length === 1 ? shownName(scope.file, written) : plainName(path.at(-1)!);
    if (!isKnown(name))
      found.push({ name, scope, from: match[2], path, meaning: match[1] ? MEANING.value : MEANING.type });
  }
  return found;
}
