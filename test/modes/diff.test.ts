import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emptyFolder, expectPhrases, installed, project } from "../support/project.js";
import { startVerdaccio } from "../support/registry.js";

const OLD = `
  /** Old words. */
  export declare function same(a: 'x' | 'y', options?: { deep: boolean, }): Array<string>;
  export declare const arrow: (a: string) => void;
  export declare class Pool { clone(): Pool }
  export declare function gone(): void;
  export declare function grown(a: string): void;
  export declare function aging(): void;
  export declare class Base { shared(a: string): void; dropped(): void }
  export declare class One extends Base {}
  export declare class Two extends Base {}
  export type Loose = Partial<Base>;
  interface Options { retries: number }
  export declare function run(options: Options): void;
  export {};`;

const NEW = {
  "index.d.ts": `
    export * from "./moved.js";
    export declare function arrow(a: string): void;
    declare class Pool$1 { clone(): Pool$1 }
    export declare function grown(a: string, b?: number): void;
    /** @deprecated Use fresh. */
    export declare function aging(): void;
    export declare class Base { shared(a: number): void }
    export declare class One extends Base {}
    export declare class Two extends Base {}
    export type Loose = Partial<Base>;
    interface Options { retries: string }
    export declare function run(options: Options): void;
    export declare class Fresh { member(): void }
    export { Pool$1 as Pool };`,
  "moved.d.ts":
    '/** New words. */\nexport declare function same(\n  a: | "x" | "y",\n  options?: {\n    deep: boolean;\n  },\n): string[];',
  "extra.d.ts": "export declare const extra: 1;",
};

let registry;
let folder;
beforeAll(async () => {
  registry = await startVerdaccio();
  await registry.publish({ name: "api", version: "1.0.0" }, OLD);
  await registry.publish({ name: "api", version: "1.0.1" }, OLD.replace("Old words", "Other words"));
  await registry.publish(
    { name: "api", version: "2.0.0", exports: { ".": "./index.d.ts", "./extra": "./extra.d.ts" } },
    NEW,
  );
  folder = emptyFolder().withEmptyCache().with({ npm_config_registry: registry.url });
});
afterAll(() => registry.stop());

