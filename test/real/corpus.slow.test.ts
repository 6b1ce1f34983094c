import { beforeAll, describe, expect, test } from "vitest";
import { CASES, installPackages, MODULES, PACKAGES } from "../support/corpus.mjs";
import {
  expectAllExportsListed,
  expectImportsCompile,
  expectPathsPasteBack,
  spread,
} from "../support/exports-oracle.js";
import { Project } from "../support/project.js";

/** A guard against hangs, as the other timeouts are. */
const WARM_TIMEOUT_MS = 1_800_000;
const FIRST_LOOKUPS_PER_MODULE = 16;

const corpus = new Project(installPackages(PACKAGES));

test.each(CASES)("%s.%s, from a new process and an empty cache", async (module, path, phrases) => {
  const text = await corpus.withEmptyCache().asProcess().text(`${module}.${path}`, "--offline");
  for (const phrase of phrases) expect(text.replace(/\s/g, "")).toContain(phrase.replace(/\s/g, ""));
  expect(text.length).toBeLessThanOrEqual(3200);
});

describe("against the checker", () => {
  // Thousands of exports are asked for one by one.
  const warm = corpus.withEmptyCache();
  beforeAll(() => warm.with({ TSGROX_TIME_LIMIT_S: "600" }).text("--warm", "--offline"), WARM_TIMEOUT_MS);

  describe.each(MODULES)("%s", (module) => {
    // It is asked for single items alone, so nothing that is stored can answer for the next.
    const cold = corpus.withEmptyCache();

    test("every export is listed, its path pastes back, and its import line compiles", async () => {
      const listed = await expectAllExportsListed(warm, module);
      expectImportsCompile(warm, await expectPathsPasteBack(warm, listed));
    });

    test("a first lookup gives the whole item that --warm stored", async () => {
      const [{ members }] = await warm.json(module, "--offline");
      const sample = spread(
        members.filter(({ kind }) => kind !== "module"),
        FIRST_LOOKUPS_PER_MODULE,
      );
      expect(sample.length).toBeGreaterThan(0);
      expect(await expectPathsPasteBack(cold, sample)).toEqual(await expectPathsPasteBack(warm, sample));
    });

    test("a first lookup finds members and subpaths by their listed paths", async () => {
      const all = await warm.json(module, "-r", "--offline");
      const inRoot = all.filter(({ path }) => path.startsWith(`${module}.`));
      const elsewhere = all.filter(({ path }) => !path.startsWith(`${module}.`));
      for (const { path, kind, name } of [...spread(inRoot, 24), ...spread(elsewhere, 3)]) {
        expect(await cold.json(path, "--offline")).toMatchObject([{ path, kind, name }]);
      }
    });
  });
});
