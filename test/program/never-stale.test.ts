import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { Compiler } from "../../src/compiler/compiler.js";
import { Host } from "../../src/compiler/host.js";
import { LoadedProgram } from "../../src/compiler/program.js";
import { TrackedFiles } from "../../src/store/tracked-files.js";
import { statOf } from "../../src/util/stat.js";
import { installed, project, ROOT } from "../support/project.js";

afterEach(() => vi.restoreAllMocks());

/** Runs `make` with the clock far enough on that every earlier write has settled. */
function later(make) {
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 5000);
  try {
    return make();
  } finally {
    clock.mockRestore();
  }
}

describe("a stamp", () => {
  const fileWith = (text) => join(project({ "a.ts": text }).dir, "a.ts");

  test("holds until its file changes", () => {
    const file = fileWith("old");
    const files = later(() => new TrackedFiles());
    files.readFile(file);
    expect(files.isCurrent()).toBe(true);
    writeFileSync(file, "newer");
    expect(files.isCurrent()).toBe(false);
  });

  test.each(["the earlier", "the later"])(
    "of two readings with a save between them holds in neither: %s adopts",
    (who) => {
      const file = fileWith("old");
      const [first, second] = later(() => [new TrackedFiles(), new TrackedFiles()]);
      first.readFile(file);
      writeFileSync(file, "newer");
      second.readFile(file);
      expect(second.isCurrent()).toBe(true);
      const [job, program] = who === "the earlier" ? [first, second] : [second, first];
      job.adopt(program.stamps);
      expect(job.isCurrent()).toBe(false);
    },
  );

  test.each(["f", "e", "s"])("of kind %s never holds where it is taken after a change during the work", (kind) => {
    const { dir } = project();
    const files = new TrackedFiles();
    writeFileSync(join(dir, "a.ts"), "new");
    files.stamp(kind, kind === "s" ? dir : join(dir, "a.ts"));
    expect(files.isCurrent()).toBe(false);
  });

  test("never holds where a second save could fall into the same tick of the file's clock", () => {
    const file = fileWith("old");
    vi.spyOn(Date, "now").mockReturnValue(statOf(file).ctimeMs + 1);
    const files = new TrackedFiles();
    files.readFile(file);
    expect(files.isCurrent()).toBe(false);
  });
});

describe("a save at any step of loading a program", () => {
  const compiler = new Compiler();
  afterAll(() => compiler.stop());

  test("gives the new type, or stamps that do not hold", () => {
    const outcomes = new Set();
    const { stamp } = TrackedFiles.prototype;
    for (let step = 1; !outcomes.has("never saved"); step++) {
      const { dir } = project({
        "tsconfig.json": { compilerOptions: { lib: ["es5"], types: [] } },
        "a.ts": "export const value = 1;",
      });
      const [file, config] = [join(dir, "a.ts"), join(dir, "tsconfig.json")];
      let left = step;
      vi.spyOn(TrackedFiles.prototype, "stamp").mockImplementation(function (kind, path) {
        if (path.startsWith(dir) && --left === 0) writeFileSync(file, "export const value = 22;");
        return stamp.call(this, kind, path);
      });
      // With the clock ahead, only the order of stamping and reading protects the result.
      const { job, text } = later(() => {
        const target = { type: "package", name: "", conditions: [], nodeTypes: join(ROOT, "node_modules/@types/node") };
        const loaded = new LoadedProgram(compiler, { target, config, roots: [], virtual: {} });
        loaded.ask({ additions: [] });
        const files = new Host(compiler);
        files.readFile(file);
        files.adopt(loaded.files.stamps);
        const read = loaded.program.getSourceFile(file).text;
        loaded.dispose();
        return { job: files, text: read };
      });
      vi.restoreAllMocks();
      const age = text.includes("22") ? "new" : "old";
      outcomes.add(left > 0 ? "never saved" : `${age}, ${job.isCurrent() ? "stored" : "dropped"}`);
    }
    expect(outcomes).toContain("old, dropped");
    expect(outcomes).toContain("new, stored");
    expect(outcomes).not.toContain("old, stored");
  });
});

describe("the next answer shows what was missing, once it is there:", () => {
  const options = (more, rest) => ({ compilerOptions: { module: "preserve", ...more }, include: ["src"], ...rest });
  const uses = (specifier) => `import { made } from "${specifier}"; export const value = made;`;
  const MADE = "export declare const made: 42;";

  test.each([
    ["a file outside `include`", { "src/a.ts": uses("../gen/deep/x") }, { "gen/deep/x.d.ts": MADE }],
    ["a package", { "src/a.ts": uses("late") }, installed("late", MADE)],
    [
      "a package's subpath",
      { "src/a.ts": uses("orm/out/x"), ...installed("orm", "") },
      { "node_modules/orm/out/x.d.ts": MADE },
    ],
    [
      "JSON",
      { "src/a.ts": 'import x from "./x.json"; export const value = x.made as 42 & typeof x.made;' },
      { "src/x.json": { made: 42 } },
    ],
    [
      "a file behind an alias",
      { "tsconfig.json": options({ paths: { "#gen/*": ["./.gen/*"] } }), "src/a.ts": uses("#gen/x") },
      { ".gen/x.d.ts": MADE },
    ],
    [
      "a file under `rootDirs`",
      { "tsconfig.json": options({ rootDirs: [".", ".gen"] }), "src/a.ts": uses("./$types") },
      { ".gen/src/$types.d.ts": MADE },
    ],
    [
      "a folder of `include`",
      {
        "tsconfig.json": options({}, { include: ["src", ".gen/types/**/*"] }),
        "src/a.ts": "export const value = made;",
      },
      { ".gen/types/deep/x.d.ts": "declare const made: 42;" },
    ],
    [
      "the config that it extends",
      { "tsconfig.json": options({}, { extends: "./.gen/tsconfig" }), "src/a.ts": uses("$x"), "x.d.ts": MADE },
      { ".gen/tsconfig.json": { compilerOptions: { paths: { $x: ["../x"] } } } },
    ],
    [
      "an @types package that loads unasked",
      { "tsconfig.json": options({ types: ["*"] }), "src/a.ts": "export const value = made;" },
      installed("@types/made", "declare const made: 42;"),
    ],
    [
      "an @types package that `types` names",
      { "tsconfig.json": options({ types: ["made"] }), "src/a.ts": "export const value = made;" },
      installed("@types/made", "declare const made: 42;"),
    ],
  ])("%s", async (_, before, added) => {
    const app = project({ "tsconfig.json": options(), ...before });
    expect(await app.text("./src/a.ts::value", "--offline")).toMatch(/unresolved|cannot resolve/);
    const after = await app.write(added).text("./src/a.ts::value", "--offline");
    expect(after).toContain("42");
    expect(after).not.toMatch(/unresolved|cannot resolve/);
    rmSync(join(app.dir, Object.keys(added).at(-1)));
    expect(await app.text("./src/a.ts::value", "--offline")).toMatch(/unresolved|cannot resolve/);
  });
});
