import { isAbsolute, resolve } from "node:path";
import { packageAt } from "../../lookup/find/published.js";
import type { Session } from "../../lookup/session.js";
import { command } from "../../model/command.js";
import { failure } from "../../model/errors.js";
import { folderPackage, type Package } from "../../project/package.js";
import { nearestPackage } from "../../project/project.js";
import { isFile, realPath } from "../../util/files.js";

/** `.` and other paths stand for a working tree. No version, range or tag starts as they do. */
export function isFolder(spec: string): boolean {
  return /^\.{1,2}(?:[\\/]|$)/.test(spec) || isAbsolute(spec);
}

function workingTree({ project }: Session, spec: string): Package {
  const named = realPath(resolve(project.cwd, spec));
  const isHere = named === project.cwd && project.manifest !== undefined;
  if (!isHere && !isFile(resolve(named, "package.json"))) {
    throw failure(`--diff ${spec}: no package.json in ${named}`, "Give a version, or the folder of a package.");
  }
  return folderPackage(isHere ? project.dir : nearestPackage(named)!.dir, project);
}

/** The release that has a working tree's version number. */
function releaseOf(session: Session, { name, version }: Package, spec: string): Promise<Package> {
  if (version) return packageAt(session, name, version, true);
  throw failure(
    `${name} has no version to compare its working tree with`,
    `Name a release: ${command(`${name}@1.2.0`, "--diff", spec)}`,
  );
}

/** The package that `query` led to, and the version of it that `spec` names. */
export async function versionsOf(
  session: Session,
  owner: Package,
  query: string,
  spec: string,
): Promise<[Package, Package]> {
  if (owner.target.type !== "package") {
    throw failure(`--diff needs a published package, and ${query} is not in one`, "Query a package by its name.");
  }
  // A local package has its next version's number long before that is published.
  if (!isFolder(spec)) return [owner, await packageAt(session, owner.name, spec, owner.target.local ?? false)];
  const tree = workingTree(session, spec);
  if (tree.name !== owner.name) session.reporter.note(`the package in ${spec} is ${tree.name}, not ${owner.name}`);
  // A working tree keeps the number of its last release, and must not be compared with itself.
  return [tree.target.dir === owner.target.dir ? await releaseOf(session, tree, spec) : owner, tree];
}
