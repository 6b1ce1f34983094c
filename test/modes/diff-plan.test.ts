import { describe, expect, test } from "vitest";
import { expectPhrases, installed, link, project } from "../support/project.js";

const tsconfig = (compilerOptions = {}, more = {}) => ({
  compilerOptions: { strict: true, module: "preserve", jsx: "preserve", lib: ["es5"], types: [], ...compilerOptions },
  ...more,
});
const next = (files, manifest = {}, name = "lib") =>
  installed(name, files, { version: "2.0.0", ...manifest }, `next/${name}`);
const USED = ["lib", "--diff", "./next/lib", "--used"];
const [OLD, NEW] = ["export declare function old(): void;", "export declare function fresh(): void;"];
const USE = 'import { old } from "lib";\nold();';

const renamed = (files) =>
  project({ ...installed("lib", OLD), ...next(NEW), "tsconfig.json": tsconfig({}, { include: ["src"] }), ...files });
const lines = async (app, args = USED) =>
  (await app.json(...args)).map(({ file, line, breaking }) => `${file}:${line} ${breaking}`);

describe("no false all-clear", () => {
  const member = (name, files) => ({
    [`packages/${name}/package.json`]: { name, dependencies: { lib: "1" } },
    ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`packages/${name}/${file}`, text])),
  });

  test("a workspace's root covers each member, wherever its copy is, with a tsconfig or without", async () => {
    const store = "node_modules/.pnpm/lib@1/node_modules/lib";
    const app = project({
      "package.json": { name: "root" },
      "pnpm-workspace.yaml": "packages: [packages/*]",
      ...installed("lib", OLD, {}, store),
      ...next(NEW),
      ...member("linked", { "node_modules/lib": link(store), "tsconfig.json": tsconfig(), "a.ts": USE }),
      ...member("nested", { ...installed("lib", OLD, { version: "0.9.0" }), "tsconfig.json": tsconfig(), "a.ts": USE }),
      ...member("plain", { "node_modules/lib": link(store), "a.js": USE }),
    });
    expect(await lines(app)).toEqual([
      "packages/linked/a.ts:1 true",
      "packages/nested/a.ts:1 true",
      "packages/plain/a.js:1 true",
    ]);
    expect(await app.text(...USED)).toContain("lib 0.9.0 -> lib 2.0.0: 3 new errors");
    const inMember = ["lib", "--diff", "../../next/lib", "--used"];
    expect(await lines(app.in("packages/linked"), inMember)).toEqual(["a.ts:1 true"]);
  });

  test("members that share the root's tsconfig, and one that uses the package only through another", async () => {
    const app = renamed({
      "package.json": { name: "root", workspaces: ["packages/*"] },
      "tsconfig.json": tsconfig({}, { include: ["packages"] }),
      ...member("a", { "a.ts": 'export * from "lib";' }),
      "packages/b/package.json": { name: "b" },
      "packages/b/b.ts": 'import { old } from "../a/a";',
    });
    expect(await lines(app)).toEqual(["packages/b/b.ts:1 true"]);
  });

  test("a member whose package.json is broken stops the check, and is named by others", async () => {
    const app = renamed({
      "package.json": { name: "root", workspaces: ["packages/*"] },
      ...member("a", { "a.ts": "export const a = 1;" }),
      "packages/b/package.json": "{ broken",
      "packages/b/b.ts": USE,
    });
    expect(await app.error(2, ...USED)).toContain("packages/b/package.json is not valid JSON");
    expect((await app.run("--check")).stderr).toContain("packages/b/package.json is not valid, so that member");
  });

  test("what was passed over is named, with the cause", async () => {
    const app = renamed({
      "tsconfig.json": tsconfig({ allowJs: true }, { include: ["src"], extends: "./gone.json" }),
      "src/conflict.ts": 'import * as lib from "lib";\n<<<<<<< HEAD\n=======\nlib.old();\n>>>>>>> b\n',
      "src/script.js": USE,
      "src/silenced.ts": `// @ts-nocheck\n${USE}`,
      "src/blind.ts": 'export { a } from "./generated";',
      "app.config.ts": USE,
      "unrelated.ts": "export {};",
    });
    expectPhrases(await app.text(...USED), [
      "0 new errors in what was checked",
      "src/conflict.ts:2: does not parse",
      "src/script.js:1: JavaScript without checkJs",
      "src/silenced.ts:2: @ts-nocheck",
      "src/blind.ts:1: what comes from ./generated, which does not resolve",
      "app.config.ts:1: in no tsconfig",
      "tsconfig.json:1: extends a file that is missing",
      "!unrelated",
    ]);
    expect(await lines(app)).toContain("src/conflict.ts:2 null");
    expect(await app.run(...USED, "-b", "--exit-code")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("not checked"),
    });
  });

  test("a package without types is not called unchanged", async () => {
    const app = renamed({ "src/a.ts": 'import { old } from "plain";', ...installed("plain", { "index.js": "" }) });
    app.write(next({ "index.js": "" }, {}, "plain"));
    const page = await app.text("plain", "--diff", "./next/plain", "--used");
    expect(page).toContain("src/a.ts:1: the uses of plain, as the compiler finds no types");
  });

  test("every removed key is listed: beside another, below it, above it, behind a wrong value, and of an element", async () => {
    const types = (gone) => `
      export interface Config { base?: string; port?: ${gone ? "number" : "string"}; inner?: { kept?: 1; ${gone} }; ${gone} }
      export declare function run(config: Config): void;
      export declare function Box(props: Config): null;
      export declare function pick<T>(config: { base: 1; port?: T; ${gone} }): void;
      export declare function pick<T>(config: { base: 2; other?: T; ${gone} }): void;`;
    const app = renamed({
      ...installed("lib", types("a?: 1; b?: 1")),
      ...next(types("")),
      "src/a.tsx": [
        'import { Box, type Config, pick, run } from "lib";',
        "export const config: Config = {",
        "  a: 1,",
        '  base: "",',
        "  inner: {",
        "    b: 1, kept: 1,",
        "    a: 1 },",
        "};",
        "run({ port: 1,",
        "  b: 1 });",
        "<Box a={1}",
        "  b={1} />;",
        "pick({ base: 2, a: 1,",
        "  other: 1 });",
      ].join("\n"),
    });
    const broken = new Set((await app.json(...USED)).map(({ line }) => line));
    expect([...broken]).toEqual([3, 6, 7, 9, 10, 11, 12, 13]);
  });

  test("a component's script is checked at its own lines, and its template is said not to be", async () => {
    const app = renamed({ "src/Page.svelte": `<h1>Hi</h1>\n<script lang="ts">\n${USE}\n</script>` });
    expectPhrases(await app.text(...USED), ["src/Page.svelte:3:10  TS2305", "src/Page.svelte:3: the template"]);
  });

  test("a member that is not built passes the new types on from its source", async () => {
    const app = renamed({
      "package.json": { name: "root", workspaces: ["packages/*"] },
      ...member("a", {
        "tsconfig.json": tsconfig({ outDir: "dist", rootDir: "src" }),
        "src/index.ts": 'export * from "lib";',
      }),
      "packages/a/package.json": { name: "a", types: "dist/index.d.ts", dependencies: { lib: "1" } },
      ...member("b", { "tsconfig.json": tsconfig(), "b.ts": 'import { old } from "a";' }),
      "node_modules/a": link("packages/a"),
    });
    expect(await lines(app)).toEqual(["packages/b/b.ts:1 true"]);
  });

  test("a project that has its dependency's name is not taken for it", async () => {
    const app = renamed({
      "package.json": { name: "lib", version: "3.0.0", dependencies: { lib: "1" } },
      "src/a.ts": USE,
    });
    expect(await app.text(...USED)).toContain("lib 1.0.0 -> lib 2.0.0: 1 new error");
    app.write({ "index.d.ts": NEW });
    expect(await lines(app, ["lib", "--diff", ".", "--used"])).toEqual(["src/a.ts:1 true"]);
  });
});

