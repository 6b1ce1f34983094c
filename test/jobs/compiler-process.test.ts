import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { expectPhrases, installed, project, ROOT, start, tempDir } from "../support/project.js";

/** Telling this type's members takes the checker seconds, in one request. */
const ENDLESS = `type D = 0|1|2|3|4|5|6|7|8|9;
  type Slow<T, U = T> = T extends unknown ? (U extends \`\${infer A}\${infer B}\${string}\` ? (T extends \`\${B}\${A}x\` ? 1 : never) : never) : never;
  export type Endless = { [K in Slow<\`\${D}\${D}\${D}\${D}\`> & string]: 1 };`;

/** The live processes that were started for a project, which they name in their environment. */
function processesOf({ env }) {
  const isOurs = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, "utf8").includes(env.TSGROX_CACHE_DIR);
    } catch {
      return false;
    }
  };
  const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name) && isOurs(name));
  return pids.map((pid) => ({ pid, isCompiler: readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("--api") }));
}

function cpuTicksOf(pid) {
  return Number(readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[13]);
}

const PATIENCE = { timeout: 60_000, interval: 50 };

describe.skipIf(process.platform !== "linux")("the compiler's process", () => {
  test("is gone when the command ends", async () => {
    const app = project(installed("pkg", "export declare const a: 1;")).withEmptyCache().asProcess();
    await app.text("pkg.a");
    expect(processesOf(app)).toEqual([]);
  });

  test("is gone when the query proves to need none", async () => {
    const app = project({ "package.json": { name: "app" } })
      .withEmptyCache()
      .asProcess();
    expect(await app.text("Array.map")).toContain("map<U>(");
    expect(processesOf(app)).toEqual([]);
  });

  test("gives a plain message when it is killed", async () => {
    const app = project(installed("pkg", ENDLESS)).withEmptyCache();
    const { done } = app.start("pkg.Endless");
    await vi.waitFor(() => {
      process.kill(Number(processesOf(app).find(({ isCompiler }) => isCompiler).pid), "SIGKILL");
    }, PATIENCE);
    const { code, stderr } = await done;
    expect(code).toBe(2);
    expectPhrases(stderr, ["the compiler stopped", "!    at "]);
    expect(processesOf(app)).toEqual([]);
  });

  test("of a lookup makes way for one that checks all types, and both are gone at the end", async () => {
    const types = "export interface Base { a: 1 } export interface Sub extends Base {}";
    const app = project(installed("pkg", types)).withEmptyCache().asProcess();
    expect(await app.text("pkg.Base", "-i")).toContain("interface pkg.Sub");
    expect(processesOf(app)).toEqual([]);
  });

  test("is gone when the time limit ends the command", async () => {
    const app = project(installed("pkg", ENDLESS)).withEmptyCache().with({ TSGROX_TIME_LIMIT_S: "0.6" });
    expect(await app.error(2, "pkg.Endless")).toContain("took more than 0.6 s");
    expect(processesOf(app)).toEqual([]);
  });

  test.each(["SIGKILL", "SIGTERM", "SIGINT"])("does not outlive a %s in the middle of a request", async (signal) => {
    const app = project(installed("pkg", ENDLESS)).withEmptyCache();
    const { child, done } = app.start("pkg.Endless");
    await vi.waitFor(() => {
      const compiler = processesOf(app).find(({ isCompiler }) => isCompiler);
      expect(cpuTicksOf(compiler.pid)).toBeGreaterThan(80);
    }, PATIENCE);
    child.kill(signal);
    await done;
    await vi.waitFor(() => expect(processesOf(app)).toEqual([]), { ...PATIENCE, timeout: 5000 });
  });
});

test("a missing platform binary gets a message with the remedy", async () => {
  const copy = tempDir("install-");
  for (const part of ["bin", "dist", "package.json"]) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  mkdirSync(join(copy, "node_modules/typescript"), { recursive: true });
  cpSync(join(ROOT, "node_modules/typescript/package.json"), join(copy, "node_modules/typescript/package.json"));
  const app = project(installed("pkg", "export declare const a: 1;")).withEmptyCache();
  const { code, stderr } = await start(process.execPath, [join(copy, "bin/tsgrox.js"), "pkg.a"], {
    cwd: app.dir,
    env: app.env,
  }).done;
  expect(code).toBe(2);
  expectPhrases(stderr, [
    `@typescript/typescript-${process.platform}-${process.arch}, is not installed`,
    "--include=optional",
    "!    at ",
  ]);
});
