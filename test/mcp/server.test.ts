import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client as NewClient } from "@modelcontextprotocol/client";
import { StdioClientTransport as NewTransport } from "@modelcontextprotocol/client/stdio";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { McpServer } from "@modelcontextprotocol/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { progressOf } from "../../src/mcp/progress.js";
import { registerTools } from "../../src/mcp/tools.js";
import { KINDS } from "../../src/model/item.js";
import { BIN, emptyFolder, installed, project, ROOT, tempDir } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

function appWith(version, prefix) {
  return project(
    {
      ...installed("pkg", "export declare function greet(): void; export declare class Greeter {}", { version }),
      "src/a.ts": `export const a = "${version}";`,
    },
    prefix,
  );
}

const one = appWith("1.0.0", "with space-");
const two = appWith("2.0.0");
const PATIENCE = { timeout: 120_000 };

/** `roots` gives the client's folders or URIs whenever it is asked. Without it, the client has no such capability. */
async function connect(from, { roots, args = [], bin = BIN } = {}) {
  const client = new Client(
    { name: "test", version: "1" },
    { capabilities: roots && { roots: { listChanged: true } } },
  );
  if (roots) {
    client.setRequestHandler(ListRootsRequestSchema, () => ({
      roots: roots().map((root) => ({ uri: root.dir ? pathToFileURL(root.dir).href : root })),
    }));
  }
  const server = { command: process.execPath, args: [bin, "--mcp", ...args], cwd: from.dir, env: from.env };
  await client.connect(new StdioClientTransport(server));
  onTestFinished(() => client.close());
  const call = async (name, parameters, options) => {
    const { content, isError = false } = await client.callTool({ name, arguments: parameters }, undefined, options);
    return { isError, text: content[0]?.text, notes: content[1]?.text };
  };
  const versionSeen = async (more) => /\(pkg (.*?)\)/.exec((await call("lookup", { query: "pkg", ...more })).text)?.[1];
  return { client, call, versionSeen };
}

describe("the project", () => {
  test("is the client's root, and follows it", async () => {
    let roots = [one];
    const { client, call, versionSeen } = await connect(two, { roots: () => roots });
    expect(await call("lookup", { query: "./src/a.ts::a" })).toEqual({
      isError: false,
      text: await one.text("./src/a.ts::a"),
    });
    expect(await versionSeen()).toBe("1.0.0");
    roots = [appWith("3.0.0")];
    await client.sendRootsListChanged();
    expect(await versionSeen()).toBe("3.0.0");
  });

  test("is the first root that has one, and the other projects are named", async () => {
    const { call } = await connect(emptyFolder(), { roots: () => ["remote://box/app", emptyFolder(), one, two] });
    const { text, notes } = await call("lookup", { query: "pkg" });
    expect(text).toContain("(pkg 1.0.0)");
    expect(notes).toContain("passing over the root remote://box/app");
    expect(notes).toContain(`answering for ${one.dir}; pass manifestPath for ${two.dir}`);
  });

  test("is the package of a root in which the server was started", async () => {
    const repo = appWith("1.0.0").write({
      "web/package.json": { dependencies: { pkg: "4" } },
      ...installed("pkg", "export const a: 1;", { version: "4.0.0" }, "web/node_modules/pkg"),
    });
    const { call, versionSeen } = await connect(repo.in("web"), { roots: () => [repo] });
    expect(await versionSeen()).toBe("4.0.0");
    expect((await call("lookup", { query: "pkg" })).notes).toBeUndefined();
    expect(await versionSeen({ manifestPath: "package.json" })).toBe("1.0.0");
  });

  test("is the one that is named, whatever the roots, and local files are its own", async () => {
    const third = appWith("3.0.0");
    const { call, versionSeen } = await connect(one, { roots: () => [one], args: ["--manifest-path", two.dir] });
    expect(await versionSeen()).toBe("2.0.0");
    expect((await call("lookup", { query: "./src/a.ts::a" })).text).toContain('"2.0.0"');
    const manifestPath = join(third.dir, "package.json");
    expect((await call("lookup", { query: "./src/a.ts::a", manifestPath })).text).toContain('"3.0.0"');
    expect(await call("lookup", { query: "pkg", manifestPath: "nowhere" })).toMatchObject({
      isError: true,
      text: expect.stringContaining(`no package.json at ${join(one.dir, "nowhere")}`),
    });
  });

  test.each([
    ["no roots capability", undefined],
    ["an empty list", () => []],
  ])("is where the server was started, for a client with %s", async (_name, roots) => {
    const { call } = await connect(two.in("src"), { roots });
    expect(await call("lookup", { query: "./a.ts::a" })).toEqual({
      isError: false,
      text: await two.in("src").text("./a.ts::a"),
    });
  });

  test("is where the server was started while the client fails to list its roots", async () => {
    const roots = vi.fn(() => [one]).mockImplementationOnce(() => JSON.parse("{"));
    const { call, versionSeen } = await connect(two, { roots });
    expect(await call("lookup", { query: "pkg" })).toMatchObject({
      text: expect.stringContaining("(pkg 2.0.0)"),
      notes: expect.stringContaining("the client did not list its roots"),
    });
    expect(await versionSeen()).toBe("1.0.0");
  });

  test("is said to be missing", async () => {
    const empty = emptyFolder();
    for (const { call } of [await connect(empty), await connect(two, { roots: () => [empty] })]) {
      const notes = expect.stringContaining(`no project: there is no package.json in or above ${empty.dir}`);
      expect(await call("lookup", { query: "Array.map" })).toMatchObject({ isError: false, notes });
      expect(await call("lookup", { query: "" })).toMatchObject({ isError: true, notes });
    }
  });
});

