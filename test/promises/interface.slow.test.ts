// The first promise: a program written against a release keeps working. Each release is run beside this build.
import { createRequire } from "node:module";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { BIN } from "../support/project.js";
import { RELEASES, releasedCommand } from "../support/release.mjs";
import { runRelease, startKitchen } from "./kitchen.js";

const FIRST_QUERIES = [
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
];
/** The queries that each release answers, each with a field that its first line must have. */
const QUERIES = {
  "17c2563": FIRST_QUERIES.map((line) => [line, "path"]),
  "1b0bb05": [
    ...FIRST_QUERIES.map((line) => [line, "path"]),
    ["shop.Cup", "props"],
    ["shop.order", "options"],
    ["shop.Drink", "variants"],
    ["shop.Menu.cake", "addedBy"],
    ["kitchen -S vinegar -k guide", "summary"],
    ["kitchen/docs/care.md#descaling", "doc"],
    ["kitchen --diff 2.0.0 --used", "column"],
  ],
};

const linesOf = (text) => text.split("\n").filter(Boolean).map(JSON.parse);
const libraryOf = (bin) => createRequire(import.meta.url)(join(bin, "../../dist/index.cjs"));

function declaredExports(bin) {
  const file = join(bin, "../../src/index.ts");
  const program = ts.createProgram([file], { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map(({ name }) => name);
}

/** No order of lines or members is promised. */
function byPath(lines) {
  return lines
    .map((each) => (each.members ? { ...each, members: byPath(each.members) } : each))
    .sort((a, b) => a.path.localeCompare(b.path));
}

/** An option wins over a namesake in the result, whose path then names the result. The release found the wrong one. */
function withOptionsFirst(line) {
  const { options = [], result } = line;
  const isOption = ({ name }) => options.some(({ members }) => members.some((option) => option.name === name));
  const moved = (member) => (isOption(member) ? { ...member, path: `${result.path}.${member.name}` } : member);
  return result ? { ...line, result: { ...result, members: result.members.map(moved) } } : line;
}

/** Fields may be added. */
function expectSameValues(current, old) {
  expect(old.length).toBeGreaterThan(0);
  expect(byPath(current)).toMatchObject(byPath(old.map(withOptionsFirst)));
}

async function connect(bin, { dir, env }) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [bin, "--mcp"], cwd: dir, env }));
  return client;
}

describe.each(RELEASES)("a program written against %s", (commit) => {
  let registry;
  let before;
  let now;

  beforeAll(async () => {
    releasedCommand(commit);
    const kitchen = await startKitchen();
    registry = kitchen.registry;
    [before, now] = [kitchen.app.withEmptyCache(), kitchen.app.withEmptyCache()];
  });
  afterAll(() => registry.stop());

  test("finds every flag", async () => {
    const flagsIn = (help) => help.match(/(?<=^ +)(?:-\w, )?--[\w-]+(?: <)?/gm);
    const old = flagsIn((await runRelease(commit, before, "--help")).stdout);
    expect(old.length).toBeGreaterThan(20);
    expect(flagsIn(await now.text("--help"))).toEqual(expect.arrayContaining(old));
  });

  test.each(QUERIES[commit])("reads the same fields and values in the JSON of %s", async (line, field) => {
    const args = line.split(" ");
    const old = linesOf((await runRelease(commit, before, ...args, "-j")).stdout);
    expect(old[0]).toHaveProperty(field);
    expectSameValues(await now.json(...args), old);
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
    expect([(await runRelease(commit, before, ...args)).code, (await now.asProcess().run(...args)).code]).toEqual([
      code,
      code,
    ]);
  });

  describe("through the library", () => {
    const ask = (bin, { dir, env }, text, options) => {
      for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
      return libraryOf(bin).query(text, { cwd: dir, ...options });
    };

    test("imports the same values and types", () => {
      const old = declaredExports(releasedCommand(commit));
      expect(declaredExports(BIN)).toEqual(expect.arrayContaining(old));
      // A bundle also exports what its own chunks share, which was never promised.
      const values = old.filter((name) => name in libraryOf(releasedCommand(commit)));
      expect(values).toContain("query");
      expect(Object.keys(libraryOf(BIN))).toEqual(expect.arrayContaining(values));
    });

    test.each([
      ["kitchen.Kettle.boil", {}],
      ["kitchen", { search: "litres" }],
      ["kitchen", { recursive: true, kind: "class" }],
      ["kitchen", { implsOf: "Vessel" }],
    ])("gets the same values for %s with %j", async (...call) => {
      expectSameValues(await ask(BIN, now, ...call), await ask(releasedCommand(commit), before, ...call));
    });

    test.each([
      ["kitchen.Kettle.freeze", {}],
      ["kitchen", { kind: "teapot" }],
    ])("catches the same error for %s with %j", async (...call) => {
      const caught = async (bin, app) => {
        const error = await ask(bin, app, ...call).catch((thrown) => thrown);
        expect(error).toBeInstanceOf(libraryOf(bin).TsgroxError);
        return [error.name, error.code, error.exitCode, typeof error.remedy];
      };
      expect(await caught(BIN, now)).toEqual(await caught(releasedCommand(commit), before));
    });
  });

  describe("through MCP", () => {
    let clients;
    beforeAll(async () => {
      clients = [await connect(releasedCommand(commit), before), await connect(BIN, now)];
    });
    afterAll(() => Promise.all(clients.map((client) => client.close())));

    test("finds the same tools with the same arguments", async () => {
      const schemasOf = async (client) =>
        new Map((await client.listTools()).tools.map(({ name, inputSchema }) => [name, inputSchema]));
      const [old, current] = await Promise.all(clients.map(schemasOf));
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

    const callBoth = (name, parameters) =>
      Promise.all(clients.map((client) => client.callTool({ name, arguments: parameters })));

    test.each([
      ["lookup", { query: "kitchen.Kettle.boil" }],
      ["lookup", { query: "kitchen.Vessel", view: "impls" }],
      ["search", { query: "kitchen", text: "litres" }],
      ["diff", { query: "kitchen", version: "2.0.0" }],
    ])("gets the same values from %s with %j", async (name, parameters) => {
      const results = await callBoth(name, { ...parameters, json: true });
      const [old, current] = results.map(({ content }) => linesOf(content[0].text));
      expectSameValues(current, old);
    });

    test("is told of a miss as an error", async () => {
      const results = await callBoth("lookup", { query: "kitchen.Kettle.freeze" });
      expect(results.map(({ isError }) => isError)).toEqual([true, true]);
    });
  });
});
