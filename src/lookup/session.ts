import type { Store } from "../jobs/results.js";
import type { Extent } from "../model/extent.js";
import type { ExportNames, IndexJob, Layout, PathAliases, ProgramFacts, ProjectFacts } from "../model/job.js";
import type { Options, Reporter } from "../model/options.js";
import type { CreditedBlock, Target } from "../model/target.js";
import { builtInPackage } from "../project/builtins.js";
import { DEFAULT_CONDITIONS, mergeConditions } from "../project/conditions.js";
import { asFiles, type Package } from "../project/package.js";
import { findProject, type Project, settingsFolder } from "../project/project.js";
import { findWorkspaceRoot } from "../project/workspace-root.js";
import type { Fetching } from "../registry/fetched.js";
import type { Index } from "../store/index-format.js";
import { pnpRootOf } from "../store/mirror.js";
import { isInside } from "../util/files.js";
import type { AbsentDependencies } from "./find/absent.js";
import { IndexJobs, type Modules, subjectOf } from "./index-jobs.js";
import { Locator } from "./locator.js";
import { Scope } from "./scope.js";
import { shippedViews } from "./shipped-views.js";
import { warmedScope } from "./warmed.js";

const NO_LAYOUT: Layout = { subpaths: [], main: [], sources: [], isApplication: false };

/** All that one query works with. */
export class Session implements Fetching {
  readonly project: Project;
  readonly locator: Locator;
  readonly offline: boolean;
  readonly registry?: string;
  /** The aliases of the project's tsconfig files. Those of the current folder come first. */
  readonly aliases: PathAliases[];
  readonly imports: unknown;
  /** The syntax errors that this query has come across. */
  readonly unparsed = new Set<string>();
  private jobs: IndexJobs;
  private absent?: Promise<AbsentDependencies>;
  private readonly scanned: ExportNames[] = [];

  private constructor(
    readonly options: Options,
    readonly store: Store,
    readonly reporter: Reporter,
    project: Project,
    readonly facts: ProjectFacts,
  ) {
    const conditions = mergeConditions(facts.conditions, options.conditions ?? []);
    this.project = {
      ...project,
      settings: facts.settings,
      conditions: conditions.join() === DEFAULT_CONDITIONS.join() ? [] : conditions,
    };
    this.offline = options.offline ?? false;
    this.registry = options.registry;
    this.locator = new Locator(this);
    const nearness = ({ dir }: PathAliases): number => (isInside(dir, project.cwd) ? dir.length : 0);
    this.aliases = facts.aliases.toSorted((a, b) => nearness(b) - nearness(a));
    this.imports = facts.imports;
    this.jobs = new IndexJobs(options, project.manifest && { project: project.dir, blocks: facts.blocks });
  }

  static async start(options: Options, store: Store, reporter: Reporter): Promise<Session> {
    const found = findProject(options);
    const root = pnpRootOf(found.dir);
    if (root) await store.value({ type: "mirror", root }, "Yarn's archives");
    // Its @types/node may be among them.
    const project = root ? findProject(options) : found;
    const dir = settingsFolder(project);
    const facts = dir
      ? await store.value({ type: "project", dir }, "the project's own files")
      : { conditions: DEFAULT_CONDITIONS, blocks: [], aliases: [] };
    return new Session(options, store, reporter, project, facts);
  }

  /** The project itself, as the target of a job on its whole program. */
  get projectTarget(): Target {
    const { dir, nodeTypes, conditions, settings } = this.project;
    return {
      type: "package",
      name: "",
      dir: settingsFolder(this.project) ?? dir,
      local: true,
      nodeTypes,
      conditions,
      settings,
    };
  }

  /** What the project's whole program has. Loading it takes most of a run of tsc, so this is the last resort. */
  async program(): Promise<ProgramFacts> {
    if (!this.facts.hasProgram) return { modules: [], blocks: [], libs: [], notes: [] };
    const facts = await this.store.value({ type: "program", target: this.projectTarget }, "the project's program");
    for (const note of facts.notes) this.reporter.note(note);
    return facts;
  }

  /** From now on, indexes take these additions too. */
  takeBlocks(more: CreditedBlock[]): void {
    this.jobs = new IndexJobs(this.options, { project: this.project.dir, blocks: [...this.facts.blocks, ...more] });
  }

  /** An index of what lies along `path` in `modules`, with all about the item at its end. */
  async along(modules: Modules, path: string[]): Promise<Scope> {
    const { store, jobs } = this;
    const ready =
      modules.owner.target.type === "globals"
        ? await shippedViews(store, modules.owner, jobs.for(modules, "path", path))
        : warmedScope(store, jobs, modules, path);
    return ready ?? this.index(modules, "path", path);
  }

  /** As `along`, with what only -p shows. */
  async alongHidden(modules: Modules, path: string[]): Promise<Scope> {
    const job = { ...this.jobs.for(modules, "path", path), private: true };
    return new Scope(modules.owner, await this.completeIndex(job, subjectOf(modules)), "path", path);
  }

  /** An index of every item in `modules`, or below `path` in them, with one line and the prose of each. */
  catalog(modules: Modules, path: string[] = []): Promise<Scope> {
    return this.index(modules, "catalog", path);
  }

  /** As `catalog`, whatever -p says. That of a built-in is shipped, and with -p would take many seconds. */
  async publicCatalog(modules: Modules): Promise<Scope> {
    const job = { ...this.jobs.for(modules, "catalog", []), private: false };
    return new Scope(modules.owner, await this.store.index(job, subjectOf(modules)), "catalog", []);
  }

