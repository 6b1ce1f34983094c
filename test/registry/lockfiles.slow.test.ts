import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lockWith, MANAGERS, shown, twoRegistries } from "../support/managers.js";
import { expectPhrases, installed } from "../support/project.js";

const PATCH =
  "diff --git a/new.txt b/new.txt\nnew file mode 100644\n--- /dev/null\n+++ b/new.txt\n@@ -0,0 +1 @@\n+new\n";
const OWN_FILES = {
  npm: {},
  pnpm: { "pnpm-workspace.yaml": { packages: ["packages/*"] } },
  yarn1: { ".yarnrc": "" },
  yarn4: { ".yarnrc.yml": "" },
};

/** A workspace whose member packages/a has `manifest`. */
function workspace(manager, manifest, root = {}) {
  return {
    ...OWN_FILES[manager],
    "package.json": { name: "root", private: true, workspaces: ["packages/*"], ...root },
    "packages/a/package.json": { name: "a", version: "1.0.0", ...manifest },
  };
}

const reexporting = (name, range) => ({ files: `export * from "${name}";`, dependencies: { [name]: range } });

describe.each(MANAGERS)("a lockfile that %s wrote", (manager) => {
  const overrides = (table) =>
    ({ npm: { overrides: table }, pnpm: { pnpm: { overrides: table } } })[manager] ?? { resolutions: table };

  test("pins dependencies, aliases and what lies below them", async () => {
    const { open, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0", "widget@2.0.0", "@acme/kit@1.0.0", "inner@1.0.0");
    open.publish("facade@1.0.0", reexporting("inner", "^1"));
    const dependencies = { widget: "^1", alias: "npm:@acme/kit@^1", facade: "^1" };
    const root = await lockWith(manager, app(workspace(manager, { dependencies }, { dependencies: { widget: "^2" } })));
    publishOnBoth("widget@1.1.0", "widget@2.1.0", "@acme/kit@1.1.0", "inner@1.1.0");
    const member = root.in("packages/a");

    expect(await shown(root, "widget")).toBe("open widget@2.0.0");
    expect(await shown(member, "widget")).toBe("open widget@1.0.0");
    expect(await shown(member, "alias")).toBe("open @acme/kit@1.0.0");
    expect(await shown(member, "npm:facade")).toBe("open inner@1.1.0");
    expect(await shown(member, "facade")).toBe("open inner@1.0.0");
    expect(await shown(member, "inner")).toBe("open inner@1.0.0");
  });

  test("is passed over where it no longer fits, or is another project's", async () => {
    const { app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    const dependencies = { widget: "^1" };
    const root = await lockWith(manager, app(workspace(manager, {}, { dependencies })));
    publishOnBoth("widget@1.1.0", "widget@2.0.0");
    expect(await shown(root, "widget")).toBe("open widget@1.0.0");

    root.write({ "examples/b/package.json": { name: "b", dependencies } });
    expect(await shown(root.in("examples/b"), "widget")).toBe("open widget@1.1.0");
    root.write(workspace(manager, {}, { dependencies: { widget: "^2" } }));
    expect(await shown(root, "widget")).toBe("open widget@2.0.0");
  });

  test("follows overrides that name a fork or another version, as tsgrox does without it", async () => {
    const { open, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0", "fork@3.0.0", "inner@1.0.0", "inner@2.0.0");
    open.publish("facade@1.0.0", reexporting("inner", "^1"));
    const manifest = { dependencies: { widget: "^1", facade: "^1" } };
    const root = app(workspace(manager, manifest, overrides({ widget: "npm:fork@^3", inner: "^2" })));
    const both = async () => [
      await shown(root.in("packages/a"), "widget"),
      await shown(root.in("packages/a"), "facade"),
    ];

    expect(await both()).toEqual(["open fork@3.0.0", "open inner@2.0.0"]);
    await lockWith(manager, root);
    publishOnBoth("fork@3.1.0", "inner@2.1.0");
    root.env = root.withEmptyCache().env;
    expect(await both()).toEqual(["open fork@3.0.0", "open inner@2.0.0"]);
  });

  test("takes a release where the workspace's member does not fit, and a peer from the root", async () => {
    const { app, publishOnBoth } = await twoRegistries();
    publishOnBoth("sibling@1.0.0", "fitting@1.0.0", "host@1.0.0");
    const local = (name, version) =>
      installed(name, 'export declare const which: "member";', { version }, `packages/${name}`);
    const manifest = { dependencies: { sibling: "^1", fitting: "^1" }, peerDependencies: { host: "*" } };
    const root = app({
      ...workspace(manager, manifest, { devDependencies: { host: "^1" } }),
      ...local("sibling", "2.0.0"),
      ...local("fitting", "1.5.0"),
      ".npmrc": "auto-install-peers=false",
    });
    await lockWith(manager, root);
    publishOnBoth("host@1.1.0", "host@2.0.0");
    const member = root.in("packages/a");

    expect(await shown(member, "sibling")).toBe("open sibling@1.0.0");
    // pnpm alone links a member only for `workspace:`.
    expect(await shown(member, "fitting")).toBe(manager === "pnpm" ? "open fitting@1.0.0" : "member");
    expect(await shown(member, "host")).toBe("open host@1.0.0");
  });

  test("leads to the tarball that it names, which gets no other registry's token", async () => {
    const { open, corp, app } = await twoRegistries();
    open.publish("widget@1.0.0");
    corp.publish("widget@1.0.0", { path: "files/widget.tgz" });
    const root = app({
      ...workspace(manager, {}, { dependencies: { widget: "^1" } }),
      ".npmrc": `registry=${corp.url}`,
      ...(manager === "yarn4" ? { ".yarnrc.yml": `npmRegistryServer: ${corp.url}` } : {}),
    });
    await lockWith(manager, root);
    root.write({ ...OWN_FILES[manager], ".npmrc": `${open.authKey}=for-open-only` });
    corp.requests.length = 0;

    expect(await shown(root, "widget")).toBe("corp widget@1.0.0");
    expect(corp.requests).toEqual([{ path: "files/widget.tgz", authorization: undefined }]);
    expect(open.requests).toEqual([]);
    expect(await shown(root, "npm:widget@1.0.0")).toBe("open widget@1.0.0");
  });

  // Yarn 4's checksum is of its own zip archive.
  test.skipIf(manager === "yarn4")("must match the download, and what the cache holds", async () => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0");
    const root = await lockWith(manager, app(workspace(manager, {}, { dependencies: { widget: "^1" } })));
    open.publish("widget@1.0.0", { files: 'export declare const which: "swapped";' });
    expect(await shown(root, "npm:widget@1.0.0")).toBe("swapped");
    expect(await root.error(2, "widget.which")).toContain("wrong checksum for the lockfile");
    expect(await root.error(2, "widget.which", "--offline")).toContain("not in the cache");
  });
});

test("a jsr: dependency with no registry set is fetched from its locked address, and never from the default", async () => {
  const { open, corp, home, app, publishOnBoth } = await twoRegistries();
  publishOnBoth("@jsr/std__path@1.0.0");
  const files = { "package.json": { dependencies: { "@std/path": "jsr:^1" } }, "pnpm-workspace.yaml": {} };
  writeFileSync(join(home, ".npmrc"), `registry=${open.url}\n`);
  const unlocked = await app(files).run("@std/path");
  expect(unlocked.code).toBe(2);
  expect(unlocked.stderr).toContain("set @jsr:registry");

  const settings = `@jsr:registry=${corp.url}\nlockfile-include-tarball-url=true\n`;
  const root = await lockWith("pnpm", app({ ...files, ".npmrc": settings }));
  rmSync(join(root.dir, ".npmrc"));
  open.requests.length = 0;
  expect(await shown(root, "@std/path")).toBe("corp @jsr/std__path@1.0.0");
  expect(open.requests).toEqual([]);
});

describe.each([
  ["pnpm", "pnpm-workspace.yaml", { packages: ["packages/*"] }],
  ["yarn4", ".yarnrc.yml", {}],
])("%s", (manager, file, base) => {
  test("catalogs and jsr: dependencies are read, with and without the lockfile", async () => {
    const { app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0", "fork@3.0.0", "gadget@1.0.0", "gadget@2.0.0", "@jsr/std__path@1.0.0");
    const dependencies = {
      widget: "catalog:",
      gadget: "catalog:old",
      "@std/path": "jsr:^1",
      paths: "jsr:@std/path@^1",
    };
    const root = app({
      ...workspace(manager, { dependencies }),
      [file]: { ...base, catalog: { widget: "npm:fork@^3" }, catalogs: { old: { gadget: "^1" } } },
    });
    const all = (member) => Promise.all(Object.keys(dependencies).map((name) => shown(member, name)));
    const expected = ["fork@3.0.0", "gadget@1.0.0", "@jsr/std__path@1.0.0", "@jsr/std__path@1.0.0"].map(
      (id) => `open ${id}`,
    );

    expect(await all(root.in("packages/a"))).toEqual(expected);
    await lockWith(manager, root);
    publishOnBoth("fork@3.1.0", "gadget@1.1.0", "@jsr/std__path@1.1.0");
    expect(await all(root.in("packages/a").withEmptyCache())).toEqual(expected);
  });

  test("a patch is said not to be applied", async () => {
    const { app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    const fields =
      manager === "pnpm"
        ? { pnpm: { patchedDependencies: { "widget@1.0.0": "w.patch" } } }
        : { resolutions: { "widget@npm:^1": "patch:widget@npm%3A1.0.0#~/w.patch" } };
    const root = app({ ...workspace(manager, {}, { dependencies: { widget: "^1" }, ...fields }), "w.patch": PATCH });
    await lockWith(manager, root);
    publishOnBoth("widget@1.1.0");
    const { stdout, stderr } = await root.run("widget.which");
    expect(stdout).toContain('"open widget@1.0.0"');
    expect(stderr).toContain("patch of widget is not applied");
  });
});

test("npm's first lockfile format is read", async () => {
  const { open, app, publishOnBoth } = await twoRegistries();
  publishOnBoth("inner@1.0.0", "inner@2.0.0");
  open.publish("facade@1.0.0", reexporting("inner", "^1"));
  const root = app({ "package.json": { dependencies: { alias: "npm:facade@^1", inner: "^2" } } });
  await lockWith("npm", root, "--lockfile-version=1");
  publishOnBoth("inner@1.1.0");
  expect(await shown(root, "alias")).toBe("open inner@1.0.0");
});

test.each([
  [
    "pnpm-lock.yaml",
    "lockfileVersion: 5.4\ndependencies:\n  alias: /facade/1.0.0_p@1.0.0\npackages:\n  /facade/1.0.0_p@1.0.0:\n    dependencies:\n      inner: 1.0.0\n  /inner/1.0.0: {}\n",
  ],
  [
    "pnpm-lock.yaml",
    "lockfileVersion: '6.0'\ndependencies:\n  alias:\n    version: /facade@1.0.0(p@1.0.0)\npackages:\n  /facade@1.0.0(p@1.0.0):\n    dependencies:\n      inner: 1.0.0\n  /inner@1.0.0: {}\n",
  ],
  [
    "bun.lock",
    '{ "packages": { "alias": ["facade@1.0.0", "", {}, ""], "inner": ["inner@1.1.0", "", {}, ""], "alias/inner": ["inner@1.0.0", "", {}, ""], }, }',
  ],
])("an alias and its dependency are read from %s (%#)", async (file, content) => {
  const { open, app, publishOnBoth } = await twoRegistries();
  publishOnBoth("inner@1.0.0", "inner@1.1.0", "facade@1.1.0");
  open.publish("facade@1.0.0", { ...reexporting("inner", "^1"), tag: "old" });
  const root = app({ "package.json": { dependencies: { alias: "npm:facade@^1" } }, [file]: content });
  expect(await shown(root, "alias")).toBe("open inner@1.0.0");
});

test("replace-registry-host moves a locked tarball to the configured registry", async () => {
  const { open, corp, app } = await twoRegistries();
  for (const registry of [open, corp])
    registry.publish("widget@1.0.0", { files: 'export declare const which: "same";' });
  const root = await lockWith("npm", app({ "package.json": { dependencies: { widget: "^1" } } }));
  open.requests.length = 0;
  root.write({ ".npmrc": `registry=${corp.url}\nreplace-registry-host=127.0.0.1` });
  expect(await shown(root, "widget")).toBe("same");
  expect(open.requests).toEqual([]);
});

test.each(["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"])("a damaged %s is refused", async (file) => {
  const { open, app } = await twoRegistries();
  const root = app({ "package.json": { dependencies: { widget: "^1" } }, [file]: "<<<<<<< HEAD\n{ a: [\n=======\n" });
  expectPhrases(await root.error(2, "widget"), [file, "it is damaged"]);
  expect(open.requests).toEqual([]);
});

test("a repeated query reads neither the lockfile nor the settings, and a changed one shows at once", async () => {
  const { app, publishOnBoth } = await twoRegistries();
  publishOnBoth("widget@1.0.0");
  // The binding sees every opening, whether or not it comes through node:fs.
  const spy = `const fs = process.binding("fs"), { open } = fs;
    fs.open = (file, ...rest) => (console.error("read", String(file)), open(file, ...rest));`;
  const root = app({ ...workspace("pnpm", {}, { dependencies: { widget: "^1" } }), "spy.cjs": spy });
  await lockWith("pnpm", root);
  const watched = root.with({ NODE_OPTIONS: "--require ./spy.cjs" });
  expect((await watched.run("widget.which")).stderr).toMatch(/^read .*pnpm-lock.yaml/m);
  expect((await watched.run("widget.which")).stderr).not.toMatch(/^read .*(?:pnpm-lock.yaml|\.npmrc)/m);

  publishOnBoth("widget@1.1.0");
  rmSync(join(root.dir, "pnpm-lock.yaml"));
  await lockWith("pnpm", root, "--cache-dir=fresh");
  expect(await shown(root, "widget")).toBe("open widget@1.1.0");
});
