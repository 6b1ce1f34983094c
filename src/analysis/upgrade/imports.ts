import { dirname } from "node:path";
import type { Host } from "../../compiler/host.js";
import { ModuleKind, type RawCompilerOptions } from "../../compiler/native.js";
import { isNodeModuleKind } from "../../compiler/older-compilers.js";
import type { Import, Position } from "../../model/upgrade.js";
import { type ComponentFile, declareComponent } from "../../syntax/component-file.js";
import { type ImportSyntax, importsIn } from "../../syntax/imports.js";
import { firstDefined } from "../../util/collections.js";
import { COMPONENT_FILE, DECLARATION_FILE, TYPESCRIPT_FILE } from "../../util/file-kinds.js";
import { ancestors } from "../../util/files.js";
import { splitSpecifier } from "../../util/manifest.js";

/** A file of the project. One that is in no program has no options. */
export interface OwnFile {
  file: string;
  member: string;
  options?: RawCompilerOptions;
}

/** A file as the compiler has it, which for a component is its script. */
export function codeOf(file: string, files: Host): ComponentFile {
  return COMPONENT_FILE.test(file) ? declareComponent(file, files) : { path: file, text: files.readFile(file) ?? "" };
}

function positionIn(file: string, text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}

function isCompiledToCommonJs({ file, options }: OwnFile, files: Host): boolean {
  if (/\.m[jt]s$/.test(file)) return false;
  if (file.endsWith(".cts") || options?.module === ModuleKind.CommonJS) return true;
  const scope = firstDefined(ancestors(dirname(file)), (dir) => files.manifest(dir));
  return isNodeModuleKind(options?.module) && scope?.type !== "module";
}

function loaderOf(syntax: ImportSyntax, own: OwnFile, files: Host): Import["loader"] {
  const { file, options } = own;
  const isErased = syntax === "unused" && TYPESCRIPT_FILE.test(file) && !options?.verbatimModuleSyntax;
  if (syntax === "types" || isErased || DECLARATION_FILE.test(file)) return "none";
  if (syntax === "require") return "require";
  // Only `"module": "commonjs"` turns `import()` into a call of `require`.
  if (syntax === "dynamic" && options?.module !== ModuleKind.CommonJS) return "import";
  return isCompiledToCommonJs(own, files) ? "require" : "import";
}

/** Where a file imports one of the packages `names`. Undefined if it mentions one and does not parse. */
export function importsOf(own: OwnFile, names: string[], files: Host): Import[] | undefined {
  const { file, member } = own;
  const written = files.readFile(file) ?? "";
  if (!names.some((name) => written.includes(`"${name}`) || written.includes(`'${name}`))) return [];
  const { path, text } = codeOf(file, files);
  return importsIn(path, text)
    ?.filter(({ specifier }) => names.includes(splitSpecifier(specifier)[0]))
    .map(({ specifier, start, syntax }) => ({
      ...positionIn(file, text, start),
      specifier,
      loader: COMPONENT_FILE.test(file) ? "import" : loaderOf(syntax, own, files),
      member,
    }));
}
