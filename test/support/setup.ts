import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { APP_PACKAGES, installPackages, PACKAGES } from "./corpus.mjs";

function modified(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Builds unless the build is current, installs the corpus, and gives the run a folder that is deleted afterwards. */
export default function setup() {
  const sources = ["src", "scripts"].flatMap((dir) =>
    readdirSync(dir, { recursive: true }).map((file) => join(dir, file)),
  );
  if (sources.some((file) => modified(file) > modified("dist/types/index.d.ts"))) {
    execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
  }
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "tsgrox-test-")));
  process.env.TSGROX_TEST_DIR = dir;
  process.env.TSGROX_TEST_CORPUS = installPackages(PACKAGES);
  process.env.TSGROX_TEST_APP = installPackages(APP_PACKAGES);
  return () => rmSync(dir, { recursive: true, force: true });
}
