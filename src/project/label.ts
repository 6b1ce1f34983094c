import { join } from "node:path";
import type { LabelJob } from "../model/job.js";
import type { StampKey } from "../store/stamps.js";
import { readStep, saveStep } from "../store/steps.js";
import { sizeAt } from "../util/files.js";
import { type Manifest, readManifest } from "../util/manifest.js";
import { identityOf } from "../util/stat.js";

export type Label = Pick<Manifest, "name" | "version" | "description">;

/** From this size on, as with hundreds of subpaths, parsing a manifest takes longer than opening a cache entry. */
const LARGE_BYTES = 32_768;

/** A query asks for the label of its package more than once. */
const large = new Map<string, { stamp: number; label: Label }>();

function storedLabel(dir: string, file: string, stamp: number): Label {
  const step: LabelJob = { type: "label", file };
  const stored = readStep<Label>(step);
  if (stored) return stored;
  const { name, version, description } = readManifest(dir) ?? {};
  const label = { name, version, description };
  saveStep(step, new Map<StampKey, number>([[`f${file}`, stamp]]), label);
  return label;
}

/** What the package in `dir` says that it is. */
export function readLabel(dir: string): Label | undefined {
  const file = join(dir, "package.json");
  if (sizeAt(file) < LARGE_BYTES) return readManifest(dir);
  const stamp = identityOf(file, Date.now());
  if (large.get(file)?.stamp !== stamp) large.set(file, { stamp, label: storedLabel(dir, file, stamp) });
  return large.get(file)?.label;
}
