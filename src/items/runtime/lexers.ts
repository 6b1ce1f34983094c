import * as commonJsLexer from "cjs-module-lexer";
import * as moduleLexer from "es-module-lexer";

export type Format = "commonjs" | "module";

/** What one file exports by itself, and the specifiers whose exports it passes on. */
export interface Lexed {
  format: Format;
  /** Undefined where the file cannot be read as JavaScript. */
  names: string[] | undefined;
  reexports: string[];
}

const STAR_EXPORT = /^export(?:\s|\/\*.*?\*\/)*\*(?:\s|\/\*.*?\*\/)*from\b/s;

function lexModule(text: string): Lexed & { hasModuleSyntax: boolean } {
  moduleLexer.initSync();
  try {
    const [imports, exports, , hasModuleSyntax] = moduleLexer.parse(text);
    const stars = imports.filter(({ ss, se }) => STAR_EXPORT.test(text.slice(ss, se)));
    const reexports = stars.flatMap(({ n }) => n ?? []);
    return { format: "module", names: exports.map(({ n }) => n), reexports, hasModuleSyntax };
  } catch {
    return { format: "module", names: undefined, reexports: [], hasModuleSyntax: true };
  }
}

/** Undefined where the text is not CommonJS. */
function lexCommonJs(text: string): Lexed | undefined {
  commonJsLexer.initSync();
  try {
    const { exports, reexports } = commonJsLexer.parse(text);
    return { format: "commonjs", names: [...exports, "default"], reexports };
  } catch {
    return undefined;
  }
}

/** `format` is undefined where neither the file's name nor its package.json tells it, and Node.js goes by syntax. */
export function lex(text: string, format: Format | undefined): Lexed {
  if (format === "module") return lexModule(text);
  const unreadable: Lexed = { format: "commonjs", names: undefined, reexports: [] };
  const commonJs = lexCommonJs(text);
  if (commonJs || format === "commonjs") return commonJs ?? unreadable;
  const module = lexModule(text);
  return module.hasModuleSyntax ? module : unreadable;
}