describe("the package itself", () => {
  const CODE = { "index.d.ts": `${OLD} export type T = 1;`, "index.js": "", "deep.d.ts": OLD, "deep.js": "" };
  const upgrade = (before, after, files = {}) =>
    renamed({ ...installed("lib", CODE, before), ...next(CODE, after), "src/a.ts": USE, ...files });
  const app = (manifest) => ({ "package.json": { name: "app", dependencies: { lib: "1" }, ...manifest } });
  const ESM = { type: "module" };
  const DUAL = { ...ESM, exports: { "./*": "./*.js", ".": { require: "./index.cjs", default: "./index.js" } } };
  const COMMON_JS = { "tsconfig.json": tsconfig({ module: "commonjs" }, { include: ["src"] }) };

  test.each([
    [{}, ESM, "format: now ESM only: require() needs Node.js ^20.19 || >=22.12"],
    [
      DUAL,
      { ...ESM, exports: { "./*": "./*.js", ".": { import: "./index.js" } } },
      "format: now ESM only: require() fails",
    ],
    [{}, { exports: "./index.js" }, "exports: exports now closes ./deep"],
    [{ engines: { node: ">=18" } }, { engines: { node: ">=20" } }, "engines: now needs Node.js >=20, was >=18"],
    [{}, { peerDependencies: { host: "2" } }, "peers: new required peer host 2"],
    [
      { peerDependencies: { host: "1 || 2" } },
      { peerDependencies: { host: "2" } },
      "peers: peer host now 2, was 1 || 2",
    ],
  ])("%j to %j", async (before, after, expected) => {
    const changes = await upgrade(before, after).json("lib", "--diff", "./next/lib");
    expect(changes.map(({ aspect, reason, breaking }) => breaking && `${aspect}: ${reason}`)).toEqual([expected]);
  });

  test("what asks no more than before is no change", async () => {
    const before = { ...DUAL, engines: { node: ">=20" }, peerDependencies: { host: "2" } };
    const peers = {
      peerDependencies: { host: "2 || 3", extra: "1" },
      peerDependenciesMeta: { extra: { optional: true } },
    };
    expect(
      await upgrade(before, { ...DUAL, engines: { node: ">=18" }, ...peers }).text("lib", "--diff", "./next/lib"),
    ).toBe("");
  });

  test.each([
    ["its source", { ...ESM, exports: { ".": "./src/index.ts", "./*": "./*.js" } }],
    ["what it publishes", { ...ESM, publishConfig: DUAL }],
  ])("a working tree that names %s is not called ESM only", async (_title, manifest) => {
    const tree = upgrade(DUAL, manifest, { "next/lib/src/index.ts": CODE["index.d.ts"] });
    expect((await tree.json("lib", "--diff", "./next/lib")).filter(({ aspect }) => aspect)).toEqual([]);
  });

  test.each([
    ["an old Node.js", { ...COMMON_JS, ...app({ engines: { node: ">=18" } }) }, ["src/a.ts:1 true"]],
    ["an old Node.js in .nvmrc", { ...COMMON_JS, ".nvmrc": "v18\n" }, ["src/a.ts:1 true"]],
    ["a Node.js that can require it", { ...COMMON_JS, ".nvmrc": "22\n" }, []],
    ["no named Node.js", COMMON_JS, ["src/a.ts:1 null"]],
    ["an ES module", app({ engines: { node: ">=18" } }), []],
    ["an import of types", { ...COMMON_JS, "src/a.ts": 'import { T } from "lib";\nexport let t: T;' }, []],
    ["a call of require", { ".nvmrc": "18", "run.cjs": '\nrequire("lib");' }, ["run.cjs:2 true", "run.cjs:2 null"]],
  ])("ESM only is judged against %s", async (_title, files, expected) => {
    expect(await lines(upgrade({}, ESM, files))).toEqual(expected);
  });

  test("a closed import breaks although the project's compiler does not read exports", async () => {
    const files = {
      "tsconfig.json": tsconfig({ resolvePackageJsonExports: false }, { include: ["src"] }),
      "src/b.ts": 'import "lib/deep";',
    };
    expectPhrases(await upgrade({}, { exports: "./index.js" }, files).text(...USED), [
      "0 new errors, 1 other break",
      "Breaks: lib 2.0.0 has exports that now close lib/deep\n    src/b.ts:1",
    ]);
  });

  test("engines are held against the oldest Node.js of the project", async () => {
    const needs = { engines: { node: "^20.10 || >=22" } };
    expect(await lines(upgrade({}, needs, app({ engines: { node: ">=18" } })))).toEqual(["package.json:1 true"]);
    const { stdout, stderr } = await upgrade({}, needs, app({ engines: { node: "20.x" } })).run(...USED);
    expect(stdout).toBe("");
    expect(stderr).toContain("needs Node.js ^20.10 || >=22, and this project has 20.x");
  });

  test("peers are held against what is installed, both ways", async () => {
    const files = { ...installed("host", ""), ...installed("plugin", "", { peerDependencies: { lib: "1" } }) };
    const manifest = app({ dependencies: { lib: "1", host: "1", plugin: "1" } });
    expectPhrases(
      await upgrade({}, { peerDependencies: { host: "2", extra: "1" } }, { ...files, ...manifest }).text(...USED),
      [
        "3 other breaks",
        "wants host 2, and is checked with this project's 1.0.0",
        "wants the new peer extra 1",
        "is not in the range 1 that plugin 1.0.0 wants",
      ],
    );
  });
});

