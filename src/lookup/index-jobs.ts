import type { Extent } from "../model/extent.js";
import { includes } from "../model/extent.js";
import type { IndexJob } from "../model/job.js";
import type { Options } from "../model/options.js";
import { isBuiltIn, type Surroundings } from "../model/target.js";
import type { Package } from "../project/package.js";
import { modulePath } from "./scope.js";

/** Some modules of one package. For the built-ins, no subpath means all. */
export interface Modules {
  owner: Package;
  subpaths: string[];
}

/** What is being read, for messages. */
export function subjectOf({ owner, subpaths }: Modules): string {
  if (isBuiltIn(owner.target)) return owner.name;
  if (owner.target.type === "typedoc") return owner.prefix;
  const [only] = subpaths;
  const what = subpaths.length <= 1 ? modulePath(owner, only ?? "") : `${subpaths.length} modules of ${owner.name}`;
  return owner.target.local || what.includes(`@${owner.version}`) ? what : `${what} ${owner.version}`;
}

const NO_SURROUNDINGS: Surroundings = { blocks: [] };

/** Puts together the jobs of one query. All that bears on an index is in its job, since that is its key. */
export class IndexJobs {
  /** `ofProject` is undefined outside a project. */
  constructor(
    private readonly options: Options,
    private readonly ofProject: Surroundings | undefined,
  ) {}

  for(modules: Modules, extent: Extent, path: string[]): IndexJob {
    const { subpaths } = modules;
    const { target } = modules.owner;
    const { private: withPrivate = false, docs = false } = this.options;
    const uncut = docs && includes(extent, "overloads");
    const job: IndexJob = {
      type: "index",
      target,
      surroundings: NO_SURROUNDINGS,
      subpaths,
      extent,
      path,
      private: withPrivate,
      uncut,
    };
    // One whole index serves every question about TypeDoc's JSON.
    if (target.type === "typedoc") return { ...job, subpaths: [], extent: "whole", path: [], uncut: true };
    // The listings of the built-ins are shipped, and serve as their catalogs.
    if (isBuiltIn(target) && extent === "catalog") return this.for(modules, "listing", path);
    if (isBuiltIn(target) && extent !== "path" && path.length === 0) return job;
    // A fetched package is not the one that the project's plugins add to.
    return target.confine === undefined && this.ofProject ? { ...job, surroundings: this.ofProject } : job;
  }
}
