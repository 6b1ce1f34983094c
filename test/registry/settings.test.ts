import { mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_REGISTRY } from "../../src/registry/settings/npm.js";
import { Settings } from "../../src/registry/settings/settings.js";
import { shown, twoRegistries } from "../support/managers.js";
import { expectPhrases, link, tempDir, writeTree } from "../support/project.js";

const dependencies = { widget: "1", "@acme/kit": "1" };
const member = { "packages/a/package.json": { name: "a", version: "1.0.0", dependencies } };
const pnpmWorkspace = (more = "") => ({ ...member, "pnpm-workspace.yaml": `packages: [packages/*]\n${more}` });

describe("the registry is read from", () => {
  test.each([
    ["bunfig.toml", (url) => ({ "bunfig.toml": `[install]\nregistry = "${url}"` })],
    [
      "a scope in bunfig.toml, with a variable from .env",
      (url) => ({ "bunfig.toml": '[install.scopes]\nacme = { url = "$CORP" }', ".env": `CORP=${url}` }),
    ],
    ["registry in pnpm-workspace.yaml", (url) => pnpmWorkspace(`registry: ${url}`)],
    ["registries that are keyed by address", (url) => pnpmWorkspace(`registries: {"${url}": {scopes: ["@acme"]}}`)],
  ])("%s", async (_source, files) => {
    const { open, corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("@acme/kit@1.0.0");
    expect(await shown(app(files(corp.url)), "@acme/kit")).toBe("corp @acme/kit@1.0.0");
    expect(open.requests).toEqual([]);
  });

  test("the builtin npmrc of the npm on the PATH", async () => {
    const { open, corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("@acme/kit@1.0.0");
    const prefix = tempDir();
    writeTree(prefix, {
      "lib/npm/bin/npm-cli.js": "",
      "lib/npm/npmrc": `@acme:registry=${corp.url}`,
      "bin/npm": link("lib/npm/bin/npm-cli.js"),
    });
    const folder = app().with({ PATH: join(prefix, "bin") + delimiter + process.env.PATH });
    expect(await shown(folder, "@acme/kit")).toBe("corp @acme/kit@1.0.0");
    expect(open.requests).toEqual([]);
  });

  test("a pnpm workspace's .npmrc, though npx exports the user's registry", async () => {
    const { open, corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    const folder = app({ ...pnpmWorkspace(), ".npmrc": `registry=${corp.url}` }).in("packages/a");
    const underNpx = folder.with({ npm_command: "exec", npm_config_registry: open.url });
    expect(await shown(underNpx, "widget")).toBe("corp widget@1.0.0");
  });
});

describe("settings that cannot be understood are refused, and no registry is asked", () => {
  test.each([
    [".npmrc", `registry=\${UNSET_REGISTRY}`, "needs the variable UNSET_REGISTRY"],
    [".npmrc", `@acme:registry=\${UNSET_REGISTRY?}`, "@acme:registry is not an HTTP address"],
    [".npmrc", "@acme:registry corp.invalid", "is not key=value"],
    [".npmrc", "before=soon", "is not a date or age"],
    [".yarnrc.yml", "npmAuthToken: SECRET\nnpmScopes: [", "is not valid YAML"],
    [".yarnrc.yml", "npmScopes: acme", "npmScopes that is not a table"],
    [".yarnrc.yml", `npmRegistryServer: "\${UNSET_REGISTRY}"`, "needs the variable UNSET_REGISTRY"],
    [".yarnrc", '"@acme:registry" "SECRET', "is not valid Yarn 1 syntax"],
    ["bunfig.toml", "[install\ntoken = SECRET", "is not valid TOML"],
    ["bunfig.toml", "[install.scopes]\nacme = 1", "neither an address nor a table"],
    ["pnpm-workspace.yaml", "registries: {acme: [1]}", "of an unknown form"],
  ])("%s: %s", async (file, content, cause) => {
    const { open, app } = await twoRegistries();
    expectPhrases(await app({ [file]: content }).error(2, "@acme/kit@1"), [cause, "!SECRET"]);
    expect(open.requests).toEqual([]);
  });

  test("an .npmrc that cannot be read", async () => {
    const { open, app } = await twoRegistries();
    const folder = app();
    mkdirSync(join(folder.dir, ".npmrc"));
    expect(await folder.error(2, "@acme/kit@1")).toContain(".npmrc cannot be read");
    expect(open.requests).toEqual([]);
  });
});

describe("a token", () => {
  test.each([
    [".yarnrc.yml", (url) => `npmScopes: {acme: {npmRegistryServer: "${url}", npmAuthToken: "\${TOKEN}"}}`],
    [
      ".yarnrc.yml",
      (url) => `npmScopes: {acme: {npmRegistryServer: "${url}"}}\nnpmRegistries: {"${url}": {npmAuthToken: key}}`,
    ],
    ["bunfig.toml", (url) => `[install.scopes]\n"@acme" = { url = "${url}", token = "$TOKEN" }`],
  ])("in %s goes to its own registry alone", async (file, content) => {
    const { open, corp, app } = await twoRegistries();
    corp.token = "key";
    corp.publish("@acme/kit@1.0.0", { files: 'export * from "widget";', dependencies: { widget: "1" } });
    open.publish("widget@1.0.0");
    expect(await shown(app({ [file]: content(corp.url) }).with({ TOKEN: "key" }), "@acme/kit")).toBe(
      "open widget@1.0.0",
    );
    expect(open.requests.filter(({ authorization }) => authorization)).toEqual([]);
  });
});

describe("the version is the one that npm picks", () => {
  const DAY_MS = 86_400_000;

  test.each([
    [".npmrc", "before=2021-01-01", "1.0.0"],
    [".npmrc", "min-release-age=7", "1.1.0"],
    [".npmrc", "min-release-age=7\nmin-release-age-exclude[]=wid*", "1.2.0"],
    ["pnpm-workspace.yaml", "minimumReleaseAge: 10080", "1.1.0"],
    ["pnpm-workspace.yaml", "minimumReleaseAge: 10080\nminimumReleaseAgeExclude: [widget@1.2.0]", "1.2.0"],
    [".yarnrc.yml", "npmMinimalAgeGate: 1w", "1.1.0"],
    ["bunfig.toml", "[install]\nminimumReleaseAge = 604800", "1.1.0"],
  ])("%s: %s gives %s, whatever was picked before", async (file, content, version) => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0");
    open.publish("widget@1.1.0", { date: new Date("2022-01-01") });
    open.publish("widget@1.2.0", { date: new Date(Date.now() - 2 * DAY_MS) });
    const folder = app();
    expect(await shown(folder, "widget@1")).toBe("open widget@1.2.0");
    expect(await shown(folder.write({ [file]: content }), "widget@1")).toBe(`open widget@${version}`);
  });

  test("a version that is too new is called so", async () => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0");
    expect(await app({ ".npmrc": "before=2019-01-01" }).error(2, "widget@1")).toContain("widget 1.0.0 is too new");
  });

  test.each([
    ["widget@1", "widget@1.0.0"],
    ["widget@0.x-lts", "widget@0.9.0"],
    ["early", "early@1.0.0-rc.1"],
  ])("%s gives %s", async (query, id) => {
    const { open, app } = await twoRegistries();
    open.publish("widget@0.9.0", { tag: "0.x-lts" });
    open.publish("widget@1.0.0");
    open.publish("widget@1.1.0", { deprecated: "broken" });
    open.publish("early@1.0.0-rc.1");
    expect(await shown(app({ "package.json": { dependencies: { early: "*" } } }), query)).toBe(`open ${id}`);
  });

  test.each([
    [".npmrc", "offline=true"],
    [".yarnrc.yml", "enableNetwork: false"],
  ])("%s: %s forbids a fetch, and leaves the cache to answer", async (file, content) => {
    const { open, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0", "gadget@1.0.0");
    const folder = app();
    await shown(folder, "widget@1.0.0");
    open.requests.length = 0;
    folder.write({ [file]: content });
    expect(await shown(folder, "widget@1")).toBe("open widget@1.0.0");
    expect(await folder.error(2, "gadget@1")).toContain("offline setting forbids fetching it");
    expect(open.requests).toEqual([]);
  });
});

test("a tarball on npm's default registry is taken from the configured one, below its path", () => {
  const settings = new Settings({ registry: "http://127.0.0.1:1/npm", replaceRegistryHost: "npmjs" }, { layers: [] });
  expect(settings.relocate(`${DEFAULT_REGISTRY}a/-/a-1.0.0.tgz`)).toBe("http://127.0.0.1:1/npm/a/-/a-1.0.0.tgz");
  expect(settings.relocate("http://127.0.0.1:2/a.tgz")).toBe("http://127.0.0.1:2/a.tgz");
});

test("a name is not sent to another registry in search of its types", async () => {
  const { open, corp, app } = await twoRegistries();
  corp.publish("untyped@1.0.0", { files: { "index.js": "exports.which = 1;" } });
  for (const id of ["@types/untyped@1.0.0", "@types/absent@1.0.0"]) open.publish(id);
  const folder = app({ ".npmrc": `registry=${corp.url}\n@types:registry=${open.url}` });
  expect(await folder.text("untyped.which")).not.toContain("@types");
  expect(await folder.error(1, "absent.which")).toContain("does not have absent");
  expect(open.requests).toEqual([]);
});
