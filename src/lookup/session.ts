import type { ExportNames, IndexJob, Layout } from "../model/job.js";
import type { Options, Reporter } from "../model/options.js";
import { Locator } from "../resolve/locator.js";
import { builtInPackage } from "../resolve/project/builtins.js";
import { asFiles, type Package } from "../resolve/project/package.js";
import { findProject, type Project } from "../resolve/project/project.js";
import type { Fetching } from "../resolve/registry/fetched.js";
import type { Store } from "../store/store.js";
import { modulePath, Scope } from "./scope.js";

const MOST_SUBPATHS = 100;

/** Some modules of one package. */
export interface Modules {
  owner: Package;
  subpaths: string[];
}

function subjectOf({ owner, subpaths }: Modules): string {
  if (owner.target.type === "globals" || owner.target.type === "node") return owner.name;
  const [only] = subpaths;
  const what = subpaths.length === 1 ? modulePath(owner, only!) : `${subpaths.length} modules of ${owner.name}`;
  return owner.target.local || what.includes(`@${owner.version}`) ? what : `${what} ${owner.version}`;
}

/** All that one query works with. */
export class Session implements Fetching {
  readonly project: Project;
  readonly locator: Locator;
  readonly offline: boolean;
  private readonly scanned: ExportNames[] = [];

  constructor(
    readonly options: Options,
    readonly store: Store,
    readonly reporter: Reporter,
  ) {
    this.project = findProject(options);
    this.offline = options.offline ?? false;
    this.locator = new Locator(this);
  }

  /** An index of all that is in `modules`. */
  async open(modules: Modules): Promise<Scope> {
    const scope = await this.index(modules);
    return scope.index.modules[0]?.deferred ? this.index(modules, "all") : scope;
  }

  /** An index that is whole along paths that start with `name`. Where a barrel has many namespaces, that is far less. */
  async openFor(modules: Modules, name: string | undefined): Promise<Scope> {
    const scope = await this.index(modules);
    const expand = scope.index.modules[0]?.deferred?.filter((other) => other.toLowerCase() === name?.toLowerCase());
    return expand?.length ? this.index(modules, expand) : scope;
  }

  private async index(modules: Modules, expand?: IndexJob["expand"]): Promise<Scope> {
    const { owner, subpaths } = modules;
    const job: IndexJob = {
      type: "index",
      target: owner.target,
      subpaths,
      private: this.options.private ?? false,
      expand,
    };
    const part = expand === "all" ? ", every namespace" : expand ? `, namespace ${expand}` : "";
    return new Scope(owner, await this.store.index(job, subjectOf(modules) + part));
  }

  builtIn(type: "globals" | "node", nodeTypes: string = this.project.nodeTypes): Promise<Scope> {
    return this.open({ owner: builtInPackage(type, nodeTypes), subpaths: [] });
  }

  async layout(owner: Package): Promise<Layout> {
    if (owner.target.type !== "package") return { hasRoot: true, subpaths: [], wildcards: [], sources: [] };
    return this.store.value({ type: "layout", target: owner.target }, owner.name);
  }

  /** A package's modules other than its root: its subpaths, or an application's source files. */
  async otherModules(owner: Package): Promise<Modules> {
    const { subpaths, sources } = await this.layout(owner);
    return sources.length > 0 ? { owner: asFiles(owner, this.project.cwd), subpaths: sources } : { owner, subpaths };
  }

  /** Every module of a package. */
  async allModules(owner: Package): Promise<Modules> {
    const others = await this.otherModules(owner);
    return others.owner === owner ? { owner, subpaths: ["", ...others.subpaths] } : others;
  }

  /** The modules that speak for a package in a search of the whole project. */
  async mainModules(owner: Package): Promise<Modules> {
    const { hasRoot, subpaths, wildcards } = await this.layout(owner);
    const named = subpaths.filter((subpath) => !wildcards.includes(subpath));
    // Hundreds of subpaths are mostly the root's exports again, one to a file.
    return { owner, subpaths: ["", ...(!hasRoot ? subpaths : named.length <= MOST_SUBPATHS ? named : [])] };
  }

  /** Those of `modules` that may export `name`, as far as their syntax tells. */
  async offering(modules: Modules, name: string, { deep = false, exact = false } = {}): Promise<Modules> {
    const { owner, subpaths } = modules;
    if (subpaths.length === 0) return modules;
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
}
