import { join } from "node:path";
import ts from "typescript";
import type { Host } from "../../compiler/host.js";
import { saveCodeCache } from "../../items/javascript/compiler.js";
import { JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import { posix } from "../../util/files.js";
import type { Diagnostic, Stage } from "./diagnostics.js";

// TypeScript 7 is a new program, which words and places some errors in its own way and has lost old options. TypeScript
// 6 is the same program as 5, so it gives the errors of both. The project's own compiler is code, and is never run.

/** That an option is deprecated in 6, and that 6 wants a `rootDir`. */
const ONLY_IN_6 = [5011, 5101, 5107];
export const OLDER_VERSION: string = ts.version;

export interface OlderCheck {
  config: string;
  major: number;
  /** The folder of the project's TypeScript, whose lib files are read. */
  installed: string | undefined;
  /** The scripts of components, by their paths in memory. */
  virtual: Map<string, string>;
  /** What imports of components lead to. */
  resolutions: { moduleName: string; containingDirectory: string; result: { resolvedFileName: string } }[];
  /** Files beside those of the tsconfig. */
  additions: string[];
  /** The files to report on. Absent for all. */
  only?: string[];
}

/** What TypeScript 5 assumes where a tsconfig is silent. */
function withDefaultsOf5(written: ts.CompilerOptions): ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const isNode =
    written.module !== undefined && written.module >= ModuleKind.Node16 && written.module <= ModuleKind.NodeNext;
  const ofNode = written.module === ModuleKind.NodeNext ? ScriptTarget.ESNext : ScriptTarget.ES2022;
  const target = written.target ?? (isNode ? ofNode : ScriptTarget.ES5);
  const module = written.module ?? (target >= ScriptTarget.ES2015 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const readsExports = isNode || module === ModuleKind.Preserve;
  const legacy = module === ModuleKind.CommonJS ? ModuleResolutionKind.Node10 : ModuleResolutionKind.Classic;
  const moduleResolution = written.moduleResolution ?? (readsExports ? undefined : legacy);
  const esModuleInterop = written.esModuleInterop ?? readsExports;
  return {
    strict: false,
    alwaysStrict: written.strict ?? false,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    libReplacement: true,
    allowSyntheticDefaultImports:
      esModuleInterop || module === ModuleKind.System || moduleResolution === ModuleResolutionKind.Bundler,
    ...written,
    target,
    module,
    moduleResolution,
    esModuleInterop,
  };
}

function chainOf(message: string | ts.DiagnosticMessageChain): Pick<Diagnostic, "text" | "messageChain"> {
  return typeof message === "string"
    ? { text: message }
    : { text: message.messageText, messageChain: message.next?.map(chainOf) };
}

function converted({ file, start = 0, length = 0, code, messageText }: ts.Diagnostic): Diagnostic {
  const startPosition = file?.getLineAndCharacterOfPosition(start);
  return { fileName: file?.fileName, pos: start, end: start + length, code, startPosition, ...chainOf(messageText) };
}

function hostFor(
  options: ts.CompilerOptions,
  { installed, virtual, resolutions, config }: OlderCheck,
  files: Host,
): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const dir = posix(join(config, ".."));
  const libs = installed && posix(join(installed, "lib"));
  const readFile = host.readFile;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getCurrentDirectory = () => dir;
  host.readFile = (file) => {
    if (!virtual.has(file)) files.stamp("f", file);
    return virtual.get(file) ?? readFile(file);
  };
  if (libs && files.fileExists(`${libs}/lib.es5.d.ts`)) {
    host.getDefaultLibLocation = () => libs;
    host.getDefaultLibFileName = () => `${libs}/${ts.getDefaultLibFileName(options)}`;
  }
  if (resolutions.length === 0) return host;
  const cache = ts.createModuleResolutionCache(dir, host.getCanonicalFileName, options);
  const known = new Map(resolutions.map((each) => [`${each.containingDirectory} ${each.moduleName}`, each.result]));
  host.resolveModuleNameLiterals = (literals, from, reference, settings, source) =>
    literals.map((literal) => {
      const result = known.get(`${posix(join(from, ".."))} ${literal.text}`);
      if (result) return { resolvedModule: { ...result, extension: /\.\w+$/.exec(result.resolvedFileName)![0] } };
      const mode = ts.getModeForUsageLocation(source, literal, settings);
      return ts.resolveModuleName(literal.text, from, settings, host, cache, reference, mode);
    });
  return host;
}

/** The stages of `tsc --noEmit` for a project on TypeScript 6 or older. */
export function olderStages(check: OlderCheck, files: Host): Stage[] {
  const isOlder = check.major < Number.parseInt(ts.versionMajorMinor, 10);
  const parsed = ts.getParsedCommandLineOfConfigFile(
    check.config,
    { noEmit: true },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} },
  )!;
  const allowJs = [...check.virtual.keys()].some((file) => JAVASCRIPT_FILE.test(file)) || parsed.options.allowJs;
  const own = isOlder ? { ...withDefaultsOf5(parsed.options), ignoreDeprecations: "6.0" } : parsed.options;
  // The tsconfig's syntax tree, which places the errors in its options, is not among the fields that are copied.
  const options = Object.assign(parsed.options, own, { allowJs });
  // Before 6, the root was the folder that holds all source, so no file could lie outside it.
  if (isOlder && !options.composite) options.rootDir ??= "/";
  const program = ts.createProgram({
    rootNames: [...parsed.fileNames, ...check.additions],
    options,
    projectReferences: parsed.projectReferences,
    host: hostFor(options, check, files),
  });
  const sources = check.only?.flatMap((file) => program.getSourceFile(file) ?? []) ?? [undefined];
  const stages = [
    () => sources.flatMap((file) => program.getSyntacticDiagnostics(file)),
    () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
    () => {
      const found = sources.flatMap((file) => program.getSemanticDiagnostics(file));
      saveCodeCache?.();
      return found;
    },
    () =>
      options.declaration || options.composite
        ? sources.flatMap((file) => program.getDeclarationDiagnostics(file))
        : [],
  ];
  const stage =
    (report: () => readonly ts.Diagnostic[]): Stage =>
    () =>
      report()
        .filter(({ code }) => !(isOlder && ONLY_IN_6.includes(code)))
        .map(converted);
  return [() => ts.getConfigFileParsingDiagnostics(parsed), ...stages].map(stage);
}
