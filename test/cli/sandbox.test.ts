import { chmodSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, expectPhrases, installed, project, ROOT, start, tempDir } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const lib = () => project(installed("lib", "export function parse(text: string): number;"));
const kit = release({ name: "kit", version: "1.0.0" }, "export const a: 1;");

describe.skipIf(process.platform === "win32")("with no home folder", () => {
  const homeless = (TMPDIR) =>
    lib()
      .with({ TSGROX_CACHE_DIR: undefined, XDG_CACHE_HOME: undefined, HOME: join(tempDir(), "none"), TMPDIR })
      .asProcess();
  const name = `tsgrox-${process.getuid?.()}`;

  test("the cache is a temporary folder of the user's alone, and serves the next query", async () => {
    const temporary = tempDir();
    const app = homeless(temporary);
    expect((await app.run("lib.parse")).stderr).not.toContain("warning");
    expect(statSync(join(temporary, name)).mode & 0o777).toBe(0o700);
    const stored = () => app.with({ TSGROX_CACHE_DIR: join(temporary, name) }).entries();
    const before = stored();
    await app.text("lib.parse");
    expect(before).not.toEqual([]);
    expect(stored()).toEqual(before);
  });

  test("a folder of that name that others can write is not used", async () => {
    const temporary = tempDir();
    mkdirSync(join(temporary, name));
    chmodSync(join(temporary, name), 0o777);
    expect(await homeless(temporary).text("lib.parse")).toContain("parse(");
    expect(readdirSync(join(temporary, name))).toEqual([]);
  });
});

test("with no network, a mistyped name gets its suggestion, and is not said to be absent", async () => {
  expectPhrases(await lib().error(2, "pasre"), ["cannot reach", "Did you mean: ", " parse"]);
});

test.each(["bun", "deno"])("under %s the command says that it needs Node.js", async (runtime) => {
  const script = `process.versions.${runtime} = "1"; require(${JSON.stringify(BIN)})`;
  const { code, stderr } = await start(process.execPath, ["-e", script], {}).done;
  expect([code, stderr]).toEqual([2, expect.stringContaining("needs Node.js")]);
});

test("the library leaves process.env alone, also where it fetches", async () => {
  const registry = await startMock(kit);
  const { dir, env } = project({ ".npmrc": "omit=dev" }).withEmptyCache().with({ npm_config_registry: registry.url });
  const script = `delete process.env.npm_config_user_agent; const before = JSON.stringify(process.env);
    require(${JSON.stringify(ROOT)}).query("kit.a").then(([item]) => console.log(item.name, before === JSON.stringify(process.env)));`;
  const { stdout } = await start(process.execPath, ["-e", script], { cwd: dir, env }).done.finally(registry.stop);
  expect(stdout).toBe("a true\n");
});

describe("limits:", () => {
  test("a list of versions counts as a download", async () => {
    const registry = await startMock(kit, (response) => response.end(`{"readme":"${"x".repeat(20_000)}"}`));
    const app = project()
      .withEmptyCache()
      .with({ npm_config_registry: registry.url, TSGROX_DOWNLOAD_LIMIT_MB: "0.01" });
    expectPhrases(await app.error(2, "kit@1").finally(registry.stop), ["list of versions", "TSGROX_DOWNLOAD_LIMIT_MB"]);
  });

  test.each([
    [`lib.${"a".repeat(2000)}`, "the limit is 2000"],
    [`lib${".a".repeat(32)}`, "33 names, and the limit is 32"],
  ])("a query's size, %#", async (query, cause) => {
    expect(await lib().error(2, query)).toContain(cause);
  });

  test("a very long time does not overflow a timer", async () => {
    const registry = await startMock(kit);
    const forever = { TSGROX_TIME_LIMIT_S: "1e12", TSGROX_FETCH_TIMEOUT_S: "1e12", npm_config_registry: registry.url };
    const { code, stderr } = await project().withEmptyCache().with(forever).run("kit.a").finally(registry.stop);
    expect([code, stderr.includes("Overflow")]).toEqual([0, false]);
  });

  test.runIf(process.platform === "linux")("ulimit -v is named", async () => {
    const { dir, env } = lib();
    const args = ["-c", 'ulimit -v 1900000; exec "$@"', "sh", process.execPath, BIN, "lib.parse"];
    const { code, stderr } = await start("/bin/sh", args, { cwd: dir, env }).done;
    expect(code).toBe(2);
    expectPhrases(stderr, ["ulimit -v allows only 1855 MB", "!einstall"]);
  });
});
