import { readdirSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { emptyFolder, expectPhrases, installed, link, project } from "../support/project.js";
import { startVerdaccio } from "../support/registry.js";

const OLD = `
  export declare function run(options: { retries?: number; slow?: boolean }): void;
  export declare function aging(): void;
  /** @deprecated Long since. */
  export declare function aged(): void;
  export declare function unused(): void;`;

const NEW = `
  export declare function run(options: {
    tries?: number;
    /** @deprecated It is always slow. */
    slow?: boolean;
  }): void;
  /** Déjà vu 🙂. @deprecated Use {@link run}. */
  export declare function aging(): void;
  /** @deprecated Long since. */
  export declare function aged(): void;`;

const APP = `import * as api from "api";
api.run({ retries: 1 });
api.aging();
api.aged();
api.run({ slow: true });
export const wrongAlready: number = "a";`;

const TSCONFIG = { compilerOptions: { strict: true, module: "preserve" }, include: ["src"] };
const PEER = "export declare class Host { private id }";
const PLUGIN = (name) => `import { Host } from "host"; export declare function ${name}(host: Host): void;`;
const CORE = (member) => `export declare class Node { private id; ${member}: 1 }`;
const VIEW = 'import { Node } from "core"; export declare function show(node: Node): Node;';

let registry;
let env;
beforeAll(async () => {
  registry = await startVerdaccio();
  await registry.publish({ name: "api", version: "1.0.0" }, OLD);
  await registry.publish({ name: "api", version: "2.0.0" }, NEW);
  await registry.publish({ name: "calm", version: "1.1.0" }, "export declare const a: 1, b: 2;");
  await registry.publish({ name: "host", version: "3.0.0" }, PEER);
  await registry.publish({ name: "plugin", version: "2.0.0", peerDependencies: { host: "3" } }, PLUGIN("plug"));
  await registry.publish({ name: "plain", version: "2.0.0" }, { "index.js": "exports.a = 1;" });
  await registry.publish({ name: "@types/plain", version: "2.0.0" }, "export declare const a: number;");
  await registry.publish({ name: "@types/ambient", version: "2.0.0" }, "declare const kept: 1;");
  await registry.publish({ name: "core", version: "2.0.0" }, CORE("size"));
  await registry.publish({ name: "view", version: "5.0.0", peerDependencies: { core: "2" } }, VIEW);
  await registry.publish({ name: "glue", version: "2.0.0", peerDependencies: { core: "2" } }, "export {};");
  await registry.publish({ name: "kit", version: "2.0.0", dependencies: { core: "2" } }, 'export * from "core";');
  env = emptyFolder().withEmptyCache().with({ npm_config_registry: registry.url }).env;
});
afterAll(() => registry.stop());

const appWith = (files) => project({ "tsconfig.json": TSCONFIG, ...files }).with(env);
const places = async (app, ...args) =>
  (await app.json(...args, "--used")).map(({ file, line, breaking }) => `${file}:${line} ${breaking}`);

describe("--diff --used", () => {
  test("names new errors and newly deprecated uses, and writes nothing", async () => {
    const app = appWith({ ...installed("api", OLD), "src/a.ts": APP, "outside.ts": APP });
    const before = readdirSync(app.dir, { recursive: true });
    expect(await places(app, "api", "--diff", "2")).toEqual([
      "src/a.ts:2 true",
      "src/a.ts:3 false",
      "src/a.ts:5 false",
      "outside.ts:1 null",
    ]);
    expectPhrases(await app.text("api", "--diff", "2", "--used"), [
      "api 1.0.0 -> api 2.0.0: 1 new error, 2 newly deprecated uses",
      "src/a.ts:2:11  TS2561  Object literal may only specify known properties, but 'retries' does not exist",
      "src/a.ts:3:5  'aging' is deprecated.",
      "api@2.0.0.aging",
      "It is always slow.",
      "!unused",
    ]);
    expect(await app.in("src").text("api", "--diff", "2", "--used", "-b")).toBe("a.ts:2\na.ts:3\na.ts:5\n");
    expect(readdirSync(app.dir, { recursive: true })).toEqual(before);
  });

  test("follows edits and new files", async () => {
    const app = appWith({ ...installed("api", OLD), "src/a.ts": 'import { run } from "api"; run({});' });
    const { stdout, stderr } = await app.run("api", "--diff", "2", "--used");
    expect(stdout).toBe("");
    expect(stderr).toContain("no new error or deprecation");
    app.write({ "src/deep/b.ts": 'import { unused } from "api";' });
    expect(await places(app, "api", "--diff", "2")).toEqual(["src/deep/b.ts:1 true"]);
  });

  test("takes a fetched package's peers from the project", async () => {
    const source = 'import { Host } from "host"; import { plug } from "plugin";\nplug(new Host());';
    const app = appWith({ ...installed("host", PEER), ...installed("plugin", PLUGIN("plug")), "src/a.ts": source });
    expectPhrases(await app.text("plugin", "--diff", "2", "--used"), [
      "0 new errors",
      "plugin 2.0.0 wants host 3, and is checked with this project's 1.0.0",
    ]);
    expect(await app.paths("plugin", "--diff", "2")).toEqual(["plugin@2.0.0"]);
  });

  test("upgrades the @types package along with its package, or on its own", async () => {
    const app = appWith({
      ...installed("plain", { "index.js": "" }),
      ...installed("@types/plain", "export declare const a: string;"),
      ...installed("@types/ambient", "declare const kept: 1, lost: 1;"),
      "tsconfig.json": { compilerOptions: { module: "preserve", types: ["ambient"] } },
      "a.ts": 'import { a } from "plain";\na.trim();\nkept;\nlost;',
    });
    expect(await places(app, "plain", "--diff", "2")).toEqual(["a.ts:2 true"]);
    expect(await places(app, "@types/ambient", "--diff", "2")).toEqual(["a.ts:4 true"]);
    expect(await places(app, "--diff", "latest")).toEqual(["a.ts:4 true", "a.ts:2 true"]);
  });

  test.each([
    [
      "pnpm's links",
      {
        ...installed("api", OLD, {}, "node_modules/.pnpm/api@1/node_modules/api"),
        "node_modules/api": link("node_modules/.pnpm/api@1/node_modules/api"),
      },
    ],
    [
      "referenced configs",
      {
        ...installed("api", OLD),
        "tsconfig.json": { files: [], references: [{ path: "./app.json" }] },
        "app.json": TSCONFIG,
      },
    ],
    ["a dependency that is not installed", { "package.json": { dependencies: { api: "1.0.0" } } }],
    ["an npm alias", { ...installed("api", OLD), "package.json": { dependencies: { api: "npm:api@1" } } }],
  ])("works with %s", async (_title, files) => {
    const app = appWith({ ...files, "src/a.ts": 'import { run } from "api";\nrun({ retries: 1 });' });
    expect(await places(app, "api", "--diff", "2")).toEqual(["src/a.ts:2 true"]);
  });

  test("reads a tsconfig as the project's TypeScript 5 does", async () => {
    const app = appWith({
      ...installed("api", "export declare function aging(a?: null): void; export declare function unused(): void;"),
      ...installed("typescript", "", { version: "5.4.0" }),
      "tsconfig.json": {
        compilerOptions: { moduleResolution: "node", module: "commonjs", target: "es5", baseUrl: "src" },
      },
      "src/lib/api.ts": 'export * from "api";',
      "src/a.ts": 'import * as api from "lib/api";\napi.unused();',
    });
    expect(await places(app, "api", "--diff", "2")).toEqual(["src/a.ts:2 true"]);
  });

  test("checks the JavaScript of a project with no tsconfig", async () => {
    const app = project({ ...installed("api", OLD), "a.js": 'const api = require("api");\napi.unused();' }).with(env);
    expect(await places(app, "api", "--diff", "2")).toEqual(["a.js:2 true"]);
  });

  test("and there loads the project's own @types packages", async () => {
    const app = project({
      ...installed("api", OLD),
      ...installed("@types/env", "declare const SETTINGS: { retries: number };"),
      "a.js": 'const api = require("api");\napi.run(SETTINGS);',
    }).with(env);
    expect(await places(app, "api", "--diff", "2")).toEqual(["a.js:2 true"]);
  });

  test("with no query covers all direct dependencies, although one fails", async () => {
    const app = appWith({
      ...installed("api", OLD),
      ...installed("absent", "export {}"),
      ...installed("calm", "export declare const a: 1;"),
      ...installed("idle", "export {}"),
      "src/a.ts": `${APP}\nimport "absent"; import { a } from "calm";`,
    });
    expectPhrases(await app.text("--diff", "latest", "--used"), [
      "api 1.0.0 -> api 2.0.0: 1 new error",
      "No new error or deprecation (1):\n  calm 1.0.0 -> 1.1.0",
      "Not checked (1):\n  absent: ",
    ]);
    expect(registry.requests).not.toContain("/idle");

    const statuses = [];
    const { query } = await import("../../dist/index.cjs");
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const lines = await query("", {
      diff: "latest",
      used: true,
      cwd: app.dir,
      onStatus: (text) => statuses.push(text),
    });
    expect(lines.map((line) => `${line.package} ${line.breaking}`)).toEqual([
      "api true",
      "api false",
      "api false",
      "absent null",
    ]);
    expect(statuses).toContain("checking api@latest (2 of 3)");
  });

  test("with no query leaves out what is not from a registry", async () => {
    const app = appWith({
      ...installed("api", OLD),
      "package.json": { dependencies: { api: "github:someone/api" } },
      "src/a.ts": APP,
    });
    expect(await app.text("--diff", "latest", "--used")).toBe("");
  });

  test("says what is wrong with a call", async () => {
    const app = appWith(installed("api", OLD));
    expect(await app.error(2, "--diff", "2", "--used")).toContain("needs a package");
    expect(await app.error(2, "api", "--diff", "2", "--used")).toContain("no TypeScript or JavaScript file");
    expect(await emptyFolder().with(env).error(2, "api@1", "--diff", "2", "--used")).toContain("needs a project");
  });
});

describe("packages that move together", () => {
  const peers = { peerDependencies: { core: "1" } };
  const files = {
    ...installed("core", CORE("length")),
    ...installed("view", VIEW, peers),
    ...installed("glue", "export {};", peers),
    ...installed("calm", "export declare const a: 1;"),
    "src/a.ts": 'import { Node } from "core"; import { show } from "view"; import "calm";\nshow(new Node()).length;',
  };

  test("are one upgrade where the query names them, at one version or each at its own", async () => {
    const app = appWith(files);
    expect(await places(app, "core", "view", "glue", "--diff", "latest")).toEqual(["src/a.ts:2 true"]);
    expectPhrases(await app.text("core", "view", "--diff", "2,5", "--used"), [
      "core 1.0.0 -> 2.0.0, view 1.0.0 -> 5.0.0: 1 new error, 1 other break",
      "that glue 1.0.0 wants",
    ]);
    expect(await app.error(2, "core", "view", "--diff", "2,5,6", "--used")).toContain("one version for each");
  });

  test("the library takes them between spaces, and puts each line under its package", async () => {
    const { query } = await import("../../dist/index.cjs");
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const lines = await query("view core glue", { diff: "latest", used: true, cwd: appWith(files).dir });
    expect(lines).toMatchObject([
      { package: "core", version: "2.0.0", line: 2, mend: { finding: "has no member length" } },
    ]);
  });

  test("a peer that the project has only through another of them moves with that one", async () => {
    const app = appWith({
      ...files,
      ...installed("kit", 'export * from "core";', { dependencies: { core: "1" } }),
      "package.json": { dependencies: { kit: "1", view: "1" } },
      "src/a.ts": 'import { Node } from "kit"; import { show } from "view";\nshow(new Node());',
    });
    expect(await places(app, "kit", "view", "--diff", "latest")).toEqual([]);
  });

  test("one that is not found leaves the others checked, and fails the command", async () => {
    const { code, stdout } = await appWith(files).run("core", "npm:absent", "--diff", "latest", "--used");
    expect(code).toBe(1);
    expectPhrases(stdout, ["core 1.0.0 -> core 2.0.0: 1 new error", "Not checked (1):\n  npm:absent: "]);
  });

  test("with no query they are each other's peers, imported or not", async () => {
    expectPhrases(await appWith(files).text("--diff", "latest", "--used"), [
      "core 1.0.0 -> 2.0.0, view 1.0.0 -> 5.0.0, glue 1.0.0 -> 2.0.0: 1 new error\n",
      "No new error or deprecation (1):\n  calm 1.0.0 -> 1.1.0",
    ]);
  });
});