test("revision 2026-07-28 is served too, from the folder that the server starts in", async () => {
  const versionNegotiation = { mode: { pin: "2026-07-28" } };
  const client = new NewClient({ name: "test", version: "1" }, { versionNegotiation, capabilities: { roots: {} } });
  await client.connect(
    new NewTransport({ command: process.execPath, args: [BIN, "--mcp"], cwd: two.dir, env: two.env }),
  );
  onTestFinished(() => client.close());
  expect(client.getNegotiatedProtocolVersion()).toBe("2026-07-28");
  expect((await client.listTools()).tools.map(({ name }) => name)).toContain("lookup");
  const { content } = await client.callTool({ name: "lookup", arguments: { query: "pkg.greet" } });
  expect(content).toEqual([{ type: "text", text: await two.text("pkg.greet") }]);
});

describe("arguments", () => {
  /** The tools alone, with what they would ask. */
  async function tools() {
    const server = new McpServer({ name: "tools", version: "1" });
    const asked = [];
    registerTools(server, async (query, options) => {
      asked.push({ query, ...options });
      return { content: [] };
    });
    const client = new Client({ name: "test", version: "1" });
    const [near, far] = InMemoryTransport.createLinkedPair();
    await Promise.all([server.connect(far), client.connect(near)]);
    return { client, asked, call: (name, parameters) => client.callTool({ name, arguments: parameters }) };
  }

  test.each([
    ["lookup", { query: "pkg", source: true }, /unknown argument source\. Use only: query, in, view, kind/],
    ["search", { text: "a", package: "pkg" }, /unknown argument package\. Use only: text, query/],
    ["diff", { query: "pkg", version: "2", from: "1" }, /unknown argument from/],
    ["diff", { version: "2" }, /needs a query, unless used is true/],
    ["lookup", { query: "pkg", kind: "widget" }, /"function"/],
  ])("%s refuses %j", async (name, parameters, cause) => {
    const { call, asked } = await tools();
    expect(await call(name, parameters)).toMatchObject({
      isError: true,
      content: [{ text: expect.stringMatching(cause) }],
    });
    expect(asked).toEqual([]);
  });

  test("diff passes on used, with or without a query", async () => {
    const { call, asked } = await tools();
    await call("diff", { version: "latest", used: true });
    await call("diff", { query: "pkg", version: "2", used: true });
    expect(asked).toEqual([
      { query: "", diff: "latest", used: true },
      { query: "pkg", diff: "2", used: true },
    ]);
  });

  test("every kind is listed, and taken in any case", async () => {
    const { client, call, asked } = await tools();
    for (const kind of KINDS) await call("lookup", { query: "pkg", kind: kind.toUpperCase() });
    expect(asked.map(({ kind }) => kind)).toEqual(KINDS);
    const { inputSchema } = (await client.listTools()).tools[0];
    expect(inputSchema).toMatchObject({ additionalProperties: false, required: ["query"] });
    expect(inputSchema.properties.kind.enum).toEqual(expect.arrayContaining([...KINDS]));
  });
});

