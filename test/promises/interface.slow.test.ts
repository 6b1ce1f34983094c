// Runs the released command beside this one. test/resolve/registry-cache.test.ts covers the packages that it fetched.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BIN, installed, project, start } from "../support/project.js";
import { startRegistry } from "../support/registry.js";
import { releasedCommand } from "../support/release.mjs";

const TYPES = `/** Holds water. */
export interface Vessel { /** In litres. */ readonly size: number }
export interface Options { /** Keeps it hot. */ warm?: boolean; mode: "fast" | "slow" }
/** Boils water. */
export declare class Kettle implements Vessel {
  constructor(options?: Options);
  readonly size: number;
  static create(): Kettle;
  /**
   * Heats the water.
   * @example kettle.boil(90)
   */
  boil(degrees: number): void;
  protected click(): void;
}
export declare class Urn extends Kettle {}
/** @deprecated Use a kettle. */
export declare function pour(into: Vessel): Kettle;
export declare enum Heat { Low, High }
export declare namespace tea { const leaves: number }`;
const FILES = {
  "index.d.ts": TYPES,
  "index.js": "export function pour(into) {\n  return into;\n}\nexport const Kettle = 0, Urn = 0, Heat = 0, tea = 0;",
  "extra.d.ts": "export declare function rinse(): void;",
  "README.md": "# Kitchen\n\nIt boils water.\n",
};
const MANIFEST = { type: "module", exports: { ".": "./index.js", "./extra": "./extra.js" } };

let released;
let registry;
let before;
let now;

beforeAll(async () => {
  released = releasedCommand();
  registry = await startRegistry("open");
  registry.publish("kitchen@2.0.0", {
    files: TYPES.replace("degrees: number", "degrees: string").replace("pour(", "tip("),
  });
  const app = project({ ...installed("kitchen", FILES, MANIFEST), "src/main.ts": "export const cups = 2;" });
  [before, now] = [0, 1].map(() => app.with({ npm_config_registry: registry.url }).withEmptyCache());
});
afterAll(() => registry.stop());

const runReleased = ({ dir, env }, ...args) => start(process.execPath, [released, ...args], { cwd: dir, env }).done;
const linesOf = ({ stdout }) => stdout.split("\n").filter(Boolean).map(JSON.parse);

describe("a program written against the release", () => {
  test("finds every flag", async () => {
    const flagsIn = (help) => help.match(/(?<=^ +)(?:-\w, )?--[\w-]+(?: <)?/gm);
    const old = flagsIn((await runReleased(before, "--help")).stdout);
    expect(old.length).toBeGreaterThan(20);
    expect(flagsIn(await now.text("--help"))).toEqual(expect.arrayContaining(old));
  });

  test.each([
    "kitchen",
    "kitchen -b",
    "kitchen -r",
    "kitchen -r -k class",
    "kitchen/extra.rinse",
    "kitchen.Kettle",
    "kitchen.Kettle -p",
    "kitchen.Urn",
    "kitchen::Kettle#boil",
    "kitchen.kettle.BOIL",
    "kitchen.boil",
    "kitchen.pour",
    "kitchen.pour -s",
    "kitchen.Heat.High",
    "kitchen.tea",
    "kitchen.Options",
    "kitchen.Vessel -i",
    "kitchen --impls-of Vessel",
    "kitchen.Kettle --uses",
    "kitchen.Kettle.boil --examples",
    "kitchen --readme",
    "kitchen -S litres",
    "kitchen --diff 2.0.0",
    "kitchen@2.tip",
    "npm:kitchen.tip",
    "Kettle.create",
    "./src/main.ts::cups",
  ])("reads the same fields and values in the JSON of %s", async (line) => {
    const args = [...line.split(" "), "-j"];
    const byPath = (lines) =>
      lines
        .map((each) => (each.members ? { ...each, members: byPath(each.members) } : each))
        .sort((a, b) => a.path.localeCompare(b.path));
    const old = byPath(linesOf(await runReleased(before, ...args)));
    expect(old.length).toBeGreaterThan(0);
    expect(byPath(linesOf(await now.run(...args)))).toMatchObject(old);
  });

  test.each([
    [0, "kitchen.Options -i"],
    [1, "kitchen.Kettle.freeze"],
    [1, "kitchen -S glacier"],
    [1, "kitchen.pour kitchen.spill"],
    [1, "kitchen@9"],
    [1, "no-such-package"],
    [2, "kitchen -k teapot"],
    [2, "kitchen --no-such-flag"],
    [2, "kitchen --max-tokens 1"],
  ])("gets exit code %i from %s", async (code, line) => {
    const args = line.split(" ");
    expect([(await runReleased(before, ...args)).code, (await now.run(...args)).code]).toEqual([code, code]);
  });

  test("imports the same names from the library", () => {
    const exportsOf = (bin) => Object.keys(createRequire(import.meta.url)(join(bin, "../../dist/index.cjs")));
    expect(exportsOf(released)).toContain("query");
    expect(exportsOf(BIN)).toEqual(expect.arrayContaining(exportsOf(released)));
  });

  test("calls the same MCP tools with the same arguments", async () => {
    const schemasOf = async (bin) => {
      const client = new Client({ name: "test", version: "1" });
      await client.connect(new StdioClientTransport({ command: process.execPath, args: [bin, "--mcp"], env: now.env }));
      const { tools } = await client.listTools();
      await client.close();
      return new Map(tools.map(({ name, inputSchema }) => [name, inputSchema]));
    };
    const [old, current] = [await schemasOf(released), await schemasOf(BIN)];
    expect(old.size).toBe(3);
    for (const [tool, { properties, required }] of old) {
      expect(required).toEqual(expect.arrayContaining(current.get(tool).required ?? []));
      for (const [name, { type, enum: values = [] }] of Object.entries(properties)) {
        const argument = current.get(tool).properties[name];
        expect(argument.type, `${tool} ${name}`).toBe(type);
        expect(argument.enum ?? values, `${tool} ${name}`).toEqual(expect.arrayContaining(values));
      }
    }
  });
});

test("the release's indexes are rebuilt unasked, offline, from what it fetched", async () => {
  const app = now.withEmptyCache();
  const queries = ["kitchen.Kettle.boil", "kitchen@2.0.0.Kettle.boil"];
  expect((await runReleased(app, ...queries)).code).toBe(0);
  expect(readdirSync(join(app.env.TSGROX_CACHE_DIR, "tsgrox-indexes")).join()).toContain("index-");

  const answers = await app.json("--offline", ...queries);
  expect(answers.map(({ signature }) => signature)).toEqual([
    "boil(degrees: number): void",
    "boil(degrees: string): void",
  ]);
  expect(await app.paths("--offline", "kitchen@2.0.0", "-S", "litres")).toContain("kitchen@2.0.0.Vessel.size");
});
