import { isBuiltin } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import type { PathAliases } from "../../model/job.js";
import type { Target } from "../../model/target.js";
import type { TrackedFiles } from "../../store/tracked-files.js";
import { cached } from "../../util/collections.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { inNodeModules, isInside, posix } from "../../util/files.js";
import { typescriptDir } from "../../util/install.js";
import { JAVASCRIPT_ONLY } from "./internals.js";
import { inJavaScript, parseFile } from "./syntax.js";

const LIBS = posix(join(typescriptDir(), "lib"));
const ECMASCRIPT = "lib.esnext.d.ts";
const WEB = "lib.dom.d.ts";
const USES_NODE = /\b(?:process|Buffer)\./;
const USES_WEB = /\b(?:document|window|navigator|localStorage)\.|\bfetch\(|\bnew (?:URL|Response|Request|Headers)/;

/** The lib files are the same in every job, so a worker parses them once. */
const parsedLibs = new Map<string, ts.SourceFile | undefined>();

function resolutionOptions({ conditions }: Target): ts.CompilerOptions {
  const namesPlatform = conditions.some((condition) => condition !== "require" && condition !== "import");
  const all = namesPlatform ? conditions : [...conditions, "node"];
  return {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: all.filter((condition) => condition !== "require"),
    allowJs: true,
    resolveJsonModule: false,
  };
}

/** Loads JavaScript with what it imports. Nothing is run. */
class Loader {
  importsBuiltIn = false;
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private readonly resolutions: ts.ModuleResolutionCache;

  constructor(
    private readonly target: Target,
    private readonly files: TrackedFiles,
    private readonly options: ts.CompilerOptions,
  ) {
    this.resolutions = ts.createModuleResolutionCache("/", (name) => name, options);
  }

  load(rootNames: string[], lib: string[]): ts.Program {
    const settings = { target: ts.ScriptTarget.ESNext, types: [], strict: true, jsx: ts.JsxEmit.Preserve };
    const options = { ...this.options, ...settings, lib, noEmit: true, libReplacement: false };
    return ts.createProgram({ rootNames, options, host: this.host() });
  }

  private host(): ts.CompilerHost {
    const { fileExists, directoryExists, readFile, realpath } = this.files;
    return {
      fileExists,
      directoryExists,
      readFile,
      realpath,
      writeFile: () => {},
      getCurrentDirectory: () => posix(this.target.dir ?? LIBS),
      getCanonicalFileName: (name) => (ts.sys.useCaseSensitiveFileNames ? name : name.toLowerCase()),
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getNewLine: () => "\n",
      getDefaultLibLocation: () => LIBS,
      getDefaultLibFileName: () => `${LIBS}/${ECMASCRIPT}`,
      getSourceFile: (file, options) => this.parse(file, options as ts.CreateSourceFileOptions),
      resolveModuleNameLiterals: (literals, importer, _reference, options, file) =>
        literals.map((literal) => ({
          resolvedModule: this.resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options)),
        })),
    };
  }

  private parse(file: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const isLib = file.startsWith(`${LIBS}/lib.`);
    return cached(isLib ? parsedLibs : this.parsed, file, () => {
      const text = isLib ? ts.sys.readFile(file) : this.files.readFile(file);
      if (text === undefined) return undefined;
      // Binding gives the nodes of a lib file their parents before anything asks for them.
      return parseFile(file, text, options, !isLib);
    });
  }

  private resolve(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    if (isBuiltin(specifier)) {
      this.importsBuiltIn = true;
      return undefined;
    }
    const attempt = (format: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
      ts.resolveModuleName(specifier, importer, this.options, this.files, this.resolutions, undefined, format)
        .resolvedModule;
    const found = attempt(mode) ?? attempt(mode === ts.ModuleKind.CommonJS ? undefined : ts.ModuleKind.CommonJS);
    if (!found || !this.mayRead(found.resolvedFileName, specifier, importer)) return undefined;
    // The compiler skips JavaScript that it takes for a library's.
    return { resolvedFileName: found.resolvedFileName, extension: found.extension, isExternalLibraryImport: false };
  }

  /** Another package's JavaScript is read only for the documented package's own, which may re-export it. */
  private mayRead(file: string, specifier: string, importer: string): boolean {
    if (/^[./#]/.test(specifier) || !JAVASCRIPT_FILE.test(file) || !inNodeModules(file)) return true;
    const { dir } = this.target;
    return JAVASCRIPT_FILE.test(importer) && dir !== undefined && isInside(dir, importer);
  }
}

/** A program in which imports lead to code, and never to its declarations. */
export function codeProgram(target: Target, roots: string[], files: TrackedFiles): ts.Program {
  return new Loader(target, files, { ...resolutionOptions(target), ...JAVASCRIPT_ONLY }).load(roots, [ECMASCRIPT]);
}

/**
 * A program in which imports lead to types where there are any. A written name needs no declaration, so the web's
 * and Node's, which take half a second each, join only to infer the types of a local project that uses them.
 */
export function typedProgram(
  target: Target,
  roots: string[],
  files: TrackedFiles,
  paths?: PathAliases["paths"],
): ts.Program {
  const loader = new Loader(target, files, { ...resolutionOptions(target), paths, pathsBasePath: "/" });
  const bare = loader.load(roots, [ECMASCRIPT]);
  if (!target.local) return bare;
  const own = bare.getSourceFiles().filter((file) => inJavaScript(file) && !inNodeModules(file.fileName));
  const needsNode = loader.importsBuiltIn || own.some(({ text }) => USES_NODE.test(text));
  const needsWeb = own.some(({ text }) => USES_WEB.test(text));
  if (!needsNode && !needsWeb) return bare;
  const nodeTypes = needsNode ? [posix(join(target.nodeTypes, "index.d.ts"))] : [];
  return loader.load([...roots, ...nodeTypes], needsWeb ? [ECMASCRIPT, WEB] : [ECMASCRIPT]);
}
