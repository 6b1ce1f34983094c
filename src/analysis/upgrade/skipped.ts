import type { Host } from "../../compiler/host.js";
import type { Import, Position, Skipped } from "../../model/upgrade.js";
import { uniqueBy } from "../../util/collections.js";
import { COMPONENT_FILE, componentBehind, JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import type { Diagnostic } from "../check/diagnostics.js";
import { codeOf, type OwnFile } from "./imports.js";

const NO_SUCH_MODULE = 2307;
/** The errors of a tsconfig whose base is missing. Those of its syntax have numbers below 2000. */
const NO_SUCH_BASE = [5083, 6053];
const FIRST_SEMANTIC_CODE = 2000;
const NO_CHECK = /^\s*\/\/\/?\s*@ts-nocheck\b/m;
const CHECK = /^\s*\/\/\/?\s*@ts-check\b/m;

function positionOf(
  { fileName, startPosition: { line, character } = { line: 0, character: 0 } }: Diagnostic,
  config: string,
): Position {
  return { file: componentBehind(fileName ?? config), line: line + 1, column: character + 1 };
}

export function unparsedAt(position: Position): Skipped {
  return { ...position, reason: "does not parse", isUnparsed: true };
}

/** The first syntax error of each file. What follows one may be read as something else, or not at all. */
export function unparsedFiles(diagnostics: readonly Diagnostic[], config: string): Skipped[] {
  return uniqueBy(diagnostics, ({ fileName }) => fileName).map((each) => unparsedAt(positionOf(each, config)));
}

/** A tsconfig that is read only in part gives another program than the project means. */
export function configFaults(config: string, files: Host): Skipped[] {
  const { errors } = files.compiler.reading(files, (api) => api.parseConfigFile(config));
  const unparsed = errors.filter(({ code }) => code < FIRST_SEMANTIC_CODE);
  const missing = errors.filter(({ code }) => NO_SUCH_BASE.includes(code));
  const reason = "extends a file that is missing";
  return [...unparsedFiles(unparsed, config), ...missing.map((each) => ({ ...positionOf(each, config), reason }))];
}

/** What such an import gives is `any`, which hides the errors of all that is done with it. */
export function unresolvedImports(known: Diagnostic[], config: string): Skipped[] {
  return known.flatMap((diagnostic) => {
    const specifier = diagnostic.code === NO_SUCH_MODULE ? /'([^']*)'/.exec(diagnostic.text)?.[1] : undefined;
    return specifier
      ? [{ ...positionOf(diagnostic, config), reason: `what comes from ${specifier}, which does not resolve` }]
      : [];
  });
}

function whyUnchecked({ file, options }: OwnFile, files: Host): string | undefined {
  const { path, text } = codeOf(file, files);
  if (!options) return "in no tsconfig";
  if (NO_CHECK.test(text)) return "@ts-nocheck";
  if (JAVASCRIPT_FILE.test(path) && !options.checkJs && !CHECK.test(text)) return "JavaScript without checkJs";
  return COMPONENT_FILE.test(file) ? "the template; the script is checked" : undefined;
}

/** A file that imports an upgraded package, if the compiler says nothing of it. */
export function uncheckedImporter(own: OwnFile, { line, column }: Import, files: Host): Skipped[] {
  const reason = whyUnchecked(own, files);
  return reason ? [{ file: own.file, line, column, reason }] : [];
}
