import type { Store } from "../jobs/results.js";
import type { Layout } from "../model/job.js";
import type { Package } from "../project/package.js";
import type { Index } from "../store/index-format.js";
import type { IndexJobs, Modules } from "./index-jobs.js";
import { Scope } from "./scope.js";

/** Each index costs a program, and a lookup checks the files of all modules in its index. */
const SUBPATHS_PER_INDEX = 32;
/** More than these are a set of icons or the like, one to a file, and would take many minutes. */
const MOST_SUBPATHS = 2000;

/** The subpaths that `--warm` describes together. Neighbours mostly share their files. */
export function batchesOf({ subpaths }: Layout): string[][] {
  if (subpaths.length > MOST_SUBPATHS) return [];
  const length = Math.ceil(subpaths.length / SUBPATHS_PER_INDEX);
  return Array.from({ length }, (_none, at) => subpaths.slice(at * SUBPATHS_PER_INDEX, (at + 1) * SUBPATHS_PER_INDEX));
}

function batchWith(store: Store, { target }: Package, subpath: string): string[] | undefined {
  if (subpath === "") return [""];
  // The layout only names the index, which has stamps of its own.
  const layout = store.lastValue({ type: "layout", target });
  return layout && batchesOf(layout).find((batch) => batch.includes(subpath));
}

/** Whether the index has the view of the item that a path names, in that very case. */
function hasView(scope: Scope, subpath: string, [first, second]: string[]): boolean {
  const module = scope.module(subpath);
  const exported = module && scope.children(module.address[0], first!).find(({ name }) => name === first);
  const entry = second === undefined ? exported : exported?.childCalled(second, false);
  return entry?.item.hasView === true;
}

/** What `--warm` stored, where that has the export that `path` names: of a module, or of a namespace in the root. */
export function warmedScope(store: Store, jobs: IndexJobs, modules: Modules, path: string[]): Scope | undefined {
  const { owner } = modules;
  const [subpath, other] = modules.subpaths;
  if (subpath === undefined || other !== undefined || owner.target.type !== "package") return undefined;
  if (path.length === 0 || path.length > (subpath === "" ? 2 : 1)) return undefined;
  const above = path.slice(0, -1);
  const subpaths = batchWith(store, owner, subpath);
  const scopeOf = (index: Index): Scope => new Scope(owner, index, "exports", above);
  const serves = (index: Index): boolean =>
    index.notes.length + index.unparsed.length + index.absent.length === 0 && hasView(scopeOf(index), subpath, path);
  const index = subpaths && store.storedIndex(jobs.for({ owner, subpaths }, "exports", above), serves);
  return index && scopeOf(index);
}
