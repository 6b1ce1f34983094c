import type { EntryPoints } from "../../compiler/entry-points.js";
import { ast, SymbolFlags } from "../../compiler/native.js";
import { type LoadedProgram, loadProgram, type Question } from "../../compiler/program.js";
import type { Questions } from "../../compiler/questions.js";
import { warningsAbout } from "../../compiler/tsconfigs.js";
import { includes } from "../../model/extent.js";
import type { IndexJob } from "../../model/job.js";
import type { Augmentations, Interest } from "../augmentations/augmentations.js";
import { type Export, exportsOf } from "../checker/exports.js";
import type { Draft } from "../checker/graph.js";
import { Graph } from "../checker/graph.js";
import { describeItem } from "../checker/item.js";
import { Locations } from "../locations.js";
import { projectRecipe } from "../modules/program-facts.js";
import { Extras } from "./extras.js";
import { catalogByFile } from "./file-catalogs.js";
import { type Described, fillIndex } from "./fill.js";
import { type Module, ModuleReader } from "./modules.js";
import { neededImports } from "./needed-imports.js";
import { type Probed, pathsToProbe, probesText, readProbes } from "./probes.js";
import type { Inputs } from "./roots.js";
import { syntaxErrors } from "./syntax-errors.js";

/** An addition may itself build on a type that others add to. */
const MOST_ROUNDS = 3;

/** One program, and the modules in it. */
interface Reading {
  loaded: LoadedProgram;
  graph: Graph;
  modules: Module[];
}

/** The exports of a module, or of the namespace in it that the job's path names. */
function exportsAt(graph: Graph, module: Module): Export[] {
  const [namespace] = graph.job.path;
  if (namespace === undefined) return module.exports();
  const symbols = module.exports((name) => name === namespace).flatMap((each) => each.symbols);
  return symbols.flatMap((symbol) => exportsOf(graph, symbol, undefined));
}

/** A generic alias along the path, which users write without the arguments that have defaults. */
function hasDefaults({ subject, declarations }: Draft, path: string[]): boolean {
  const isDefaulted = (node: ast.Node): boolean =>
    ast.isTypeAliasDeclaration(node) && node.typeParameters?.[0]?.defaultType !== undefined;
  return !subject.member && path.length > 0 && declarations.some(isDefaulted);
}

function needsProbe({ job: { path }, drafts, wantsPlainCall }: Graph): boolean {
  return (wantsPlainCall && path.length > 0) || drafts.some((draft) => hasDefaults(draft, path));
}

/** Builds an index by asking the checker, and loads the additions that prove to bear on it. */
export class IndexBuilder {
  /** The files of plugins and of the project that add to what the job describes. */
  private readonly additions: string[] = [];
  private probed: Probed[] = [];
  private loaded?: LoadedProgram;

  constructor(
    private readonly job: IndexJob,
    private readonly entries: EntryPoints,
    private readonly inputs: Inputs,
    private readonly augmentations: Augmentations,
  ) {}

  build(): Described {
    const { job, inputs } = this;
    // A probe costs a new checker, and the one that a project's program has may have done seconds of work.
    if (!inputs.config) this.probePath();
    const interest: Interest = { names: new Set(job.path), listsExports: job.path.length === 0 };
    this.addFor(interest, new Set(inputs.roots.map(({ file }) => file)));
    let reading = this.read();
    const hasAllExports =
      includes(job.extent, "pages ahead") || (!includes(job.extent, "one path") && job.path.length === 0);
    if (hasAllExports) reading = this.readForAllExports(reading, interest);
    const isByFile = hasAllExports && !includes(job.extent, "computed members") && job.target.type === "files";
    return isByFile ? this.byFile(reading) : this.inRounds(reading, interest);
  }

