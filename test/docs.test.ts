import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { project, ROOT } from "./support/project.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

test("CI runs the README's test line, and then the slow tests", () => {
  expect(read("README.md")).toMatch(/^npm ci && npm test\b/m);
  expect(read(".ci/run")).toMatch(/^npm ci$[\s\S]*^npm test\nnpm run test:slow$/m);
});

test("SKILL.md has the front matter of a skill", () => {
  const { name, description } = parse(read("SKILL.md").split("---\n")[1]);
  expect(name).toBe("tsgrox");
  expect(description.length).toBeLessThanOrEqual(1024);
});

test("every option is documented", async () => {
  const options = (await project().text("--help")).match(/(?<=^ +(?:-\w, )?)--[\w-]+/gm);
  expect(options.filter((option) => !read("docs/queries.md").includes(option))).toEqual(["--version", "--help"]);
});

test("links between the pages lead to files", () => {
  const pages = ["README.md", "cache/README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
  const targets = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]+)/g)].map(([, target]) => join(ROOT, dirname(page), target)),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});
