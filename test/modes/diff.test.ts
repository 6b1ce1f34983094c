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

  test("lists each real change once, in order", async () => {
    expect(await changes(folder, "api@1.0.0", "--diff", "2.0.0")).toEqual([
      "removed api@1.0.0.gone",
      "removed api@1.0.0.Base.dropped",
      "changed api@2.0.0.grown",
      "changed api@2.0.0.Base.shared",
      "changed api@2.0.0.Options.retries",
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

  test("prints nothing where nothing changed", async () => {
    expect(await folder.text("api@1.0.0", "--diff", "1.0.1")).toBe("");
    expect(await folder.text("api@1.0.0.same", "--diff", "2")).toBe("");
  });

  test("exits 1 for a version that is not there, and 2 for a built-in", async () => {
    await folder.error(1, "api@1.0.0", "--diff", "9");
    await folder.error(1, "api@1.0.0.Never", "--diff", "2");
    await folder.error(2, "Array.map", "--diff", "2");
  });
});
