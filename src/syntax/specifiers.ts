const COMMENT = /^[ \t]*\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/|^[ \t]*\/\/(?!\/ ?<reference).*/gm;
const IMPORT = /(?:\bfrom|(?:^|;)[ \t]*import|\b(?:import|require)\s*\()\s*["']([^"'\n]+)["']/gm;
const REEXPORT = /(?:module\.exports\s*=\s*require\(|\bexport\s[^;"']*?\bfrom\s*)["']([^"']+)["']/g;
const REFERENCE = /^\/\/\/\s*<reference\s+(path|types)=["']([^"']+)/gm;

/** In code without comments, what makes a file a module. */
export const MODULE_SYNTAX = /^(?:import|export)\b/m;
const QUOTED_PATH = /["'](\.\.?(?:\/[^"'\n]*)?)["']/g;
const BEFORE_SPECIFIER = /\b(?:from|import|(?:import|require)\s*\()\s*$/;
const COMMENT_START = /^\s*(?:\*|\/\/|\/\*(?!.*\*\/))/;

/** Comments are most of a declaration file, and their examples hold imports and declarations. */
export function withoutComments(text: string): string {
  return text.replace(COMMENT, "");
}

function referencedBy([, kind, name]: RegExpMatchArray): string {
  return kind === "path" ? `./${name}` : name!;
}

/** The paths of a file's `/// <reference path>` lines, as written. */
export function referencedPathsIn(text: string): string[] {
  const references = text.includes("<reference") ? [...text.matchAll(REFERENCE)] : [];
  return references.flatMap(([, kind, name]) => (kind === "path" ? [name!] : []));
}

/** What a file imports or references, by its text alone. A referenced path starts with a dot. */
export function specifiersIn(text: string): string[] {
  const code = withoutComments(text);
  const referenced = [...code.matchAll(REFERENCE)].map(referencedBy);
  return [...new Set([...referenced, ...[...code.matchAll(IMPORT)].map(([, specifier]) => specifier!)])];
}

/** The modules whose exports a file passes on, by its text alone. */
export function reexportsIn(text: string): string[] {
  return [...withoutComments(text).matchAll(REEXPORT)].map(([, specifier]) => specifier!);
}

/** The relative paths among `specifiersIn`. Looking for those alone takes a fifth of the time. */
export function pathsIn(text: string): string[] {
  const paths = [...text.matchAll(QUOTED_PATH)].flatMap(({ 1: path, index }) => {
    const before = text.slice(text.lastIndexOf("\n", index) + 1, index);
    return BEFORE_SPECIFIER.test(before) && !COMMENT_START.test(before) ? [path!] : [];
  });
  const referenced = text.includes("<reference") ? [...text.matchAll(REFERENCE)] : [];
  return [...referenced.map(referencedBy).filter((name) => name.startsWith(".")), ...new Set(paths)];
}
