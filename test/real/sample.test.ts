import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import {
  expectAllExportsListed,
  expectImportsCompile,
  expectPathsPasteBack,
  spread,
} from "../support/exports-oracle.js";
import { compare, sampleTypes } from "../support/members-oracle.js";
import { link, project, ROOT } from "../support/project.js";

const MODULES = ["commander", "zod", "yaml", "chalk", "semver"];
const FIRST_LOOKUPS_PER_MODULE = 8;

const links = [...MODULES, "@types/semver", "@types/node"].map((name) => [
  `node_modules/${name}`,
  link(join(ROOT, "node_modules", name)),
]);
const app = project(Object.fromEntries(links));

test.each(MODULES)("%s lists every export, and first lookups give import lines that compile", async (module) => {
  const sample = spread(await expectAllExportsListed(app, module), FIRST_LOOKUPS_PER_MODULE);
  expectImportsCompile(app, await expectPathsPasteBack(app.withEmptyCache(), sample));
});

describe("TypeScript 6", () => {
  let answers;
  beforeAll(async () => {
    answers = await sampleTypes(app, MODULES);
  });

  test("agrees on the names and the types of members", () => {
    const { types, pasted, ...faults } = compare(app.dir, MODULES, answers);
    expect(types).toBeGreaterThan(40);
    expect(pasted).toBeGreaterThan(100);
    expect(faults).toEqual({ disagreements: [], unassignable: [], vague: [] });
  });

  const everyMember = (change) =>
    answers.map((answer) => ({
      ...answer,
      members: answer.members.map((member) => ({ ...member, ...change(member) })),
    }));

  test.each([
    ["every member printed as any", "vague", ({ name }) => ({ signature: `${JSON.stringify(name)}: any` })],
    ["results printed as any", "vague", ({ signature }) => ({ signature: signature.replace(/\): \w+$/, "): any") })],
    ["any inside a type", "vague", ({ signature }) => ({ signature: signature.replace(/\bstring\[]/, "any[]") })],
    ["wrong types", "unassignable", ({ signature }) => ({ signature: signature.replace(/: boolean$/, ": number") })],
    ["wrong names", "disagreements", ({ name }) => ({ name: `${name}2` })],
  ])("would object to %s", (_fault, field, change) => {
    expect(compare(app.dir, MODULES, everyMember(change))[field].length).toBeGreaterThan(5);
  });
});
