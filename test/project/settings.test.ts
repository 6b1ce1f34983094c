import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";
import { release, startMock, startVerdaccio } from "../support/registry.js";

describe.concurrent("export conditions", () => {
  const names = ["react-native", "browser", "development", "require", "node", "default"];
  const exports = Object.fromEntries(names.map((name) => [name, `./${name}.js`]));
  const builds = names.flatMap((name) => [
    [`${name}.d.ts`, `export function where(): "${name}";`],
    [`${name}.js`, `export function where() {\n  return "${name}";\n}`],
  ]);
  const app = (compilerOptions, type = "module") =>
    project({
      "package.json": { name: "app", type, dependencies: { lib: "*" } },
      "tsconfig.json": { compilerOptions },
      ...installed("lib", Object.fromEntries(builds), { exports, type: "module" }),
    });

  test.each([
    [{ module: "nodenext" }, "module", [], "node"],
    [{ module: "nodenext" }, "commonjs", [], "require"],
    [{ module: "esnext", moduleResolution: "bundler" }, "commonjs", [], "default"],
    [{ module: "preserve", customConditions: ["react-native"] }, "module", [], "react-native"],
    [{ module: "preserve", customConditions: ["react-native"] }, "module", ["--conditions", "browser"], "browser"],
    [{ module: "nodenext" }, "commonjs", ["--conditions", "import"], "node"],
    [{ module: "nodenext" }, "commonjs", ["--conditions", "unrelated"], "require"],
    [{ module: "nodenext" }, "commonjs", ["--conditions", "development"], "development"],
  ])("%j in a %s package, with %j, picks %s", async (options, type, flags, picked) => {
    expect(await app(options, type).text("lib.where", ...flags)).toContain(`where(): "${picked}"`);
  });

  test("-s tells of other code under another condition", async () => {
    const { stdout, stderr } = await app({ module: "nodenext" }).run("lib.where", "-s");
    expectPhrases(stdout, ["node_modules/lib/node.js:1-3", 'return "node"']);
    expect(stderr).toContain("with --conditions browser, lib.where is other code, in node_modules/lib/browser.js");
  });
});

describe.concurrent("source and what stands beside it", () => {
  const exports = { types: "./types/index.d.ts", default: "./src/index.js" };

  test("source wins over generated types", async () => {
    const lib = project({
      "package.json": { name: "lib", type: "module", exports },
      "types/index.d.ts": "/** Before. */ export function old(): void;",
      "src/index.js": "/** After. */ export function old() {}\nexport function added() {}",
    });
    expectPhrases(await lib.text(), ["added()", "After.", "!Before."]);
  });

  test("hand-written types win over JavaScript that has none", async () => {
    const lib = project({
      "package.json": { name: "lib", type: "module", exports },
      "types/index.d.ts": "export function pad(text: string): string;",
      "src/index.js": "export function pad(text) { return text; }",
    });
    expect(await lib.text("lib.pad")).toContain("pad(text: string): string");
  });

  test("a re-exported component is named as one, and -s shows it", async () => {
    const lib = project({
      "package.json": { name: "lib", exports: "./src/index.ts" },
      "src/index.ts": 'export { default as Page } from "./page.vue";',
      "src/page.vue": "<template><h1>Hello</h1></template>",
    });
    expectPhrases(await lib.text("lib.Page"), ["single-file component in `page.vue`", "!not installed"]);
    expectPhrases(await lib.text("lib.Page", "-s"), ["src/page.vue:1-1", "<h1>Hello</h1>"]);
  });

  test.each([
    ["TypeScript", "a.ts"],
    ["JavaScript", "a.js"],
  ])("a warning names %s in a legacy code page, from the cache too", async (_language, file) => {
    const gbk = Buffer.from("/** \xd6\xd0\xce\xc4 */\nexport function brew() {}", "latin1");
    const app = project({ [`src/${file}`]: gbk });
    for (const _time of ["first", "again"]) {
      expect((await app.run("brew")).stderr).toContain(`warning: src/${file} is not UTF-8 or UTF-16`);
    }
  });
});

describe.concurrent("dependencies that are not installed", () => {
  const maker = release({ name: "maker", version: "1.0.0" }, "export function make(): { id: number };");
  const files = {
    "package.json": {
      name: "lib",
      exports: "./index.ts",
      imports: { "#m": "maker" },
      dependencies: { maker: "1.0.0" },
    },
    "index.ts": 'import { make } from "maker"; export const user = make(); export function plain(a: any) {}',
    "indirect.ts": 'import { user } from "./index.js"; export const again = user;',
    "star.ts": 'export * from "maker";',
    "named.ts": 'export { make } from "#m";',
    "undeclared.ts": 'import { other } from "stranger"; export const odd = other();',
  };
  const withRegistry = async (work, tree = files) => {
    const asked = [];
    const registry = await startMock(maker, (response) => void asked.push(response.req.url));
    const app = project(tree).withEmptyCache().with({ npm_config_registry: registry.url });
    await work(app, asked).finally(registry.stop);
  };

  test("offline they are named, and once fetched they serve offline too", () =>
    withRegistry(async (app, asked) => {
      expect(await app.text("lib.user", "--offline")).toContain("cannot resolve make from maker");
      expect(asked).toEqual([]);
      const { stdout, stderr } = await app.run("lib.user");
      expectPhrases(stdout, ["id: number", "!cannot resolve"]);
      expect(stderr).toContain("maker is not installed; using maker 1.0.0");
      expect(await app.text("lib.user", "--offline")).toBe(stdout);
    }));

  test.each([
    [["./indirect.ts::again"], "id: number"],
    [["./star.ts::make"], "id: number"],
    [["./star.ts", "-rb"], "./star.ts::make"],
    [["./named.ts::make"], "id: number"],
  ])("%j fetches", (args, phrase) => withRegistry(async (app) => expect(await app.text(...args)).toContain(phrase)));

  test("nothing is fetched that the answer does not need, or that no manifest declares", () =>
    withRegistry(async (app, asked) => {
      await app.text("lib.plain");
      expect(await app.text("./undeclared.ts::odd")).toContain("cannot resolve other from stranger");
      expect(asked).toEqual([]);
    }));

  test("a member's dependency is fetched from the workspace's root", () =>
    withRegistry(async (root) => expect(await root.text("lib.user")).toContain("id: number"), {
      "package.json": { workspaces: ["lib"] },
      "lib/package.json": files["package.json"],
      "lib/index.ts": files["index.ts"],
    }));

  test("one that is installed later is used", () =>
    withRegistry(async (app) => {
      await app.text("lib.user");
      app.write(installed("maker", "export function make(): { patched: true };"));
      expect(await app.text("lib.user")).toContain("patched: true");
    }));

  test("a fetched package's #import brings the package that it leads to", async () => {
    const registry = await startVerdaccio();
    try {
      await registry.publish(maker.manifest, "export function make(): { id: number };");
      const manifest = { name: "relay", version: "1.0.0", imports: { "#m": "maker" }, dependencies: { maker: "*" } };
      await registry.publish(manifest, 'export { make } from "#m";');
      const app = project().withEmptyCache().with({ npm_config_registry: registry.url });
      expect(await app.text("relay.make")).toContain("id: number");
    } finally {
      await registry.stop();
    }
  });
});
