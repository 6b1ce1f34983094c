import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emptyFolder, expectPhrases, installed, project } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const PATHS = {
  "@/*": ["./*"],
  "shared/*": ["lib/*"],
  "@app/config": ["config.ts"],
  ui: ["../node_modules/kit"],
  kit: ["../node_modules/@types/kit"],
};
const files = {
  "package.json": {
    name: "app",
    type: "module",
    dependencies: { kit: "*" },
    imports: {
      "#pad": "./src/lib/pad.ts",
      "#built/*": "./dist/lib/*.js",
      "#kit": "kit",
      "#where": { browser: "./src/web.ts", default: "./src/config.ts" },
    },
  },
  "tsconfig.json": { compilerOptions: { baseUrl: "src", paths: PATHS } },
  "src/lib/pad.ts": "export function pad(text: string) { return text; }",
  "src/lib/pad.server.ts": "export const secret = 1;",
  "src/config.ts": 'export { pad as built } from "#built/pad"; export const port = 80;',
  "src/web.ts": "export const port = 443;",
  "src/Button.ts": "export function Button() {}",
  "tools/tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
  "tools/config.ts": "export const port = 1;",
  ...installed("kit", "export function draw(): void;"),
};

describe.concurrent("aliases as queries", () => {
  const app = project(files);

  test.each([
    ["@/lib/pad.pad", "./src/lib/pad.ts::pad"],
    ["shared/pad::pad", "./src/lib/pad.ts::pad"],
    ["shared/pad.js", "./src/lib/pad.ts"],
    ["shared/pad.server", "./src/lib/pad.server.ts"],
    ["shared", "./src/lib"],
    ["@app/config.port", "./src/config.ts::port"],
    ["lib/pad.pad", "./src/lib/pad.ts::pad"],
    ["Button", "./src/Button.ts::Button"],
    ['shared/pad."pad"', "./src/lib/pad.ts::pad"],
    ["#pad.pad", "./src/lib/pad.ts::pad"],
    ["#built/pad.pad", "./src/lib/pad.ts::pad"],
    ["#where.port", "./src/config.ts::port"],
    ["#kit.draw", "kit.draw"],
    ["ui.draw", "kit.draw"],
    ["kit.draw", "kit.draw"],
  ])("%s is %s", async (query, path) => {
    expect(await app.paths(query)).toEqual([path]);
  });

  test("an #import follows the conditions", async () => {
    expect(await app.paths("#where.port", "--conditions", "browser")).toEqual(["./src/web.ts::port"]);
  });

  test("source follows an #import whose file is not built yet", async () => {
    expect(await app.text("./src/config.ts::built")).toContain("(text: string): string");
  });

  test("the tsconfig nearest to the current folder wins", async () => {
    expect(await app.in("tools").text("@/config.port")).toContain("port = 1");
  });

  test("a tsconfig needs no package.json", async () => {
    const alone = emptyFolder().write({
      "tsconfig.json": { compilerOptions: { paths: { "shared/*": ["./*"] } } },
      "a.ts": "export const a = 1;",
    });
    expect(await alone.paths("shared/a.a")).toEqual(["./a.ts::a"]);
  });

  test("an edit to the tsconfig shows in the next answer", async () => {
    const edited = project(files);
    expect(await edited.paths("@app/config")).toEqual(["./src/config.ts"]);
    edited.write({ "tsconfig.json": { compilerOptions: { paths: { "@app/config": ["./src/web.ts"] } } } });
    expect(await edited.paths("@app/config")).toEqual(["./src/web.ts"]);
  });

  test("a member that has an alias under its own name stays a package", async () => {
    const root = project({
      "package.json": { workspaces: ["core"] },
      "tsconfig.json": { compilerOptions: { paths: { "@m/core": ["./core/src"], "@m/core/*": ["./core/src/*"] } } },
      "core/package.json": { name: "@m/core", exports: "./src/index.ts" },
      "core/src/index.ts": "export const a = 1;",
      "core/src/deep.ts": "export const b = 1;",
    });
    expect(await root.paths("@m/core.a", "@m/core/deep.b")).toEqual(["@m/core.a", "./core/src/deep.ts::b"]);
  });
});

describe("aliases and the registry", () => {
  let registry;
  let app;
  let requests = 0;

  beforeAll(async () => {
    const stranger = release({ name: "shared", version: "1.0.0" }, "export const stranger: 1;");
    registry = await startMock(stranger, () => void requests++);
    app = project(files).withEmptyCache().with({ npm_config_registry: registry.url });
  });
  afterAll(() => registry.stop());

  test.each([
    [["shared/typo.pad"], ["an alias in this project", "Did you mean: ./src/lib/pad.ts::pad"]],
    [["shared.stranger"], ["exports stranger"]],
    [["shared/typo", "--readme"], ["an alias in this project"]],
    [['"shared/typo"'], ["an alias in this project"]],
    [["lib/typo"], ["an alias in this project"]],
    [["@app/config.typo"], ["no item typo"]],
    [["~/pad"], ["neither among the paths"]],
    [["#typo"], ["neither among the paths"]],
  ])("%j is not sent there", async (args, phrases) => {
    expectPhrases(await app.error(1, ...args), phrases);
    expect(requests).toBe(0);
  });

  test("npm: still asks for the package of that name", async () => {
    expect(await app.text("npm:shared")).toContain("stranger");
    expect(requests).toBeGreaterThan(0);
  });
});
