import ts from "typescript";
import { describe, expect, test } from "vitest";
import { findSources } from "../../src/extract/implementation/find.js";
import { TrackedFiles } from "../../src/extract/tracked-files.js";
import { expectPhrases, installed, project } from "../support/project.js";

const ORIGINAL =
  "export const first = 1;\n\nexport function greet(name: string): string {\n  return 'original ' + name;\n}\n";
const TYPES = "export declare function greet(name: string): string;";
const options = { module: ts.ModuleKind.ESNext, sourceMap: true, inlineSources: true, declarationMap: true };
const built = ts.transpileModule(ORIGINAL, { fileName: "index.ts", compilerOptions: options });
const declared = ts.transpileDeclaration(ORIGINAL, { fileName: "index.ts", compilerOptions: { declarationMap: true } });
const MINIFIED = `${"var a=1;function b(c){return c}".repeat(40)}export{b as greet};`;

/** Each has a package, and the phrases that -s must give for some of its items. */
const CASES = [
  {
    files: installed(
      "declaration-map",
      {
        "dist/index.d.ts": declared.outputText,
        "dist/index.d.ts.map": declared.sourceMapText.replace('"index.ts"', '"../src/index.ts"'),
        "src/index.ts": ORIGINAL,
      },
      { types: "dist/index.d.ts" },
    ),
    answers: {
      "declaration-map.greet": [
        "declaration-map/src/index.ts:3-5  (original source)",
        "name: string): string {",
        "!first",
      ],
    },
  },
  {
    files: installed("source-map", {
      "index.d.ts": TYPES,
      "index.js": built.outputText,
      "index.js.map": built.sourceMapText,
    }),
    answers: { "source-map.greet": ["source-map/index.ts:3-5  (original source)", "name: string): string {"] },
  },
  {
    files: installed(
      "bundle",
      {
        "types/all.d.ts": TYPES,
        "main.js": 'export { hello as greet } from "./chunk.js";',
        "chunk.js": "function greet() { return 'namesake'; }\nexport function hello(name) {\n  return 'bundled';\n}",
      },
      { main: "main.js", types: "types/all.d.ts" },
    ),
    answers: {
      "bundle.greet": ["bundle/chunk.js:2-4  (implementation, from the shipped JavaScript)", "'bundled'", "!namesake"],
    },
  },
  {
    files: {
      ...installed("server", {
        "index.js": 'exports.response = require("./response");',
        "response.js":
          "var res = module.exports = Object.create(null);\nres.status = function status(code) {\n  return this;\n};",
      }),
      ...installed("@types/server", "export interface Response { status(code: number): this }"),
    },
    answers: { "server.Response.status": ["server/response.js:2-4", "return this;"] },
  },
  {
    files: installed("classes", {
      "index.d.ts":
        "export declare class A { run(): void; static run(): void }\nexport declare class B { run(): void }\nexport interface Hooks { run(): void }\nexport declare function parse(): void;\nexport declare namespace util {\n  function parse(): void;\n}",
      "index.js":
        "export class A {\n  run() { 'a' }\n  static run() { 'static' }\n}\nexport class B {\n  run() { 'b' }\n}\nexport function parse() { 'top' }\nexport var util;\n(function (util) {\n  function parse() { 'nested' }\n  util.parse = parse;\n})(util);",
    }),
    answers: {
      "classes.B.run": ["'b'", "!'a'"],
      "classes.A.run": ["'static'", "!'a'"],
      "classes.A.prototype.run": ["'a'", "!'static'"],
      "classes.util.parse": ["'nested'", "!'top'"],
      "classes.Hooks.run": ["classes/index.d.ts:3-3  (declaration only)"],
    },
  },
  {
    files: installed("picked", {
      "index.d.ts": TYPES,
      "index.js": 'import all from "./all.js";\nconst {\n  greet,\n} = all;\nexport { greet };',
      "all.js": "function greet() {\n  return 'picked';\n}\nexport default { greet };",
    }),
    answers: { "picked.greet": ["picked/all.js:1-3", "'picked'"] },
  },
  {
    files: installed("rows", {
      "index.d.ts":
        "export class Row { get(key: string): unknown; fresh: boolean; find(): void; static find(): void; close(): void }",
      "index.js": `function Row() {}
      Object.defineProperty(Row.prototype, "fresh", {
        get: function () { return 'descriptor'; },
      });
      Row.find = function () { 'static' };
      Row.prototype.find = function () { 'instance' };
      Row.prototype.open = function () { return { close() { 'of the result' } }; };
      Row.prototype.get = function (key) { return this.cells[key]; };
      exports.Row = Row;`,
    }),
    answers: {
      "rows.Row.get": ["this.cells[key]", "!descriptor"],
      "rows.Row.fresh": ["rows/index.js:2-4", "'descriptor'"],
      "rows.Row.find": ["'static'", "!'instance'"],
      "rows.Row.prototype.find": ["'instance'", "!'static'"],
      "rows.Row.close": ["(declaration only)", "!of the result"],
    },
  },
  {
    files: installed(
      "kin",
      {
        "types.d.ts":
          "export interface PortInit { send(): void }\nexport interface AppPort { send(): void }\nexport interface Options { depth: number }",
        "index.js": "export class Port { send() { 'port' } }\nconst defaults = { options: { depth: 1 } };",
      },
      { types: "types.d.ts" },
    ),
    answers: {
      "kin.AppPort.send": ["'port'"],
      "kin.PortInit.send": ["(declaration only)"],
      "kin.Options.depth": ["(declaration only)"],
    },
  },
  {
    files: installed("overrides", {
      "index.d.ts":
        "export class Live<K, V> extends Map<K, V> {}\nexport class Base { run(): void }\nexport class Sub extends Base {}\nexport class Plain extends Base {}",
      "index.js":
        "export class Live extends Map {\n  get(key) { 'live' }\n}\nexport class Base {\n  run() { 'base' }\n}\nexport class Sub extends Base {\n  run() { 'sub' }\n}\nexport class Plain extends Base {}",
    }),
    answers: {
      "overrides.Live.get": ["'live'"],
      "overrides.Live.set": ["(declaration only)"],
      "overrides.Sub.run": ["'sub'", "!'base'"],
      "overrides.Plain.run": ["'base'", "!'sub'"],
    },
  },
  {
    files: installed(
      "readable-twin",
      {
        "index.d.ts": "export class Day { diff(): number }",
        "day.min.js": MINIFIED,
        "esm/index.js":
          "var Day = function () {\n  function Day() {}\n  var _proto = Day.prototype;\n  _proto.diff = function diff() { 'readable' };\n  return Day;\n}();",
      },
      { main: "day.min.js" },
    ),
    answers: { "readable-twin.Day.diff": ["readable-twin/esm/index.js:4-4", "'readable'"] },
  },
  {
    files: installed(
      "readable-module",
      { "packed.js": MINIFIED, "modern.mjs": "export function greet() { 'readable' }" },
      { main: "packed.js", module: "modern.mjs" },
    ),
    answers: { "readable-module.greet": ["readable-module/modern.mjs:1-1", "'readable'"] },
  },
  {
    files: installed("minified", { "index.d.ts": TYPES, "index.js": MINIFIED }),
    answers: { "minified.greet": ["(declaration only)", TYPES, "!var a=1"] },
  },
  {
    files: installed("minified-untyped", { "index.js": MINIFIED }),
    answers: { "minified-untyped.greet": ["the code is minified", "!var a=1"] },
  },
  {
    files: installed("long", { "index.js": `export function big() {\n${"  step();\n".repeat(1000)}}` }),
    answers: { "long.big": ["more lines: tsgrox long.big -s -d]"] },
  },
];

