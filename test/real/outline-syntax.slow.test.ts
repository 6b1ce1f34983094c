import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { APP_PACKAGES, installPackages, PACKAGES } from "../support/corpus.mjs";
import { compare } from "../support/outline.js";

test.each([
  ["the corpus", PACKAGES],
  ["the application", APP_PACKAGES],
])("the outline's reader agrees with the compiler on every declaration file of %s", (_name, packages) => {
  const dir = installPackages(packages);
  const files = readdirSync(dir, { recursive: true }).filter((file) => /\.d\.[cm]?ts$/.test(file));
  expect(files.length).toBeGreaterThan(1000);
  for (const file of files) compare(file, readFileSync(join(dir, file), "utf8").replace(/^\uFEFF/, ""));
});
