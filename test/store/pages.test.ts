import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { installed, project } from "../support/project.js";

function lib(type = "string", manifest = {}) {
  const members = Array.from({ length: 200 }, (_none, at) => `option${at}: ${type};`);
  return installed("lib", `export interface Large { ${members.join("\n")} }\nexport declare const small: 1;`, manifest);
}

function pagesOf(app) {
  return app.entries().filter(({ type }) => type === "page");
}

async function askedOnce(files = lib()) {
  const app = project(files).withEmptyCache();
  const text = await app.text("lib.Large");
  expect(pagesOf(app)).toHaveLength(1);
  return { app, text };
}

describe("the page of a large item", () => {
  test("is stored by the first query, and serves the next", async () => {
    const { app, text } = await askedOnce();
    const before = pagesOf(app);
    expect(await app.text("lib.Large")).toBe(text);
    expect(pagesOf(app)).toEqual(before);
  });

  test("follows an edit", async () => {
    const { app, text } = await askedOnce();
    expect(text).toContain("option0: string");
    app.write(lib("number"));
    expect(await app.text("lib.Large")).toContain("option0: number");
  });

  test("follows the version of a package whose types come from another", async () => {
    const types = Object.entries(lib("string", { name: "@types/lib" }));
    const code = (version) => installed("lib", { "index.js": "" }, { version });
    const { app } = await askedOnce({
      ...Object.fromEntries(types.map(([file, content]) => [file.replace("/lib/", "/@types/lib/"), content])),
      ...code("1.0.0"),
    });
    app.write(code("1.0.1"));
    expect(await app.text("lib.Large")).toContain("(lib 1.0.1, types from @types/lib 1.0.0)");
  });

  test("follows the options", async () => {
    const { app, text } = await askedOnce();
    expect(text).not.toContain("option199: string");
    expect(await app.text("lib.Large", "--max-tokens", "5000")).toContain("option199: string");
    expect((await app.text("lib.Large", "--max-tokens", "100")).length).toBeLessThanOrEqual(400);
    expect(await app.text("lib.Large")).toBe(text);
  });

  test("is not that of another path to the item in one index", async () => {
    const files = lib();
    files["node_modules/lib/index.d.ts"] += "\nexport type { Large as Other };";
    const app = project(files).withEmptyCache();
    await app.text("--warm");
    expect(await app.text("lib.Large")).toContain("import type { Large }");
    expect(await app.text("lib.Other")).toContain("import type { Other }");
    expect(new Set(pagesOf(app).map(({ indexId }) => indexId)).size).toBe(1);
  });

  test("is made again when it is damaged", async () => {
    const { app, text } = await askedOnce();
    const dir = join(app.env.TSGROX_CACHE_DIR, "tsgrox-indexes");
    const file = join(
      dir,
      readdirSync(dir).find((name) => name.startsWith("page-")),
    );
    writeFileSync(file, readFileSync(file, "latin1").replace("option0: string", "option0: bigint"), "latin1");
    expect(await app.text("lib.Large")).toBe(text);
  });
});

test("a page that names a registry is not stored, since its address may hold a password", async () => {
  const app = project(lib()).withEmptyCache();
  expect(await app.text("lib.small", "--registry", "http://me:hush@127.0.0.1:1/")).toContain("const small: 1");
  expect(pagesOf(app)).toEqual([]);
});
