import type { Dirent } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { failure, messageOf } from "../model/errors.js";
import type { WorkspaceMember } from "../model/job.js";
import { listDirectory, readText, realPath } from "../util/files.js";
import { isRecord, readManifest } from "../util/manifest.js";
import { findWorkspaceRoot, foldersByName, PNPM_WORKSPACE } from "./workspace-root.js";

/** The parser is loaded on demand, since only pnpm's workspaces need it. */
function parseYaml(text: string, file: string): unknown {
  const { parseAllDocuments } = require("yaml") as typeof import("yaml");
  try {
    const document = parseAllDocuments(text).at(-1);
    if (document?.errors[0]) throw document.errors[0];
    return document?.toJS();
  } catch (error) {
    throw failure(`${file} is not valid YAML: ${messageOf(error).split("\n")[0]}`, "Mend the file.");
  }
}

function patternsOf(root: string): unknown {
  const file = join(root, PNPM_WORKSPACE);
  const pnpm = readText(file);
  const settings = pnpm === undefined ? undefined : parseYaml(pnpm, file);
  const listed = isRecord(settings) ? settings.packages : undefined;
  const { workspaces } = readManifest(root) ?? {};
  return listed ?? (Array.isArray(workspaces) ? workspaces : workspaces?.packages);
}

/** The members of the workspace at `root`, which counts as the first. `onList` hears of each folder that is looked into. */
export function membersBelow(root: string, onList: (dir: string) => void = () => {}): WorkspaceMember[] {
  const listed = patternsOf(root);
  const patterns = (Array.isArray(listed) ? listed : []).map(
    (pattern) => `${String(pattern).replace(/\/+$/, "")}/package.json`,
  );
  const list = (dir: string): Dirent[] => {
    onList(resolve(dir));
    return listDirectory(dir);
  };
  const files = globSync(patterns, {
    cwd: root,
    absolute: true,
    ignore: ["**/node_modules/**"],
    expandDirectories: false,
    fs: { readdirSync: list as never },
  });
  return [...new Set([root, ...files.sort().map(dirname)].map(realPath))].flatMap((dir): WorkspaceMember[] => {
    try {
      const manifest = readManifest(dir);
      return manifest ? [{ dir, name: manifest.name }] : [];
    } catch {
      // One member's broken package.json does not hide the others.
      return [{ dir, isBroken: true }];
    }
  });
}

/** The folders, by package name, of the workspace that `from` is in. */
export function workspaceMembers(from: string): Map<string, string> {
  const root = findWorkspaceRoot(from);
  return foldersByName(root ? membersBelow(root) : []);
}