describe("long work", () => {
  /** A project whose registry sends no tarball until it is told to. */
  async function stalling() {
    const far = release({ name: "far", version: "1.0.0" }, "export declare function away(): void;");
    const held = [];
    const registry = await startMock(far, (response, isTarball) => isTarball && held.push(response));
    onTestFinished(() => registry.stop());
    const app = one.withEmptyCache().with({ npm_config_registry: registry.url });
    return { app, isReached: () => vi.waitFor(() => expect(held).not.toEqual([]), PATIENCE) };
  }

  test("is announced to a client that asks for progress", async () => {
    const { call } = await connect(one.withEmptyCache());
    const onprogress = vi.fn();
    await call("lookup", { query: "pkg" }, { onprogress });
    expect(onprogress).toHaveBeenCalledWith({ progress: 1, message: expect.stringContaining("pkg") });
  });

  test("is announced again until it ends, with a number that grows", () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const sent = [];
    const notify = async ({ params }) => sent.push(params);
    progressOf({ notify })("unasked");
    const end = progressOf({ _meta: { progressToken: 0 }, notify })("fetching");
    vi.advanceTimersByTime(5000);
    end(true);
    vi.advanceTimersByTime(5000);
    expect(sent).toEqual([1, 2, 3].map((progress) => ({ progressToken: 0, progress, message: "fetching" })));
  });

  test("that is cancelled leaves the server answering", async () => {
    const { app, isReached } = await stalling();
    const { call, versionSeen } = await connect(app);
    const abort = new AbortController();
    const cancelled = call("lookup", { query: "far" }, { signal: abort.signal });
    await isReached();
    abort.abort();
    await expect(cancelled).rejects.toThrow();
    expect(await versionSeen()).toBe("1.0.0");
  });

  test("that is cancelled really stops, so the same call has it still to do", async () => {
    const classes = Array.from(
      { length: 4000 },
      (_none, at) => `/** A class. */ export declare class C${at} { a(): void }`,
    );
    const { call } = await connect(project(installed("big", classes.join("\n"))).withEmptyCache());
    const search = { query: "big", text: "class" };
    const abort = new AbortController();
    const cancel = vi.fn(() => abort.abort());
    await expect(call("search", search, { signal: abort.signal, onprogress: cancel })).rejects.toThrow();
    // Had the first call gone on, this one would wait for its result, and not start the same work again.
    const onprogress = vi.fn();
    expect(await call("search", search, { onprogress })).toMatchObject({ isError: false });
    expect(onprogress).toHaveBeenCalledWith(cancel.mock.calls[0][0]);
  });

  test("does not keep the server alive once stdin closes", async () => {
    const { app, isReached } = await stalling();
    const { child, done } = app.start("--mcp");
    child.stdin.write(request(1, "tools/call", { name: "lookup", arguments: { query: "far" } }));
    await isReached();
    child.stdin.end();
    expect(await done).toEqual({ code: 0, stdout: "", stderr: "" });
  });
});

function request(id, method, params) {
  return `${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`;
}

test("a script that closes stdin at once still gets a ready answer", async () => {
  const text = await one.text("pkg.greet");
  const { child, done } = one.start("--mcp");
  child.stdin.end(request(1, "tools/call", { name: "lookup", arguments: { query: "pkg.greet" } }));
  const { code, stdout } = await done;
  expect([code, JSON.parse(stdout).result]).toEqual([0, { content: [{ type: "text", text }] }]);
});

test("the server needs no installed package, and its bundle holds no HTTP server", async () => {
  const copy = tempDir("bare-");
  cpSync(join(ROOT, "bin"), join(copy, "bin"), { recursive: true });
  for (const file of readdirSync(join(ROOT, "dist")).filter((name) => name.endsWith(".cjs")))
    cpSync(join(ROOT, "dist", file), join(copy, "dist", file));
  const { client } = await connect(one, { bin: join(copy, "bin/tsgrox.js") });
  expect((await client.listTools()).tools).toHaveLength(4);
  expect(readFileSync(join(copy, "dist/cli-server.cjs"), "utf8")).not.toMatch(
    /require\("(?:node:)?(?:https?|http2|net)"\)/,
  );
});
