import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, realpathSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

function modified(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Builds unless the build is current, and gives the run a folder that is deleted afterwards. */
export default function setup() {
  const sources = ["src", "scripts"].flatMap((dir) =>
    readdirSync(dir, { recursive: true }).map((file) => join(dir, file)),
  );
  if (sources.some((file) => modified(file) > modified("dist/types/index.d.ts"))) {
    execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
  }
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "tsgrox-test-")));
  process.env.TSGROX_TEST_DIR = dir;
  // For the library, and so that no test writes to the user's own cache.
  process.env.TSGROX_CACHE_DIR = join(dir, "cache");
  // Deleting many installs takes long. Vitest must hear from its last worker meanwhile, or it reports a timeout.
  return () => rm(dir, { recursive: true, force: true });
}
