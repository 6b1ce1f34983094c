import ts from "typescript";
import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const ORIGINAL =
  "export const first = 1;\n\nexport function greet(name: string): string {\n  return 'original ' + name;\n}\n";
const TYPES = "export declare function greet(name: string): string;";
const options = { module: ts.ModuleKind.ESNext, sourceMap: true, inlineSources: true, declarationMap: true };
const built = ts.transpileModule(ORIGINAL, { fileName: "index.ts", compilerOptions: options });
const declared = ts.transpileDeclaration(ORIGINAL, { fileName: "index.ts", compilerOptions: { declarationMap: true } });
const MINIFIED = `${"var a=1;function b(c){return c}".repeat(40)}export{b as greet};`;

const app = project({
  ...installed(
    "declaration-map",
    {
      "dist/index.d.ts": declared.outputText,
      "dist/index.d.ts.map": declared.sourceMapText.replace('"index.ts"', '"../src/index.ts"'),
      "src/index.ts": ORIGINAL,
    },
    { types: "dist/index.d.ts" },
  ),
  ...installed("source-map", {
    "index.d.ts": TYPES,
    "index.js": built.outputText,
    "index.js.map": built.sourceMapText,
  }),
  ...installed(
    "bundle",
    {
      "types/all.d.ts": TYPES,
      "main.js": 'export { hello as greet } from "./chunk.js";',
      "chunk.js": "function greet() { return 'namesake'; }\nexport function hello(name) {\n  return 'bundled';\n}",
    },
    { main: "main.js", types: "types/all.d.ts" },
  ),
  ...installed("server", {
    "index.js": 'exports.response = require("./response");',
    "response.js":
      "var res = module.exports = Object.create(null);\nres.status = function status(code) {\n  return this;\n};",
  }),
  ...installed("@types/server", "export interface Response { status(code: number): this }"),
  ...installed("classes", {
    "index.d.ts":
      "export declare class A { run(): void; static run(): void }\nexport declare class B { run(): void }\nexport interface Hooks { run(): void }\nexport declare function parse(): void;\nexport declare namespace util {\n  function parse(): void;\n}",
    "index.js":
      "export class A {\n  run() { 'a' }\n  static run() { 'static' }\n}\nexport class B {\n  run() { 'b' }\n}\nexport function parse() { 'top' }\nexport var util;\n(function (util) {\n  function parse() { 'nested' }\n  util.parse = parse;\n})(util);",
  }),
  ...installed("picked", {
    "index.d.ts": TYPES,
    "index.js": 'import all from "./all.js";\nconst {\n  greet,\n} = all;\nexport { greet };',
    "all.js": "function greet() {\n  return 'picked';\n}\nexport default { greet };",
  }),
  ...installed("minified", { "index.d.ts": TYPES, "index.js": MINIFIED }),
  ...installed("minified-untyped", { "index.js": MINIFIED }),
  ...installed("long", { "index.js": `export function big() {\n${"  step();\n".repeat(1000)}}` }),
});

describe.concurrent("-s", () => {
  test.each([
    [
      "declaration-map.greet",
      ["declaration-map/src/index.ts:3-5  (original source)", "name: string): string {", "!first"],
    ],
    ["source-map.greet", ["source-map/index.ts:3-5  (original source)", "name: string): string {"]],
    ["bundle.greet", ["bundle/chunk.js:2-4  (implementation, from the shipped JavaScript)", "'bundled'", "!namesake"]],
    ["server.Response.status", ["server/response.js:2-4", "return this;"]],
    ["classes.B.run", ["'b'", "!'a'"]],
    ["classes.A.run", ["'static'", "!'a'"]],
    ["classes.A.prototype.run", ["'a'", "!'static'"]],
    ["classes.util.parse", ["'nested'", "!'top'"]],
    ["classes.Hooks.run", ["classes/index.d.ts:3-3  (declaration only)"]],
    ["picked.greet", ["picked/all.js:1-3", "'picked'"]],
    ["minified.greet", ["(declaration only)", TYPES, "!var a=1"]],
    ["minified-untyped.greet", ["the code is minified", "!var a=1"]],
    ["long.big", ["more lines: tsgrox long.big -s -d]"]],
  ])("%s", async (query, phrases) => {
    const text = await app.text(query, "-s");
    expectPhrases(text, phrases);
    expect(text.length).toBeLessThanOrEqual(3200);
  });

  test("with -j and -k", async () => {
    expect(await app.json("classes.B", "-s", "-k", "method")).toMatchObject([
      {
        path: "classes.B.run",
        source: { form: "javascript", file: "classes/index.js", first: 6, last: 6, text: "  run() { 'b' }" },
      },
    ]);
  });

  test("a patched implementation shows in the next answer", async () => {
    const patched = project(installed("p", { "index.d.ts": TYPES, "index.js": "export function greet() { 'old' }" }));
    expect(await patched.text("p.greet", "-s")).toContain("'old'");
    patched.write({ "node_modules/p/index.js": "export function greet() { 'new' }" });
    expect(await patched.text("p.greet", "-s")).toContain("'new'");
  });
});
