import { dirname } from "node:path";
import type { EntryPoint, EntryPoints } from "../../compiler/entry-points.js";
import type { RawCompilerOptions } from "../../compiler/native.js";
import type { TypesOrigin } from "../../model/item.js";
import type { DeclarationsJob, IndexJob } from "../../model/job.js";
import { isBuiltIn } from "../../model/target.js";
import { SourceFiles } from "../../project/source-files.js";
import { textsIn } from "../../project/tsconfig.js";
import { runStep, storedStep } from "../../store/run-step.js";
import { declareComponent } from "../../syntax/component-file.js";
import { COMPONENT_FILE, JAVASCRIPT_FILE } from "../../util/file-kinds.js";
import type { Declarations } from "../javascript/declare.js";

/** A file in which a module may be found. */
export interface Root {
  subpath: string;
  file: string;
  origin: TypesOrigin;
  /** False where the subpath has no file, and may only be a `declare module` block of the package's root. */
  exact: boolean;
  /** In untyped JavaScript that picks its `module.exports` at run time, the exports that not every choice has. */
  conditional?: string[];
}

/** What the compiler is given for a job. */
export interface Inputs {
  roots: Root[];
  /** The declaration files of a local package that no import leads to. */
  ambient: string[];
  virtual: Record<string, string>;
  /** The JavaScript file or component behind each file that exists only in memory. */
  originals: Map<string, string>;
  settings: RawCompilerOptions;
}

function declaresBlocks({ files }: EntryPoints, { file }: EntryPoint): boolean {
  return /^\s*(?:declare module ["']|\/\/\/ <reference path)/m.test(files.readFile(file) ?? "");
}

function rootsOf(subpath: string, entries: EntryPoints): Root[] {
  const entry = entries.find(subpath);
  const mayBeBlock = subpath && entries.target.type === "package" && (!entry || entry.origin === "javascript");
  const main = mayBeBlock ? entries.find("") : undefined;
  const block = main && declaresBlocks(entries, main) ? [{ subpath, ...main, exact: false }] : [];
  return entry ? [...block, { subpath, ...entry, exact: true }] : block;
}

/** TypeScript 7 reads too little of JavaScript, so declarations are written for it first. */
async function declarationsFor(job: IndexJob, roots: string[], entries: EntryPoints): Promise<Declarations> {
  if (roots.length === 0) return { roots: {}, files: {}, conditional: {} };
  const step: DeclarationsJob = { type: "declarations", target: job.target, roots, private: job.private };
  const known = storedStep<Declarations>(step, entries.files);
  if (known) return known;
  const { declareJavaScript } = await import("../javascript/declare.js");
  const { saveCodeCache } = await import("../javascript/compiler.js");
  const written = runStep(step, entries.files, (files) => declareJavaScript(job.target, roots, files, job.private));
  saveCodeCache?.();
  return written;
}

/** The settings and ambient files of the tsconfig that compiles a local file. */
function localInputs(file: string, entries: EntryPoints): Pick<Inputs, "settings" | "ambient"> {
  const config = entries.tsconfigs.owning(dirname(file));
  if (!config) return { settings: {}, ambient: [] };
  const { types, strict, strictNullChecks, jsxImportSource, lib } = config.options;
  const workerLibs = textsIn(lib).filter((name) => /^webworker$/i.test(name));
  const settings: RawCompilerOptions = {
    ...(typeof strict === "boolean" ? { strict } : {}),
    ...(typeof strictNullChecks === "boolean" ? { strictNullChecks } : {}),
    ...(typeof jsxImportSource === "string" ? { jsxImportSource } : {}),
    ...(workerLibs.length > 0 ? { lib: ["lib.esnext.d.ts", "lib.dom.d.ts", "lib.webworker.d.ts"] } : {}),
  };
  const sources = new SourceFiles(entries.files, entries.tsconfigs, entries.target.dir ?? dirname(file));
  const named = textsIn(types).flatMap((name) =>
    name === "node" ? [] : (entries.typeReference(name, config.file) ?? []),
  );
  return { settings, ambient: [...sources.ambient(config), ...named] };
}

export async function inputsOf(job: IndexJob, subpaths: string[], entries: EntryPoints): Promise<Inputs> {
  const found = isBuiltIn(job.target) ? [] : subpaths.flatMap((each) => rootsOf(each, entries));
  const scripts = [...new Set(found.map(({ file }) => file).filter((file) => JAVASCRIPT_FILE.test(file)))];
  const declared = await declarationsFor(job, scripts, entries);
  for (const { file } of found.filter((root) => COMPONENT_FILE.test(root.file))) {
    const { path, text } = declareComponent(file, entries.files);
    declared.roots[file] = path;
    declared.files[path] = text;
  }
  const source = found.find(({ origin }) => origin === "source");
  return {
    roots: found.map((root) => ({
      ...root,
      file: declared.roots[root.file] ?? root.file,
      conditional: declared.conditional[root.file],
    })),
    virtual: declared.files,
    originals: new Map(Object.entries(declared.roots).map(([original, path]) => [path, original])),
    ...(source ? localInputs(source.file, entries) : { settings: {}, ambient: [] }),
  };
}
