import { join } from "node:path";
import type { Project } from "../project/project.js";
import { writeAtomically } from "../store/write.js";
import { readManifest } from "../util/manifest.js";
import { chooserFor } from "./chooser.js";
import { type Decision, decisionFile } from "./decisions.js";
import type { InputStamps } from "./settings/inputs.js";

export function keepDecision<T>(key: string, value: T, basis: InputStamps): void {
  const decision: Decision<T> = { key, basis, value };
  try {
    writeAtomically(decisionFile(key), JSON.stringify(decision));
  } catch {
    // Where the cache cannot be written, the next query decides again.
  }
}

/** Whether the project's dependency `name` is met by the workspace's member in `dir`. */
export function decideLink(key: string, project: Project, name: string, dir: string): boolean {
  const chooser = chooserFor(project);
  const isLinked = chooser.linksMember(name, readManifest(dir)?.version);
  keepDecision(key, isLinked, chooser.inputs.basis([join(dir, "package.json")]));
  return isLinked;
}
