import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project, ROOT, sh } from "../support/project.js";

const host = installed("host", {
  "index.d.ts": `declare global { namespace Host { interface Request {} } }
    export interface Request extends Host.Request { url: string; read(as: "text"): string }
    export interface Register {}
    export declare function route(): Register extends { route: infer R } ? R : string;`,
  "extras/time.d.ts": 'import "host"; declare module "host" { interface Request { /** When it came. */ at: Date } }',
  "extras/time.js": "",
});
const auth = installed("auth", {
  "index.d.ts": 'export * from "./deep/more.js";',
  "deep/more.d.ts":
    'import "host"; declare module "host" { interface Request { /** Who asks. */ user: string; read(as: "json"): object } export const added: 1 } export {};',
});
const sessions = installed(
  "@types/sessions",
  "declare global { namespace Host { interface Request { session: number } } } export {};",
);

describe.concurrent("what others add shows on its host", () => {
  const app = project({
    ...host,
    ...auth,
    ...sessions,
    "src/main.ts":
      'import "host"; declare module "host" { interface Request { tenant: number } interface Register { route: "/home" } }',
    "src/env.d.ts": "interface Window { build: string }\ndeclare namespace NodeJS { interface Process { tag: 1 } }",
  });

  test.each([
    ["host.Request.user", ["[added by auth]", "Who asks."]],
    ["host.Request.session", ["[added by sessions]", "session: number"]],
    ["host.Request.tenant", ["[added by ./src/main.ts]"]],
    ["host.Request.at", ['[added by import "host/extras/time.js"]', '\nimport "host/extras/time.js"\n']],
    ["host.Request.read", ['read(as: "text"): string\n', 'read(as: "json"): object  [added by auth]']],
    ["host.Request", ["url: string\n", "user: string  [added by auth]", "session: number  [added by sessions]"]],
    ["host.added", ["[added by auth]"]],
    ["Window.build", ["[added by ./src/env.d.ts]"]],
  ])("%s", async (query, phrases) => {
    expectPhrases(await app.text(query), phrases);
  });

  test("in listings, search and JSON", async () => {
    expect(await app.text("host", "-r")).toContain("property host.Request.user  [added by auth]");
    expect(await app.text("host", "-S", "who asks")).toContain("host.Request.user  [added by auth]");
    expect(await app.json("host.Request.at")).toMatchObject([{ addedBy: { by: "host/extras/time", optIn: true } }]);
  });
});

describe.concurrent("the lines for a subpath that adds a member compile and run", () => {
  const ADDS = 'import "./index.js"; declare module "./index.js" { interface Request { at: Date } }';
  const REQUEST = "export interface Request { url: string }";
  const exports = { ".": "./index.js", "./extra": "./extra.js" };

  test.each([
    [
      "with code in the package that its @types describe",
      {
        ...installed("host", { "index.js": "", "extra.js": "" }, { exports }),
        ...installed("@types/host", { "index.d.ts": REQUEST, "extra.d.ts": ADDS }, { exports }),
      },
      "host.Request.at",
      ['import type { Request } from "host"', 'import "host/extra"'],
    ],
    [
      "with code, and no exports map to find it by",
      installed("host", { "index.d.ts": REQUEST, "extra.d.ts": ADDS, "extra.js": "" }),
      "host.Request.at",
      ['import type { Request } from "host"', 'import "host/extra.js"'],
    ],
    [
      "with types alone",
      {
        ...installed("host", { "index.js": "" }),
        ...installed("@types/host", { "index.d.ts": REQUEST, "extra.d.ts": ADDS }),
      },
      "host.Request.at",
      ['import type { Request } from "host"', 'import type {} from "host/extra.js"'],
    ],
    [
      "with globals alone",
      installed(
        "host",
        { "index.d.ts": "export {};", "extra.d.ts": "interface Request { at: Date }" },
        { exports: { ".": "./index.d.ts", "./extra": { types: "./extra.d.ts" } } },
      ),
      "globalThis.Request.at",
      ['/// <reference types="host/extra" />'],
    ],
  ])("%s", async (_, files, query, lines) => {
    const app = project(files);
    expect(await app.text(query)).toContain(`[added by ${lines.at(-1)}]\n${lines.join("\n")}\n`);
    app.write({ "main.mts": `${lines.join("\n")}\nexport type At = Request["at"];` });
    await sh(
      app.dir,
      process.execPath,
      join(ROOT, "node_modules/typescript-native/bin/tsc"),
      "--module",
      "nodenext",
      "main.mts",
    );
    await sh(app.dir, process.execPath, "main.mjs");
  });
});

