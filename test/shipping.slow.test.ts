import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { expectPhrases, ROOT, sh, start, tempDir, writeTree } from "./support/project.js";

const NPM_FLAGS = ["--no-audit", "--no-fund", "--prefer-offline"];
const clone = tempDir("clone-");
const prefix = tempDir("global-");
const shell = (cwd, line) => sh(cwd, "sh", "-c", line);
const readmeLine = (start) =>
  readFileSync(join(ROOT, "README.md"), "utf8")
    .split("\n")
    .find((line) => line.startsWith(start));
let tarball;

async function expectAnswers(dir, command) {
  const env = { TSGROX_CACHE_DIR: tempDir("cache-") };
  const ask = (query) => start(command, [query, "--offline"], { cwd: dir, env }).done;
  expectPhrases((await ask("kontroll.debounce")).stdout, ["(kontroll 0.1.4)", "ms: number"]);
  expect(await ask("path.join")).toMatchObject({ code: 0, stdout: expect.stringContaining("...paths: string[]") });
  const searched = await start(command, ["node:path", "-S", "join"], { cwd: dir, env }).done;
  expect(searched.stdout).toContain("node:path.join");
  expect((await ask("Array.map")).stdout).toContain("callbackfn");
}

async function userProject(dependencies, ...install) {
  const dir = tempDir("user-");
  writeTree(dir, { "package.json": { private: true, dependencies: { kontroll: "0.1.4", ...dependencies } } });
  await sh(dir, "npm", "install", ...NPM_FLAGS, ...install);
  return dir;
}

describe.skipIf(process.platform === "win32")("installed outside the checkout", () => {
  beforeAll(async () => {
    const files = await sh(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
    for (const file of files.split("\0").filter((name) => name && existsSync(join(ROOT, name))))
      cpSync(join(ROOT, file), join(clone, file));
    await shell(clone, "git init -q && git add . && git -c user.name=t -c user.email=t@example.com commit -qm clone");
  });

  test("the README's lines install it from a fresh clone, answer, and install the skill", async () => {
    expect(await shell(clone, readmeLine("npm ci && node"))).toContain("Define option with");
    const inPrefix = `export npm_config_prefix="${prefix}";`;
    await shell(clone, `${inPrefix} ${readmeLine("npm install --global")}`);
    tarball = join(
      clone,
      readdirSync(clone).find((name) => name.endsWith(".tgz")),
    );

    const dir = await userProject({});
    await expectAnswers(dir, join(prefix, "bin/tsgrox"));
    await shell(dir, `${inPrefix} ${readmeLine("mkdir -p .agents")}`);
    expect(readFileSync(join(dir, ".agents/skills/tsgrox/SKILL.md"), "utf8")).toContain("name: tsgrox");
  });

  test("globally, with --ignore-scripts", async () => {
    const other = tempDir("global-");
    await sh(other, "npm", "install", "--global", "--prefix", other, "--ignore-scripts", ...NPM_FLAGS, tarball);
    await expectAnswers(await userProject({}), join(other, "bin/tsgrox"));
  });

  test.each([
    ["TypeScript 5", { typescript: "5.9.3" }, []],
    ["TypeScript 7", { typescript: "7.0.2" }, ["--ignore-scripts"]],
    ["no TypeScript", {}, []],
  ])("locally, in a project with %s", async (_name, dependencies, flags) => {
    const dir = await userProject(dependencies, ...flags, tarball);
    await expectAnswers(dir, join(dir, "node_modules/.bin/tsgrox"));
    if (dependencies.typescript) expect(await sh(dir, "npx", "tsc", "--version")).toContain(dependencies.typescript);
    const script = 'import { query } from "tsgrox"; console.log((await query("kontroll.debounce"))[0].path)';
    expect(await sh(dir, process.execPath, "--input-type=module", "-e", script)).toBe("kontroll.debounce\n");
  });

  test("with at most 120 packages", async () => {
    const dir = await userProject({}, "--ignore-scripts", tarball);
    const { packages } = JSON.parse(readFileSync(join(dir, "node_modules/.package-lock.json"), "utf8"));
    console.log(`${Object.keys(packages).length} packages, with kontroll`);
    expect(Object.keys(packages).length).toBeLessThanOrEqual(120);
  });

  test("globally, straight from git", async () => {
    const other = tempDir("global-");
    const url = `git+${pathToFileURL(clone)}`;
    await sh(other, "npm", "install", "--global", "--install-links", "--prefix", other, ...NPM_FLAGS, url);
    await expectAnswers(await userProject({}), join(other, "bin/tsgrox"));
  });

  test("from a git URL", async () => {
    const dir = await userProject({}, `git+${pathToFileURL(clone)}`);
    await expectAnswers(dir, join(dir, "node_modules/.bin/tsgrox"));
  });
});
