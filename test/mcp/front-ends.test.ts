import { createRequire } from "node:module";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BIN, installed, link, project, ROOT, start } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const app = project(installed("pkg", "/** Says hello. */ export declare function greet(name: string): string;"));

describe("the MCP server", () => {
  const client = new Client({ name: "test", version: "1" });
  const call = async (name, parameters) => {
    const { content, isError = false } = await client.callTool({ name, arguments: parameters });
    return { isError, text: content.map(({ text }) => text).join("\n") };
  };
  let registry;

  beforeAll(async () => {
    registry = await startMock(release({ name: "pkg", version: "2.0.0" }, "export declare function wave(): void;"));
    const env = { ...app.withEmptyCache().env, npm_config_registry: registry.url };
    await client.connect(
      new StdioClientTransport({ command: process.execPath, args: [BIN, "--mcp"], cwd: app.dir, env }),
    );
  });
  afterAll(() => Promise.all([client.close(), registry.stop()]));

  test("offers four read-only tools", async () => {
    const { tools } = await client.listTools();
    expect(tools.map(({ name, annotations }) => [name, annotations.readOnlyHint])).toEqual([
      ["lookup", true],
      ["search", true],
      ["diff", true],
      ["check", true],
    ]);
  });

  test("answers as the command does", async () => {
    expect((await call("lookup", { query: "pkg.greet" })).text).toBe(await app.text("pkg.greet"));
    expect((await call("lookup", { query: "pkg", json: true, kind: "function" })).text).toBe(
      await app.text("pkg", "-j", "-k", "fn"),
    );
    expect((await call("search", { text: "hello" })).text).toBe(await app.text("-S", "hello"));
    expect((await call("diff", { query: "pkg", version: "2" })).text).toMatch(
      /Breaking[\s\S]*greet[\s\S]*Added[\s\S]*wave/,
    );
  });

  test("survives a failed query, and stays fresh", async () => {
    expect(await call("lookup", { query: "pkg.gret" })).toEqual({
      isError: true,
      text: expect.stringContaining("Did you mean: pkg.greet"),
    });
    app.write({ "src/a.ts": "export const a = 1;" });
    expect((await call("lookup", { query: "./src/a.ts::a" })).text).toContain("const a = 1");
    app.write({ "src/a.ts": "export const a = 2;" });
    expect((await call("lookup", { query: "./src/a.ts::a" })).text).toContain("const a = 2");
  });

  test("sees a file and a package that an import lacked at first", async () => {
    app.write({
      "src/b.ts": 'import { near } from "./near.js"; import { far } from "far"; export const b = { near, far };',
    });
    expect((await call("lookup", { query: "./src/b.ts::b" })).text).not.toMatch(/near: string|far: number/);
    app.write({ "src/near.ts": 'export const near: string = "";' });
    expect((await call("lookup", { query: "./src/b.ts::b" })).text).toContain("near: string");
    app.write(installed("far", "export declare const far: number;"));
    expect((await call("lookup", { query: "./src/b.ts::b" })).text).toContain("far: number");
  });
});

describe("the library", () => {
  const { query, TsgroxError } = createRequire(import.meta.url)("../../dist/index.cjs");

  test("returns what -j prints", async () => {
    expect(await query("pkg.greet", { cwd: app.dir })).toEqual(await app.json("pkg.greet"));
    expect(await query("pkg", { manifestPath: app.dir, search: "hello" })).toEqual(
      await app.json("pkg", "-S", "hello"),
    );
  });

  test("rejects with the command's exit code", async () => {
    const error = await query("pkg.nope", { cwd: app.dir }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TsgroxError);
    expect(error).toMatchObject({ code: "not-found", exitCode: 1 });
  });

  test("is typed", async () => {
    const user = project({
      "node_modules/tsgrox": link(ROOT),
      "use.mts":
        'import { query } from "tsgrox";\nconst [item] = await query("a", { kind: "class" });\nconst path: number | undefined = item?.path;',
    });
    const tsc = [
      `${ROOT}/node_modules/typescript/lib/tsc.js`,
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "use.mts",
    ];
    const { stdout } = await start(process.execPath, tsc, { cwd: user.dir }).done;
    expect(stdout.match(/^\S+: error TS\d+/gm)).toEqual(["use.mts(3,7): error TS2322"]);
  });
});
