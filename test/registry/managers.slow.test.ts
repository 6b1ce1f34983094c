import { describe, expect, test } from "vitest";
import { lockWith, shown, twoRegistries } from "../support/managers.js";

const dependencies = { widget: "1", "@acme/kit": "1" };
const member = { "packages/a/package.json": { name: "a", version: "1.0.0", dependencies } };
const workspace = { ...member, "package.json": { private: true, workspaces: ["packages/*"] } };
const pnpmWorkspace = (more = "") => ({ ...member, "pnpm-workspace.yaml": `packages: [packages/*]\n${more}` });
const asked = (registry) => registry.requests.map(({ path }) => path);

describe("the registry is the one that the real package manager asks", () => {
  const all = ["corp", "corp"];
  const scopeOnly = ["open", "corp"];
  test.each([
    ["npm", "the root's .npmrc", (url) => ({ ...workspace, ".npmrc": `@acme:registry=${url}` }), scopeOnly],
    ["pnpm", "the root's .npmrc", (url) => ({ ...pnpmWorkspace(), ".npmrc": `registry=${url}` }), all],
    [
      "pnpm",
      "registries in pnpm-workspace.yaml",
      (url, open) => pnpmWorkspace(`registries: {default: "${open}", "@acme": "${url}"}`),
      scopeOnly,
    ],
    ["pnpm", "its default registry there", (url) => pnpmWorkspace(`registries: {default: "${url}"}`), all],
    ["yarn1", "a scope in .yarnrc", (url) => ({ ...workspace, ".yarnrc": `"@acme:registry" "${url}"` }), scopeOnly],
    ["yarn1", "a flag in .yarnrc", (url) => ({ ...workspace, ".yarnrc": `--registry "${url}"` }), all],
    ["yarn1", ".npmrc over .yarnrc", (url) => ({ ...workspace, ".yarnrc": `registry "${url}"` }), ["open", "open"]],
    ["yarn4", ".yarnrc.yml", (url) => ({ ...workspace, ".yarnrc.yml": `npmRegistryServer: ${url}` }), all],
    [
      "yarn4",
      "npmScopes, with a variable from .env.yarn",
      (url) => ({
        ...workspace,
        ".yarnrc.yml": `npmScopes:\n  acme:\n    npmRegistryServer: "\${CORP:-http://127.0.0.1:1/}"`,
        ".env.yarn": `CORP=${url}`,
      }),
      scopeOnly,
    ],
    [
      "yarn4",
      "no .npmrc",
      (url) => ({ ...workspace, ".yarnrc.yml": "", ".npmrc": `@acme:registry=${url}` }),
      ["open", "open"],
    ],
  ])("%s: %s", async (manager, _source, files, expected) => {
    const { open, corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0", "@acme/kit@1.0.0");
    const root = app(files(corp.url, open.url));
    const names = Object.keys(dependencies);
    const askedFor = (name) =>
      Object.keys({ open, corp }).filter((label) => asked({ open, corp }[label]).includes(name));

    for (const [at, name] of names.entries()) {
      expect(await shown(root.in("packages/a"), name)).toBe(`${expected[at]} ${name}@1.0.0`);
    }
    await lockWith(manager, root);
    expect(names.flatMap(askedFor)).toEqual(expected);
  });
});
