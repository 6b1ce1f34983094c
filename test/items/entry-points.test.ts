import { describe, expect, test } from "vitest";
import { expectPhrases, installed, link, project } from "../support/project.js";

const fn = (name, type = "void") => `export declare function ${name}(): ${type};`;

const app = project({
  ...installed("by-types", { "lib/api.d.ts": fn("typed") }, { types: "lib/api.d.ts" }),
  ...installed("by-main", { "out/main.js": "", "out/main.d.ts": fn("beside") }, { main: "out/main" }),
  ...installed(
    "mapped",
    {
      "esm.d.mts": fn("format", '"esm"'),
      "cjs.d.cts": fn("format", '"cjs"'),
      "web.d.ts": fn("format", '"browser"'),
      "parts/a.d.ts": fn("a"),
      "parts/secret.d.ts": fn("secret"),
      "parts/b.c.d.ts": fn("dotted"),
    },
    {
      exports: {
        ".": {
          browser: { types: "./web.d.ts" },
          node: { import: { types: "./esm.d.mts" }, require: { types: "./cjs.d.cts" } },
        },
        "./parts/*": { types: "./parts/*.d.ts" },
        "./parts/secret": null,
        "./package.json": "./package.json",
      },
    },
  ),
  ...installed("rootless", { "client.d.ts": fn("connect") }, { exports: { "./client": { types: "./client.d.ts" } } }),
  ...installed(
    "versioned",
    { "old.d.ts": fn("old"), "new/old.d.ts": fn("modern") },
    { types: "old.d.ts", typesVersions: { ">=5": { "*": ["new/*"] } } },
  ),
  ...installed(
    "ships-ts",
    { "src/index.ts": "export const double = (n: number) => n * 2;" },
    { exports: "./src/index.ts" },
  ),
  ...installed(
    "types-beside",
    { "i.js": "export const x = 1", "t/i.d.ts": fn("declared") },
    { exports: "./i.js", types: "t/i.d.ts" },
  ),
  ...installed("real-name", fn("aliased"), { version: "2.0.0" }, "node_modules/nickname"),
  ...installed("linked", 'export * from "inner";', {}, "node_modules/.pnpm/linked@1.0.0/node_modules/linked"),
  ...installed("inner", fn("deep"), {}, "node_modules/.pnpm/inner@1.0.0/node_modules/inner"),
  "node_modules/.pnpm/linked@1.0.0/node_modules/inner": link("node_modules/.pnpm/inner@1.0.0/node_modules/inner"),
  "node_modules/linked": link("node_modules/.pnpm/linked@1.0.0/node_modules/linked"),
  ...installed("@scope/plain", { "index.js": "exports.fromJs = 1", "sub.js": "" }),
  ...installed("@types/scope__plain", { "index.d.ts": fn("described"), "sub.d.ts": fn("below") }, { version: "1.0.7" }),
  ...installed("@types/only", "export interface Shape { sides: number }"),
  ...installed("stubbed", fn("own")),
  ...installed("@types/stubbed", { "README.md": "A stub." }, { main: "" }),
  ...installed("blocks", {
    "index.d.ts": `/// <reference path="more.d.ts" />
      declare module "blocks" { export function first(): void }
declare module "blocks/extra" { export function extra(): void }
      declare module "blocks:virtual" { export const id: string }`,
    "more.d.ts": 'declare module "blocks" { export function second(): void }',
  }),
  ...installed("@types/runner", "declare function describeIt(name: string): void;"),
  ...installed("opaque", { "index.js": "(function (g) { g[String(1)] = 1; })(this);", "README.md": "# Use it so" }),
  ...installed("styles", { "main.css": "a {}" }, { main: "main.css" }),
  ...installed("gappy", 'export * from "absent"; export { named } from "absent"; export declare const here: 1;'),
  ...installed("dot.js", fn("inside")),
  ...installed("dot", fn("other")),
});

