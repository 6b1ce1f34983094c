import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project, ROOT } from "../support/project.js";

describe.concurrent("a library's own modules", () => {
  const lib = project({
    "package.json": { name: "my-lib", exports: { ".": "./src/index.ts", "./sub": "./src/sub.ts" } },
    "src/index.ts": 'export { Box } from "./shapes/index.js"; export function run() {} const local = 1;',
    "src/sub.ts": 'export { run } from "./index.js"; export function other() {}',
    "src/shapes/index.ts": 'export * from "./zbox.js";',
    "src/shapes/zbox.ts": "export class Box { side = 1; area() {} private grow() {} }\nexport class Pen { ink = 1 }",
    "src/render/compose.ts": "/** Joins the parts. */ export function compose() {}\nfunction helper() {}",
    "src/render/compose.server.ts": "export const secret = 1;",
    "src/render/page.svelte": "<script>\n  let { title } = $props();\n</script>\n<h1>{title}</h1>\n",
    "src/render/compose.json": "{}",
    "assets/logo.svg": "<svg/>",
  });

  test("-rp lists each private item once, under its own file, and every path pastes back", async () => {
    const paths = await lib.paths("-rpb");
    expect(paths.filter((path) => path.includes("::"))).toEqual([
      "./src/index.ts::local",
      "./src/render/compose.server.ts::secret",
      "./src/render/compose.ts::compose",
      "./src/render/compose.ts::helper",
      "./src/render/page.svelte::default",
      "./src/shapes/zbox.ts::Pen",
      "./src/shapes/zbox.ts::Pen.ink",
    ]);
    expect(paths.filter((path) => /\b(?:grow|run)$/.test(path)).sort()).toEqual([
      "my-lib.Box.grow",
      "my-lib.run",
      "my-lib/sub.run",
    ]);
    expect(await lib.paths("-p", ...paths)).toEqual(paths);
  });

  test.each([
    [["compose"], ["Joins the parts", 'import { compose } from "./src/render/compose.js"']],
    [["Pen"], ["class ./src/shapes/zbox.ts::Pen"]],
    [["Box"], ["class my-lib.Box"]],
    [
      ["helper", "-p"],
      ["./src/render/compose.ts::helper", "not exported"],
    ],
    [["my-lib.compose", "-p"], ["./src/render/compose.ts::compose"]],
    [["-S", "joins parts"], ["./src/render/compose.ts::compose"]],
    [
      ["-S", "area", "-b"],
      ["my-lib.Box.area", "!./src"],
    ],
    [
      ["-rp", "-k", "mod"],
      ["my-lib/sub", "./src/render/compose.ts"],
    ],
    [["-rb"], ["my-lib/sub.other", "!./src"]],
    [["./src/render"], ["module ./src/render ", "./src/render/compose.ts", "!zbox"]],
    [["src/render", "-rs"], ["function compose() {}"]],
    [["./src/render", "-S", "joins"], ["./src/render/compose.ts::compose"]],
    [["./src/render::compose"], ["Joins the parts"]],
    [["./src/shapes"], ["module ./src/shapes/index.ts", "./src/shapes/zbox.ts", "Pen"]],
    [
      ["./src/shapes", "-rb"],
      ["zbox.ts::Pen.ink", "!index.ts::Pen"],
    ],
    [["./src/render/compose.server.ts"], ["secret"]],
    [["./src/render/compose.server"], ["secret"]],
    [["src/render/page.svelte"], ["single-file component", 'import Page from "./src/render/page.svelte"']],
    [
      ["./src/render/page.svelte", "-s"],
      ["src/render/page.svelte:1-4", "<h1>{title}</h1>"],
    ],
    [
      ["my-lib.Box", "-k", "FN"],
      ["area", "!side"],
    ],
    [["my_lib.run"], ["function my-lib.run"]],
    [["my-lib::sub::other"], ["function my-lib/sub.other"]],
    [["my-lib::sub"], ["module my-lib/sub"]],
  ])("%j", async (args, phrases) => {
    expectPhrases(await lib.text(...args), phrases);
  });

  test.each([
    ["my-lib/wrong.Box", "Did you mean: my-lib.Box"],
    ["my-lib::wrong::Box", "my-lib.Box"],
    ["my-lib/sub.Box.area", "Did you mean: my-lib.Box.area"],
    ["my-lib.compose", "Did you mean: ./src/render/compose.ts::compose"],
    ["./src/wrong.ts::compose", "Did you mean: ./src/render/compose.ts::compose"],
    ["./src/render/compose.client.ts", "no source file or folder at ./src/render/compose.client.ts"],
    ["./assets", "holds no source files"],
  ])("%s is not found, and says %s", async (query, phrase) => {
    expect(await lib.error(1, query)).toContain(phrase);
  });

  test("-rp lists the private items of JavaScript once too", async () => {
    const plain = project({
      "package.json": { name: "plain", type: "module", exports: "./src/index.js" },
      "src/index.js": 'import { b } from "./barrel.js"; export function a() { return b; }',
      "src/barrel.js": 'export { b } from "./leaf.js";',
      "src/leaf.js": "function helper() {}\nexport function b() { helper(); }",
    });
    const inFiles = (await plain.paths("-rpb")).filter((path) => path.includes("::"));
    expect(inFiles.sort()).toEqual(["./src/leaf.js::b", "./src/leaf.js::helper"]);
  });

  test("a file that is no source is not read as an item of its neighbour", async () => {
    expect(await lib.write({ "src/sub.css": "" }).error(2, "./src/sub.css")).toContain("not a TypeScript");
  });

  test("import lines and source paths work from the current folder", async () => {
    expect(await lib.in("src/shapes").text("compose")).toContain('from "../../src/render/compose.js"');
    expect(await lib.in("src/shapes").text("compose", "-s")).toContain("\n../render/compose.ts:1-1");
  });

  test("the library takes a kind in any case", async () => {
    const { query } = createRequire(import.meta.url)(ROOT);
    const found = await query("my-lib.Box", { cwd: lib.dir, kind: "Fn", brief: true });
    expect(found.map(({ path }) => path)).toEqual(["my-lib.Box.area"]);
  });
});

