import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { lockWith, shown, twoRegistries } from "../support/managers.js";
import { start } from "../support/project.js";
import { releasedCommand } from "../support/release.mjs";

const reexporting = (name, dependencies = { [name]: "1" }) => ({ files: `export * from "${name}";`, dependencies });
const storedFiles = ({ env }) =>
  readdirSync(join(env.TSGROX_CACHE_DIR, "tsgrox-packages"), { recursive: true }).map((path) => basename(path));

const WITH_GUIDES = {
  "index.d.ts": 'export declare const which: "guided";',
  "docs/intro.md": "",
  "docs/more.mdx": "",
  "CHANGELOG.markdown": "",
  "Button.vue": "",
  "Card.svelte": "",
};

describe("what the first release fetched", () => {
  let command;
  beforeAll(() => {
    command = releasedCommand();
  });

  async function fetchWithRelease({ dir, env }, query) {
    const { code, stderr } = await start(process.execPath, [command, query], { cwd: dir, env }).done;
    expect(code, stderr).toBe(0);
  }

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
    for (const query of Object.keys(expected)) await fetchWithRelease(folder, query);
    await open.stop();

    for (const [query, id] of Object.entries(expected)) {
      expect(await shown(folder, query, "--offline")).toBe(id);
      expect(await shown(folder, query)).toBe(id);
    }
  });

  test("is completed with its guides when online", async () => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0", { files: WITH_GUIDES });
    const folder = app();
    await fetchWithRelease(folder, "widget@1.0.0");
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
    await fetchWithRelease(folder, "widget@1.0.0");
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
