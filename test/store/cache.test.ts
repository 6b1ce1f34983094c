import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { BIN, expectPhrases, installed, link, project, start, tempDir } from "../support/project.js";

const value = (text) => `export declare const value: "${text}";`;
const many = (count) =>
  Array.from({ length: count }, (_, n) => `/** Does ${n}. */ export declare function f${n}(a: string): void;`).join(
    "\n",
  );

function indexFiles(app) {
  const dir = join(app.env.TSGROX_CACHE_DIR, "tsgrox-indexes");
  return readdirSync(dir).map((name) => join(dir, name));
}

describe.concurrent("the next answer shows", () => {
  async function expectChange(app, change) {
    expect(await app.text("pkg.value")).toContain('"old"');
    await change();
    expect(await app.text("pkg.value")).toContain('"new"');
  }

  test("an upgrade", async () => {
    const app = project(installed("pkg", value("old")));
    await expectChange(app, () =>
      app.write(installed("pkg", { "v2.d.ts": value("new") }, { version: "2.0.0", types: "v2.d.ts" })),
    );
  });

  test("a patch that keeps the size and the modification time", async () => {
    const app = project(installed("pkg", { "index.d.ts": 'export * from "./deep.js";', "deep.d.ts": value("old") }));
    const file = join(app.dir, "node_modules/pkg/deep.d.ts");
    utimesSync(file, 1000, 1000);
    await expectChange(app, () => {
      writeFileSync(file, value("new"));
      utimesSync(file, 1000, 1000);
    });
  });

  test("an upgrade, by pnpm's links, of a package whose types are re-exported", async () => {
    const store = (version) => `node_modules/.pnpm/dep@${version}/node_modules/dep`;
    const app = project({
      ...installed("pkg", 'export * from "dep";'),
      ...installed("dep", value("old"), {}, store(1)),
      ...installed("dep", value("new"), {}, store(2)),
      "node_modules/dep": link(store(1)),
    });
    await expectChange(app, () => {
      rmSync(join(app.dir, "node_modules/dep"));
      app.write({ "node_modules/dep": link(store(2)) });
    });
  });

  test("a nearer copy of such a package", async () => {
    const app = project({ ...installed("pkg", 'export * from "dep";'), ...installed("dep", value("old")) });
    await expectChange(app, () => app.write(installed("dep", value("new"), {}, "node_modules/pkg/node_modules/dep")));
  });

  test("types that are installed later", async () => {
    const app = project(installed("pkg", { "index.js": 'exports.value = "old";' }));
    await expectChange(app, () => app.write(installed("@types/pkg", value("new"))));
  });

  test("an edit to a linked package", async () => {
    const app = project({
      ...installed("pkg", { "src/index.ts": 'export const value = "old";' }, { main: "dist/index.js" }, "vendor"),
      "node_modules/pkg": link("vendor"),
    });
    await expectChange(app, () => app.write({ "vendor/src/index.ts": 'export const value = "new";' }));
  });

  test("a branch switch", async () => {
    const app = project({
      "package.json": { name: "pkg", main: "index.ts" },
      "index.ts": 'export const value = "new";',
    });
    const git = async (...args) =>
      expect(
        (await start("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], { cwd: app.dir }).done)
          .code,
      ).toBe(0);
    for (const args of [
      ["init", "-b", "new"],
      ["add", "."],
      ["commit", "-m", "new"],
      ["switch", "-c", "old"],
    ])
      await git(...args);
    app.write({ "index.ts": 'export const value = "old";' });
    await git("commit", "-am", "old");
    await expectChange(app, () => git("switch", "new"));
  });
});

describe("the cache", () => {
  test("conditions and -p have entries of their own", async () => {
    const files = { "a.d.ts": `${value("node")} declare const secret: 1; export {};`, "b.d.ts": value("browser") };
    const app = project(installed("pkg", files, { exports: { browser: "./b.d.ts", default: "./a.d.ts" } }));
    for (let round = 0; round < 2; round++) {
      expectPhrases(await app.text("pkg", "-p"), ["secret"]);
      expectPhrases(await app.text("pkg"), ['"node"', "!secret"]);
      expectPhrases(await app.text("pkg", "--conditions", "browser"), ['"browser"']);
    }
  });

  test("a second query loads neither the extractor nor the heavy libraries", async () => {
    const app = project({
      ...installed("pkg", value("a")),
      "spy.cjs":
        'process.on("exit", () => console.error([...Object.keys(require.cache), ...process.moduleLoadList].join("\\n")));',
    });
    const spied = app.with({ NODE_OPTIONS: "--require ./spy.cjs" });
    const HEAVY = /NativeModule worker_threads|node_modules.(?:typescript|typedoc|pacote)|suggest/;
    expect((await spied.run("pkg.value")).stderr).toMatch(HEAVY);
    expect((await spied.run("pkg.value")).stderr).not.toMatch(HEAVY);
  });

  test("16 processes on an empty cache all answer, and what they stored serves the next", async () => {
    const app = project(installed("pkg", many(2000)))
      .withEmptyCache()
      .asProcess();
    const results = await Promise.all(Array.from({ length: 16 }, (_, n) => app.run(`pkg.f${n % 2}`)));
    for (const [n, { code, stdout }] of results.entries())
      expect([code, stdout.includes(`Does ${n % 2}.`)]).toEqual([0, true]);
    const stored = app.entries();
    await app.text("pkg.f0", "pkg.f1");
    expect(app.entries()).toEqual(stored);
  });

  test("a kill at any moment leaves nothing that misleads", async () => {
    const app = project(installed("pkg", many(2000))).withEmptyCache();
    for (const delay of [50, 120, 200, 300, 450]) {
      app.write({ "node_modules/pkg/index.d.ts": `${many(2000)} ${value(`round ${delay}`)}` });
      const { child, done } = app.start("pkg.value");
      await sleep(delay);
      child.kill("SIGKILL");
      await done;
      expect(await app.text("pkg.value")).toContain(`"round ${delay}"`);
    }
    expect(
      readdirSync(join(app.env.TSGROX_CACHE_DIR, "tsgrox-scratch")).filter((name) => name.endsWith(".lock")),
    ).toEqual([]);
  });

  const rewrite = (change) => (file) => writeFileSync(file, change(readFileSync(file)));
  test.each([
    ["cut", (file) => truncateSync(file, statSync(file).size >> 1)],
    ["empty", (file) => truncateSync(file, 0)],
    ["of another format", rewrite((bytes) => bytes.fill(9, 4, 5))],
    ["scrambled", rewrite((bytes) => bytes.fill(7, bytes.length >> 1))],
    [
      "changed in one word",
      rewrite((bytes) => Buffer.from(bytes.toString("latin1").replaceAll("right", "wrong"), "latin1")),
    ],
  ])("an index that is %s is rebuilt", async (_name, damage) => {
    const app = project(installed("pkg", value("right")))
      .withEmptyCache()
      .asProcess();
    await app.text("pkg.value");
    indexFiles(app).forEach(damage);
    expect(await app.text("pkg.value")).toContain('"right"');
    // Entries that this query does not need stay damaged, so the files are compared and not read.
    const entries = () => indexFiles(app).filter((file) => !file.includes("code-"));
    const written = () => entries().map((file) => statSync(file).ctimeMs);
    const rebuilt = written();
    expect(await app.text("pkg.value")).toContain('"right"');
    expect(written()).toEqual(rebuilt);
  });

  test.each([
    ["a file that was read", "a.d.ts", { "node_modules/pkg/a.d.ts": value("new") }],
    ["a file that was absent", "tsconfig.json", { "tsconfig.json": { compilerOptions: { customConditions: ["b"] } } }],
  ])("damage to the stored path of %s hides no change", async (_name, path, change) => {
    const files = { "a.d.ts": value("old"), "b.d.ts": value("new") };
    const app = project(installed("pkg", files, { exports: { b: "./b.d.ts", default: "./a.d.ts" } })).withEmptyCache();
    expect(await app.text("pkg.value")).toContain('"old"');
    const misspelled = (bytes) => Buffer.from(bytes.toString("latin1").replace(path, path.toUpperCase()), "latin1");
    indexFiles(app).forEach(rewrite(misspelled));
    app.write(change);
    expect(await app.text("pkg.value")).toContain('"new"');
  });

  test.each(["command", "worker"])(
    "the %s's code cache takes in the code of later queries, and then stays as it is",
    async (bundle) => {
      const app = project(installed("pkg", many(8)))
        .withEmptyCache()
        .asProcess();
      const saved = () => statSync(indexFiles(app).find((file) => file.includes(`code-${bundle}`)));
      await app.text("pkg", "-b");
      const first = saved();
      for (const name of ["f0", "f1", "f2", "f3", "f4"]) await app.text(`pkg.${name}`);
      const last = saved();
      expect(last.size).toBeGreaterThan(first.size);
      await app.text("pkg.f5");
      expect(saved().ctimeMs).toBe(last.ctimeMs);
    },
  );

  test("a cache that cannot be written gives the answer and a warning", async () => {
    const app = project(installed("pkg", value("a")));
    const { code, stdout, stderr } = await app
      .with({ TSGROX_CACHE_DIR: join(app.dir, "package.json/cache") })
      .run("pkg.value");
    expect([code, stdout.includes('"a"'), stderr.includes("warning: cannot write to the cache")]).toEqual([
      0,
      true,
      true,
    ]);
  });

  test.skipIf(process.platform === "win32")("so does a full one, and no part of a file stays", async () => {
    const app = project(installed("pkg", many(200))).withEmptyCache();
    const limited = ["-c", 'ulimit -f 0; exec "$@"', "sh", process.execPath, BIN, "pkg.f1"];
    const { code, stdout, stderr } = await start("sh", limited, { cwd: app.dir, env: app.env }).done;
    expect([code, stdout.includes("Does 1."), stderr.includes("warning: cannot write to the cache")]).toEqual([
      0,
      true,
      true,
    ]);
    expect(readdirSync(app.env.TSGROX_CACHE_DIR, { recursive: true })).toEqual(["tsgrox-scratch"]);
  });

  test("it keeps to its size limit", async () => {
    const app = project({ ...installed("a", many(500)), ...installed("b", many(500)) })
      .withEmptyCache()
      .asProcess()
      .with({ TSGROX_CACHE_LIMIT_MB: "0.3" });
    await app.text("a", "b", "-d");
    const indexes = indexFiles(app).filter((file) => !file.includes("code-"));
    expect(indexes.reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThanOrEqual(0.3 * 2 ** 20);
    const kept = app.entries().filter(({ type }) => type === "index");
    expect(kept.map(({ target }) => target.name)).toEqual(["b"]);
  });

  test("--clear-cache deletes only what tsgrox wrote", async () => {
    const app = project(installed("pkg", value("a"))).withEmptyCache();
    const dir = app.env.TSGROX_CACHE_DIR;
    cpSync(join(app.dir, "package.json"), join(dir, "packages/mine.json"));
    await app.text("pkg.value");
    expect(await app.text("--clear-cache")).toBe("");
    expect(readdirSync(dir)).toEqual(["packages"]);
    expect(existsSync(join(dir, "packages/mine.json"))).toBe(true);
  });

  test("a package that format 1 stored opens offline", async () => {
    const shelf = "tsgrox-packages/@old+pkg/1.2.3-abc";
    const cache = project({
      [`${shelf}/receipt.json`]: { format: 1, name: "@old/pkg", version: "1.2.3", notes: [] },
      ...installed("@old/pkg", value("kept"), { version: "1.2.3" }, `${shelf}/node_modules/@old/pkg`),
    });
    expect(await project().with({ TSGROX_CACHE_DIR: cache.dir }).text("@old/pkg@1.value", "--offline")).toContain(
      '"kept"',
    );
  });

  test.skipIf(process.platform !== "linux")("its default place follows the platform", async () => {
    const home = tempDir();
    await project(installed("pkg", value("a")))
      .with({ TSGROX_CACHE_DIR: "", XDG_CACHE_HOME: home })
      .text("pkg.value");
    expect(readdirSync(home)).toEqual(["tsgrox"]);
  });
});

describe("extraction", () => {
  const big = project(installed("big", many(30_000)));

  test.each([
    ["TSGROX_TIME_LIMIT_S", "0.05", "took more than 0.05 s"],
    ["TSGROX_MEMORY_LIMIT_MB", "64", "needs more than 64 MB"],
    ["TSGROX_TIME_LIMIT_S", "soon", "must be a positive number"],
  ])("stops at %s=%s", async (name, limit, message) => {
    expectPhrases(await big.with({ [name]: limit }).error(2, "big.f1"), [message, name]);
  });

  test("a compiler that throws gives a plain message", async () => {
    const app = project(installed("deep", `export type Deep = ${"[".repeat(300_000)}${"]".repeat(300_000)};`));
    expectPhrases(await app.error(2, "deep.Deep"), ["cannot read deep", "--readme"]);
  });

  test("one bad declaration does not cost the rest", async () => {
    const app = project(installed("mixed", `export declare function broken(a: ): ;\n${value("fine")}`));
    expect(await app.text("mixed")).toContain('"fine"');
  });

  test("recursive types end", async () => {
    const source =
      "type Grow<T> = { [K in 'a' | 'b']: Grow<T[]> }; export declare const tree: Grow<1>; export type Loop = Loop; export interface A extends B {} export interface B extends A { b: 1 } export * as self from './index.js';";
    expect(await project(installed("loops", source)).paths("loops", "-r")).toEqual(
      expect.arrayContaining(["loops.tree.a.b", "loops.Loop", "loops.B.b", "loops.self"]),
    );
  });

  test("a closed pipe is silent", async () => {
    const app = project(installed("pkg", many(5000)));
    await app.text("pkg.f1", "pkg");
    const { child, done } = app.start("pkg", "-r", "-d");
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await done).toMatchObject({ code: 0, stderr: expect.stringMatching(/^(?:\[tsgrox\] indexing .*\n)*$/) });
  });
});
