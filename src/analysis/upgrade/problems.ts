import type { Program } from "../../compiler/native.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import type { Problem } from "../../model/change.js";
import { isIdentifier } from "../../model/describe.js";
import type { Position } from "../../model/upgrade.js";

export type Diagnostic = ReturnType<Program["getSemanticDiagnostics"]>[number];

/** The compiler names a module by its place on disk, which for a fetched one is in the cache. */
const PLACE_OF_PACKAGE = /(?<=["'])(?:[A-Za-z]:)?\/[^"']*\/node_modules\//g;

function reasoningOf({ text, messageChain = [] }: Diagnostic): string[] {
  return [text.replace(PLACE_OF_PACKAGE, ""), ...messageChain.flatMap(reasoningOf).map((line) => `  ${line}`)];
}

/** The text of the `@deprecated` tag that a diagnostic points to. */
function adviceFor({ relatedInformation: [tag] = [] }: Diagnostic, program: Program): string {
  const text = tag?.fileName ? (program.getSourceFile(tag.fileName)?.text.slice(tag.pos) ?? "") : "";
  const [, advice = ""] = /^@deprecated\b([\s\S]*?)(?:\*\/|\n[\s*]*@)/.exec(text) ?? [];
  return advice
    .replace(/\{@link\w*\s+([^}]*)\}/g, "$1")
    .replace(/\s*\n[\s*]*/g, " ")
    .trim();
}

/** The compiler's own message spells out a deprecated signature, which can fill a page. */
function deprecationText(diagnostic: Diagnostic, program: Program): string {
  const { fileName, pos, end, text } = diagnostic;
  const written = program.getSourceFile(fileName!)?.text.slice(pos, end) ?? "";
  return `${isIdentifier(written) ? `'${written}' is deprecated.` : text} ${adviceFor(diagnostic, program)}`.trim();
}

/** An error that is in no file is the config's. */
export function positionOf({ fileName, startPosition }: Diagnostic, config: Tsconfig): Position {
  return {
    file: fileName ?? config.file,
    line: (startPosition?.line ?? 0) + 1,
    column: (startPosition?.character ?? 0) + 1,
  };
}

export function toProblem(diagnostic: Diagnostic, program: Program, config: Tsconfig): Problem {
  const { code, reportsDeprecated } = diagnostic;
  return {
    kind: reportsDeprecated ? "deprecated" : "error",
    ...positionOf(diagnostic, config),
    code,
    message: reportsDeprecated ? deprecationText(diagnostic, program) : reasoningOf(diagnostic).join("\n"),
  };
}

/** Equal for one problem before an upgrade and after it, although its message may name other types. */
export function keyOf({ fileName, pos, code, reportsDeprecated }: Diagnostic): string {
  return `${fileName} ${pos} ${reportsDeprecated ? "deprecated" : code}`;
}

/** The errors in some of a program's files or in none, and their uses of what is deprecated. */
export function diagnosticsOf(program: Program, files: string[]): Diagnostic[] {
  const asked = new Set(files);
  const general = program.getProgramDiagnostics().filter(({ fileName }) => !fileName || asked.has(fileName));
  if (files.length === 0) return general;
  return [
    ...general,
    ...program.getSemanticDiagnostics(files),
    ...program.getSuggestionDiagnostics(files).filter(({ reportsDeprecated }) => reportsDeprecated),
  ];
}
