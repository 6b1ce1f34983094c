import { describe, expect, test } from "vitest";
import { parseBlocks } from "../../src/syntax/blocks.js";
import { parseExports } from "../../src/syntax/exports.js";
import { installed, project, withLib } from "../support/project.js";

describe("the blocks of a file", () => {
  test.each([
    [
      "a brace in a string",
      "a.d.ts",
      'import "host";\ndeclare module "host" {\n  interface A { close: "}" }\n  interface B {}\n}',
      [{ host: "host", names: ["A", "B"] }],
    ],
    [
      "a block that is not indented",
      "a.d.ts",
      'export {};\ndeclare module "host" {\ninterface A {\n}\nconst b: 1, c: 2;\n}',
      [{ host: "host", names: ["A", "b", "c"] }],
    ],
    [
      "exports inside a script's block",
      "a.d.ts",
      'declare module "made" {\nexport const a: 1;\n}\ndeclare const b: 2;',
      [
        { host: "made", names: ["a"], ambient: true },
        { host: "", names: ["b"] },
      ],
    ],
    [
      "patterns, and blocks with no names or no body",
      "a.d.ts",
      'declare module "*.svg" { export default "" }\ndeclare module "empty" {}\ndeclare module "bare";',
      ["*.svg", "empty", "bare"].map((host) => ({ host, names: [], ambient: true })),
    ],
    ["a script that is source", "a.ts", 'declare module "bare";', [{ host: "bare", names: [], ambient: true }]],
    ["a module by its ending", "a.mts", 'declare module "x" { const a: 1 }', [{ host: "x", names: ["a"] }]],
    [
      "an import below the block",
      "a.d.ts",
      'declare module "x" { const a: 1 }\n  import "x";',
      [{ host: "x", names: ["a"] }],
    ],
    [
      "globals inside a module's block",
      "a.d.ts",
      'declare module "x" { global { var a: 1 } }',
      [
        { host: "x", names: [], ambient: true },
        { host: "", names: ["a"] },
      ],
    ],
    [
      "a namespace's exports, which make no module",
      "a.d.ts",
      "declare namespace A.B {\nexport const c: 1;\n}",
      [{ host: "", names: ["A", "B", "c"] }],
    ],
    [
      "a regular expression and JSX",
      "a.tsx",
      "export const a = <p>it's {/[}\"]/.source}</p>;\ndeclare global { interface B {} }",
      [{ host: "", names: ["B"] }],
    ],
    ["a block in a template", "a.ts", 'export const a = `\ndeclare module "x" {\n  const b: 1;\n}`;', []],
    ["a block in a comment", "a.d.ts", "/**\n * declare global { var a: 1 }\n */\nexport const b: 1;", []],
  ])("%s", (_title, file, text, expected) => {
    expect(parseBlocks(file, text)).toEqual(expected.map((block) => ({ file, ...block })));
  });

  test("a syntax error hides no name", () => {
    const [block] = parseBlocks("a.d.ts", 'declare module "made" { const a: ; interface Late {} ');
    expect(block).toMatchObject({ host: "made", ambient: true, names: expect.arrayContaining(["a", "Late"]) });
  });
});

describe("the exports of a file", () => {
  test.each([
    ["a.d.ts", "export declare const one: 1,\n  two: 2;", ["one", "two"]],
    ["a.ts", "export const { a, b: [c, ...d], e = 1 } = f(), g = /}/;", ["a", "c", "d", "e", "g"]],
    ["a.d.ts", "declare const a: 1, b: 2;\nexport {\n  a as c,\n  b as default,\n};", ["c", "b"]],
    ["a.d.ts", "export interface A {\n  member: 1;\n}\ndeclare const b: 1, c: 2;", ["A", "b", "c"]],
    ["a.ts", "const a = 1;\nexport default a;\nexport * as b from './b';\nexport import c = a.c;", ["a", "b", "c"]],
    ["a.tsx", "export const A = () => <p>it's</p>; export function b() {}", ["A", "b"]],
    ["a.ts", 'export const a = "export const b = 1";', ["a"]],
  ])("%s: %s", (file, text, names) => {
    expect(parseExports(file, text, false)).toEqual({ names, stars: [], isPlainModule: true });
  });

  test.each([
    ["a syntax error", "a.ts", "export function a() {\nexport const wanted = ;"],
    ["nesting too deep to parse", "a.d.ts", `export type wanted = ${"A<".repeat(50_000)}1${">".repeat(50_000)};`],
    ["a chain too long to parse", "a.ts", `export const wanted = a${".b()".repeat(200_000)};`],
    ["an assigned export", "a.d.ts", "declare const a: {\n  wanted(): void;\n};\nexport = a;"],
    ["CommonJS", "a.js", 'for (const name of ["wanted"]) exports[name] = 1;'],
    ["a type in a comment", "a.js", "/** @typedef {{\n * a: 1 }} wanted */\nexport const b = 1;"],
  ])("%s hides no name", (_title, file, text) => {
    expect(parseExports(file, text, false).names).toContain("wanted");
  });

  test.each(['export * from "other";\nexport const a: ;', 'declare module "x" { export * from "other" }'])(
    "what is passed on is followed: %s",
    (text) => expect(parseExports("a.d.ts", text, false).stars).toEqual(["other"]),
  );
});

test("a bare name finds the second name of a declaration", async () => {
  expect(await withLib("export declare const first: 1,\n  latter: 2;").paths("latter")).toEqual(["lib.latter"]);
});

test("a plugin's member is found behind a brace in a string", async () => {
  const block = 'declare module "base" {\n  interface Signs { end: "}" }\n  interface Bus { stop(): void }\n}';
  const app = project({
    ...installed("base", "export interface Bus { go(): void }"),
    ...installed("more", `import "base";\n${block}`),
  });
  expect(await app.text("base.Bus.stop")).toContain("stop(): void");
});
