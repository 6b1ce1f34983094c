const COMMENT = /^[ \t]*\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/|^[ \t]*\/\/(?!\/ ?<reference).*/gm;
const IMPORT = /(?:\bfrom|(?:^|;)[ \t]*import|\b(?:import|require)\s*\()\s*["']([^"'\n]+)["']/gm;
const REEXPORT = /(?:module\.exports\s*=\s*require\(|\bexport\s[^;"']*?\bfrom\s*)["']([^"']+)["']/g;
const REFERENCE = /^\/\/\/\s*<reference\s+(path|types)=["']([^"']+)/gm;

/** Comments are most of a declaration file, and their examples hold imports and declarations. */
export function withoutComments(text: string): string {
  return text.replace(COMMENT, "");
}

/** What a file imports or references, by its text alone. A referenced path starts with a dot. */
export function specifiersIn(text: string): string[] {
  const code = withoutComments(text);
  const referenced = [...code.matchAll(REFERENCE)].map(([, kind, name]) => (kind === "path" ? `./${name}` : name!));
  return [...new Set([...referenced, ...[...code.matchAll(IMPORT)].map(([, specifier]) => specifier!)])];
}

/** The modules whose exports a file passes on, by its text alone. */
export function reexportsIn(text: string): string[] {
  return [...withoutComments(text).matchAll(REEXPORT)].map(([, specifier]) => specifier!);
}
