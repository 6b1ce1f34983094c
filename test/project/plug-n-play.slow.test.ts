import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installWith, shown, twoRegistries } from "../support/managers.js";
import { expectPhrases, installed } from "../support/project.js";

const GLOBALS = "declare const tide: 'high';";

test.each([
  ["inline", {}],
  ["in a file of its own", { pnpEnableInlining: false }],
])("a project that Yarn installed with Plug'n'Play, its data %s", async (_, settings) => {
  const { open, app } = await twoRegistries();
  for (const id of ["host@1.0.0", "host@1.1.0", "inner@1.0.0", "built@1.0.0"]) open.publish(id);
  open.publish("host@2.0.0", { files: "export declare const renamed: 1;" });
  open.publish("@types/tide@1.0.0", { files: GLOBALS });
  open.publish("@acme/plugin@1.0.0", {
    files: 'export { which } from "inner"; export { which as hostSeen } from "host";',
    dependencies: { inner: "1" },
    peerDependencies: { host: "1" },
  });
  const member = (host) => ({
    "root/app/package.json": {
      name: "app",
      dependencies: { host, "@acme/plugin": "1", "@types/tide": "1", other: "npm:built@1", ui: "workspace:*" },
    },
  });
  const above = app({
    ...installed("host", 'export declare const which: "stray";'),
    ...member("1.0.0"),
    "root/package.json": { workspaces: ["app", "ui"], dependenciesMeta: { built: { unplugged: true } } },
    "root/.yarnrc.yml": settings,
    "root/yarn.lock": "",
    "root/ui/package.json": { name: "ui", exports: "./index.ts" },
    "root/ui/index.ts": "export const size = 'large';",
    "root/app/tsconfig.json": { compilerOptions: { module: "preserve", types: ["tide"] } },
    "root/app/a.ts":
      'import { which } from "host"; import { size } from "ui"; export const all = [which, size, tide] as const;',
  });
  const root = await installWith("yarn4", above.in("root"));
  const folder = root.in("app");
  open.requests.length = 0;

  expect(await shown(folder, "host")).toBe("open host@1.0.0");
  expect(await shown(folder, "@acme/plugin")).toBe("open inner@1.0.0");
  expect(await shown(folder, "inner")).toBe("open inner@1.0.0");
  expect(await shown(folder, "other")).toBe("open built@1.0.0");
  expectPhrases(await folder.text("@acme/plugin.hostSeen"), ["open host@1.0.0", "!not installed"]);
  expect(await folder.text("all")).toContain('["open host@1.0.0", "large", "high"]');
  expect(await folder.run("--check")).toMatchObject({ code: 0 });
  expect(open.requests).toEqual([]);
  expect(await folder.text("host", "--diff", "2", "--used")).toContain("a.ts:1");
  expect(readdirSync(folder.dir)).not.toContain("node_modules");

  above.write(member("1.1.0"));
  await installWith("yarn4", root);
  expect(await folder.text("all")).toContain("open host@1.1.0");
  expect(await folder.text("@acme/plugin.hostSeen")).toContain("open host@1.1.0");

  const indexes = join(folder.env.TSGROX_CACHE_DIR, "tsgrox-indexes");
  rmSync(
    join(
      indexes,
      readdirSync(indexes).find((name) => name.startsWith("pnp-")),
    ),
    { recursive: true },
  );
  expect(await shown(folder, "host", "--offline")).toBe("open host@1.1.0");
});

test("a .pnp.cjs is never run, and one that cannot be read says so", async () => {
  const { app } = await twoRegistries();
  const folder = app({ ".pnp.cjs": 'require("node:fs").writeFileSync(__dirname + "/ran", "");' });
  expect(await folder.error(2, "Array.map")).toContain("yarn install");
  expect(readdirSync(folder.dir)).not.toContain("ran");
});
