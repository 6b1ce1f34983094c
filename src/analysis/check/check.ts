import { dirname } from "node:path";
import { Disk } from "../../compiler/disk.js";
import type { API, Program } from "../../compiler/native.js";
import { withDisk } from "../../compiler/process.js";
import { type ProjectConfig, ProjectConfigs } from "../../compiler/project-configs.js";
import { symlinksFor } from "../../compiler/symlinks.js";
import type { Check, Problem } from "../../model/change.js";
import { isIdentifier } from "../../model/describe.js";
import type { CheckJob } from "../../model/job.js";
import { TrackedFiles } from "../../store/tracked-files.js";
import { uniqueBy } from "../../util/collections.js";
import { inNodeModules, installedRoot, isInside } from "../../util/files.js";
import { describedName } from "../../util/manifest.js";

type Diagnostic = ReturnType<Program["getSemanticDiagnostics"]>[number];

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

function toProblem(diagnostic: Diagnostic, program: Program, config: ProjectConfig): Problem {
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

function checkProgram(api: API, config: ProjectConfig, { dir, links }: CheckJob): CheckedProgram {
  const isOwn = (file: string): boolean => isInside(dir, file) && !inNodeModules(file.slice(dir.length));
  const compilerOptions = { ...config.options, noEmit: true, noCheck: false };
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
export function checkProject(job: CheckJob, files: TrackedFiles): Check {
  const configs = new ProjectConfigs(job.dir, files);
  const read = new TrackedFiles();
  const checks = withDisk(new Disk(read), (api) => configs.all(api).map((config) => checkProgram(api, config, job)));
  const checked = new Set(checks.flatMap((check) => check.files));
  const problems = checks.flatMap((check) => check.problems);
  const packages = packagesRead(read);
  files.adopt(read.stamps);
  files.stampPackagesFrom(job.dir);
  for (const file of checked) files.stampFolder(dirname(file));
  const unchecked = configs.components().length;
  return {
    problems: uniqueBy(problems, ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`),
    packages,
    fileCount: checked.size,
    notes: unchecked > 0 ? [`.vue, .svelte and .astro files are not checked, and this project has ${unchecked}`] : [],
  };
}
