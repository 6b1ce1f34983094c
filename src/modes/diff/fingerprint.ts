import { NAME, type Signature } from "../../model/item.js";

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\p{ID_Continue}$]+|=>|\.\.\.|\S/gu;

/**
 * A signature without what formatters and bundlers change: spaces, quotes, separators,
 * the namespace that a type is imported under, and `const f: () => T` for `function f(): T`.
 */
export function fingerprint({ text, call }: Signature): string {
  const unqualified = text
    .replace(/import\([^)]*\)\./g, "")
    .replace(/(?<![\w$."'])(?:[A-Za-z_$][\w$]*\.)+(?=[A-Z$_])/g, "")
    .replace(/(["'])([A-Za-z_$][\w$]*)\1(?=\??:)/g, "$2")
    .replace(/\b(Readonly)?Array<([\w$]+)>/g, (_all, readonly, element) => `${readonly ? "readonly " : ""}${element}[]`)
    .replace(/^(?:let|var) /, "const ");
  const bare = call ? unqualified.replace(`function ${NAME}`, NAME) : unqualified;
  const tokens = (bare.match(TOKEN) ?? []).map((token) =>
    token[0] === "'"
      ? `"${token.slice(1, -1).replaceAll("\\'", "'").replaceAll('"', '\\"')}"`
      : token === ";"
        ? ","
        : token,
  );
  return tokens.filter((token, at) => !(token === "," && /^[})\]>]?$/.test(tokens[at + 1] ?? ""))).join(" ");
}
