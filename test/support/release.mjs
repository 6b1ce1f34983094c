import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { extract } from "tar";
import { npmIn } from "./corpus.mjs";
import { keptFolder } from "./kept-folder.mjs";

/** The releases whose interface and stored files later ones must keep working, oldest first. */
export const RELEASES = ["17c2563", "1b0bb05"];

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function buildInto(dir, commit) {
  const archive = join(dir, "source.tar");
  try {
    execFileSync("git", ["archive", "--output", archive, commit], { cwd: ROOT, stdio: ["ignore", 2, 2] });
  } catch {
    throw new Error(`This test builds commit ${commit}. In a shallow clone, run: git fetch --unshallow`);
  }
  extract({ file: archive, cwd: dir, sync: true });
  npmIn(dir, "ci", "--include=dev");
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: dir, stdio: ["ignore", 2, 2] });
}

/** The path of a release's bin/tsgrox.js, built from git history. */
export function releasedCommand(commit) {
  return join(
    keptFolder(`tsgrox-release-${commit}`, (dir) => buildInto(dir, commit)),
    "bin/tsgrox.js",
  );
}
