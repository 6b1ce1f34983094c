import { cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emptyFolder, expectPhrases, installed, project, tempDir } from "../support/project.js";
import { startRegistry, startVerdaccio } from "../support/registry.js";

let registry;
const marker = join(tempDir(), "script-ran");
const online = (where = emptyFolder()) => where.withEmptyCache().with({ npm_config_registry: registry.url });
const which = (version) => `export declare const which: "${version}";`;

beforeAll(async () => {
  registry = await startVerdaccio();
  const { publish } = registry;
  for (const version of ["1.0.0", "1.4.0", "2.0.0"]) await publish({ name: "widget", version }, which(version));
  await publish({ name: "widget", version: "3.0.0-beta.1" }, which("3.0.0-beta.1"), "next");
  await publish({ name: "@private/vault", version: "1.0.0" }, { "index.js": 'exports.which = "private";' });
  await publish({ name: "socket.io", version: "1.0.0" }, which("dotted"));
  await publish({ name: "untyped", version: "1.2.0" }, { "index.js": "exports.which = 1;" });
  for (const version of ["1.2.5", "2.0.0"])
    await publish({ name: "@types/untyped", version }, which(`types ${version}`));
  await publish({ name: "@types/spec-only", version: "1.0.0" }, which("types only"));
  await publish({ name: "runtime-only", version: "1.0.0" }, "export {};");
  await publish(
    { name: "middle", version: "1.0.0", dependencies: { widget: "^2" } },
    'export { which as inner } from "widget";',
  );
  const scripts = { postinstall: `node -e "require('fs').writeFileSync('${marker}', '')"` };
  await publish(
    {
      name: "facade",
      version: "1.0.0",
      scripts,
      dependencies: { widget: "^1", middle: "*", "runtime-only": "*", fromgit: "github:a/b", fromfile: "file:../x" },
    },
    {
      "index.d.ts":
        'export * from "widget"; export * from "middle"; import "fromgit"; import "fromfile";\n// import "runtime-only"',
      "index.js": 'require("runtime-only")',
    },
  );
});
afterAll(() => registry.stop());

describe("the registry", () => {
  test.each([
    ["widget.which", "widget@2.0.0.which"],
    ["widget@1.0.0.which", "widget@1.0.0.which"],
    ["widget@1::which", "widget@1.4.0.which"],
    ["widget@>=1.1 <2.which", "widget@1.4.0.which"],
    ["widget@next.which", "widget@3.0.0-beta.1::which"],
    ["socket.io.which", "socket.io@1.0.0.which"],
    ["spec-only.which", "@types/spec-only@1.0.0.which"],
  ])("%s gives %s, which pastes back offline", async (query, path) => {
    const folder = online();
    expect(await folder.paths(query)).toEqual([path]);
    expect(await folder.paths(path, "--offline")).toEqual([path]);
  });

  test.each([
    ["widget@9", "widget has no version 9"],
    ["widget@canary", "widget has no tag canary"],
    ["no-such-package", "(404)"],
  ])("%s exits 1", async (query, cause) => {
    expect(await online().error(1, query)).toContain(cause);
  });

  test("an installed copy serves a version that it has, but not npm:", async () => {
    const app = online(project(installed("widget", which("installed"), { version: "1.4.0" })));
    expect(await app.text("widget@1.which")).toContain('"installed"');
    expect(await app.text("widget@1.0.0.which")).toContain('"1.0.0"');
    expect(await app.json("npm:widget.which")).toMatchObject([{ path: "npm:widget@2.0.0.which" }]);
  });

  test("a bare word that names an export nearby does not go to the registry", async () => {
    const app = online(project(installed("near", "export declare function widget(): void;")));
    registry.requests.length = 0;
    expect(await app.paths("widget")).toEqual(["near.widget"]);
    expect(registry.requests).toEqual([]);
  });

  test("the matching @types package is fetched", async () => {
    expectPhrases(await online().text("untyped.which"), ["types from @types/untyped 1.2.5"]);
  });

  test("only what the declarations import is fetched, each at its own version, and no script runs", async () => {
    registry.requests.length = 0;
    const { stdout, stderr } = await online().run("facade");
    expectPhrases(stdout, ['const which: "1.4.0"', 'const inner: "2.0.0"']);
    expectPhrases(stderr, ["types from fromgit are left out", "types from fromfile are left out"]);
    expect(registry.requests.join()).not.toMatch(/runtime-only|fromgit|fromfile/);
    expect(existsSync(marker)).toBe(false);
  });

  test("a private scope takes its registry and token from .npmrc", async () => {
    const scoped = `@private:registry=${registry.url}\n`;
    const app = project({ ".npmrc": scoped }).withEmptyCache();
    expect(await app.error(2, "@private/vault")).toContain("refused access");
    app.write({ ".npmrc": `${scoped}${registry.url.slice("http:".length)}:_authToken=\${VAULT_TOKEN}\n` });
    const { stdout, stderr } = await app.with({ VAULT_TOKEN: registry.token }).run("@private/vault.which");
    expect(stdout).toContain('"private"');
    expect(stdout + stderr).not.toContain(registry.token);
    expect(readdirSync(app.dir).sort()).toEqual([".npmrc", "package.json"]);
  });

  test("a tag is remembered for a time, and the cache stands in when the registry is gone", async () => {
    const moving = await startRegistry("own");
    moving.publish("moving@1.0.0");
    const folder = online().with({ npm_config_registry: moving.url });
    await folder.text("moving.which");
    moving.publish("moving@1.1.0");
    expect(await folder.text("moving.which")).toContain('"own moving@1.0.0"');
    const later = folder.with({ TSGROX_TAG_TTL_S: "0.001" });
    expect(await later.text("moving.which")).toContain('"own moving@1.1.0"');
    await moving.stop();
    const { stdout, stderr } = await later.run("moving.which");
    expect(stdout).toContain('"own moving@1.1.0"');
    expect(stderr).toMatch(/cannot reach the registry.*answering from the cache with moving 1\.1\.0/);
    expect(await later.error(2, "moving@2.which")).toContain("cannot reach");
  });

  test("--offline never fetches", async () => {
    registry.requests.length = 0;
    expect(await online().error(2, "widget@1", "--offline")).toContain("not in the cache");
    expect(registry.requests).toEqual([]);
  });

  test("a cache restored elsewhere still serves its packages", async () => {
    const folder = online();
    await folder.text("facade.inner");
    const restored = tempDir();
    cpSync(folder.env.TSGROX_CACHE_DIR, restored, { recursive: true });
    rmSync(folder.env.TSGROX_CACHE_DIR, { recursive: true });
    expect(await online().with({ TSGROX_CACHE_DIR: restored }).text("facade.inner", "--offline")).toContain('"2.0.0"');
  });

  test("a cache that cannot be written still gives the answer", async () => {
    const folder = online().write({ file: "" });
    const { stdout, stderr } = await folder
      .with({ TSGROX_CACHE_DIR: join(folder.dir, "file/cache") })
      .asProcess()
      .run("widget.which");
    expect(stdout).toContain('"2.0.0"');
    expect(stderr).toContain("warning: cannot write to the cache");
  });
});

