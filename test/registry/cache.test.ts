import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { shown, twoRegistries } from "../support/managers.js";
import { expectPhrases } from "../support/project.js";

const reexporting = (name, dependencies = { [name]: "1" }) => ({ files: `export * from "${name}";`, dependencies });
const storedFiles = ({ env }) =>
  readdirSync(join(env.TSGROX_CACHE_DIR, "tsgrox-packages"), { recursive: true }).map((path) => basename(path));
const downloads = (registry) => registry.requests.filter(({ path }) => path.endsWith(".tgz")).length;

describe("the cache never serves another registry's package", () => {
  test.each(["widget@1", "widget@1.0.0"])("%s, offline, on a 503, or when a variable changes", async (query) => {
    const { open, corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("widget@1.0.0");
    const folder = app({ ".npmrc": `registry=\${WHERE}` });
    const [atOpen, atCorp] = [open, corp].map(({ url }) => folder.with({ WHERE: url }));
    expect(await shown(atOpen, query)).toBe("open widget@1.0.0");

    expect(await atCorp.error(2, query, "--offline")).toContain("not in the cache");
    corp.status = 503;
    expect(await atCorp.error(2, query)).toContain("server error (503)");
    corp.status = undefined;
    expect(await shown(atCorp, query)).toBe("corp widget@1.0.0");
    expect(await shown(atOpen, query, "--offline")).toBe("open widget@1.0.0");
  });

  test("as a dependency", async () => {
    const { open, corp, app, publishOnBoth } = await twoRegistries();
    publishOnBoth("@acme/kit@1.0.0");
    open.publish("facade@1.0.0", reexporting("@acme/kit"));
    const folder = app();
    expect(await shown(folder, "facade@1.0.0")).toBe("open @acme/kit@1.0.0");
    folder.write({ ".npmrc": `@acme:registry=${corp.url}` });
    expect(await folder.error(2, "facade@1.0.0", "--offline")).toContain("not in the cache");
    expect(await shown(folder, "facade@1.0.0")).toBe("corp @acme/kit@1.0.0");
  });
});

describe("a fetch that lacked a dependency", () => {
  async function lacking() {
    const registries = await twoRegistries();
    registries.open.publish("facade@1.0.0", reexporting("@acme/kit"));
    const folder = registries.app();
    expect((await folder.run("facade@1.0.0")).stderr).toContain("types from @acme/kit are left out");
    return { ...registries, folder };
  }

  test("is completed as soon as the settings are mended", async () => {
    const { corp, folder } = await lacking();
    corp.publish("@acme/kit@1.0.0");
    const { stdout, stderr } = await folder.write({ ".npmrc": `@acme:registry=${corp.url}` }).run("facade@1.0.0");
    expectPhrases(stdout + stderr, ["corp @acme/kit@1.0.0", "!left out"]);
  });

  test("is completed in time once the dependency is published, and is not downloaded again before", async () => {
    const { open, folder } = await lacking();
    const later = folder.with({ TSGROX_TAG_TTL_S: "0.001" });
    expect((await later.run("facade@1.0.0")).stderr).toContain("left out");
    expect(downloads(open)).toBe(1);
    open.publish("@acme/kit@1.0.0");
    expect(await shown(later, "facade@1.0.0")).toBe("open @acme/kit@1.0.0");
  });
});

describe("a stub @types package does not hide the real one", () => {
  const stub = {
    files: { "README.md": "A stub." },
    deprecated: "This is a stub types definition.",
    dependencies: { widget: "*" },
  };

  test.each([
    ["beside it", { "@types/widget": "2", widget: "1" }],
    ["alone", { "@types/widget": "2" }],
  ])("where a package or the project depends on the stub %s", async (_how, dependencies) => {
    const { open, app } = await twoRegistries();
    open.publish("widget@1.0.0");
    open.publish("@types/widget@2.0.0", stub);
    open.publish("facade@1.0.0", reexporting("widget", dependencies));
    expect(await shown(app(), "facade")).toBe("open widget@1.0.0");
    const text = await app({ "package.json": { dependencies } }).text("widget.which");
    expectPhrases(text, ['"open widget@1.0.0"', "(widget 1.0.0)"]);
  });
});

const WITH_GUIDES = {
  "index.d.ts": 'export declare const which: "guided";',
  "docs/intro.md": "",
  "docs/more.mdx": "",
  "CHANGELOG.markdown": "",
  "Button.vue": "",
  "Card.svelte": "",
};

test("a fetch keeps guides and components, and no assets", async () => {
  const { open, app } = await twoRegistries();
  open.publish("widget@1.0.0", { files: { ...WITH_GUIDES, "logo.png": "" } });
  const folder = app();
  await shown(folder, "widget");
  expect(storedFiles(folder)).toEqual(expect.arrayContaining(Object.keys(WITH_GUIDES).map((path) => basename(path))));
  expect(storedFiles(folder)).not.toContain("logo.png");
});
