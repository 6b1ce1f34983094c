import { join } from "node:path";
import type { WorkspaceMember } from "../model/job.js";
import { ancestors, isFile } from "../util/files.js";
import { readManifest } from "../util/manifest.js";

export const PNPM_WORKSPACE = "pnpm-workspace.yaml";

export function findWorkspaceRoot(from: string): string | undefined {
  return ancestors(from).find((dir) => {
    try {
      return isFile(join(dir, PNPM_WORKSPACE)) || readManifest(dir)?.workspaces !== undefined;
    } catch {
      // A broken package.json far above the project is not this query's concern.
      return false;
    }
  });
}

export function foldersByName(members: WorkspaceMember[]): Map<string, string> {
  return new Map(members.flatMap(({ name, dir }) => (name ? [[name, dir]] : [])));
}
