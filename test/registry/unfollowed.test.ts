import { describe, expect, test } from "vitest";
import { shown, twoRegistries } from "../support/managers.js";
import { expectPhrases, installed, project, writeTree } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const variable = (name) => `\${${name}}`;
const manifest = (packageManager, dependencies) => ({ "package.json": { name: "app", packageManager, dependencies } });
const routed = (corp) => `@acme:registry=${corp.url}\n`;
const hostKey = (corp) => corp.url.slice("http:".length);

describe("a setting that is not followed stops the fetch, and --registry goes on:", () => {
  test.each([
    [
      "pnpm@11.0.0",
      "a variable in //",
      (corp) => ({ files: { ".npmrc": `${routed(corp)}${corp.authKey}=${variable("SECRET")}` } }),
    ],
    [
      "pnpm@10.34.10",
      "a variable in registry",
      (corp) => ({ files: { "pnpm-workspace.yaml": `registry: ${corp.url}${variable("SECRET")}` } }),
    ],
    [
      "pnpm@11.0.0",
      ":@acme:_authToken",
      (corp) => ({ files: { ".npmrc": `${routed(corp)}${hostKey(corp)}:@acme:_authToken=hush` } }),
    ],
    [
      "pnpm@11.0.0",
      "tokenHelper",
      (corp) => ({ files: { ".npmrc": `${routed(corp)}${hostKey(corp)}:tokenHelper=/bin/false` } }),
    ],
    ["pnpm@11.0.0", "npmrcAuthFile", () => ({ home: { "pnpm/config.yaml": "npmrcAuthFile: other" } })],
    [
      "pnpm@11.0.0",
      "_auth in",
      (corp) => ({
        home: {
          "pnpm/config.yaml": { _auth: { [corp.url]: { "@acme": { authToken: "hush" }, "@b": { authToken: "b" } } } },
        },
      }),
    ],
    [
      "pnpm@11.0.0",
      "hooks in .pnpmfile.cjs",
      () => ({ files: { ".pnpmfile.cjs": "exports.hooks = { updateConfig: (c) => c };" } }),
    ],
    ["pnpm@11.0.0", "configDependencies", () => ({ files: { "pnpm-workspace.yaml": "configDependencies: { a: 1 }" } })],
    ["pnpm@11.0.0", "scope in an npmrc", (corp) => ({ files: { ".npmrc": `scope=@acme\n${routed(corp)}` } })],
    [
      undefined,
      "versions disagree",
      (corp) => ({ files: { "pnpm-workspace.yaml": "" }, env: { npm_config_registry: corp.url } }),
    ],
    ["yarn@4.0.0", "onConflict", () => ({ files: { ".yarnrc.yml": "onConflict: reset" } })],
    [
      "yarn@4.0.0",
      "networkSettings",
      () => ({ files: { ".yarnrc.yml": "networkSettings: { a: { enableNetwork: false } }" } }),
    ],
    ["yarn@4.0.0", "plugins", () => ({ files: { ".yarnrc.yml": "plugins: [./sso.cjs]" } })],
    [
      "yarn@4.0.0",
      "another's default",
      () => ({ files: { ".yarnrc.yml": { npmAuthToken: variable(`A:-${variable("B")}`) } } }),
    ],
    ["yarn@1.22.22", "https_proxy", () => ({ env: { YARN_HTTPS_PROXY: "http://127.0.0.1:1/" } })],
    [
      "bun@1.2.0",
      "NPM_CONFIG_REGISTRY in a .env",
      (corp) => ({ files: { ".env": `NPM_CONFIG_REGISTRY=${corp.url}` } }),
    ],
    ["bun@1.2.0", "BUN_CONFIG_TOKEN", () => ({ env: { BUN_CONFIG_TOKEN: "hush" } })],
  ])("%s: %s", async (manager, cause, make) => {
    const { open, corp, home, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("@acme/kit@1.0.0");
    const setup = make(corp);
    writeTree(home, setup.home ?? {});
    const folder = app({
      ...manifest(manager, { here: "1" }),
      ...installed("here", "export const a: 1;"),
      ...setup.files,
    });
    const asking = folder.with({ SECRET: "hush", ...setup.env });
    expectPhrases(await asking.error(2, "@acme/kit"), [cause, "Install the package", "--registry <url>", "!hush"]);
    expect([...open.requests, ...corp.requests]).toEqual([]);
    expect(await asking.text("here.a")).toContain("a: 1");
    expect(await shown(asking, "@acme/kit", "--registry", corp.url)).toBe("corp @acme/kit@1.0.0");
    expect(open.requests).toEqual([]);
  });
});

describe("a fetch goes on under", () => {
  test.each([
    [
      "pnpm@11.0.0",
      { "pnpm-workspace.yaml": "nodeLinker: hoisted\nnetworkConcurrency: 4", ".npmrc": "auto-install-peers=true" },
    ],
    ["pnpm@11.0.0", { ".npmrc": "omit-lockfile-registry-resolved=true\nauth-type=legacy" }],
    ["pnpm@11.0.0", { ".pnpmfile.cjs": "exports.hooks = { readPackage: (each) => each };" }],
    ["pnpm@11.0.0", { ".npmrc": `//other.invalid/:_authToken=${variable("UNSET")}` }],
    [
      "yarn@3.6.0",
      { ".yarnrc.yml": { plugins: [{ path: "a.cjs", spec: "@yarnpkg/plugin-version" }], npmPublishRegistry: "x" } },
    ],
  ])("%s: %j", async (manager, files) => {
    const { app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    expect(await shown(app({ ...manifest(manager), ...files }), "widget")).toBe("open widget@1.0.0");
  });
});

test("Bun's token for its default registry does not go to a scope's", async () => {
  const { corp, app, publishOnBoth } = await twoRegistries();
  publishOnBoth("@acme/kit@1.0.0");
  await shown(app({ ".npmrc": routed(corp), "bunfig.toml": '[install]\nregistry = { token = "hush" }' }), "@acme/kit");
  expect(corp.requests.map(({ authorization }) => authorization)).toEqual([undefined, undefined]);
});

test("a token follows a redirect on its own origin, and not to another port", async () => {
  const kit = release({ name: "kit", version: "1.0.0" }, "export const a: 1;");
  const heard = [];
  const other = await startMock(kit, ({ req }) => void heard.push(["other", req.headers.authorization]));
  const own = await startMock(kit, (response, isTarball) => {
    const { url, headers } = response.req;
    heard.push([url, headers.authorization]);
    return isTarball && response.writeHead(302, { location: url === "/a.tgz" ? "/b.tgz" : `${other.url}c.tgz` }).end();
  });
  const app = project({ ".npmrc": `${hostKey(own)}:_authToken=hush` }).withEmptyCache();
  await app
    .with({ npm_config_registry: own.url })
    .text("kit.a")
    .finally(() => Promise.all([own.stop(), other.stop()]));
  const sent = "Bearer hush";
  expect(heard).toEqual([
    ["/kit", sent],
    ["/a.tgz", sent],
    ["/b.tgz", sent],
    ["other", undefined],
  ]);
});

describe("another version follows the project's specifier:", () => {
  test("an alias", async () => {
    const { open, corp, app } = await twoRegistries();
    open.publish("kit@2.0.0");
    corp.publish("@acme/kit@2.0.0");
    const folder = app({ ...manifest(undefined, { kit: "npm:@acme/kit@1" }), ".npmrc": routed(corp) });
    expectPhrases(await folder.text("kit@2::which"), ["corp @acme/kit@2.0.0", 'from "kit"']);
    expect(open.requests).toEqual([]);
  });

  test.each([
    ["kit", "http://127.0.0.1:1/kit.tgz"],
    ["kit", "work:^1.0.0"],
    ["renamed", "file:kit.tgz"],
  ])("%s: %s is no package of the registry", async (name, specifier) => {
    const { open, app } = await twoRegistries();
    open.publish("kit@2.0.0");
    const folder = app({
      ...manifest(undefined, { [name]: specifier }),
      ...installed(name, "export const a: 1;", { name: "kit" }),
    });
    for (const args of [[name, "--diff", "latest"], ["kit@2"]])
      expect(await folder.error(2, ...args)).toContain(`specifier of ${name}`);
    expect(open.requests).toEqual([]);
    expect(await shown(folder, "npm:kit@2")).toBe("open kit@2.0.0");
  });
});