describe.concurrent("a workspace", () => {
  const member = (name, code, at) => installed(name, { "src/index.ts": code }, { exports: "./src/index.ts" }, at);
  const files = {
    "package.json": { name: "root", private: true },
    "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
    ...member("@m/core-kit", "/** Makes a widget. */ export function makeWidget() {}", "packages/core"),
    "packages/core/src/inner.ts": "export function polish() {}",
    ...member("@m/site", "export function serve() {}", "packages/site"),
    "packages/nameless/package.json": { private: true },
    "packages/nameless/main.ts": "export const stray = 1;",
  };
  const root = project(files);

  test.each([
    [[], ["Workspace members: @m/core-kit, ./packages/nameless, @m/site"]],
    [["makeWidget"], ["function @m/core-kit.makeWidget"]],
    [["polish"], ["./packages/core/src/inner.ts::polish"]],
    [["stray"], ["./packages/nameless/main.ts::stray"]],
    [["-S", "widget"], ["@m/core-kit.makeWidget"]],
    [["-rb"], ["@m/core-kit.makeWidget", "@m/site.serve", "!polish"]],
    [["-rpb"], ["@m/site.serve", "inner.ts::polish"]],
    [["@m/core_kit.makeWidget"], ["Makes a widget"]],
    [["makeWidget", "-s"], ["\npackages/core/src/index.ts:1-1"]],
  ])("from its root, %j", async (args, phrases) => {
    expectPhrases(await root.text(...args), phrases);
  });

  test("JSON gives each member as its own package", async () => {
    expect((await root.json("-b"))[0]).toMatchObject({ path: "@m/core-kit", package: "@m/core-kit", version: "1.0.0" });
  });

  test("a member finds its siblings' exports, and lists only itself", async () => {
    const site = root.in("packages/site");
    expect(await site.paths("makeWidget")).toEqual(["@m/core-kit.makeWidget"]);
    expect(await site.paths("-rb")).toEqual(["@m/site", "@m/site.serve"]);
  });

  test("new, renamed and newly listed members show in the next answer", async () => {
    const edited = project({ ...files, "packages/late/notes.md": "" });
    await edited.text();
    expect(await edited.write(member("late", "", "packages/late")).paths("-b")).toContain("late");
    expect(await edited.write(member("renamed", "", "packages/late")).paths("-b")).toContain("renamed");
    expect(await edited.write(member("fresh", "", "packages/fresh")).paths("-b")).toContain("fresh");
    edited.write({ "pnpm-workspace.yaml": "packages:\n  - apps/**\n" });
    expect(await edited.paths("-b")).not.toContain("fresh");
    expect(await edited.write(member("deep", "", "apps/a/b")).paths("-b")).toContain("deep");
  });
});
