import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { installed, project } from "../support/project.js";

const FILES = {
  "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", paths: { "@/*": ["./src/*"] } } },
  "src/base.ts": "/** marked */ export class Base { /** marked */ size = 1 }",
  "src/heir.ts": `import { Base } from "@/base"; /** marked */ export class Heir extends Base {}
    /** marked */ export const size = new Base().size;`,
  "src/far.ts": 'import { size } from "./heir"; /** marked */ export const copy = size;',
  "src/all.ts": 'export * from "./base"; export * as tools from "./parts";',
  "src/parts/index.ts": "/** marked */ export const part = 1;",
  "src/hopeful.ts": 'import { late } from "./late"; /** marked */ export const hoped = late;',
  "src/apart.ts": `import type { Slots } from "kit";
    /** marked */ export const mode = MODE; /** marked */ export const slot = ({} as Slots).first;`,
  "src/env.d.ts": 'declare const MODE: "a";',
  "src/plugin.ts": 'export {}; declare module "kit" { interface Slots { first: 1 } }',
  ...installed("kit", "export interface Slots {}"),
};

const search = (app) => app.json("-S", "marked");
const parts = (app) => app.entries().filter(({ type }) => type === "file");

/** Searches before and after a change. Returns the files that were described again, and the lines that were found. */
async function after(change) {
  const app = project(FILES).withEmptyCache().asProcess();
  await search(app);
  const before = parts(app).map(({ written }) => written);
  if (typeof change === "string") rmSync(join(app.dir, change));
  app.write(typeof change === "string" ? {} : change);
  const found = await search(app);
  expect(found).toEqual(await search(app.withEmptyCache()));
  const again = parts(app).filter(({ written }) => !before.includes(written));
  return {
    again: again.map(({ file }) => basename(file, ".ts")).sort(),
    lines: found.map(({ signature }) => signature),
  };
}

test.each([
  [
    "an edit that no file imports",
    { "src/far.ts": "/** marked */ export const other = 2;" },
    ["far"],
    "const other = 2",
  ],
  [
    "an edit that others infer from",
    { "src/base.ts": '/** marked */ export class Base { /** marked */ size = "big" }' },
    ["all", "base", "far", "heir"],
    "const copy: string",
  ],
  [
    "a file that an import lacked",
    { "src/late.ts": "export const late = [1];" },
    ["hopeful", "late"],
    "const hoped: number[]",
  ],
  [
    "a file that takes another's place",
    { "src/parts.ts": "/** marked */ export const near = 2;" },
    ["all", "parts"],
    "const near = 2",
  ],
  ["a deleted file", "src/heir.ts", ["far"], "const part = 1"],
])("after %s, a search describes only that file and its dependents", async (_title, change, files, line) => {
  const { again, lines } = await after(change);
  expect(again).toEqual(files);
  expect(lines).toContain(line);
});

test.each([
  ["a global", { "src/env.d.ts": "declare const MODE: 5[];" }, "const mode: 5[]"],
  [
    "a block",
    { "src/plugin.ts": 'export {}; declare module "kit" { interface Slots { first: 2[] } }' },
    "const slot: 2[]",
  ],
  [
    "an installed package",
    { "node_modules/kit/index.d.ts": "export interface Slots { first: 3[] }" },
    "const slot: 3[]",
  ],
])("a change to %s reaches the files that do not import it", async (_title, change, line) => {
  expect((await after(change)).lines).toContain(line);
});

test("an item that several files come across is found once, where it is declared", async () => {
  expect((await search(project(FILES))).map(({ path }) => path).sort()).toEqual([
    "./src/apart.ts::mode",
    "./src/apart.ts::slot",
    "./src/base.ts::Base",
    "./src/base.ts::Base.size",
    "./src/far.ts::copy",
    "./src/heir.ts::Heir",
    "./src/heir.ts::size",
    "./src/hopeful.ts::hoped",
    "./src/parts/index.ts::part",
  ]);
});

test("a search of the project leaves a dependency's untyped subpath to a search of that package", async () => {
  const files = {
    "index.d.ts": "/** marked */ export const typed: 1;",
    "cli.js": "/** marked */ exports.raw = () => 1;",
  };
  const app = project(installed("kit", files, { exports: { ".": { types: "./index.d.ts" }, "./cli": "./cli.js" } }));
  expect(await app.paths("-S", "marked")).toEqual(["kit.typed"]);
  expect(await app.paths("kit", "-S", "marked")).toContain("kit/cli.raw");
});

test("a decorator's argument is found beside a comment", async () => {
  const route = "declare function Route(path: string): ClassDecorator;";
  const app = project({ "src/a.ts": `${route}\n/** Lets in. */ @Route("visitors/enter") export class Door {}` });
  expect(await app.paths("-S", "visitors")).toEqual(["./src/a.ts::Door"]);
});