test("a broken line says what to write, in the words of the new version and by paths that lead to it", async () => {
  const types = (option) =>
    `export interface Options { id?: 1; ${option}?: number }\nexport declare function run(options: Options): void;`;
  const app = renamed({
    ...installed("lib", types("maxTurns")),
    ...next({ "index.d.ts": types("stopAfter"), "MIGRATING.md": "# Turns\n`maxTurns` was replaced by `stopAfter`." }),
    "src/a.ts": 'import { run } from "lib";\nrun({ maxTurns: 1 });\nrun({ maxTurns: 2 });',
  });
  expectPhrases(await app.text(...USED), [
    "2 new errors",
    "was replaced by `stopAfter`",
    "stopAfter?: number",
    "also at src/a.ts:3",
  ]);
  const [{ mend }, second] = await app.json(...USED);
  expect(second).toMatchObject({ line: 3, cause: "src/a.ts:2:7" });
  expect(await app.text(mend.item)).toContain("stopAfter");
  expect(await app.text(mend.quotes[0].source)).toContain("was replaced");
});

test.each([
  ["the next sentence", "`request.old` has been removed in v2.\nYou should use `request.route.id` instead."],
  ["the next cell", "| E1 | You access the deprecated `request.old` property. | Use `request.route.id`. |"],
])("advice in %s is quoted", async (_title, guide) => {
  const types = (member) => `export declare const request: { ${member}; id: 1 };`;
  const app = renamed({
    ...installed("lib", types("old: 1")),
    ...next({ "index.d.ts": types("route: { id: 1 }"), "MIGRATING.md": guide }),
    "src/a.ts": 'import { request } from "lib";\nrequest.old;',
  });
  const [{ mend }] = await app.json(...USED);
  expect(mend).toMatchObject({
    quotes: [{ text: expect.stringContaining("request.route.id") }],
    fits: [{ name: "route" }],
  });
});

