import type { EntryPoint, EntryPoints } from "../../compiler/entry-points.js";
import type { TypesOrigin } from "../../model/item.js";
import type { DeclarationsJob, IndexJob } from "../../model/job.js";
import { hasEntryPoints } from "../../model/target.js";
import { runStep, storedStep } from "../../store/run-step.js";
import { declareComponent } from "../../syntax/component-file.js";
import { groupBy } from "../../util/collections.js";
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
  virtual: Record<string, string>;
  /** The JavaScript file or component behind each file that exists only in memory. */
  originals: Map<string, string>;
  /** For source, the tsconfig that has most of it. */
  config?: string;
}

function declaresBlocks({ files }: EntryPoints, { file }: EntryPoint): boolean {
  return /^\s*(?:declare module ["']|\/\/\/ <reference path)/m.test(files.readFile(file) ?? "");
}

function rootsOf(subpath: string, { target, surroundings }: IndexJob, entries: EntryPoints): Root[] {
  const entry = entries.find(subpath);
  const exact = entry ? [{ subpath, ...entry, exact: true }] : [];
  if (target.type !== "package") return exact;
  // For the compiler, the project's own `declare module` block stands in the place of the package.
  const name = subpath ? `${target.name}/${subpath}` : target.name;
  const own = surroundings.blocks.find(({ host, ambient, names }) => ambient && host === name && names.length > 0);
  if (own) return [{ subpath, file: own.file, origin: "own", exact: false }, ...exact];
  const main = subpath && (!entry || entry.origin === "javascript") ? entries.find("") : undefined;
  return main && declaresBlocks(entries, main) ? [{ subpath, ...main, exact: false }, ...exact] : exact;
}

/** TypeScript 7 reads too little of JavaScript, so declarations are written for it first. */
async function declarationsFor(job: IndexJob, roots: string[], entries: EntryPoints): Promise<Declarations> {
  if (roots.length === 0) return { roots: {}, files: {}, conditional: {} };
  const paths = entries.files.configs.owning(roots[0]!)?.options.paths;
  const step: DeclarationsJob = { type: "declarations", target: job.target, roots, paths, private: job.private };
  const known = storedStep<Declarations>(step, entries.files);
  if (known) return known;
  const { declareJavaScript } = await import("../javascript/declare.js");
  const { saveCodeCache } = await import("../javascript/compiler.js");
  const written = runStep(step, entries.files, (files) => declareJavaScript(step, files));
  saveCodeCache?.();
  return written;
}

function configOf(roots: Root[], { files, target }: EntryPoints): string | undefined {
  if (target.type === "ambient") return target.file;
  const sources = roots.filter(({ origin }) => origin === "source");
  const groups = groupBy(sources, ({ file }) => files.configs.owning(file)?.file);
  return [...groups].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

export async function inputsOf(job: IndexJob, subpaths: string[], entries: EntryPoints): Promise<Inputs> {
  const found = hasEntryPoints(job.target) ? subpaths.flatMap((each) => rootsOf(each, job, entries)) : [];
  const scripts = [...new Set(found.map(({ file }) => file).filter((file) => JAVASCRIPT_FILE.test(file)))];
  const declared = await declarationsFor(job, scripts, entries);
  for (const { file } of found.filter((root) => COMPONENT_FILE.test(root.file))) {
    const { path, text } = declareComponent(file, entries.files);
    declared.roots[file] = path;
    declared.files[path] = text;
  }
  return {
    roots: found.map((root) => ({
      ...root,
      file: declared.roots[root.file] ?? root.file,
      conditional: declared.conditional[root.file],
    })),
    virtual: declared.files,
    originals: new Map(Object.entries(declared.roots).map(([original, path]) => [path, original])),
    config: configOf(found, entries),
  };
}
