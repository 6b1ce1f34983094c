import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { APP_PACKAGES, installPackages, PACKAGES } from "./support/corpus.mjs";
import { link, Project, project, ROOT, tempDir } from "./support/project.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

/** The lines of a page's shell blocks, less comments. test/shipping.slow.test.ts runs those that install. */
function commandsIn(file) {
  const lines = [...read(file).matchAll(/^```sh\n([\s\S]*?)^```/gm)].flatMap(([, block]) => block.trim().split("\n"));
  return lines.map((line) => line.replace(/\s+#.*/, ""));
}

const linked = (dir, names) => names.map((name) => [`node_modules/${name}`, link(join(dir, "node_modules", name))]);
const files = {
  ...Object.fromEntries(linked(installPackages(PACKAGES), ["commander", "zod", "@tanstack/react-query"])),
  ...Object.fromEntries(linked(installPackages(APP_PACKAGES), ["@mui/material", "fastify", "@fastify/cookie"])),
  "src/main.ts": 'import { string } from "zod";\nstring();',
};
// Some commands fetch, so this project has the user's own registry.
const app = new Project(project(files).dir);

describe.each(["README.md", "SKILL.md"])("%s", (file) => {
  test.each(commandsIn(file).filter((line) => line.startsWith("tsgrox")))("%s", async (line) => {
    const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    const { code, stdout, stderr } = await app.run(...words.slice(1));
    expect(code, stderr).toBe(0);
    // An upgrade that breaks nothing is reported on stderr alone.
    expect(line.includes("--used") ? stdout + stderr : stdout).not.toBe("");
  });
});

test("the README's output is what the command prints", async () => {
  const server = 'import fastify from "fastify";\n\nfastify().get("/", (request) => request.routerPath);\n';
  const own = project({ ...files, "src/server.ts": server });
  const shown = [...read("README.md").matchAll(/^\$ tsgrox (.*)\n([\s\S]*?)^```$/gm)];
  expect(shown).toHaveLength(2);
  for (const [, line, output] of shown) expect((await own.run(...line.split(" "))).stdout).toBe(output);
});

test.each([
  ["koa.use", "middleware: Application.Middleware"],
  ["vue@3.ref", "Takes an inner value"],
  ["node:fs/promises.readFile", "path: PathLike | FileHandle"],
])("%s is right in an empty folder with an empty cache", async (query, phrase) => {
  expect(await new Project(tempDir()).withEmptyCache().text(query)).toContain(phrase);
});
