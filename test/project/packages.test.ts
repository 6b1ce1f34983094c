import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { emptyFolder, expectPhrases, installed, link, project } from "../support/project.js";

/** The indexes in a project's cache. One that is built again has another inode and time. */
function indexFiles({ env }) {
  const files = readdirSync(env.TSGROX_CACHE_DIR, { recursive: true }).filter((file) => /[\\/]index-/.test(file));
  return files.sort().map((file) => {
    const { ino, mtimeMs } = statSync(join(env.TSGROX_CACHE_DIR, file));
    return { file, ino, mtimeMs };
  });
}

const library = () =>
  project({
    "package.json": {
      name: "lib",
      version: "1.2.3",
      exports: {
        ".": { types: "./out/types/index.d.ts", import: "./dist/index.js" },
        "./ui": "./dist/ui.js",
        "./tools/*": "./dist/tools/*.js",
      },
    },
    "tsconfig.base.json": {
      compilerOptions: { paths: { "~/*": ["./code/*"] }, optionFromTheFuture: true, target: "es2099" },
    },
    "tsconfig.json":
      '{ // a comment\n "extends": "./tsconfig.base.json", "compilerOptions": { "rootDir": "code", "outDir": "dist", "declarationDir": "out/types", "jsx": "react-jsx", }, }',
    "dist/index.js": "export const stale = 1;",
    "code/index.ts":
      'export * from "~/pad"; export * from "./plain.js"; export const mode = MODE; export const broken: number = "text"; function hidden() {}',
    "code/env.d.ts": 'declare const MODE: "dev" | "prod";',
    "code/pad.ts":
      "/** Pads. */\nexport function pad(text: string, width = 2) {\n  return text.padStart(width);\n}\nexport class Counter { increment() { return 1; } }",
    "code/plain.js": "/** @param {number} n */\nexport const twice = (n) => n * 2;",
    "code/ui.tsx": "export function Button(props: { label: string }): unknown { return <b>{props.label}</b>; }",
    "code/tools/clock.ts": "export const now = () => Date.now();",
  });

