import { join } from "node:path";
import type { WorkspaceMember } from "../model/job.js";
import type { TrackedFiles } from "../store/tracked-files.js";
import { membersBelow } from "./workspace.js";
import { PNPM_WORKSPACE } from "./workspace-root.js";

/** The members of a workspace, with stamps on all that would tell of a new or renamed one. */
export function readWorkspace(root: string, files: TrackedFiles): WorkspaceMember[] {
  files.stamp("f", join(root, PNPM_WORKSPACE));
  files.stamp("f", join(root, "package.json"));
  return membersBelow(root, (dir) => {
    files.stamp("d", dir);
    files.stamp("f", join(dir, "package.json"));
  });
}