describe.concurrent("-s", () => {
  for (const { files, answers } of CASES) {
    const app = project(files);
    test.each(Object.entries(answers))("%s", async (query, phrases) => {
      const text = await app.text(query, "-s");
      expectPhrases(text, phrases);
      expect(text.length).toBeLessThanOrEqual(3200);
    });
  }

  test("with -j and -k", async () => {
    const app = project(
      installed("classes", {
        "index.d.ts": "export declare class B { size: number; run(): void }",
        "index.js": "export class B {\n  run() { 'b' }\n}",
      }),
    );
    expect(await app.json("classes.B", "-s", "-k", "method")).toMatchObject([
      {
        path: "classes.B.run",
        source: { form: "javascript", file: "classes/index.js", first: 2, last: 2, text: "  run() { 'b' }" },
      },
    ]);
  });

  test("the printed path opens from the current folder", async () => {
    const below = project({ ...installed("p", { "index.js": "export function greet() {}" }), "src/main.js": "" });
    expect(await below.text("p.greet", "-s")).toContain("\nnode_modules/p/index.js:1-1");
    expect(await below.in("src").text("p.greet", "-s")).toContain("\n../node_modules/p/index.js:1-1");
  });

  test("it says where another condition has other code", async () => {
    const app = project(
      installed(
        "platforms",
        {
          "index.d.ts": "export function where(): void;\nexport function same(): void;",
          "server.js": "export function where() { 'server' }\nexport function same() { 1 }",
          "web.js": "export function where() { 'web' }\nexport function same() {\n  1;\n}",
        },
        { exports: { types: "./index.d.ts", browser: "./web.js", default: "./server.js" } },
      ),
    );
    const { stdout, stderr } = await app.run("platforms.where", "-s");
    expect(stdout).toContain("'server'");
    expect(stderr).toContain("--conditions browser, platforms.where is other code, in node_modules/platforms/web.js");
    expect((await app.run("platforms.where", "-s", "--conditions", "browser")).stderr).toContain("--conditions node");
    expect((await app.run("platforms.same", "-s")).stderr).not.toContain("other code");
  });

  test("a single-file component is shown whole", () => {
    const text = '<script setup lang="ts">\ndefineProps<{ title: string }>();\n</script>\n<template />';
    const { dir } = project({ "src/page.vue": `${text}\n` });
    const target = { type: "package", name: "app", dir, local: true, nodeTypes: "", conditions: [] };
    const locations = [{ package: 0, file: "src/page.vue", first: 1, last: 1 }];
    const request = { path: ["Page"], subpath: "", name: "Page", nature: "value", packageDir: dir, locations };
    expect(findSources({ type: "source", target, requests: [request] }, new TrackedFiles())).toMatchObject([
      { form: "original", file: "src/page.vue", first: 1, last: 4, text },
    ]);
  });

  test("a patched implementation shows in the next answer", async () => {
    const patched = project(installed("p", { "index.d.ts": TYPES, "index.js": "export function greet() { 'old' }" }));
    expect(await patched.text("p.greet", "-s")).toContain("'old'");
    patched.write({ "node_modules/p/index.js": "export function greet() { 'new' }" });
    expect(await patched.text("p.greet", "-s")).toContain("'new'");
  });
});