describe("a dependency that is declared but not installed", () => {
  test.each([
    ["package-lock.json", { packages: { "node_modules/widget": { version: "1.0.0" } } }],
    [
      "pnpm-lock.yaml",
      "importers:\n  .:\n    dependencies:\n      widget:\n        specifier: ^1.0.0\n        version: 1.0.0(peer@2.0.0)\n",
    ],
    [
      "yarn.lock",
      '# yarn lockfile v1\n\nwidget@^2:\n  version "2.0.0"\n\nwidget@1, widget@^1.0.0:\n  version "1.0.0"\n',
    ],
    ["yarn.lock", '__metadata:\n  version: 8\n\n"widget@npm:^1.0.0":\n  version: 1.0.0\n'],
    ["bun.lock", '{ "packages": { "widget": ["widget@1.0.0", "", {}, ""], }, }'],
  ])("is fetched at the version in %s", async (lockfile, content) => {
    // pnpm 11 would not take the registry from the variable that names it here.
    const packageManager = lockfile.startsWith("pnpm") ? "pnpm@10.0.0" : undefined;
    const { stdout, stderr } = await online(
      project({ "package.json": { packageManager, dependencies: { widget: "^1.0.0" } }, [lockfile]: content }),
    ).run("widget.which");
    expectPhrases(stdout, ["const widget.which", '"1.0.0"']);
    expectPhrases(stderr, ["widget is not installed", `the version in ${lockfile}`]);
  });

  test("is fetched at its range, under its alias", async () => {
    const { stdout, stderr } = await online(
      project({ "package.json": { dependencies: { gadget: "npm:widget@^1.0.0" } } }),
    ).run("gadget.which");
    expectPhrases(stdout, ['"1.4.0"', 'from "gadget"']);
    expect(stderr).toContain("the range ^1.0.0");
  });

  test("is not fetched from git", async () => {
    const app = online(
      project({ "package.json": { dependencies: { widget: "git+https://user:secret@127.0.0.1:1/w.git" } } }),
    );
    expectPhrases(await app.error(2, "widget"), ["fetches only from the registry", "!secret"]);
  });
});
