import { describe, expect, test } from "vitest";
import { installed, project } from "../support/project.js";

/** Every declaration in these packages has the word "marked" in its comment, or takes one that has. */
const CASES = [
  {
    title: "re-exports, under other names and through stars",
    files: {
      "index.d.ts": `export * from "./a.js"; export * as tools from "./b.js";
        declare const try_: () => void; export {
        /** marked */ try_ as try };`,
      "a.d.ts": `export * from "./index.js"; export { inner as outer } from "./b.js";`,
      "b.d.ts": "/** marked */ export declare function inner(a: number): string;",
    },
    found: ["function outer(a: number): string", "function try(): void"],
  },
  {
    title: "what a declaration file exports without saying so, and what a list of exports hides",
    files: {
      "index.d.ts": `import "./a.js"; /** marked */ declare const shown: 1; export declare const other: typeof import("./a.js").kept;`,
      "a.d.ts": "/** marked */ declare const hidden: 1; declare const kept: 2; export { kept };",
    },
    found: ["const shown: 1"],
  },
  {
    title: "the properties of an assigned value, with those that its own blocks add",
    files: {
      "index.d.ts": `/// <reference path="./more.d.ts" />
        declare const kit: kit.Static; declare namespace kit { interface Base { /** marked */ first(): 1 } interface Static extends Base {} } export = kit;`,
      "more.d.ts": `import kit = require("./index"); declare module "./index" { interface Static { /** marked */ second(): 2 } }`,
    },
    found: ["first(): 1", "second(): 2"],
  },
  {
    title: "the properties of an assigned value that only the checker can work out",
    files: `declare function make(): { /** marked */ run(): 1 }; declare const kit: ReturnType<typeof make>; export = kit;`,
    found: ["run(): 1"],
  },
  {
    title: "members behind a helper that keeps them, and not behind one that renames them",
    files: `type Tidy<T> = { [K in keyof T]: T[K] } & {}; type Loud<T> = { [K in keyof T as Uppercase<K & string>]: T[K] };
      export type A = Tidy<{ /** marked */ kept?: 1 }>; export type B = Loud<{ /** marked */ renamed: 1 }>; export {};`,
    found: ["kept?: 1"],
  },
  {
    title: "a comment from two bases above, and nothing that is private or internal",
    files: `declare class Top { /** marked */ run(): 1; /** marked */ protected guarded: 1; /** marked @internal */ inner: 1 }
      declare class Middle extends Top { run(): 1 } export declare class Low extends Middle { run(fast?: true): 1 } export {};`,
    found: ["run(): 1", "run(): 1", "run(fast?: true): 1"],
  },
  {
    title: "a type that nothing exports, under the name that users see",
    files: `/** marked */ interface Options$1<T> { size: T } export declare function open<T>(options: Options$1<T>): void; export {};`,
    found: ["interface Options<T>"],
  },
  {
    title: "signatures as they are written, in one line and without the modules of their types",
    files: {
      "index.d.ts": `/** marked */ export function run<T>(
          // The first.
          { output }: { output: T
            extra?: import("./a.js").Extra },
        ): void
        declare namespace output {} export { output as Output }`,
      "a.d.ts": "export interface Extra {}",
    },
    found: ["function run<T>({ output }: { output: T; extra?: Extra }): void"],
  },
  {
    title: "what a file declares beside a statement that no declaration file should have",
    files: "/** marked */ export declare const a: 1; if (a) {}",
    found: ["const a: 1"],
  },
  {
    title: "a module that a block declares",
    files: `declare module "kit" { /** marked */ export enum Mode { /** marked */ Fast = "fast" } }`,
    found: ['Fast = "fast"', "enum Mode"],
  },
  {
    title: "its own globals, and not the web's that it adds to",
    files: `declare global { /** marked */ var kitVersion: string; /** marked */ interface Window { kit: 1 } } export declare const a: 1;`,
    found: ["var kitVersion: string"],
  },
  {
    title: "source that a declaration file passes on, with the types that it leaves to inference",
    files: {
      "index.d.ts": `export * from "./a.js";`,
      "a.ts": "/** marked */ export const half = (n: number) => n / 2;",
    },
    found: ["function half(n: number): number"],
  },
];

describe.concurrent("a search, which reads declarations as text, finds", () => {
  test.each(CASES)("$title", async ({ files, found }) => {
    const app = project(installed("kit", files));
    const results = await app.json("kit", "-S", "marked");
    expect(results.map(({ signature }) => signature).sort()).toEqual(found);
    // The checker answers each path, and so is the judge of the text's reading.
    for (const { path, name, kind } of results) expect(await app.json(path)).toMatchObject([{ name, kind }]);
  });

  test("as functions the constants whose types can be called", async () => {
    const app = project(
      installed(
        "kit",
        `interface Call { (a: 1): 2 } interface Heir extends Call {} type With<F> = F & { extra: 1 }; declare function plain(): void;
        /** marked */ export declare const viaBase: Heir; /** marked */ export declare const viaHelper: With<Call>;
        /** marked */ export declare const viaQuery: typeof plain; /** marked */ export declare const maybe: Call | 1; export {};`,
      ),
    );
    const results = await app.json("kit", "-S", "marked", "-k", "function");
    expect(results.map(({ name }) => name).sort()).toEqual(["viaBase", "viaHelper", "viaQuery"]);
  });

  test("a member of a union's variant under that variant, in source too", async () => {
    const app = project({
      "package.json": { name: "own", main: "index.ts" },
      "index.ts":
        "export type Any = Cat | Dog; export interface Cat { /** marked */ purr: 1 } export interface Dog { bark: 1 }",
    });
    expect((await app.json("own", "-S", "marked")).map(({ path }) => path)).toEqual(["own.Cat.purr"]);
  });
});

test("a package of globals alone has the members of its namespaces, in a search and in a listing", async () => {
  const app = project(
    installed("@types/host", "declare namespace host { namespace tabs { /** marked */ function open(): void } }"),
  );
  expect((await app.json("host", "-S", "marked")).map(({ path }) => path)).toEqual(["host.host.tabs.open"]);
  expect(await app.text("host", "-rb")).toContain("host.host.tabs.open\n");
});
