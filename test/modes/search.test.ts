import { describe, expect, test } from "vitest";
import { nearest } from "../../src/lookup/suggest.js";
import { expectPhrases, installed, project } from "../support/project.js";

const lib = (source) => project(installed("lib", source));

describe("what matches", () => {
  const app = lib(`
    /** Validates an uploaded file. */ export declare function check(): void;
    /** Copies entries. */ export declare function clone(): void;
    /** Decodes utf-8, as in a => b. Größe 数据库连接 */ export declare function text(): void;
    export declare function unblock(): void;
    export declare function afterEach(): void;
    export declare function $ref(): void;
    export declare class Mutex { release(): void }
    export interface StopCondition { done: boolean }
    export declare function stepCountIs(count: number): StopCondition;`);

  test.each([
    ["validation of the uploads", ["lib.check"]],
    ["copy an entry", ["lib.clone"]],
    ["after each", ["lib.afterEach"]],
    ["stop after steps", ["lib.stepCountIs"]],
    ["lock", ["lib.unblock"]],
    ["pload", ["lib.check"]],
    ["COUNTIS", ["lib.stepCountIs"]],
    ["mutex.release", ["lib.Mutex.release"]],
    ["utf-8", ["lib.text"]],
    ["=>", ["lib.text"]],
    ["größe", ["lib.text"]],
    ["数据库", ["lib.text"]],
    ["$ref", ["lib.$ref"]],
    ["unblock|nonsense|copies entries", ["lib.unblock", "lib.clone"]],
  ])("%s", async (text, paths) => {
    expect(await app.paths("lib", "-S", text)).toEqual(paths);
  });

  test.each(["uploaded nonsense", "number", "."])("%s matches nothing", async (text) => {
    expect(await app.error(1, "lib", "-S", text)).toContain(`nothing matches "${text}" in lib`);
  });
});

describe("ranking", () => {
  test("names come before prose, and what is called before helper types and deprecated items", async () => {
    const app = lib(`
      /** Retry, retry and retry again. */ export declare function again(): void;
      export interface RetryOptions {}
      /** @deprecated */ export declare function retryOld(): void;
      export declare function retryLater(): void;
      export declare function retry(): void;`);
    const paths = await app.paths("lib", "-S", "retry");
    expect([paths.slice(0, 2), paths.at(-1)]).toEqual([["lib.retry", "lib.retryLater"], "lib.again"]);
  });

  test("a rare word counts for more than a common one", async () => {
    const common = ["A", "B", "C", "D"].map((letter) => `export declare function value${letter}(): void;`);
    const app = lib(`${common.join("\n")} export declare function throttleE(): void;`);
    expect((await app.paths("lib", "-S", "value|throttle"))[0]).toBe("lib.throttleE");
  });

  test('"type of node" prefers what takes a node and returns a type', async () => {
    const app = lib(`
      export interface Node {} export interface Type {} export interface TypeNode {}
      export declare function isTypeNode(node: Node): boolean;
      export declare function getTypeAtLocation(node: Node): Type;`);
    expect((await app.paths("lib", "-S", "type of node"))[0]).toBe("lib.getTypeAtLocation");
  });

  test("namesakes do not crowd out other names", async () => {
    const types = Array.from({ length: 25 }, (_none, at) => `export interface T${at} { timeout: number }`);
    const app = lib(`${types.join("\n")} export interface Other { timeoutOfTheSocket: number }`);
    expect(await app.text("lib", "-S", "timeout")).toMatch(/^top 20 of 26 matches:[\s\S]*timeoutOfTheSocket/);
  });
});

