import { beforeAll, describe, expect, test } from "vitest";
import { APP_PACKAGES, APP_QUERIES, installPackages, MODULES, PACKAGES } from "../support/corpus.mjs";
import { APART, compare, sampleTypes } from "../support/members-oracle.js";
import { Project } from "../support/project.js";

const PROJECTS = [
  [installPackages(PACKAGES), MODULES],
  // The last two add to the types of others, as they do in an application that uses them.
  [installPackages(APP_PACKAGES), [...APP_QUERIES.map(([module]) => module), "@fastify/cookie", "express-session"]],
].flatMap(([dir, modules]) => [false, true].map((is) => [dir, modules.filter((name) => APART.test(name) === is)]));

describe("TypeScript 6, on the corpus and the application", () => {
  const results = [];
  const all = (field) => results.flatMap((result) => result[field]);
  const total = (field) => all(field).reduce((sum, count) => sum + count);

  beforeAll(async () => {
    for (const [dir, modules] of PROJECTS)
      results.push(compare(dir, modules, await sampleTypes(new Project(dir), modules)));
    console.log(
      `${total("types")} types, ${all("disagreements").length} with other names; ${total("pasted")} members pasted`,
    );
  }, 1_800_000);

  test("agrees on the member names of 99% of at least 500 types", () => {
    expect(total("types")).toBeGreaterThanOrEqual(500);
    expect(all("disagreements").length, all("disagreements").join("\n")).toBeLessThanOrEqual(total("types") / 100);
  });

  test("finds each printed type assignable to and from the real one", () => {
    expect(total("pasted")).toBeGreaterThan(1000);
    expect(all("unassignable")).toEqual([]);
  });

  test("finds no `any` that the real type lacks", () => {
    expect(all("vague")).toEqual([]);
  });
});
