import { ambientModules } from "../lookup/find/ambient.js";
import type { Options, Reporter } from "../model/options.js";
import { findProject } from "../project/project.js";
import { workspaceMembers } from "../project/workspace.js";
import { describedName } from "../util/manifest.js";
import { inSession } from "./answer.js";

/** The modules that only `declare module` blocks make. Finding them takes the project's whole program. */
export function ambientNames(options: Options, reporter: Reporter): Promise<string[]> {
  return inSession(options, reporter, async (session) =>
    (await ambientModules(session)).flatMap(({ subpaths }) => subpaths),
  );
}

/** The names that a query can start with: the current package, its direct dependencies and its workspace's members. */
export function packageNames(options: Options): string[] {
  const { dir, manifest, dependencies } = findProject(options);
  // Node's types are queried as `node:`.
  const direct = [...dependencies.keys()].filter((name) => name !== "@types/node").map(describedName);
  const current = manifest?.name ? [manifest.name] : [];
  return [...new Set([...current, ...direct, ...workspaceMembers(dir).keys()])].sort();
}
