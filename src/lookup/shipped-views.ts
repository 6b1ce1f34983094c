import type { Store } from "../jobs/results.js";
import { listsMembers } from "../model/describe.js";
import type { IndexJob } from "../model/job.js";
import type { Package } from "../project/package.js";
import { BUNDLED_NODE_TYPES } from "../util/install.js";
import { type IndexEntry, isDeclaredByNode, Scope } from "./scope.js";
import { lookUpExactly } from "./stages.js";

/** The names that the views along an entry's path are built from. Undefined where one of them was not shipped. */
function basisOf(entry: IndexEntry): string[] | undefined {
  if (!entry.parent) return [];
  const above = basisOf(entry.parent);
  const { basis } = entry.viewed().item;
  return above && basis && [...above, ...basis];
}

/** Only the entry itself counts: Node's types add to `Array`, but not to `Array.map`. */
function differsInNode(entry: IndexEntry, differing: string[]): boolean {
  if (differing.length === 0) return false;
  const { basis = [] } = entry.viewed().item;
  return isDeclaredByNode(entry) || [entry.name, ...basis].some((name) => differing.includes(name));
}

/** The shipped views of the globals, where they answer a path job as the compiler would in this project. */
export async function shippedViews(store: Store, owner: Package, job: IndexJob): Promise<Scope | undefined> {
  const { target, surroundings, path } = job;
  const index = path.length > 0 && !job.private && !job.uncut ? store.shipped("views") : undefined;
  if (!index) return undefined;
  const scope = new Scope(owner, index, "exports", []);
  const [entry, other] = lookUpExactly(scope.module("")!, path);
  const basis = entry && !other ? basisOf(entry) : undefined;
  if (!entry || !basis) return undefined;
  if (!surroundings.project && target.nodeTypes === BUNDLED_NODE_TYPES) return scope;
  const thorough = listsMembers(entry.viewed().item);
  const added = await store.value({ type: "additions", target, surroundings, thorough }, "the dependencies' globals");
  const isAddedTo = [...path, ...basis].some((name) => added.declared.includes(name));
  return isAddedTo || differsInNode(entry, added.ofNode) ? undefined : scope;
}
