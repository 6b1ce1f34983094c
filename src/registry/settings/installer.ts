import { join } from "node:path";
import { workspaceMembers } from "../../project/workspace.js";
import { findWorkspaceRoot, PNPM_WORKSPACE } from "../../project/workspace-root.js";
import { homeDir } from "../../store/cache-dir.js";
import { firstDefined } from "../../util/collections.js";
import { ancestors, isInside } from "../../util/files.js";
import { isRecord, type Manifest, readManifest } from "../../util/manifest.js";
import type { Inputs } from "./inputs.js";

const MANAGERS = ["npm", "pnpm", "yarn", "bun"] as const;

export type Manager = (typeof MANAGERS)[number];

/** The package manager that installs a project, and where it does so. */
export interface Installer {
  manager: Manager;
  /** Known where package.json names the manager's version. */
  major?: number;
  projectDir: string;
  /** The root of the workspace that the project is a member of, else the project's own folder. */
  root: string;
}

type Identity = Pick<Installer, "manager" | "major">;

export const LOCKFILES: Record<Manager, string[]> = {
  npm: ["npm-shrinkwrap.json", "package-lock.json"],
  pnpm: ["pnpm-lock.yaml"],
  yarn: ["yarn.lock"],
  bun: ["bun.lock", "bun.lockb"],
};

/** The files that one manager alone reads. They all read .npmrc. */
const OWN_SETTINGS: Record<Manager, string[]> = {
  npm: [],
  pnpm: [PNPM_WORKSPACE],
  yarn: [".yarnrc.yml", ".yarnrc"],
  bun: ["bunfig.toml"],
};

/** The fields of a package.json, of which `Manifest` has only those that describe a package. */
export function manifestFields(dir: string): Manifest & Record<string, unknown> {
  return { ...readManifest(dir) };
}

function namedManager(dir: string): Identity | undefined {
  let fields: Record<string, unknown>;
  try {
    fields = manifestFields(dir);
  } catch {
    // A broken package.json far above the project is not this query's concern.
    return undefined;
  }
  const [engine] = isRecord(fields.devEngines) ? [fields.devEngines.packageManager].flat() : [];
  const named = fields.packageManager ?? (isRecord(engine) ? `${engine.name}@${engine.version}` : "");
  const [, name, major] = /^(\w+)(?:@\D*(\d+))?/.exec(String(named)) ?? [];
  const manager = MANAGERS.find((candidate) => candidate === name);
  return manager && { manager, major: major ? Number(major) : undefined };
}

function managerByFiles(dir: string, inputs: Inputs): Identity | undefined {
  const having = (files: Record<Manager, string[]>): Manager[] =>
    MANAGERS.filter((manager) => files[manager].some((file) => inputs.watch(join(dir, file))));
  const locking = having(LOCKFILES);
  const configured = having(OWN_SETTINGS);
  // Of several lockfiles, those without settings beside them are likely to be left over.
  const manager = locking.find((candidate) => configured.includes(candidate)) ?? locking[0] ?? configured[0];
  return manager && { manager };
}

function installRoot(projectDir: string): string {
  const root = findWorkspaceRoot(projectDir);
  if (!root || root === projectDir) return projectDir;
  // Members are listed by name, so a package without one is taken to be a member.
  if (!readManifest(projectDir)?.name) return root;
  return [...workspaceMembers(root).values()].includes(projectDir) ? root : projectDir;
}

export function findInstaller(projectDir: string, inputs: Inputs): Installer {
  for (const dir of ancestors(projectDir)) {
    inputs.watch(join(dir, "package.json"));
    inputs.watch(join(dir, PNPM_WORKSPACE));
  }
  const root = installRoot(projectDir);
  // Files in the home folder are the user's defaults, and say nothing of this project.
  const places = ancestors(root).filter((dir) => dir === root || !isInside(dir, homeDir()));
  const identity = firstDefined(places, (dir) => namedManager(dir) ?? managerByFiles(dir, inputs));
  return { manager: "npm", ...identity, projectDir, root };
}