  private inRounds(first: Reading, interest: Interest): Described {
    const { job, entries } = this;
    let reading = first;
    for (let round = 1; ; round++) {
      const { graph, modules, loaded } = reading;
      const index = fillIndex(graph, modules, entries.files);
      // Only a view looks into what its types are built from, and describing whole modules twice would take too long.
      const mayRepeat = includes(job.extent, "pages") && round < MOST_ROUNDS;
      for (const name of graph.interest.names) interest.names.add(name);
      const lacksProbe = this.probed.length === 0 && needsProbe(graph);
      if (lacksProbe) this.probePath();
      else if (!mayRepeat || !this.addFor(interest, loaded.fileNames)) return this.finish(index, reading);
      reading = this.read();
    }
  }

  private byFile(reading: Reading): Described {
    const newGraph = (): Graph => this.newGraph(reading.graph.ask);
    return this.finish(catalogByFile({ ...reading, roots: this.inputs.roots, newGraph }), reading);
  }

  private finish(index: Described, { graph, loaded }: Reading): Described {
    const { job, entries, inputs } = this;
    const unparsed = syntaxErrors(job, loaded, [
      ...inputs.roots.map(({ file }) => file),
      ...graph.places.byFile.keys(),
    ]);
    const notes = graph.places.warnings(job, new Set([...loaded.files.legacy, ...entries.files.legacy]));
    if (inputs.config)
      notes.push(
        ...warningsAbout(entries.files.configs.at(inputs.config), job.surroundings.project ?? job.target.dir!),
      );
    const absent = neededImports(job, index, loaded);
    entries.files.adopt(loaded.files.stamps);
    return { ...index, notes, unparsed, absent };
  }

  private probePath(): void {
    const { path, subpaths } = this.job;
    const calls = path.map((_name, at) => path.slice(0, at + 1));
    if (path.length > 0) this.probed = subpaths.map((subpath) => ({ subpath, paths: pathsToProbe(path), calls }));
  }

  /** Takes on the additions that are of interest and not loaded yet. Returns whether there are any. */
  private addFor(interest: Interest, loaded: Set<string>): boolean {
    const { target, surroundings } = this.job;
    // The project's own program has all that its compiler sees, and must have no more.
    if (this.inputs.config && target.dir === surroundings.project) return false;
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
    if (includes(extent, "defaults") || isListed) {
      this.probed = exports.map(({ subpath, all }) => ({
        subpath,
        paths: all
          .filter(({ symbols }) => symbols.some(({ flags }) => flags & SymbolFlags.TypeAlias))
          .map(({ name }) => [...path, name]),
        calls: includes(extent, "pages ahead")
          ? all.filter(({ form }) => form !== "type").map(({ name }) => [...path, name])
          : [],
      }));
    }
    return this.addFor(interest, first.loaded.fileNames) || this.probed.length > 0 ? this.read() : first;
  }

  private load(): LoadedProgram {
    const { target, surroundings } = this.job;
    const { config, virtual } = this.inputs;
    const { files } = this.entries;
    const roots = [...new Set(this.inputs.roots.map(({ file }) => file))];
    const recipe = config || target.type === "ambient" ? projectRecipe(config, target, files) : { target, roots };
    const question: Question = {
      additions: [...(config ? roots : []), ...this.additions],
      probes: this.probed.length > 0 ? probesText(target, this.inputs.roots, this.probed) : undefined,
    };
    this.loaded ??= loadProgram(files.compiler, { ...recipe, virtual, fetched: surroundings.fetched }, question);
    this.loaded.ask(question);
    return this.loaded;
  }

  private newGraph(ask: Questions): Graph {
    const locations = new Locations(this.entries.files, this.inputs.originals);
    return new Graph(this.job, ask, locations, this.augmentations, describeItem);
  }

  private read(): Reading {
    const { job, inputs, entries, augmentations } = this;
    const loaded = this.load();
    const { program, fileNames } = loaded;
    const graph = this.newGraph(loaded.questions());
    if (this.probed.length > 0) readProbes(graph, program);
    const extras = new Extras(graph, program, entries.files, fileNames, augmentations.ownBlocks());
    return { loaded, graph, modules: new ModuleReader(graph, program, extras).read(job.subpaths, inputs.roots) };
  }
}