describe.concurrent("the next answer shows", () => {
  test("a plugin that is installed, and then removed", async () => {
    const app = project(host);
    await app.error(1, "host.Request.user");
    app.write({ ...auth, "package.json": { dependencies: { host: "*", auth: "*" } } });
    expect(await app.text("host.Request.user")).toContain("user: string");
    rmSync(join(app.dir, "node_modules/auth"), { recursive: true });
    await app.error(1, "host.Request.user");
  });

  test("a block that is added to a file of the project", async () => {
    const app = project({ ...host, "src/main.ts": "export {};" });
    expect(await app.text("host.Request")).not.toContain("tenant");
    app.write({ "src/main.ts": 'import "host"; declare module "host" { interface Request { tenant: number } }' });
    expect(await app.text("host.Request")).toContain("tenant: number");
  });

  test("but any other edit to the project leaves a dependency's answers stored", async () => {
    const app = project({ ...host, "src/main.ts": "export {};" }).withEmptyCache();
    const indexes = () => app.entries().filter(({ type }) => type === "index");
    await app.text("host.Request");
    const before = indexes();
    app.write({ "src/main.ts": "export const edited = 1;", "src/new.ts": "export {};" });
    await app.text("host.Request");
    expect(indexes()).toEqual(before);
  });
});

test("a package that is installed but is no direct dependency adds nothing", async () => {
  const app = project({ ...host, ...auth, "package.json": { dependencies: { host: "*" } } });
  await app.error(1, "host.Request.user");
});

describe.concurrent("an addition is found, and marked,", () => {
  test("where it comes through a base that a plugin gives the type", async () => {
    const plugin = installed(
      "cookies",
      'import "host"; export interface Jar { cookie: string } declare module "host" { interface Request extends Jar {} }',
    );
    const app = project({ ...host, ...plugin });
    expect(await app.text("host.Request")).toContain("cookie: string  [added by cookies]");
    expect(await app.json("host.Request.cookie")).toMatchObject([{ addedBy: { by: "cookies" } }]);
    expect(await app.text("cookies.Jar")).not.toContain("added by");
  });

  test("on a global type, from deep inside a large dependency", async () => {
    const others = Array.from({ length: 40 }, (_none, at) => [`part${at}.d.ts`, "export {};"]);
    const app = project(
      installed("large", {
        ...Object.fromEntries(others),
        "index.d.ts": 'export * from "./a/b/deep.js";',
        "a/b/deep.d.ts": "declare global { interface Error { severity?: number } } export {};",
      }),
    );
    expect(await app.text("Error.severity")).toContain("[added by large]");
    const view = await app.text("Error");
    expect(view).toContain("severity?: number  [added by large]");
    expect(view).not.toContain("Result");
  });

  test.each(["types", "typings"])("from the file that `%s` names, however deep it lies", async (field) => {
    const file = "a/b/main.d.ts";
    const parts = Array.from({ length: 40 }, (_none, at) => [`./part${at}`, { types: `./part${at}.d.ts` }]);
    const exports = { ...Object.fromEntries(parts), ".": { types: `./${file}` } };
    const app = project({
      ...host,
      ...installed("large", {
        ...Object.fromEntries(parts.map(([name]) => [`${name}.d.ts`, "export {};"])),
        "package.json": JSON.stringify({ name: "large", version: "1.0.0", exports, [field]: file }),
        [file]: "declare global { namespace Host { interface Request { trace: string } } } export {};",
      }),
    });
    expect(await app.text("host.Request.trace")).toContain("[added by large]");
  });

  test("from a file that is named like a lib, unless it is one of a compiler's set", async () => {
    const withLib = (member) => ({
      "index.d.ts": '/// <reference path="./lib.dom.d.ts" />\nexport {};',
      "lib.dom.d.ts": `interface Error { ${member}?: number }`,
    });
    const app = project({
      ...installed("patch", withLib("severity")),
      ...installed("compiler", { ...withLib("stale"), "lib.es5.d.ts": "" }),
    });
    const view = await app.text("Error");
    expect(view).toContain("severity?: number  [added by patch]");
    expect(view).not.toContain("stale");
  });

  test("from the end of a file of a megabyte", async () => {
    const block = "declare global { interface Error { severity?: number } }";
    const app = project(installed("long", { "index.d.ts": `export {};\n${"// filler\n".repeat(100_000)}${block}` }));
    expect(await app.text("Error.severity")).toContain("[added by long]");
  });
});
