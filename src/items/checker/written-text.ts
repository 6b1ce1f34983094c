import { cached } from "../../util/collections.js";
import { plainName } from "./syntax.js";

const STRING = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)/.source;
/** All white space and comments but a single space, which is to stay as it is. */
const TRIVIA = new RegExp(`${STRING}|(?! [^\\s/])(?:\\s|/\\*[\\s\\S]*?\\*/|//[^\\n]*)+`, "g");
const SLACK = new RegExp(
  `${STRING}|(?<=[(<[]) (?:[|&] )?|,? (?=[)>\\],;])|[;,](?= ?\\})|(?<=(?:[:=,?]|=>) )[|&] `,
  "g",
);
/** Bundlers name a namespace import after its package: `_tanstack_query_core`, `react0`, `vue$1`. */
const BUNDLER_NAMESPACE = /^_\w|\$\d+$|^[a-z]\w*_\w+$|^[a-z]{3,}\d$/;
const LOCAL_EXPORTS = /\bexport (?:type )?\{([^{}]*)\}(?!\s*from)/g;
/** The compiler hoists a mixin call into a constant that exists only in the declaration file. */
export const HOISTED_BASE = /_base(?:_\d+|\$\d+)?$/;
/** Stands for an object literal whose members are listed on their own. */
export const ELIDED = " { … }";

const renamings = new WeakMap<object, Map<string, string>>();

/** One line, with no comments and no slack inside brackets. */
export function tidy(code: string): string {
  if (/^[\w$.]+$/.test(code)) return code;
  return code
    .replace(TRIVIA, (_all, literal) => literal ?? " ")
    .replace(SLACK, (_all, literal) => literal ?? "")
    .replace(/^\s*[|&]/, "")
    .trim();
}

/** The names under which a file exports what it declares under others, as bundled declarations do. */
function exportedNames(text: string): Map<string, string> {
  const pairs = [...text.matchAll(LOCAL_EXPORTS)].flatMap(([, list]) =>
    tidy(list!)
      .split(",")
      .map((specifier) =>
        specifier
          .trim()
          .replace(/^type /, "")
          .split(" as "),
      ),
  );
  const unchanged = new Set(pairs.flatMap(([local, name]) => (name ? [] : [local])));
  // Chunks export under one or two letters, which are no better than the declared name.
  const renamed = pairs.filter(
    ([local, name]) => name && name.length > 2 && name !== "default" && !unchanged.has(local),
  );
  const isExportedAsIs = (local: string): boolean =>
    new RegExp(`\\bexport (?:declare )?(?:abstract )?\\w+ ${local.replaceAll("$", "\\$")}\\b`).test(text);
  const hidden = renamed.filter(([local]) => /^[\w$]+$/.test(local!) && !isExportedAsIs(local!));
  return new Map(hidden.toReversed().map(([local, name]) => [local!, name!]));
}

function renamingsOf(file: { text: string }): Map<string, string> {
  return cached(renamings as Map<object, Map<string, string>>, file, () => exportedNames(file.text));
}

export function renamesAnything(file: { text: string }): boolean {
  return renamingsOf(file).size > 0;
}

/** The name by which users know what a file calls `local`. */
export function shownName(file: { text: string }, local: string): string {
  return renamingsOf(file).get(local) ?? plainName(local);
}

export function isBundlerNamespace(name: string): boolean {
  return BUNDLER_NAMESPACE.test(name);
}
