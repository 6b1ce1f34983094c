import { join } from "node:path";
import type { LabelJob } from "../../model/job.js";
import { type Probe, stampOf } from "../../store/stamps.js";
import { readStep, saveStep } from "../../store/steps.js";
import { statOf } from "../../util/files.js";
import { type Manifest, readManifest } from "./manifest.js";

export type Label = Pick<Manifest, "name" | "version" | "description">;

/** From this size on, as with hundreds of subpaths, parsing a manifest takes longer than opening a cache entry. */
const LARGE_BYTES = 32_768;

/** What the package in `dir` says that it is. */
export function readLabel(dir: string): Label | undefined {
  const file = join(dir, "package.json");
  if ((statOf(file)?.size ?? 0) < LARGE_BYTES) return readManifest(dir);
  const step: LabelJob = { type: "label", file };
  const known = readStep<Label>(step);
  if (known) return known;
  const probe: Probe = `f${file}`;
  const stamps = new Map([[probe, stampOf(probe)]]);
  const { name, version, description } = readManifest(dir) ?? {};
  const label = { name, version, description };
  saveStep(step, stamps, label);
  return label;
}
