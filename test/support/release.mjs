import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, realpathSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { extract } from "tar";

/** The release whose interface and stored files later ones must keep working. */
export const RELEASE_COMMIT = "17c2563";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function buildInto(dir) {
  const archive = join(dir, "source.tar");
  try {
    execFileSync("git", ["archive", "--output", archive, RELEASE_COMMIT], { cwd: ROOT, stdio: ["ignore", 2, 2] });
  } catch {
    throw new Error(`This test builds commit ${RELEASE_COMMIT}. In a shallow clone, run: git fetch --unshallow`);
  }
  extract({ file: archive, cwd: dir, sync: true });
  const options = { cwd: dir, stdio: ["ignore", 2, 2] };
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", "--prefix", "."];
  execFileSync("npm", ["ci", ...flags], { ...options, shell: process.platform === "win32" });
  execFileSync(process.execPath, ["scripts/build.mjs"], options);
}

/**
 * The path of the release's bin/tsgrox.js, built from git history into a temporary folder that later runs reuse.
 * Each caller builds in a folder of its own and renames it into place, so parallel callers never see half a build.
 */
export function releasedCommand() {
  const dir = join(realpathSync(tmpdir()), `tsgrox-release-${RELEASE_COMMIT}`);
  const command = join(dir, "bin/tsgrox.js");
  if (existsSync(command)) return command;
  const draft = mkdtempSync(`${dir}-draft-`);
  try {
    buildInto(draft);
    renameSync(draft, dir);
  } catch (error) {
    // Where another caller finished first, its build serves.
    if (!existsSync(command)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return command;
}
