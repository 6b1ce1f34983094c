import type { EntryPoints } from "../../compiler/entry-points.js";
import { listsMembers } from "../../model/describe.js";
import { includes } from "../../model/extent.js";
import type { IndexData, ModuleInfo } from "../../model/item.js";
import type { IndexJob } from "../../model/job.js";
import { hasEntryPoints, isBuiltIn } from "../../model/target.js";
import { DECLARATION_FILE } from "../../util/file-kinds.js";
import { Augmentations } from "../augmentations/augmentations.js";
import { moduleItem } from "./catalog.js";
import type { Described } from "./fill.js";
import { IndexBuilder } from "./index-builder.js";
import { type Inputs, inputsOf } from "./roots.js";

/** A package with no root export still gets a root, and a folder a module, to list what is below under. */
function emptyIndex({ subpaths, target }: IndexJob): IndexData {
  const listed = subpaths.filter((subpath) => subpath === "" || target.type === "files");
  const origin = target.type === "files" ? "source" : "own";
  const modules = listed.map((subpath): ModuleInfo => ({ subpath, id: 0, origin, missing: true }));
  return { modules, packages: [], items: [moduleItem("")], placements: [], catalog: [], uses: new Map() };
}

/** A catalog is read from text where that can be done: from the declaration files of an installed package. */
function mayOutline(job: IndexJob, { roots }: Inputs): boolean {
  const isPlain =
    !includes(job.extent, "computed members") && job.target.type === "package" && !job.target.local && !job.private;
  return isPlain && roots.every(({ file }) => DECLARATION_FILE.test(file));
}

/**
 * A dependency may add to a global type from any of its files. Reading them all is worth its time only where the answer
 * would otherwise say that a member does not exist, or list all that do.
 */
function dependsOnDeepBlocks({ target, extent, path, surroundings }: IndexJob, { ends }: Described): boolean {
  if (!isBuiltIn(target) || !includes(extent, "one path") || path.length === 0 || !surroundings.project) return false;
  return ends.length === 0 || ends.some(listsMembers);
}

/** Files in, items out. */
export async function buildIndex(job: IndexJob, entries: EntryPoints): Promise<IndexData> {
  const inputs = await inputsOf(job, job.subpaths, entries);
  if (hasEntryPoints(job.target) && inputs.roots.length === 0) return emptyIndex(job);
  const outlined =
    mayOutline(job, inputs) && (await import("../outline/outline.js")).outlineIndex(job, entries, inputs);
  if (outlined) return outlined;
  // Its process then starts up while the dependencies are scanned.
  entries.files.compiler.start();
  const build = (isThorough: boolean): Described =>
    new IndexBuilder(job, entries, inputs, new Augmentations(job, entries.files, isThorough)).build();
  const index = build(false);
  return dependsOnDeepBlocks(job, index) ? build(true) : index;
}
