// Model-written questions on libraries of other frameworks. Each must be settled by the first answer.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { installPackages } from "../support/corpus.mjs";
import { Project } from "../support/project.js";

const read = (name) => readFileSync(new URL(`../support/${name}`, import.meta.url), "utf8");
const rows = read("questions.tsv").trim().split("\n").slice(1);
const squeeze = (text) => text.replace(/[\s`]/g, "").replaceAll('"', "'");

let app;
beforeAll(() => {
  app = new Project(installPackages(JSON.parse(read("questions-packages.json"))));
});

test.each(rows.map((row) => row.split("\t")))("%s %s", async (_question, query, search, phrases) => {
  const { stdout, stderr } = await app.run("--offline", query, ...(search ? ["-S", search] : []));
  // Where no item holds every word, the closest ones are suggested on stderr.
  const shown = search ? stdout + stderr : stdout;
  for (const phrase of phrases.split(" && ")) expect(squeeze(shown)).toContain(squeeze(phrase));
  expect(stdout.length).toBeLessThanOrEqual(3200);
});