describe("the closest items", () => {
  const app = lib(`
    /** Keeps the last page on screen. */ export declare function keepPreviousData(): void;
    /** Shown while there is no data. */ export declare function placeholder(): void;
    export declare function removeDir(): void;
    export declare function unrelated(): void;`);
  const line = "function lib.keepPreviousData  Keeps the last page on screen.";

  test.each([[[]], [["-j"]], [["-b"]], [["-s"]]])("go to stderr where nothing matches, with %j", async (flags) => {
    const said = await app.error(1, "lib", "-S", "keep previous data while paginating", ...flags);
    expectPhrases(said, [`[tsgrox] ${line}\n`, "lib.placeholder", "!unrelated"]);
  });

  test("are found by part of an identifier, and by a synonym", async () => {
    expect(await app.error(1, "lib", "-S", "keepOldData")).toContain(line);
    expect(await app.error(1, "lib", "-S", "delete folder")).toContain("lib.removeDir");
  });

  test("stay within the budget", async () => {
    await app.text("lib", "-S", "data");
    const said = await app.error(1, "lib", "-S", "data nonsense", "--max-tokens", "60");
    expect(said.length).toBeLessThanOrEqual(240);
    expect(said.match(/function lib/g)).toHaveLength(1);
  });

  test("follow a few results, in the text view alone", async () => {
    expect(await app.text("lib", "-S", "previous data")).toBe(
      `${line}\n\nClosest, with some of the words:\nfunction lib.placeholder  Shown while there is no data.\n`,
    );
    expect(await app.paths("lib", "-S", "previous data")).toEqual(["lib.keepPreviousData"]);
    expect(await app.text("lib", "-S", "previous data", "-b")).toBe("lib.keepPreviousData\n");
  });
});

describe("where it looks", () => {
  test("in an item: its members, inherited ones and options", async () => {
    const app = lib(`
      export declare class Base { closeAll(): void }
      export declare class Pool extends Base { closeIdle(): void }
      export declare function connect(options: { closeOnError?: boolean }): void;`);
    expect((await app.paths("lib.Pool", "-S", "close")).sort()).toEqual(["lib.Pool.closeAll", "lib.Pool.closeIdle"]);
    expect(await app.paths("lib.connect", "-S", "close")).toEqual(["lib.connect.options.closeOnError"]);
  });

  test("in one module of Node.js", async () => {
    const paths = await project().paths("node:path", "-S", "join");
    expect(paths[0]).toBe("node:path.join");
    expect(paths.filter((path) => !path.startsWith("node:path"))).toEqual([]);
  });

  test("in what plugins add, which is marked", async () => {
    const app = project({
      ...installed("host", "export interface Reply { send(): void }"),
      ...installed("plugin", 'import "host"; declare module "host" { interface Reply { setCookie(): void } }', {
        peerDependencies: { host: "*" },
      }),
    });
    expect(await app.text("host", "-S", "cookies")).toMatch(/^method host\.Reply\.setCookie {2}\[added by .*plugin/);
  });
});

describe("a suggestion is never the query that failed", () => {
  test("among names", () => {
    expect(nearest("parse", ["parse", "parser"], (name) => name)).toEqual(["parser"]);
  });

  test("for a subpath whose file is missing", async () => {
    const exports = { ".": "./index.d.ts", "./gone": "./gone.js", "./gone2": "./index.d.ts" };
    const { stderr } = await project(installed("lib", "export declare const a: 1;", { exports })).run("lib/gone");
    expect(stderr).toContain("Did you mean: lib/gone2\n");
  });
});

describe("a catalog that is read from the text of declarations", () => {
  const types = `interface Hidden { /** Counts sheep. */ tally: number }
    type Tidy<T> = { [K in keyof T]: T[K] };
    interface Callable { (): void }
    export interface Flock extends Hidden { pen: { /** Keeps wolves out. */ fence: true } }
    export type Barn = Tidy<{ /** Stores hay. */ loft: 1 }>;
    export declare const whistle: Callable;
    export declare const shear: { /** @deprecated */ (a: 1): 1; /** Takes wool. */ (a: 2): 2 };`;
  const farm = () => project(installed("farm", `${types} export {};`));

  test.each([
    ["sheep", { path: "farm.Flock.tally" }],
    ["wolves", { path: "farm.Flock.pen.fence" }],
    ["hay", { path: "farm.Barn.loft" }],
    ["whistle", { path: "farm.whistle", kind: "function" }],
    ["wool", { path: "farm.shear", signature: "function shear(a: 2): 2" }],
  ])("finds %s", async (word, expected) => {
    expect(await farm().json("farm", "-S", word)).toMatchObject([expected]);
  });
});
