import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const tsconfig = (options) => ({ "tsconfig.json": { compilerOptions: { module: "preserve", ...options } } });

describe("a member that only a subpath's namesake has", () => {
  const app = project(
    installed(
      "schema",
      { "index.d.ts": "export class Problem { issues: 1 }", "v3.d.ts": "export class Problem { errors: 1 }" },
      { exports: { ".": "./index.d.ts", "./v3": "./v3.d.ts" } },
    ),
  );

  test.each(["schema.Problem.errors", "Problem.errors"])("is a miss that says where it is: %s", async (query) => {
    expectPhrases(await app.error(1, query, "--offline"), [
      "schema.Problem has no member errors",
      "schema/v3.Problem.errors",
    ]);
  });
});

describe("a built-in says which lib has it", () => {
  test.each([
    [{ lib: ["es2020"] }, "Array.findLast", "es2023"],
    [{ target: "es2020" }, "Object.groupBy", "es2024"],
    [{ lib: ["es2022"] }, "HTMLElement", "dom"],
  ])("under %j: %s", async (options, query, lib) => {
    const [first] = (await project({ ...tsconfig(options), "a.ts": "export {};" }).text(query)).split("\n");
    expect(first).toContain(`[not in this project's lib: add "${lib}" to it]`);
  });

  test.each([
    [{ lib: ["es2023"] }, "", "Array.findLast"],
    [{ target: "es2020" }, "", "HTMLElement"],
    [{ lib: ["es2020"] }, '/// <reference lib="es2023.array" />', "Array.findLast"],
    [{ lib: ["es2022"], types: ["node"] }, "", "URL"],
  ])("unless the project has it: %j %s", async (options, head, query) => {
    expect(await project({ ...tsconfig(options), "a.ts": `${head}\nexport {};` }).text(query)).not.toContain("'s lib");
  });
});

describe("a file that does not parse", () => {
  const app = project({
    ...tsconfig(),
    "src/a.ts": "export function whole() {}\nexport const open = `text\nexport function hidden() {}\n",
    "src/b.ts": "export function sound() {}",
  });

  test.each(["./src/a.ts::hidden", "hidden"])("is named with its line, and %s is no miss", async (query) => {
    expect(await app.error(2, query, "--offline")).toMatch(/cannot tell whether .* src\/a\.ts:4 does not parse/);
  });

  test("warns of what it declares, and not of other files", async () => {
    expect((await app.run("whole")).stderr).toContain("warning: src/a.ts:4 does not parse");
    expect((await app.run("sound")).stderr).not.toContain("parse");
    await app.error(1, "./src/b.ts::absent");
  });
});

describe("a broken tsconfig is named", () => {
  test.each([
    ['{\n"compilerOptions": {\n"strict" true } }', "warning: tsconfig.json:3: "],
    [{ extends: "./.made/tsconfig.json" }, "Cannot read file '.made/tsconfig.json'"],
  ])("%j", async (config, phrase) => {
    const app = project({ "tsconfig.json": config, "a.ts": "export const a = 1;" });
    expect((await app.run("./a.ts::a")).stderr).toContain(phrase);
    expect((await app.run("$made/forms")).stderr).toContain(phrase);
  });

  test("but not for an option that TypeScript has dropped", async () => {
    const app = project({ ...tsconfig({ importsNotUsedAsValues: "error" }), "a.ts": "export const a = 1;" });
    expect((await app.run("./a.ts::a")).stderr).not.toContain("warning");
  });
});

describe("a type that failed to resolve", () => {
  const app = project({
    ...tsconfig(),
    ...installed("store", 'export * from ".store/client";'),
    "client.ts": 'import { Store } from "store"; export const store = new Store();',
    "a.ts": `import { store } from "./client";
      export async function one() { return store.first(); }
      export const pair = () => [store.first(), JSON.parse("")] as const;
      export const wrapped = new Map([["any", { held: store }]]);
      export async function loose() { return JSON.parse(""); }`,
  });

  test.each([
    ["one", ["Promise<unresolved>", "cannot resolve Store from store"]],
    ["pair", ["readonly [unresolved, any]", "from store"]],
    ["wrapped", ["held: unresolved", "from store"]],
    ["loose", ["Promise<any>", "!resolve"]],
  ])("is never printed as any, and its cause is named: %s", async (name, phrases) => {
    expectPhrases(await app.text(`./a.ts::${name}`, "--offline"), phrases);
  });
});

describe("a type that holds itself and has no name", () => {
  const wide = ["a", "b", "c", "d", "e", "f"].map((letter) => `${letter.repeat(40)}: 1`).join(", ");
  const app = project({
    ...tsconfig({ strict: true }),
    ...installed(
      "shapes",
      `type Json = string | Json[] | { [key: string]: Json };
       type Flat<T> = T extends string ? T : T extends (infer E)[] ? Flat<E>[] : { [K in keyof T]: Flat<T[K]> };
       export type Data = Flat<{ value: Json }>;`,
    ),
    "a.ts": `export function walk() { return function step(n: number) { return step; }; }
      export function chain() { const self = { next() { return self; }, loose: 1 as any }; return self; }
      export function late() { const self = { ${wide}, next() { return self; } }; return self; }
      export function flat() { return { ${wide}, last: 1 as any }; }`,
  });

  test.each([
    ["./a.ts::walk", ["walk(): (n: number) => ...", "!any"]],
    ["./a.ts::chain", ["chain(): { next(): ...; loose: any }"]],
    ["./a.ts::late", ["!any"]],
    ["./a.ts::flat", ["number; last: any }"]],
    ["shapes.Data.value", ["(string | ...", "!any"]],
  ])("is abbreviated where it recurs, and not printed as any: %s", async (query, phrases) => {
    expectPhrases(await app.text(query, "--offline", "-d"), phrases);
  });
});

test("a key of a mapped type has no declaration, and is not unresolved", async () => {
  const types = `declare const Tags: { [Tag in "div" | "span"]: { tag: Tag } };
    type Div = typeof Tags.div; export interface Box extends Div { own: 1 }`;
  const app = project(installed("parts", types));
  expectPhrases(await app.text("parts.Box"), ['tag: "div"', "!cannot resolve"]);
  await app.error(1, "parts.Box.absent");
});

describe("the registry", () => {
  const withRegistry = async (files, work) => {
    const asked = [];
    const tide = release({ name: "tide", version: "1.0.0" }, "/** High water. */ export const high: number;");
    const registry = await startMock(tide, ({ req }) => void asked.push(req.url));
    await work(project(files).withEmptyCache().with({ npm_config_registry: registry.url }), asked).finally(
      registry.stop,
    );
  };

  test("answers with a first line that says that the package is not installed", () =>
    withRegistry({}, async (app) => {
      for (const args of [["tide"], ["tide.high"], ["tide", "-rb"], ["tide", "-S", "water"], ["tide.high", "-s"]])
        expect((await app.text(...args)).split("\n")[0]).toContain("[not installed]");
      expect(await app.json("tide.high")).toMatchObject([{ installed: false }]);
      app.write(installed("tide", "export const high: number;"));
      expect(await app.text("tide.high")).not.toContain("not installed");
    }));

  test("is not asked for a member that the project's own export lacks", () =>
    withRegistry({ "a.ts": "export const tide = { low: 1 };" }, async (app, asked) => {
      expect(await app.error(1, "tide.high")).toContain("tide has no member high");
      expect(asked).toEqual([]);
    }));
});
