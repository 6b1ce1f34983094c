import { describe, expect, test } from "vitest";
import { CASES, installPackages, MODULES, PACKAGES } from "../support/corpus.mjs";
import {
  expectAllExportsListed,
  expectImportsCompile,
  expectPathsPasteBack,
  spread,
} from "../support/exports-oracle.js";
import { Project } from "../support/project.js";

const corpus = new Project(installPackages(PACKAGES));

test.each(CASES)("%s.%s, from a new process and an empty cache", async (module, path, phrases) => {
  const text = await corpus.withEmptyCache().asProcess().text(`${module}.${path}`, "--offline");
  for (const phrase of phrases) expect(text.replace(/\s/g, "")).toContain(phrase.replace(/\s/g, ""));
  expect(text.length).toBeLessThanOrEqual(3200);
});

describe.each(MODULES)("%s, against the checker", (module) => {
  // Nothing is warmed, and listings go to another cache, so each answer here comes from a first lookup.
  const cold = corpus.withEmptyCache();

  test("every export is listed, its path pastes back, and its import line compiles", async () => {
    const listed = await expectAllExportsListed(corpus, module);
    expectImportsCompile(corpus, await expectPathsPasteBack(cold, listed));
  });

  test("the paths of members and subpaths paste back", async () => {
    const all = await corpus.json(module, "-r", "--offline");
    const inRoot = all.filter(({ path }) => path.startsWith(`${module}.`));
    const elsewhere = all.filter(({ path }) => !path.startsWith(`${module}.`));
    for (const { path, kind, name } of [...spread(inRoot, 24), ...spread(elsewhere, 3)]) {
      expect(await cold.json(path, "--offline")).toMatchObject([{ path, kind, name }]);
    }
  });
});
