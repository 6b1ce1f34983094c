import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readGuides } from "../../src/items/guides/read-guides.js";
import { splitSections } from "../../src/items/guides/sections.js";
import { TrackedFiles } from "../../src/store/tracked-files.js";
import { emptyFolder, expectPhrases, installed, link, project } from "../support/project.js";
import { startVerdaccio } from "../support/registry.js";

test.each([
  ["# A\n\n```sh\n# comment\n```\n\n## B", ["a", "b"]],
  ["````md\n```\n# inner\n```\n````\n# After", ["after"]],
  ["Title\n=====\n\nPart\n----\n\n- item\n---", ["title", "part"]],
  ["## Use\n## Use\n## ✨", ["use", "use-1", "section"]],
  ["## [`a.b(c)`](http://x) <sup>new</sup> {#id}\n## `<Link>` Größe ##", ["abc-new", "link-größe"]],
  ["---\ntitle: x\n# not one\n---\n# One", ["one"]],
])("the anchors of %j", (markdown, anchors) => {
  expect(splitSections(markdown, "file").map(({ anchor }) => anchor)).toEqual(["", ...anchors]);
});

describe("the guides of an installed package", () => {
  const code = Array.from({ length: 400 }, (_none, at) => `step(${at});`).join("\n");
  const app = project(
    installed(
      "lib",
      {
        "index.d.ts": "/** Runs behind a proxy. */ export declare function run(): void;",
        "sizes.d.ts": "export declare const md: 2;",
        "README.md": "# lib\n\nFast.\n",
        "CHANGELOG.md": "# 1.0\n\nFixed the proxy header.\n",
        "docs/deploy.md":
          "# Deploying\n\n## Behind a proxy\n\nForward the [host](http://x) header.\n\n### Nginx\n\n```js\nrun({ trust: 1 });\n```\n\n## Logs\n\nRotate them.\n",
        "docs/cache.mdx": "---\ntitle: 'Caching'\ndescription: Keeps answers.\n---\n\nEviction is lazy.\n",
        "docs/long.md": `# Long\n\n\`\`\`js\n${code}\n\`\`\`\n\n## End\n\nLast words.\n`,
      },
      {},
    ),
  );
  const section = "lib/docs/deploy.md#behind-a-proxy";

  test("come after items, and leave out changelogs", async () => {
    expect(await app.text("lib", "-S", "proxy")).toBe(
      `function lib.run  Runs behind a proxy.\n\nGuides:\nguide ${section}  Forward the host header.\nguide lib/docs/deploy.md#nginx\n`,
    );
    expect(await app.text("-S", "evicting")).toContain("guide lib/docs/cache.mdx  Keeps answers. Eviction is lazy.");
  });

  test("reach programs only with -k guide", async () => {
    expect(await app.paths("lib", "-S", "proxy")).toEqual(["lib.run"]);
    expect(await app.text("lib", "-S", "proxy", "-b")).toBe("lib.run\n");
    await app.error(1, "lib", "-S", "header", "-j");
    expect(await app.json("lib", "-S", "header", "-k", "guide")).toMatchObject([
      { kind: "guide", name: "Behind a proxy", path: section, package: "lib", summary: "Forward the host header." },
    ]);
    const { query } = await import("../../dist/index.cjs");
    expect((await query("lib", { cwd: app.dir, search: "proxy" })).map(({ kind }) => kind)).toEqual(["function"]);
  });

  test("a path prints its section with the subsections", async () => {
    expectPhrases(await app.text(section), [`guide ${section}  (lib 1.0.0)`, "Forward the", "### Nginx", "!Rotate"]);
    expect(await app.text("lib/docs/deploy.md", "-b")).toContain("lib/docs/deploy.md#logs\n");
    expect(await app.paths("lib/docs/deploy.md", "-S", "rotate|lazy")).toEqual(["lib/docs/deploy.md#logs"]);
    expect(await app.json(section)).toMatchObject([{ source: { file: "docs/deploy.md", first: 3, last: 12 } }]);
  });

  test("a long section is cut to the budget, and -d prints all", async () => {
    const text = await app.text("lib/docs/long.md#long");
    expect(text.length).toBeLessThanOrEqual(3200);
    expect(text).toMatch(/step\(0\);[\s\S]*\n```\n\[\d+ more lines: tsgrox 'lib\/docs\/long.md#long' -d\]/);
    expectPhrases(text, ["lib/docs/long.md#end", "!Last words"]);
    expectPhrases(await app.text("lib/docs/long.md#long", "-d"), ["step(399);", "Last words."]);
  });

  test("a wrong path says what is near", async () => {
    expect(await app.error(1, "lib/docs/deploy.md#log")).toContain("Did you mean: lib/docs/deploy.md#logs");
    expect(await app.error(1, "lib/docs/deplo.md")).toContain("Did you mean: lib/docs/deploy.md");
    expect(await app.error(2, section, "--uses")).toContain("is a guide");
  });

  test("an export called md is still an item", async () => {
    expect(await app.json("lib/sizes.md")).toMatchObject([{ kind: "const", name: "md" }]);
  });

  test("--examples draws on them", async () => {
    expect(await app.text("lib.run", "--examples")).toContain(
      "From lib/docs/deploy.md#nginx:\n```js\nrun({ trust: 1 });",
    );
  });
});

test("the guides of a local package follow its files", async () => {
  const app = project({ "index.ts": "export const a = 1;", "docs/a.md": "# One\n\nWalrus.\n" });
  const found = () => app.paths("-S", "walrus", "-k", "guide");
  const [path] = await found();
  expect(await app.text(path)).toContain("Walrus.");
  app.write({ "docs/a.md": "# One\n\nSeal.\n", "docs/deep/b.md": "# Two\n\nWalrus.\n", "dist/c.md": "Walrus." });
  expect(await found()).toEqual([path.replace("a.md#one", "deep/b.md#two")]);
  expect(await app.text("./docs/a.md#one")).toContain("Seal.");
  rmSync(join(app.dir, "docs/deep/b.md"));
  await app.error(1, "-S", "walrus");
});

test("a confined package's guides do not follow a link out of it", () => {
  const { dir } = emptyFolder().write({
    "secret.md": "# Secret",
    "pkg/own.md": "# Own",
    "pkg/out.md": link("secret.md"),
  });
  const filesWith = (confine) => {
    const job = { type: "guides", target: { dir: join(dir, "pkg"), confine } };
    return JSON.parse(readGuides(job, new TrackedFiles(confine))[0]).files;
  };
  expect(filesWith(undefined)).toEqual(["out.md", "own.md"]);
  expect(filesWith(join(dir, "pkg"))).toEqual(["own.md"]);
});

test("a fetched package has its guides, under paths that paste back offline", async () => {
  const registry = await startVerdaccio();
  try {
    const files = {
      "index.d.ts": "export {};",
      "README.md": "# Use\n\nWalrus.",
      "docs/a.mdx": "# More\n\nWalrus too.",
    };
    await registry.publish({ name: "manual", version: "1.0.0" }, files);
    const app = emptyFolder().withEmptyCache().with({ npm_config_registry: registry.url });
    const paths = await app.paths("manual", "-S", "walrus", "-k", "guide");
    expect(await app.text("manual@1.0.0/README.md#use", "--offline")).toContain("Walrus.");
    expect(paths.sort()).toEqual(["manual@1.0.0/README.md#use", "manual@1.0.0/docs/a.mdx#more"]);
  } finally {
    await registry.stop();
  }
});
