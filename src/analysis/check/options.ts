import type { Host } from "../../compiler/host.js";
import type { RawCompilerOptions } from "../../compiler/native.js";
import type { Diagnostic } from "./diagnostics.js";

const REMOVED_OPTION = [5102, 5108];

/** Our programs have `baseUrl` and `node10` translated, which a project's own TypeScript 7 refuses. */
export function goneOptions({ baseUrl, moduleResolution }: RawCompilerOptions, { compiler }: Host): Diagnostic[] {
  const empty = compiler.api.createProgram([], { baseUrl, moduleResolution, noLib: true, types: [] });
  try {
    return empty.getProgramDiagnostics().filter(({ code }) => REMOVED_OPTION.includes(code));
  } finally {
    empty.dispose();
  }
}

/** A program that is made from options knows no tsconfig, so an error in one is put where the tsconfig has that option. */
export function placed(diagnostic: Diagnostic, config: string, files: Host): Diagnostic {
  const option = diagnostic.fileName ? undefined : /^Option '(\w+)/.exec(diagnostic.text)?.[1];
  const lines = option ? (files.readFile(config) ?? "").split("\n") : [];
  const line = lines.findIndex((text) => text.includes(`"${option}"`) && !/^\s*\/[/*]/.test(text));
  if (line < 0) return diagnostic;
  return { ...diagnostic, startPosition: { line, character: lines[line]!.indexOf(`"${option}"`) } };
}
