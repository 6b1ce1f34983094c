import type { Program } from "../../compiler/native.js";
import type { Problem } from "../../model/change.js";
import { isIdentifier } from "../../model/describe.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { componentBehind } from "../../util/file-kinds.js";
import type { Marked } from "../mend/mend.js";

/** What any version of the compiler reports. */
export interface Diagnostic extends Marked {
  text: string;
  startPosition?: { line: number; character: number };
  messageChain?: Pick<Diagnostic, "text" | "messageChain">[];
}

/** The stages in which `tsc` reports. It goes on to the next only where one finds nothing. */
export type Stage = () => readonly Diagnostic[];

/** The compiler names a module by its place on disk, which for a fetched one is in the cache. */
const PLACE_OF_PACKAGE = /(?<=["'])(?:[A-Za-z]:)?\/[^"']*\/node_modules\//g;
/**
 * A script alone gives these wrongly. Its template uses and assigns its names, and the framework's compiler makes it
 * the body of an async function, in which `await`, `return` and the label `$` are in place.
 */
const NEEDS_TEMPLATE = [1108, 1308, 1309, 1375, 1378, 1431, 1432, 2454, 6133, 6192, 6196, 6198, 6199, 7005, 7028, 7034];
const VALUE_AS_TYPE = 2749;

function reasoningOf({ text, messageChain = [] }: Pick<Diagnostic, "text" | "messageChain">): string[] {
  return [text.replace(PLACE_OF_PACKAGE, ""), ...messageChain.flatMap(reasoningOf).map((line) => `  ${line}`)];
}

function markedText({ fileName, pos, end }: Diagnostic, program: Program): string {
  return (fileName && program.getSourceFile(fileName)?.text.slice(pos, end)) || "";
}

/** Whether a diagnostic comes only of reading components without their framework's compiler. */
export function isOfStandIn(diagnostic: Diagnostic, program: Program, files: TrackedFiles): boolean {
  const { fileName = "", code, pos } = diagnostic;
  const component = componentBehind(fileName);
  if (component !== fileName && (NEEDS_TEMPLATE.includes(code) || pos >= files.readFile(component)!.length))
    return true;
  // A component is also the type of its instances.
  const imported =
    code === VALUE_AS_TYPE && `import (?:type )?${markedText(diagnostic, program)}\\b.*\\.(?:vue|svelte|astro)["']`;
  return Boolean(imported) && new RegExp(imported as string).test(files.readFile(component) ?? "");
}

/** `config` is the file for what has none. The message of a deprecated signature spells it out, which can fill a page. */
export function toProblem(diagnostic: Diagnostic, program: Program, config: string): Problem {
  const { fileName, startPosition, code, reportsDeprecated } = diagnostic;
  const name = reportsDeprecated ? markedText(diagnostic, program) : "";
  return {
    kind: reportsDeprecated ? "deprecated" : "error",
    file: componentBehind(fileName ?? config),
    line: (startPosition?.line ?? 0) + 1,
    column: (startPosition?.character ?? 0) + 1,
    code,
    message: isIdentifier(name) ? `'${name}' is deprecated.` : reasoningOf(diagnostic).join("\n"),
  };
}
