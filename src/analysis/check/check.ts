import { dirname, join } from "node:path";
import type { Host } from "../../compiler/host.js";
import type { API, Program, RawCompilerOptions } from "../../compiler/native.js";
import { JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } from "../../compiler/native.js";
import { symlinksFor } from "../../compiler/symlinks.js";
import type { Tsconfig } from "../../compiler/tsconfigs.js";
import type { Check, Problem } from "../../model/change.js";
import { isIdentifier } from "../../model/describe.js";
import type { CheckJob } from "../../model/job.js";
import { sourceFiles } from "../../project/source-files.js";
import { TrackedFiles } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { COMPONENT_FILE, SOURCE_FILE } from "../../util/file-kinds.js";
import { inNodeModules, installedRoot, isInside, posix } from "../../util/files.js";
import { describedName } from "../../util/manifest.js";

type Diagnostic = ReturnType<Program["getSemanticDiagnostics"]>[number];

/** The compiler names a module by its place on disk, which for a fetched one is in the cache. */
const PLACE_OF_PACKAGE = /(?<=["'])(?:[A-Za-z]:)?\/[^"']*\/node_modules\//g;

const WITHOUT_CONFIG: RawCompilerOptions = {
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  jsx: JsxEmit.Preserve,
  allowJs: true,
  checkJs: true,
  allowImportingTsExtensions: true,
  strict: false,
  types: ["*"],
};

/** The programs that the project's own `tsc` would check. With no tsconfig, one of all its source. */
function configsOf(dir: string, sources: string[], files: Host): Tsconfig[] {
  const own = files.configs.around(dir).filter(({ rootFiles }) => rootFiles.some((file) => isInside(dir, file)));
  if (own.length > 0) return own;
  const file = posix(join(dir, "package.json"));
  // The @types packages are looked for above the config, and without one above the compiler.
  const options = { ...WITHOUT_CONFIG, configFilePath: file };
  return [{ file, rootFiles: sources.filter((each) => SOURCE_FILE.test(each)), options, aliases: { dir, paths: {} } }];
}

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

function toProblem(diagnostic: Diagnostic, program: Program, config: Tsconfig): Problem {
  const { fileName, startPosition, code, reportsDeprecated } = diagnostic;
  return {
    kind: reportsDeprecated ? "deprecated" : "error",
    file: fileName ?? config.file,
    line: (startPosition?.line ?? 0) + 1,
    column: (startPosition?.character ?? 0) + 1,
    code,
    message: reportsDeprecated ? deprecationText(diagnostic, program) : reasoningOf(diagnostic).join("\n"),
  };
}

interface CheckedProgram {
  /** The project's own files in it. */
  files: string[];
  problems: Problem[];
}

function checkProgram(api: API, config: Tsconfig, { dir, links }: CheckJob): CheckedProgram {
  const isOwn = (file: string): boolean => isInside(dir, file) && !inNodeModules(file.slice(dir.length));
  // A jsconfig is there for the editor, which checks nothing unless it is told to.
  const checkJs = config.file.endsWith("/jsconfig.json") || config.options.checkJs;
  const compilerOptions = { ...config.options, checkJs, noEmit: true, noCheck: false };
  const snapshot = api.createSnapshot({
    fileSystem: { kind: "layer", files: {}, symlinks: symlinksFor(links) },
    createPrograms: [{ rootFiles: config.rootFiles, compilerOptions }],
  });
  try {
    const program = snapshot.operation.createdPrograms![0]!;
    const files = program.getSourceFileNames().filter(isOwn);
    if (files.length === 0) return { files, problems: [] };
    const diagnostics = [
      ...program.getProgramDiagnostics().filter(({ fileName }) => !fileName || isOwn(fileName)),
      ...program.getSemanticDiagnostics(files),
      ...program.getSuggestionDiagnostics(files).filter(({ reportsDeprecated }) => reportsDeprecated),
    ];
    return { files, problems: diagnostics.map((diagnostic) => toProblem(diagnostic, program, config)) };
  } finally {
    snapshot.dispose();
  }
}

/** The compiler reads the manifest of each package that it looks into, typed or not. */
function packagesRead({ stamps }: TrackedFiles): string[] {
  const manifests = [...stamps].filter(([stampKey, stamp]) => stamp !== 0 && stampKey.endsWith("/package.json"));
  const roots = manifests.flatMap(([stampKey]) => installedRoot(stampKey) ?? []);
  return [...new Set(roots.map((root) => describedName(root.split("/node_modules/").at(-1)!)))];
}

/** What the compiler says of a project's own files, under each of its configs. Nothing is written. */
export function checkProject(job: CheckJob, files: Host): Check {
  const sources = sourceFiles(job.dir, "s", files).map((file) => posix(join(job.dir, file)));
  const configs = configsOf(job.dir, sources, files);
  const read = new TrackedFiles();
  const checks = files.compiler.reading(read, (api) => configs.map((config) => checkProgram(api, config, job)));
  const checked = new Set(checks.flatMap((check) => check.files));
  const problems = checks.flatMap((check) => check.problems);
  const packages = packagesRead(read);
  files.adopt(read.stamps);
  files.stampPackagesFrom(job.dir);
  for (const file of checked) files.stampFolder(dirname(file));
  const unchecked = sources.filter((file) => COMPONENT_FILE.test(file)).length;
  return {
    problems: uniqueBy(problems, ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`),
    packages,
    fileCount: checked.size,
    notes: unchecked > 0 ? [`.vue, .svelte and .astro files are not checked, and this project has ${unchecked}`] : [],
  };
}
