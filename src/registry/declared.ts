import type { Package } from "../project/package.js";
import type { Project } from "../project/project.js";
import { describedName } from "../util/manifest.js";
import { decisionKey, recallDecision } from "./decisions.js";
import { type Fetching, requestedPackage } from "./fetched.js";

/** Whether the package manager meets the dependency `name` with the workspace's member in `dir`, not a release. */
export async function linksMember(project: Project, name: string, dir: string): Promise<boolean> {
  if (project.dependencies.get(name)?.startsWith("workspace:")) return true;
  const key = decisionKey(project.dir, ["member", name, dir]);
  return recallDecision<boolean>(key) ?? (await import("./decide.js")).decideLink(key, project, name, dir);
}

/** Fetches a dependency that package.json declares but node_modules lacks: a fresh clone, or Yarn PnP. */
export async function fetchDeclared(name: string, fetching: Fetching): Promise<Package> {
  const found = await requestedPackage({ type: "declared", name }, fetching);
  return {
    ...found,
    prefix: name,
    isAmbiguous: undefined,
    target: { ...found.target, name: describedName(name) },
  };
}
