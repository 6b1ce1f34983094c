import { join } from "node:path";
import type { Compiler } from "../../compiler/compiler.js";
import { EntryPoints } from "../../compiler/entry-points.js";
import { Host } from "../../compiler/host.js";
import { ast } from "../../compiler/native.js";
import { LoadedProgram } from "../../compiler/program.js";
import { Augmentations } from "../../items/augmentations/augmentations.js";
import { Graph } from "../../items/checker/graph.js";
import { describeItem } from "../../items/checker/item.js";
import { Extras } from "../../items/indexing/extras.js";
import { type Module, ModuleReader } from "../../items/indexing/modules.js";
import { type Inputs, inputsOf } from "../../items/indexing/roots.js";
import { Locations } from "../../items/locations.js";
import type { Compared, CompareJob, IndexJob } from "../../model/job.js";
import { ancestors, isInside, isOfPackage, posix } from "../../util/files.js";
import { type Both, mapBoth } from "./both.js";

/** One version of the package, loaded. */
export interface Version {
  graph: Graph;
  modules: Module[];
}

interface Prepared {
  job: IndexJob;
  files: Host;
  inputs: Inputs;
}

const GLOBAL_BLOCK = /^\s*declare global\b/m;

async function prepare({ target, subpaths }: Compared, asked: CompareJob, compiler: Compiler): Promise<Prepared> {
  const { private: withPrivate, uncut } = asked;
  const job: IndexJob = {
    type: "index",
    target,
    surroundings: { blocks: [] },
    subpaths,
    extent: "whole",
    path: [],
    private: withPrivate,
    uncut,
  };
  const files = new Host(compiler, target.confine);
  return { job, files, inputs: await inputsOf(job, subpaths, new EntryPoints(target, files)) };
}

/** Fetched versions may read nothing outside the cache, unless they are linked to the project's packages. */
function confinementOf({ before, after, links }: CompareJob): string | undefined {
  const [first, second] = [before.target.confine, after.target.confine];
  if (!first || !second) return undefined;
  const common = ancestors(first).find((dir) => isInside(dir, second));
  return common && Object.values(links).every((dir) => isInside(common, dir)) ? common : undefined;
}

function load(sides: Prepared[], asked: CompareJob): LoadedProgram {
  const lead = sides.find(({ job }) => job.target.local) ?? sides[0]!;
  const inProject = [asked.before, asked.after].find(({ target }) => !target.confine) ?? asked.before;
  const roots = sides.flatMap(({ inputs }) => inputs.roots.map(({ file }) => file));
  const recipe = {
    target: { ...lead.job.target, nodeTypes: inProject.target.nodeTypes, confine: confinementOf(asked) },
    // Node's types change what `setTimeout` returns, so both versions have them whether they name them or not.
    roots: [...new Set([...roots, posix(join(inProject.target.nodeTypes, "index.d.ts"))])],
    virtual: Object.assign({}, ...sides.map(({ inputs }) => inputs.virtual)),
    links: asked.links,
  };
  const loaded = new LoadedProgram(lead.files.compiler, recipe);
  loaded.ask({ additions: [] });
  return loaded;
}

/** Globals and `declare module` blocks of two versions would merge in one program, and so look unchanged. */
function declaresGlobally({ program }: LoadedProgram, { job: { target } }: Prepared): boolean {
  const folders = [target.dir, target.typesDir].filter((dir) => dir !== undefined);
  const isOwn = (file: string): boolean => folders.some((dir) => isOfPackage(dir, file));
  return program
    .getSourceFileNames()
    .filter(isOwn)
    .map((name) => program.getSourceFile(name)!)
    .some((file) => !ast.isExternalModule(file) || GLOBAL_BLOCK.test(file.text));
}

function read({ job, files, inputs }: Prepared, loaded: LoadedProgram): Version {
  const { program, fileNames } = loaded;
  const augmentations = new Augmentations(job, files);
  const graph = new Graph(
    job,
    loaded.questions(),
    new Locations(loaded.files, inputs.originals),
    augmentations,
    describeItem,
  );
  const extras = new Extras(graph, program, files, fileNames, augmentations.ownBlocks());
  return { graph, modules: new ModuleReader(graph, program, extras).read(job.subpaths, inputs.roots) };
}

/** Runs `work` on both versions, which are in one program wherever they can be. */
export async function withVersions<T>(job: CompareJob, files: Host, work: (versions: Both<Version>) => T): Promise<T> {
  const sides: Both<Prepared> = [
    await prepare(job.before, job, files.compiler),
    await prepare(job.after, job, files.compiler),
  ];
  const shared = load(sides, job);
  const wouldMerge = sides.every((side) => declaresGlobally(shared, side));
  const programs = mapBoth(sides, (side) => (wouldMerge ? load([side], job) : shared));
  try {
    return work(mapBoth(sides, (side, at) => read(side, programs[at])));
  } finally {
    for (const { files: seen } of [...sides, ...programs]) files.adopt(seen.stamps);
    for (const program of new Set([shared, ...programs])) program.dispose();
  }
}
