import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { failure, messageOf } from "../../model/errors.js";
import { readText, realPath } from "../../util/files.js";
import { readManifest } from "./manifest.js";
import { findWorkspaceRoot, PNPM_WORKSPACE } from "./workspace-root.js";

/** Loaded on demand: only pnpm's files need it. */
export function parseYaml(text: string, file: string): unknown {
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
  const listed =
    pnpm === undefined ? undefined : (parseYaml(pnpm, file) as { packages?: unknown } | undefined)?.packages;
  const { workspaces } = readManifest(root) ?? {};
  return listed ?? (Array.isArray(workspaces) ? workspaces : workspaces?.packages);
}

/** The folders, by package name, of the workspace that `from` is in. The root counts as a member. */
export function workspaceMembers(from: string): Map<string, string> {
  const members = new Map<string, string>();
  const root = findWorkspaceRoot(from);
  if (!root) return members;
  const listed = patternsOf(root);
  const patterns = (Array.isArray(listed) ? listed : []).map(
    (pattern) => `${String(pattern).replace(/\/+$/, "")}/package.json`,
  );
  const files = globSync(patterns, {
    cwd: root,
    absolute: true,
    ignore: ["**/node_modules/**"],
    expandDirectories: false,
  });
  for (const dir of [root, ...files.sort().map(dirname)]) {
    try {
      const name = readManifest(dir)?.name;
      if (name) members.set(name, realPath(dir));
    } catch {
      // One member's broken package.json does not hide the others.
    }
  }
  return members;
}