test("an error in hundreds of files is told once, within the budget", async () => {
  const files = Array.from({ length: 300 }, (_, at) => [`src/module-${at}.ts`, USE]);
  const page = await renamed(Object.fromEntries(files)).text(...USED);
  expectPhrases(page, ["300 new errors", "has no export old", "also at src/module-1.ts:1 ", "more files"]);
  expect(page.length).toBeLessThanOrEqual(3200);
});

test("a result that became a promise is to be awaited", async () => {
  const types = (result) => `export declare function old(): ${result};`;
  const app = renamed({
    ...installed("lib", types("{ id: 1 }")),
    ...next(types("Promise<{ id: 1 }>")),
    "src/a.ts": 'import { old } from "lib";\nold().id;',
  });
  expect(await app.text(...USED)).toContain("has no member id until it is awaited");
});

test("where the new version says nothing, the old one's deprecation is quoted", async () => {
  const app = renamed({ ...installed("lib", `/** @deprecated Call fresh. */\n${OLD}`), "src/a.ts": USE });
  expect(await app.text(...USED)).toContain('"Call fresh."  lib/index.d.ts:1, before the upgrade');
});

test("the guides for the versions in between are named, by paths that open them", async () => {
  const guides = {
    "index.d.ts": NEW,
    "README.md": "# lib\n## Migrations\nA feature.\n## Upgrading from 0.x\nOld.\n## Upgrading from 1.x\nNew.",
    "MIGRATING.md":
      "# Migrating\n## 3.x to 4.0\nLater.\n## 2.x to 3.0\nText.\n## 1.x to 2.0\nText.\n## 0.x to 1.0\nPast.",
    "docs/upgrading/01-version-1.md": "Past.",
    "docs/upgrading/09-version-2-1.md": "Text.",
    "docs/migrating/from-other.md": "Another library.",
  };
  const app = renamed({ ...next(guides, { version: "3.0.0" }), "src/a.ts": USE });
  const [line] = await app.json(...USED);
  expect(line.guides.map((path) => path.replace("./next/lib/", ""))).toEqual([
    "MIGRATING.md#2x-to-30",
    "MIGRATING.md#1x-to-20",
    "docs/upgrading/09-version-2-1.md",
    "README.md#upgrading-from-1x",
  ]);
  expect(await app.text(line.guides[3])).toContain("New.");
  expect(await app.text("lib", "--diff", "./next/lib")).toContain(`Guide: ${line.guides[0]}`);
});

test("--exit-code is 1 only where something breaks, and 2 where nothing was compared", async () => {
  const app = renamed({ "src/a.ts": USE });
  const codeOf = async (...args) => (await app.run(...args)).code;
  expect(await codeOf(...USED)).toBe(0);
  expect(await codeOf(...USED, "--exit-code")).toBe(1);
  expect(await codeOf(...USED, "--exit-code", "-j")).toBe(1);
  expect(await codeOf("lib", "--diff", "./next/lib", "--exit-code")).toBe(1);
  expect(await codeOf("lib.fresh", "--diff", "./next/lib", "--exit-code")).toBe(0);
  expect(await codeOf("lib.misspelt", "--diff", "./next/lib")).toBe(1);
  expect(await codeOf("lib.misspelt", "--diff", "./next/lib", "--exit-code")).toBe(2);
  app.write({ "src/a.ts": 'import "lib";' });
  expect(await codeOf(...USED, "--exit-code")).toBe(0);
  expect(await app.error(2, "lib", "--exit-code")).toContain("--exit-code needs --diff");
});
