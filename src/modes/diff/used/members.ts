import { compare, valid } from "semver";
import { Locator } from "../../../lookup/locator.js";
import type { Session } from "../../../lookup/session.js";
import { failure } from "../../../model/errors.js";
import type { Package } from "../../../project/package.js";
import type { Project } from "../../../project/project.js";
import { findWorkspaceRoot } from "../../../project/workspace-root.js";
import { dependenciesOf, readManifest, typesNameOf } from "../../../util/manifest.js";

/** One package's part in an upgrade. */
export interface Move {
  before: Package;
  after: Package;
}

/** The name that the project imports it by, which for an npm alias is not its own. */
export function importedName({ before }: Move): string {
  return before.target.name;
}

export function declares({ dependencies }: Project, name: string): boolean {
  return dependencies.has(name) || dependencies.has(typesNameOf(name));
}

/** The packages whose code an upgrade is checked on: the project, and at a workspace's root each of its members. */
export async function membersOf({ project, store }: Session): Promise<Project[]> {
  if (!project.manifest) {
    throw failure(
      `--used needs a project, and there is no package.json in ${project.cwd} or above it`,
      "Run it in your project, or use --manifest-path.",
    );
  }
  if (findWorkspaceRoot(project.dir) !== project.dir) return [project];
  const listed = await store.value({ type: "workspace", root: project.dir }, "the workspace");
  return listed.map(({ dir }) => {
    const manifest = readManifest(dir) ?? {};
    return { ...project, dir, manifest, dependencies: dependenciesOf(manifest) };
  });
}

/** The oldest copy of a dependency that any member declares. A published one goes before a member of that name. */
export async function declaredCopy(session: Session, members: Project[], name: string): Promise<Package | undefined> {
  const { store, reporter, offline } = session;
  const copies: Package[] = [];
  for (const project of members.filter((member) => declares(member, name))) {
    const copy = await new Locator({ project, store, reporter, offline }).find(name, "direct");
    if (copy) copies.push(copy);
  }
  const published = copies.filter(({ target, version }) => !target.local && valid(version));
  return published.sort((a, b) => compare(a.version, b.version))[0] ?? copies[0];
}