  async index(modules: Modules, extent: Extent, path: string[] = []): Promise<Scope> {
    const index = await this.completeIndex(this.jobs.for(modules, extent, path), subjectOf(modules));
    for (const note of index.notes) this.reporter.note(note);
    for (const error of index.unparsed) {
      this.unparsed.add(error);
      this.reporter.note(`warning: ${error}, so what it declares may be missing or wrong`);
    }
    return new Scope(modules.owner, index, extent, path);
  }

  builtIn(type: "globals" | "node", nodeTypes: string = this.project.nodeTypes): Modules {
    return { owner: builtInPackage(type, nodeTypes), subpaths: [] };
  }

  async layout(owner: Package): Promise<Layout> {
    if (owner.target.type === "typedoc") {
      const { modules } = (await this.catalog({ owner, subpaths: [] })).index;
      return { ...NO_LAYOUT, subpaths: modules.slice(1).map(({ subpath }) => subpath) };
    }
    if (owner.target.type !== "package") return NO_LAYOUT;
    return this.store.value({ type: "layout", target: owner.target }, owner.name);
  }

  /** A package's modules other than its root: its subpaths, or an application's source files. */
  async otherModules(owner: Package): Promise<Modules> {
    const { subpaths, sources, isApplication } = await this.layout(owner);
    if (!isApplication || sources.length === 0) return { owner, subpaths };
    return { owner: asFiles(owner, this.project.cwd), subpaths: sources };
  }

  /** Every module of a package. */
  async allModules(owner: Package): Promise<Modules> {
    const others = await this.otherModules(owner);
    return others.owner === owner ? { owner, subpaths: ["", ...others.subpaths] } : others;
  }

  /** The modules that a query on a package's `subpath` covers: that one and those below it. For the root, all. */
  async modulesFrom(owner: Package, subpath: string): Promise<Modules> {
    const all = await this.allModules(owner);
    if (!subpath) return all;
    return { owner, subpaths: [subpath, ...all.subpaths.filter((other) => other.startsWith(`${subpath}/`))] };
  }

  /** The source files of a local library, which an application has among `allModules`. */
  async innerModules(owner: Package): Promise<Modules[]> {
    if (!owner.target.local) return [];
    const { sources, isApplication } = await this.layout(owner);
    return isApplication || sources.length === 0
      ? []
      : [{ owner: asFiles(owner, this.project.cwd), subpaths: sources }];
  }

  /** Every module of a package, then its inner ones. */
  async modulesOf(owner: Package): Promise<Modules[]> {
    return [await this.allModules(owner), ...(await this.innerModules(owner))];
  }

  /** The members of the workspace whose root is `owner`. */
  async membersOf({ target }: Package): Promise<Package[]> {
    const isRoot = target.local && target.type === "package" && target.dir === findWorkspaceRoot(this.project.dir);
    return isRoot ? this.locator.members() : [];
  }

  /** The current package, and at a workspace's root its members. */
  async ownPackages(): Promise<Package[]> {
    const current = this.locator.current();
    return current ? [current, ...(await this.membersOf(current))] : [];
  }

  /** All of the project's own code. An item that a package exports is also among its inner modules. */
  async ownModules(): Promise<Modules[]> {
    return (await Promise.all((await this.ownPackages()).map((owner) => this.modulesOf(owner)))).flat();
  }

  /** The modules that speak for a package in a search of the whole project. */
  async mainModules(owner: Package): Promise<Modules> {
    return { owner, subpaths: ["", ...(await this.layout(owner)).main] };
  }

  /** Those of `modules` that may export `name`, as far as their text tells. */
  async offering(modules: Modules, name: string, { deep = false, exact = false } = {}): Promise<Modules> {
    const { owner, subpaths } = modules;
    if (subpaths.length === 0 || owner.target.type === "typedoc") return modules;
    const names: ExportNames = await this.store.value(
      { type: "names", target: owner.target, subpaths, deep },
      subjectOf(modules),
    );
    if (!deep) this.scanned.push(names);
    const fold = (text: string): string => (exact ? text : text.toLowerCase());
    const offers = (subpath: string): boolean =>
      Object.hasOwn(names, subpath) && fold(names[subpath]!).includes(fold(` ${name} `));
    return { owner, subpaths: subpaths.filter(offers) };
  }

  /** The export names that this query has come across, to suggest from. */
  knownNames(): string[] {
    return [...new Set(this.scanned.flatMap((names) => Object.values(names).join("").split(" ")))].filter(Boolean);
  }

  /**
   * Where an index lacks dependencies that are not installed, they are fetched and it is built again with them.
   * Their folders are part of that job's key, so the index without them never stands in for it.
   */
  private async completeIndex(job: IndexJob, subject: string): Promise<Index> {
    const index = await this.store.index(job, subject);
    if (index.absent.length === 0) return index;
    this.absent ??= import("./find/absent.js").then(({ AbsentDependencies }) => new AbsentDependencies(this));
    const { surroundings } = job;
    const fetched = { ...(await (await this.absent).foldersFor(index.absent)), ...surroundings.fetched };
    if (Object.keys(fetched).length === Object.keys(surroundings.fetched ?? {}).length) return index;
    return this.completeIndex({ ...job, surroundings: { ...surroundings, fetched } }, subject);
  }
}
