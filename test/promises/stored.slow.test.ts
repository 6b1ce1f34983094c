// The second promise: what a release stored opens whole. Each cache here is written by that release itself.
import { readdirSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { lockWith, shown, twoRegistries } from "../support/managers.js";
import { RELEASES } from "../support/release.mjs";
import { runRelease, startKitchen } from "./kitchen.js";

const reexporting = (name, dependencies = { [name]: "1" }) => ({ files: `export * from "${name}";`, dependencies });
const storedFiles = ({ env }) =>
  readdirSync(join(env.TSGROX_CACHE_DIR, "tsgrox-packages"), { recursive: true }).map((path) => basename(path));

const WITH_GUIDES = {
  "index.d.ts": 'export declare const which: "guided";',
  "docs/intro.md": "# Intro\n\nTurn the crank.\n",
  "docs/more.mdx": "",
  "CHANGELOG.markdown": "",
  "Button.vue": "",
  "Card.svelte": "",
};

async function fetchWithRelease(commit, app, ...args) {
  const { code, stderr } = await runRelease(commit, app, ...args);
  expect(code, stderr).toBe(0);
}

describe.each(RELEASES)("what %s stored", (commit) => {
  test("opens offline, whole, with its types and dependencies", async () => {
    const { open, app } = await twoRegistries();
    open.publish("inner@1.0.0");
    open.publish("@acme/facade@1.0.0", reexporting("inner"));
    open.publish("widget@2.0.0-beta.1", { tag: "next" });
    open.publish("untyped@1.0.0", { files: { "index.js": "exports.which = 1;" } });
    open.publish("@types/untyped@1.0.0");
    const manifest = { dependencies: { untyped: "1", "@types/untyped": "1" } };
    const folder = await lockWith("npm", app({ "package.json": manifest }));
    const expected = {
      "@acme/facade@1": "open inner@1.0.0",
      "widget@next": "open widget@2.0.0-beta.1",
      untyped: "open @types/untyped@1.0.0",
    };
    for (const query of Object.keys(expected)) await fetchWithRelease(commit, folder, query);
    await open.stop();

    for (const [query, id] of Object.entries(expected)) {
      expect(await shown(folder, query, "--offline")).toBe(id);
      expect(await shown(folder, query)).toBe(id);
    }
  });

  test("opens offline when the cache is restored at another path", async () => {
    const { open, app } = await twoRegistries();
    open.publish("inner@1.0.0");
    open.publish("facade@1.0.0", reexporting("inner"));
    const folder = app();
    await fetchWithRelease(commit, folder, "facade@1");
    await open.stop();
    const moved = folder.with({ TSGROX_CACHE_DIR: `${folder.env.TSGROX_CACHE_DIR}-moved` });
    renameSync(folder.env.TSGROX_CACHE_DIR, moved.env.TSGROX_CACHE_DIR);
    expect(await shown(moved, "facade@1", "--offline")).toBe("open inner@1.0.0");
  });

  test("has its indexes rebuilt unasked and offline, to the answers of an empty cache", async () => {
    const { app, registry } = await startKitchen();
    onTestFinished(registry.stop);
    const [old, fresh] = [app.withEmptyCache().asProcess(), app.withEmptyCache()];
    const calls = [
      ["kitchen", "kitchen.Kettle", "kitchen.Kettle.boil", "kitchen@2.0.0.Kettle.boil", "./src/main.ts::cups"],
      ["-S", "litres"],
      ["kitchen@2.0.0", "-S", "litres"],
      ["kitchen.pour", "-s"],
      ["kitchen", "--diff", "2.0.0"],
    ];
    for (const args of [["--warm"], ...calls]) await fetchWithRelease(commit, old, ...args);
    expect(readdirSync(join(old.env.TSGROX_CACHE_DIR, "tsgrox-indexes")).join()).toContain("index-");
    const expected = [];
    for (const args of calls) expected.push(await fresh.text(...args));
    await registry.stop();

    for (const [at, args] of calls.entries()) expect(await old.text("--offline", ...args)).toBe(expected[at]);
    const answers = await old.json("--offline", "kitchen.Kettle.boil", "kitchen@2.0.0.Kettle.boil");
    expect(answers.map(({ signature }) => signature)).toEqual([
      "boil(degrees: number): void",
      "boil(degrees: string): void",
    ]);
    expect(await old.paths("--offline", "kitchen@2.0.0", "-S", "litres")).toContain("kitchen@2.0.0.Vessel.size");
  });
});

describe("what 1b0bb05 fetched, with its guides and the name of its registry,", () => {
  test("has its guides offline, and is not downloaded again", async () => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0", { files: WITH_GUIDES });
    const folder = app();
    await fetchWithRelease("1b0bb05", folder, "widget@1");
    open.requests.length = 0;

    expect(await folder.text("widget@1.0.0/docs/intro.md", "--offline")).toContain("Turn the crank.");
    for (const query of ["widget@1", "widget@1.0.0"]) expect(await shown(folder, query)).toBe("guided");
    expect(open.requests.filter(({ path }) => path.endsWith(".tgz"))).toEqual([]);
  });

  test("answers offline for its own registry alone", async () => {
    const { corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    const folder = app();
    const other = app({ ".npmrc": `registry=${corp.url}` }).with({ TSGROX_CACHE_DIR: folder.env.TSGROX_CACHE_DIR });
    await fetchWithRelease("1b0bb05", folder, "widget@1.0.0");
    expect(await other.error(2, "widget@1.0.0", "--offline")).toContain("not in the cache");

    await fetchWithRelease("1b0bb05", other, "widget@1.0.0");
    expect(await shown(folder, "widget@1.0.0", "--offline")).toBe("open widget@1.0.0");
    expect(await shown(other, "widget@1.0.0", "--offline")).toBe("corp widget@1.0.0");
  });

  test("keeps the versions that a lockfile gave its dependencies", async () => {
    const { open, app } = await twoRegistries();
    open.publish("inner@1.0.0");
    open.publish("facade@1.0.0", reexporting("inner"));
    const folder = await lockWith("npm", app({ "package.json": { dependencies: { facade: "1" } } }));
    open.publish("inner@1.1.0");
    await fetchWithRelease("1b0bb05", folder, "facade");
    await open.stop();
    expect(await shown(folder, "facade", "--offline")).toBe("open inner@1.0.0");
  });
});

describe("what 17c2563 fetched, without its guides or the name of its registry,", () => {
  test("is completed with its guides when online", async () => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0", { files: WITH_GUIDES });
    const folder = app();
    await fetchWithRelease("17c2563", folder, "widget@1.0.0");
    expect((await folder.run("widget@1.0.0", "--offline")).stderr).toContain("without its guides");
    expect(storedFiles(folder)).not.toContain("intro.md");

    expect(await shown(folder, "widget@1.0.0")).toBe("guided");
    expect(storedFiles(folder)).toContain("intro.md");
    expect((await folder.run("widget@1.0.0", "--offline")).stderr).not.toContain("without its guides");
  });

  test("does not stand in for a package that it is known not to be", async () => {
    const { corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    const folder = app();
    await fetchWithRelease("17c2563", folder, "widget@1.0.0");
    const files = { "package.json": { dependencies: { widget: "1" } }, ".npmrc": `registry=${corp.url}` };
    const other = app(files).with({ TSGROX_CACHE_DIR: folder.env.TSGROX_CACHE_DIR });
    await lockWith("npm", other);

    expect(await other.error(2, "widget", "--offline")).toContain("not in the cache");
    corp.status = 503;
    expect(await other.error(2, "npm:widget@1.0.0")).toContain("server error (503)");
    await shown(folder, "widget@1.0.0");
    expect(await other.error(2, "npm:widget@1.0.0", "--offline")).toContain("not in the cache");
  });
});
