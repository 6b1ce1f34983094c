import { describe, expect, test } from "vitest";
import { installed, project } from "../support/project.js";

const icons = Object.fromEntries(
  Array.from({ length: 130 }, (_none, at) => [`icons/i${at}.d.ts`, `export declare const icon${at}: ${at};`]),
);
const kit = installed(
  "kit",
  {
    ...icons,
    "index.d.ts": 'export * as List from "./list.js"; export declare function start(): void;',
    "list.d.ts": `export interface Options { depth?: 1 | 2 }
      /** Joins lists.
       *
       * At any depth. */
      export declare function flatten(options: Options): string[];
      export type Box<T = { label: string }> = T extends object ? T : never;`,
  },
  { exports: { ".": "./index.d.ts", "./icons/*": "./icons/*.d.ts" } },
);

describe("after --warm", () => {
  const paths = ["kit.start", "kit/icons/i0.icon0", "kit/icons/i99.icon99", "kit.List.flatten", "kit.List.Box"];

  test("a member that is typed by `this` has each subtype's own members below it", async () => {
    const app = project(
      installed(
        "forms",
        `interface Shape<T extends { kind: unknown }> { of: T["kind"] }
        interface Base { kind: unknown; shape: Shape<this> }
        interface Text extends Base { kind: "text" }
        interface Count extends Base { kind: "count" }
        export declare function text(field: Text): void;
        export declare function count(field: Count): void;`,
      ),
    ).withEmptyCache();
    await app.text("--warm");
    expect(await app.text("forms.text")).toContain('of: "text"');
    expect(await app.text("forms.count")).toContain('of: "count"');
  });

  test("the exports of matched subpaths and of namespaces need no new index, and read as without it", async () => {
    const cold = project(kit).withEmptyCache();
    const warm = cold.withEmptyCache();
    await warm.text("--warm");
    const entries = warm.builtEntries();
    expect(await warm.text(...paths)).toBe(await cold.text(...paths));
    expect(await warm.json(...paths)).toEqual(await cold.json(...paths));
    expect(await warm.text("kit.List.Box")).toContain("label: string");
    expect(warm.builtEntries()).toEqual(entries);
  });

  test("a change to a subpath or a namespace shows", async () => {
    const app = project(kit).withEmptyCache();
    await app.text("--warm");
    app.write({
      "node_modules/kit/icons/i99.d.ts": 'export declare const icon99: "new";',
      "node_modules/kit/list.d.ts": "export declare function flatten(depth: number): void;",
    });
    expect(await app.text("kit/icons/i99.icon99")).toContain('icon99: "new"');
    expect(await app.text("kit.List.flatten")).toContain("flatten(depth: number)");
    await app.error(1, "kit.List.Box");
  });

  test("a package of over 2,000 subpaths has its root alone, and its subpaths still answer", async () => {
    const parts = Array.from({ length: 2001 }, (_none, at) => [`./p${at}`, "./part.d.ts"]);
    const files = { "index.d.ts": "export declare const root: 1;", "part.d.ts": "export declare const part: 2;" };
    const exports = { ".": "./index.d.ts", ...Object.fromEntries(parts) };
    const app = project(installed("set", files, { exports })).withEmptyCache();
    await app.text("--warm");
    const warmed = app.entries().filter(({ extent, target }) => extent === "exports" && target.name === "set");
    expect(warmed.map(({ subpaths }) => subpaths)).toEqual([[""]]);
    expect(await app.text("set/p2000.part")).toContain("part: 2");
  });

  test("the views that there was no time for are made by a first query", async () => {
    const names = ["a", "b", "c", "d", "e", "f"];
    const declarations = names.map((name) => `export declare function ${name}(options: { ${name}1: 1 }): void;`);
    const cold = project({
      ...installed("lib", declarations.join("\n")),
      "hasty-clock.cjs": "let now = 0; performance.now = () => (now += 10_000);",
    }).withEmptyCache();
    const warm = cold.withEmptyCache();
    await warm.with({ NODE_OPTIONS: "--require ./hasty-clock.cjs" }).text("--warm");
    const paths = names.map((name) => `lib.${name}`);
    expect(await warm.text(...paths)).toBe(await cold.text(...paths));
    const asked = warm.builtEntries().flatMap(({ extent, path }) => (extent === "path" ? path : []));
    expect(asked).toContain("f");
    expect(asked).not.toContain("a");
  });
});