describe.concurrent("entry points", () => {
  test.each([
    [["by-types.typed"], ['import { typed } from "by-types"']],
    [["by-main.beside"], ["function beside(): void"]],
    [["mapped.format"], ['"esm"']],
    [["mapped.format", "--conditions", "require"], ['"cjs"']],
    [["mapped.format", "--conditions", "browser"], ['"browser"']],
    [["mapped/parts/a.a"], ['from "mapped/parts/a"']],
    [["mapped/parts/b.c.dotted"], ['from "mapped/parts/b.c"']],
    [["mapped"], ["mapped/parts/a", "!secret", "!package.json"]],
    [["rootless"], ["Subpaths: rootless/client"]],
    [["rootless.connect"], ["function rootless/client.connect"]],
    [["versioned"], ["modern", "!old"]],
    [["ships-ts.double"], ["function double(n: number): number"]],
    [["types-beside.declared"], ["function declared(): void"]],
    [["nickname.aliased"], ["(real-name 2.0.0)", 'from "nickname"']],
    [["linked.deep"], ['from "linked"', "declared in inner"]],
    [["@scope/plain.described"], ["types from @types/scope__plain 1.0.7"]],
    [["@scope/plain/sub.below"], ['from "@scope/plain/sub.js"']],
    [["only.Shape"], ['import type { Shape } from "only"', "(@types/only 1.0.0)"]],
    [["@types/only.Shape"], ['from "only"']],
    [["stubbed.own"], ["(stubbed 1.0.0)"]],
    [["blocks"], ["first", "second", "blocks/extra"]],
    [["blocks/extra.extra"], ['import { extra } from "blocks/extra"']],
    [['blocks."blocks:virtual".id'], ['from "blocks:virtual"']],
    [["runner.describeIt"], ["describeIt(name: string)", "!import"]],
    [["dot.js.inside"], ["(dot.js 1.0.0)"]],
    [["dot.other"], ["(dot 1.0.0)"]],
    [["dot.js::inside"], ["(dot.js 1.0.0)"]],
    [["opaque", "--readme"], ["# Use it so"]],
  ])("%j", async (args, phrases) => {
    expectPhrases(await app.text(...args), phrases);
  });

  test("a re-export from a package that is not installed is owned up to", async () => {
    expect(await app.error(2, "gappy.other")).toContain("gappy re-exports from absent, which is not installed");
    expect(await app.text("gappy.named")).toContain("Its kind and type are unknown");
  });

  test("a null subpath is not there", async () => {
    expect(await app.error(1, "mapped/parts/secret")).toContain("does not export");
  });

  test.each([
    ["opaque", "no exports that can be read"],
    ["styles", "no JavaScript or types"],
  ])("%s says why there is nothing, and points to --readme", async (name, why) => {
    expectPhrases(await app.error(2, name), [why, `tsgrox ${name} --readme`]);
  });
});

test("typed modules at the top are subpaths where the code lies in a folder", async () => {
  const files = {
    "index.d.ts": "export declare const root: 1;",
    "nav.d.ts": "/** Sends elsewhere. */ export declare function redirect(): never;",
    "nav.js": "exports.redirect = () => {};",
    "dist/main.js": "exports.root = 1;",
  };
  const app = project(installed("site", files, { main: "./dist/main.js", types: "index.d.ts" }));
  expect(await app.paths("site", "-S", "elsewhere")).toEqual(["site/nav.redirect"]);
});

test("a name alone is found in the root through declarations that import .ts files", async () => {
  const files = { "index.d.ts": 'export * from "./add.ts";', "add.d.ts": "export declare function addDays(): void;" };
  expect(await project(installed("dates", files)).paths("addDays")).toEqual(["dates.addDays"]);
});

test("a pattern does not list the folder that another condition's pattern names", async () => {
  const icon = "export declare const icon: 1;";
  const exports = { ".": "./index.d.ts", "./*": { import: "./esm/*.d.ts", require: "./*.d.ts" } };
  const files = { "index.d.ts": "export {};", "Add.d.ts": icon, "esm/Add.d.ts": icon, "esm/parts/Dot.d.ts": icon };
  const text = await project(installed("icons", files, { exports })).text("icons", "-k", "module", "-b");
  expect(text.match(/^icons\/.*/gm)).toEqual(["icons/Add", "icons/parts/Dot"]);
});
