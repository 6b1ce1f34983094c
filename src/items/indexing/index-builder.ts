import type { EntryPoints } from "../../compiler/entry-points.js";
import { SymbolFlags } from "../../compiler/native.js";
import { type LoadedProgram, loadProgram, type Question } from "../../compiler/program.js";
import type { IndexJob } from "../../model/job.js";
import type { Augmentations, Interest } from "../augmentations/augmentations.js";
import { type Export, exportsOf } from "../checker/exports.js";
import { Graph } from "../checker/graph.js";
import { describeItem } from "../checker/item.js";
import { Locations } from "../locations.js";
import { Extras } from "./extras.js";
import { type Described, fillIndex } from "./fill.js";
import { type Module, ModuleReader } from "./modules.js";
import { neededImports } from "./needed-imports.js";
import { type Probed, pathsToProbe, probesText, readProbes } from "./probes.js";
import type { Inputs } from "./roots.js";

/** An addition may itself build on a type that others add to. */
const MOST_ROUNDS = 3;

/** One program, and the modules in it. */
interface Reading {
  loaded: LoadedProgram;
  graph: Graph;
  modules: Module[];
  fileNames: Set<string>;
}

/** The exports of a module, or of the namespace in it that the job's path names. */
function exportsAt(graph: Graph, module: Module): Export[] {
  const [namespace] = graph.job.path;
  if (namespace === undefined) return module.exports();
  const symbols = module.exports((name) => name === namespace).flatMap((each) => each.symbols);
  return symbols.flatMap((symbol) => exportsOf(graph, symbol, undefined));
}

/** Builds an index by asking the checker, and loads the additions that prove to bear on it. */
export class IndexBuilder {
  /** The files of plugins and of the project that add to what the job describes. */
  private readonly additions: string[] = [];
  private probed: Probed[];
  private loaded?: LoadedProgram;

  constructor(
    private readonly job: IndexJob,
    private readonly entries: EntryPoints,
    private readonly inputs: Inputs,
    private readonly augmentations: Augmentations,
  ) {
    this.probed =
      job.path.length > 0 ? job.subpaths.map((subpath) => ({ subpath, paths: pathsToProbe(job.path) })) : [];
  }

  build(): Described {
    const { job, entries } = this;
    const interest: Interest = { names: new Set(job.path), listsExports: job.path.length === 0 };
    this.addFor(interest, new Set(this.inputs.roots.map(({ file }) => file)));
    let reading = this.read();
    const hasAllExports = job.extent === "exports" || (job.extent !== "path" && job.path.length === 0);
    if (hasAllExports) reading = this.readForAllExports(reading, interest);
    for (let round = 1; ; round++) {
      const { graph, modules, fileNames, loaded } = reading;
      const index = fillIndex(graph, modules, entries.files);
      // Only a view looks into what its types are built from, and describing whole modules twice would take too long.
      const mayRepeat = (job.extent === "path" || job.extent === "exports") && round < MOST_ROUNDS;
      for (const name of graph.interest.names) interest.names.add(name);
      if (!mayRepeat || !this.addFor(interest, fileNames)) {
        entries.files.adopt(loaded.files.stamps);
        const notes = graph.places.warnings(job, new Set([...loaded.files.legacy, ...entries.files.legacy]));
        return { ...index, notes, absent: neededImports(job, index, loaded) };
      }
      reading = this.read();
    }
  }

  /** Takes on the additions that are of interest and not loaded yet. Returns whether there are any. */
  private addFor(interest: Interest, loaded: Set<string>): boolean {
    const missing = this.augmentations.missing(interest, loaded).filter((file) => !this.additions.includes(file));
    this.additions.push(...missing);
    return missing.length > 0;
  }

  /** The names of the exports tell which additions matter, and which aliases need their defaults. */
  private readForAllExports(first: Reading, interest: Interest): Reading {
    const { extent, path } = this.job;
    const exports = first.modules.map((module) => ({ subpath: module.subpath, all: exportsAt(first.graph, module) }));
    for (const { name } of exports.flatMap(({ all }) => all)) interest.names.add(name);
    const isListed = extent === "listing" && this.job.target.type === "package";
    if (extent === "exports" || extent === "whole" || isListed) {
      this.probed = exports.map(({ subpath, all }) => ({
        subpath,
        paths: all
          .filter(({ symbols }) => symbols.some(({ flags }) => flags & SymbolFlags.TypeAlias))
          .map(({ name }) => [...path, name]),
      }));
    }
    return this.addFor(interest, first.fileNames) || this.probed.length > 0 ? this.read() : first;
  }

  private question(): Question {
    return { additions: [...this.additions], probes: probesText(this.job.target, this.inputs.roots, this.probed) };
  }

  private load(): LoadedProgram {
    const { target, surroundings } = this.job;
    const { roots, ambient, virtual, settings } = this.inputs;
    const files = [...new Set([...roots.map(({ file }) => file), ...ambient])];
    const recipe = { target, roots: files, virtual, settings, fetched: surroundings.fetched };
    this.loaded ??= loadProgram(recipe, this.question());
    return this.loaded;
  }

  private read(): Reading {
    const { job, inputs, entries, augmentations } = this;
    const loaded = this.load();
    loaded.ask(this.question());
    const { program, checker } = loaded;
    const graph = new Graph(job, checker, new Locations(entries.files, inputs.originals), augmentations, describeItem);
    readProbes(graph, program);
    const fileNames = new Set<string>(program.getSourceFileNames());
    const extras = new Extras(graph, program, entries.files, fileNames, augmentations.ownBlocks());
    return {
      loaded,
      graph,
      fileNames,
      modules: new ModuleReader(graph, program, extras).read(job.subpaths, inputs.roots),
    };
  }
}