describe.concurrent("the current package", () => {
  const lib = library();

  test.each([
    [[], ["module lib  (lib 1.2.3, from source)", "lib/ui", "lib/tools/clock", "pad", "!stale", "!hidden"]],
    [["pad"], ['import { pad } from "lib"', "function pad(text: string, width: number = 2): string"]],
    [["lib.twice"], ["twice(n: number): number"]],
    [["lib.mode"], ['"dev" | "prod"']],
    [["lib.broken"], ["const broken: number"]],
    [["Button"], ['from "lib/ui"']],
    [["lib/tools/clock.now"], ["now(): number"]],
    [["increment"], ["lib.Counter.increment"]],
    [
      ["hidden", "-p"],
      ["function hidden(): void", "not exported"],
    ],
    [
      ["pad", "-s"],
      ["code/pad.ts:2-4  (original source)", "padStart"],
    ],
    [
      ["pad", "-s", "-d"],
      ["Pads.", "padStart"],
    ],
    [["./code/pad.ts"], ["module ./code/pad.ts", "Counter"]],
    [["./code/pad.ts::pad"], ['import { pad } from "~/pad"']],
    [["code/pad.ts.Counter.increment"], ["./code/pad.ts::Counter.increment"]],
    [["./code/pad#pad"], ["Pads."]],
  ])("%j", async (args, phrases) => {
    expectPhrases(await lib.text(...args), phrases);
  });

  test("a file that is not there exits 1", async () => {
    expect(await lib.error(1, "./code/nope.ts")).toContain("no source file");
  });

  test("an edit, a new file and a deletion show in the next answer", async () => {
    const edited = library();
    expect(await edited.text("lib.pad")).toContain("Pads.");
    edited.write({ "code/pad.ts": "/** Fills. */ export function pad() {}" });
    expect(await edited.text("lib.pad")).toContain("Fills.");
    expect(await edited.text()).not.toContain("lib/tools/dice");
    edited.write({ "code/tools/dice.ts": "export const roll = 4;" });
    expect(await edited.text()).toContain("lib/tools/dice");
    rmSync(join(edited.dir, "code/pad.ts"));
    expect(await edited.error(2, "lib.pad")).toContain("re-exports from ~/pad");
    edited.write({ "code/pad/index.ts": "/** Back. */ export function pad() {}" });
    expect(await edited.text("lib.pad")).toContain("Back.");
  });

  test("an edit outside the program leaves its answers stored, and any file in it may change them", async () => {
    const edited = library().withEmptyCache();
    await edited.text("lib/ui.Button");
    const before = indexFiles(edited);
    await edited.write({ "dist/index.js": "export {};", "code/notes.md": "# Notes" }).text("lib/ui.Button");
    expect(indexFiles(edited)).toEqual(before);
    edited.write({ "code/more.ts": 'export {}; declare module "./ui.js" { export function Link(): void }' });
    expect(await edited.text("lib/ui.Link")).toContain("Link(): void");
  });

  test("with no tsconfig, dist maps to src", async () => {
    const plain = project({
      "package.json": { name: "plain", main: "dist/cjs/plain.min.js" },
      "src/index.ts": "export const a = 1;",
    });
    expect(await plain.text("plain.a")).toContain("const a = 1");
  });

  test("a solution-style tsconfig leaves a file to the reference that includes it", async () => {
    const app = project({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
      "tsconfig.node.json": { include: ["tools"] },
      "tsconfig.app.json": { include: ["src"], compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "src/a.ts": 'export { b } from "@/b";',
      "src/b.ts": 'export const b = "found";',
    });
    expect(await app.text("./src/a.ts::b")).toContain('"found"');
  });

  test("an application lists its source modules, by paths that work from where the user is", async () => {
    const app = project({
      "src/main.ts": "start();",
      "src/db/query.ts": "export function run() {}",
      "src/a.test.ts": "",
      "dist/main.js": "",
    });
    expect(await app.paths("-b")).toEqual(["./src/db/query.ts", "./src/main.ts"]);
    expect(await app.in("src/db").paths("-r")).toEqual([
      "../../src/db/query.ts",
      "../../src/db/query.ts::run",
      "../../src/main.ts",
    ]);
  });

  test("a package with no source is found, and says that it is empty", async () => {
    expect(await project().run()).toMatchObject({
      code: 0,
      stdout: "module app  (app 0.0.1)\n",
      stderr: expect.stringContaining("no source files"),
    });
  });

  test("a member of one variant of a union is found, and marked", async () => {
    const app = project({ "a.ts": "export type Either = { left: 1 } | { right: 2 };" });
    expectPhrases(await app.text("./a.ts::Either.left"), ["left: 1", "only in the variants"]);
  });

  test("a file outside any project", async () => {
    expect(await emptyFolder().write({ "a.mjs": "export const a = 1;" }).paths("./a.mjs::a")).toEqual(["./a.mjs::a"]);
  });
});

describe.concurrent("workspaces", () => {
  const members = {
    "packages/core/package.json": { name: "@acme/core", version: "1.0.0", main: "dist/index.js" },
    "packages/core/src/index.ts": "export function boot() { return 1; }",
    "packages/web/package.json": { name: "web", main: "dist/index.js", dependencies: { "@acme/core": "workspace:*" } },
    "packages/web/src/index.ts": 'export { boot } from "@acme/core";',
    "packages/skipped/package.json": { name: "@acme/skipped" },
  };
  const patterns = ["packages/*", "!packages/skipped"];

  test.each([
    ["npm and bun", { "package.json": { workspaces: patterns } }],
    ["yarn", { "package.json": { workspaces: { packages: patterns } } }],
    [
      "pnpm",
      { "package.json": {}, "pnpm-workspace.yaml": "packages:\n  - 'packages/*' # all\n  - '!packages/skipped'\n" },
    ],
    ["linked", { "package.json": { workspaces: patterns }, "node_modules/@acme/core": link("packages/core") }],
  ])("%s", async (_name, root) => {
    const workspace = project({ ...members, ...root });
    for (const from of [".", "packages", "packages/web/src"]) {
      expect(await workspace.in(from).text("@acme/core.boot")).toContain("function boot(): number");
    }
    expect(await workspace.text("web.boot")).toContain("function boot(): number");
    expect(await workspace.error(2, "@acme/skipped", "--offline")).toContain("not in the cache");
  });
});

test("a new workspace member shows in the next answer", async () => {
  const workspace = project({
    "package.json": { workspaces: ["packages/*"] },
    ...installed("web", { "index.ts": 'export * from "late"; export const own = 1;' }, {}, "packages/web"),
  });
  expect(await workspace.error(2, "web.added")).toContain("re-exports from late");
  workspace.write(installed("late", { "index.ts": "export const added = 1;" }, {}, "packages/late"));
  expect(await workspace.paths("web.added")).toEqual(["web.added"]);
});

describe.concurrent("transitive dependencies", () => {
  const version = (number, at) =>
    installed("leaf", `export declare const version: "${number}";`, { version: number }, at);
  const needs = (name, dependency, at) => installed(name, "export {};", { dependencies: { [dependency]: "*" } }, at);
  const root = { "package.json": { dependencies: { a: "*", z: "*" } } };

  test("the hoisted one wins, and the others are named", async () => {
    const app = project({
      ...root,
      ...needs("a", "leaf"),
      ...version("2.0.0"),
      ...version("1.0.0", "node_modules/a/node_modules/leaf"),
    });
    const { stdout, stderr } = await app.run("leaf.version");
    expect(stdout).toContain('"2.0.0"');
    expect(stderr).toContain("also installed: leaf@1.0.0");
    expect(await app.text("leaf@1.0.0.version", "--offline")).toContain('"1.0.0"');
  });

  test("of nested ones, the fewest dependencies away wins", async () => {
    const app = project({
      ...root,
      ...needs("a", "b"),
      ...needs("b", "leaf"),
      ...version("9.0.0", "node_modules/b/node_modules/leaf"),
      ...needs("z", "leaf"),
      ...version("3.0.0", "node_modules/z/node_modules/leaf"),
    });
    expect(await app.text("leaf.version")).toContain('"3.0.0"');
  });

  test("in pnpm's store", async () => {
    const app = project({
      ...root,
      ...installed("@x/leaf", "export const a: 1;", {}, "node_modules/.pnpm/@x+leaf@1.0.0_peer@2/node_modules/@x/leaf"),
    });
    expect(await app.paths("@x/leaf.a")).toEqual(["@x/leaf.a"]);
  });

  test("a direct dependency's export wins over a transitive package of the same spelling", async () => {
    const app = project({
      "package.json": { dependencies: { dash: "*" } },
      ...installed("dash", "export function wait(): 1;"),
      ...installed("dash.wait", "export default function wait(): 2;"),
    });
    expect(await app.text("dash.wait")).toContain("wait(): 1");
    expect(await app.json("dash.wait::default")).toMatchObject([{ path: "dash.wait::default", package: "dash.wait" }]);
  });
});

describe.concurrent("built-ins", () => {
  const nowhere = emptyFolder().withEmptyCache();

  test.each([
    ["Array.prototype.map", ["method globalThis.Array.map", "callbackfn"]],
    ["Array.map", ["callbackfn"]],
    ["Promise.all", ["static all<T"]],
    ["fetch", ["input: RequestInfo | URL"]],
    ["Partial", ["type Partial<T>"]],
    ["Math.max", ["\nmax(...values: number[])"]],
    ["Buffer.from", ["(@types/node 22."]],
    ["node:fs/promises.readFile", ['import { readFile } from "node:fs/promises"']],
    ["fs/promises.readFile", ["node:fs/promises.readFile"]],
    ["path.join", ["...paths: string[]"]],
    ["console.error", ["function node:console.error", 'import { error } from "node:console"', "Prints to `stderr`"]],
    ["node:test.mock", ['from "node:test"']],
    ["node:http.Server.listen", ["inherited from Server"]],
  ])("%s answers with nothing installed", async (query, phrases) => {
    expectPhrases(await nowhere.text(query, "--offline"), phrases);
  });

  test("a member that only Node's version of a shared global has is found there, and no namesake's", async () => {
    const { stdout, stderr } = await nowhere.run("globalThis.ReadableStream.from");
    expectPhrases(stdout, ["node:stream/web.ReadableStream.from", "iterable: Iterable<T> | AsyncIterable<T>"]);
    expect(stderr).toContain("the web's ReadableStream has no from");
    await nowhere.error(1, "globalThis.Worker.threadId");
  });

  test("a global's name is found in the shipped catalog, with no index of all the built-ins", async () => {
    const fresh = emptyFolder().withEmptyCache();
    await fresh.text("Selection", "--offline");
    expect(indexFiles(fresh)).toHaveLength(1);
  });

  test("-s finds the declaration of a shipped index", async () => {
    expectPhrases(await nowhere.text("path.join", "Array.isArray", "-s"), [
      "@types/node/path.d.ts:",
      "/lib/lib.es5.d.ts:",
    ]);
  });

  test("a project's own @types/node wins", async () => {
    const app = project(
      installed("@types/node", 'declare module "node:path" { export function join(own: true): void }', {
        version: "99.0.0",
      }),
    );
    expectPhrases(await app.text("path.join"), ["own: true", "@types/node 99.0.0"]);
  });

  test("and no other version joins it, for its globals or for a package that references it", async () => {
    const app = project({
      ...installed(
        "@types/node",
        "interface Buffer { own(): void } declare var Buffer: { alloc(own: true): Buffer };",
        {
          version: "99.0.0",
        },
      ),
      ...installed("lib", '/// <reference types="node" />\nexport interface Chunk extends Buffer { id: number }'),
    });
    expectPhrases(await app.text("Buffer.alloc"), ["own: true", "(@types/node 99.0.0)"]);
    const [{ members }] = await app.json("lib.Chunk");
    expect(members.map(({ name }) => name)).toEqual(["id", "own"]);
  });
});