describe("--diff", () => {
  const changes = async (where, ...args) => (await where.json(...args)).map(({ change, path }) => `${change} ${path}`);

  test("lists each real change once, breaking ones first", async () => {
    expect(await changes(folder, "api@1.0.0", "--diff", "2.0.0")).toEqual([
      "removed api@1.0.0.gone",
      "changed api@2.0.0.Options.retries",
      "removed api@1.0.0.Base.dropped",
      "changed api@2.0.0.Base.shared",
      "changed api@2.0.0.grown",
      "deprecated api@2.0.0.aging",
      "added api@2.0.0/extra",
      "added api@2.0.0.Fresh",
    ]);
  });

  test("shows the old and the new signature, within the budget", async () => {
    const text = await folder.text("api@1.0.0", "--diff", "latest");
    expectPhrases(text, [
      "api 1.0.0 -> api 2.0.0",
      "- function grown(a: string): void\n    + function grown(a: string, b?: number): void",
      "Use fresh.",
    ]);
    const short = await folder.text("api@1.0.0", "--diff", "latest", "--max-tokens", "120");
    expect(short.length).toBeLessThanOrEqual(480);
    expect(short).toContain("tsgrox api@1.0.0 --diff latest -d");
  });

  test("starts from the installed version, for one item or one kind", async () => {
    const app = project(installed("api", OLD)).with(folder.env);
    expect(await changes(app, "api.One", "--diff", "2")).toEqual([
      "removed api.One.dropped",
      "changed api@2.0.0.One.shared",
    ]);
    expect(await changes(app, "api.gone", "--diff", "2")).toEqual(["removed api.gone"]);
    expect(await changes(app, "api", "--diff", "2", "-k", "class")).toEqual(["added api@2.0.0.Fresh"]);
  });

  test("takes a subpath, and an item that only the other version has", async () => {
    expect(await changes(folder, "api@2.0.0/extra", "--diff", "1.0.1")).toEqual(["removed api@2.0.0/extra"]);
    expect(await changes(folder, "api@1.0.0.Fresh", "--diff", "2")).toEqual(["added api@2.0.0.Fresh"]);
  });

  test("a changed call signature shows on each type that declares it, and not on their values", async () => {
    const calls = (type) => `export interface A { (a: ${type}): void } export interface B { (a: ${type}): void }
      export interface C extends A {} export declare const a: A;`;
    await registry.publish({ name: "calls", version: "1.0.0" }, calls("string"));
    await registry.publish({ name: "calls", version: "2.0.0" }, calls("number"));
    expect(await changes(folder, "calls@1", "--diff", "2")).toEqual(["changed calls@2.0.0.A", "changed calls@2.0.0.B"]);
  });

  test("the project's own types for Node.js make no change", async () => {
    const source = 'import { EventEmitter } from "node:events"; export declare class Bus extends EventEmitter {}';
    await registry.publish({ name: "bus", version: "2.0.0" }, source);
    const node = installed("@types/node", 'declare module "node:events" { export class EventEmitter { old(): void } }');
    expect(
      await changes(project({ ...installed("bus", source), ...node }).with(folder.env), "bus", "--diff", "2"),
    ).toEqual([]);
  });

  test("a line of JSON keeps its signatures, and with -d is a full item whose path can be queried", async () => {
    const lines = await folder.json("api@1.0.0", "--diff", "2", "-d");
    expect(lines.find(({ name }) => name === "grown")).toMatchObject({
      breaking: false,
      reason: "new optional parameter",
      oldSignatures: ["function grown(a: string): void"],
      newSignatures: ["function grown(a: string, b?: number): void"],
      import: expect.stringContaining('import { grown } from "api"'),
    });
    expect(lines.find(({ name }) => name === "Fresh").members).toMatchObject([{ name: "member" }]);
    const paths = lines.map(({ path }) => path);
    expect(await folder.paths(...paths)).toEqual(paths);
  });

  test("one item brings the types that it takes", async () => {
    expect(await changes(folder, "api@1.0.0.run", "--diff", "2")).toEqual(["changed api@2.0.0.Options.retries"]);
    expect(await changes(folder, "api@1.0.0.Options.retries", "--diff", "2")).toEqual([
      "changed api@2.0.0.Options.retries",
    ]);
  });

  test("a method is compared without the rest of its class, and a result's member by its path", async () => {
    const text = (members) => `export declare class C { self(a: ${members ? "1 | 2" : "1"}): this; ${members} }
      export declare function make(): C;`;
    const app = project({ ...installed("api", text("gone(): void")), ...installed("api", text(""), {}, "next") });
    expect(await changes(app, "api.C.self", "--diff", "./next")).toEqual(["changed ./next::C.self"]);
    expect(await changes(app, "api.make.gone", "--diff", "./next")).toEqual(["removed api.make.gone"]);
  });

  test("compares a published version with the working tree, and points to its changelog", async () => {
    const tree = emptyFolder()
      .with(folder.env)
      .write({
        "package.json": { name: "calm", version: "1.0.0", types: "dist/index.d.ts" },
        "tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
        "src/index.ts":
          "export class Box { #v = 1; get(key: string, strict: boolean) { return key.length; } size = 0; grow(by = 1) {} }",
        "CHANGELOG.md": "# Changes\n\n## Unreleased\n\n- Strict.\n\n## [1.0.0](https://example.com/v0.9.0...v1.0.0)\n",
      });
    await registry.publish(
      { name: "calm", version: "1.0.0" },
      "export declare class Box { #private; get(key: string): number; size: number; grow(by?: number): void }",
    );
    expectPhrases(await tree.in("src").text("calm@1.0.0", "--diff", "."), [
      "calm 1.0.0 -> calm 1.0.0, from source",
      "CHANGELOG.md:3-6",
      "Breaking (1):\n  method calm.Box.get  (new required parameter)",
    ]);
    expect(await tree.error(2, "calm@1.0.0", "--diff", "./src")).toContain("no package.json");
    expect(await tree.write({ "package.json": { name: "calm" } }).error(2, "--diff", ".")).toContain("has no version");
  });

  test("prints nothing where nothing changed", async () => {
    expect(await folder.text("api@1.0.0", "--diff", "1.0.1")).toBe("");
    expect(await folder.text("api@1.0.0.same", "--diff", "2")).toBe("");
  });

  test("says so where both versions have the same @types package", async () => {
    for (const version of ["1.0.0", "1.0.1"]) await registry.publish({ name: "bare", version }, { "index.js": "" });
    await registry.publish({ name: "@types/bare", version: "1.0.0" }, "export declare const a: 1;");
    const { stderr } = await folder.run("bare@1.0.0", "--diff", "1.0.1");
    expect(stderr).toContain("both have their types from @types/bare 1.0.0, so no change can be seen");
  });

  test("a comparison that is too large says how to ask for less", async () => {
    const app = project({ ...installed("api", OLD), ...installed("api", NEW, {}, "next") });
    await app.text("api", "--diff", "./next");
    app.write({ "next/extra.d.ts": "export {}", "next/moved.d.ts": "export {}" });
    const message = await app.with({ TSGROX_MEMORY_LIMIT_MB: "16" }).error(2, "api", "--diff", "./next");
    expectPhrases(message, ["comparing api", "more than 16 MB", "Compare one item or subpath, add --used"]);
  });

  test("exits 1 for a version that is not there, and 2 for a built-in", async () => {
    await folder.error(1, "api@1.0.0", "--diff", "9");
    await folder.error(1, "api@1.0.0.Never", "--diff", "2");
    await folder.error(2, "Array.map", "--diff", "2");
  });
});
