import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runtimeModuleOf } from "../../src/items/runtime/exports.js";
import { TrackedFiles } from "../../src/store/tracked-files.js";
import { installed, project, sh } from "../support/project.js";

function runtimeExportsOf(...parameters) {
  const module = runtimeModuleOf(...parameters);
  return module && { format: module.format, names: module.names() };
}

const ESM = { type: "module" };
const lib = (files, manifest) => installed("lib", files, manifest);

function targetIn(app, conditions = []) {
  return { type: "package", name: "lib", dir: join(app.dir, "node_modules/lib"), nodeTypes: "", conditions };
}

describe.concurrent("the names that Node.js sees", () => {
  test.each([
    ["assignments", lib({ "index.js": "exports.a = 1; module.exports.b = 2;" }), "commonjs", "a b default"],
    [
      "a value built at run time",
      lib({ "index.js": "module.exports = (() => { const f = () => {}; f.extend = 1; return f; })();" }),
      "commonjs",
      "default",
    ],
    [
      "require of a folder and of a package",
      {
        ...lib({
          "index.js": 'module.exports = { ...require("./inner"), ...require("dep") };',
          "inner/index.js": "exports.inner = 1;",
        }),
        ...installed(
          "dep",
          { "c.js": "exports.required = 1;", "m.mjs": "export const imported = 1;" },
          { exports: { import: "./m.mjs", require: "./c.js" } },
        ),
      },
      "commonjs",
      "default inner required",
    ],
    [
      "require of JSON",
      lib({ "index.js": 'module.exports = require("./data");', "data.json": { a: 1 } }),
      "commonjs",
      "default",
    ],
    [
      "main and not module",
      lib({ "c.js": "exports.old = 1;", "m.js": "export const modern = 1;" }, { main: "c", module: "m.js" }),
      "commonjs",
      "default old",
    ],
    [
      "export * in a cycle, from CommonJS and through an imports map",
      lib(
        {
          "index.js": 'export * from "./a.js"; export * as space from "./a.js"; export*from"#old";',
          "a.js": 'export * from "./index.js"; export const a = 1, { b, c: [d] } = { c: [] }; export default 1;',
          "old.cjs": "exports.old = 1;",
        },
        { ...ESM, imports: { "#old": "./old.cjs" } },
      ),
      "module",
      "a b d old space",
    ],
    [
      "conditions and a nested package.json",
      lib(
        { "esm/package.json": ESM, "esm/node.js": "export default 1; export let here;", "web.js": "" },
        { exports: { types: "./x.d.ts", browser: "./web.js", node: { import: "./esm/node.js" } } },
      ),
      "module",
      "default here",
    ],
    ["module syntax with no type", lib({ "index.js": "export function found() {}" }), "module", "found"],
  ])("%s", async (_, files, format, names) => {
    const app = project(files);
    const script = 'console.log(Object.keys(await import("lib")).filter((n) => n !== "module.exports").join(" "))';
    expect((await sh(app.dir, "node", "--input-type=module", "-e", script)).trim()).toBe(names);
    const expected = { format, names: new Set(names.split(" ")) };
    expect(runtimeExportsOf(targetIn(app), "", new TrackedFiles())).toEqual(expected);
    const module = runtimeModuleOf(targetIn(app), "", new TrackedFiles());
    for (const name of [...expected.names, "default", "absent"]) {
      expect(module.has(name), name).toBe(expected.names.has(name));
    }
  });

  test("a re-export that leads nowhere leaves the other names open", () => {
    const app = project(lib({ "index.js": 'export const a = 1; export * from "absent";' }, ESM));
    const module = runtimeModuleOf(targetIn(app), "", new TrackedFiles());
    expect([module.names(), module.has("a"), module.has("b")]).toEqual([undefined, true, undefined]);
  });

  test("types alone have no JavaScript", () => {
    expect(runtimeExportsOf(targetIn(project(lib("export {};"))), "", new TrackedFiles())).toBeUndefined();
  });

  test("a subpath follows the user's conditions", () => {
    const exports = { "./*": { node: "./node/*.js", default: "./web/*.js" } };
    const app = project(lib({ "node/a.js": "exports.node = 1;", "web/a.js": "exports.web = 1;" }, { exports }));
    expect(runtimeExportsOf(targetIn(app, ["browser"]), "a", new TrackedFiles()).names).toContain("web");
  });

  test("one name of a barrel stamps only the files that lead to it", () => {
    const parts = Array.from({ length: 30 }, (_, n) => `part${n}`);
    const modules = Object.fromEntries(parts.map((part) => [`${part}.js`, `export const ${part} = 1;`]));
    const barrel = parts.map((part) => `export * from "./${part}.js";`).join("\n");
    const files = new TrackedFiles();
    const app = project(lib({ ...modules, "index.js": barrel }, ESM));
    expect(runtimeModuleOf(targetIn(app), "", files).has("part27")).toBe(true);
    expect([...files.stamps.keys()].flatMap((probe) => /\w+\.js$/.exec(probe) ?? [])).toEqual([
      "index.js",
      "part27.js",
    ]);
  });
});

describe.concurrent("a subpath of a package with no exports map", () => {
  const files = lib({ "index.js": "", "pad.js": "exports.pad = 1;", "pad.d.ts": "export declare const pad: number;" });

  test("is imported with the ending that Node.js needs", async () => {
    const app = project(files);
    const [{ import: line }] = await app.json("lib/pad.pad");
    expect(line).toBe('import { pad } from "lib/pad.js"');
    app.write({ "main.mjs": `${line}; console.log(pad);` });
    expect(await sh(app.dir, process.execPath, "main.mjs")).toBe("1\n");
  });

  test("and without it where a bundler resolves imports", async () => {
    const app = project({ ...files, "tsconfig.json": { compilerOptions: { moduleResolution: "bundler" } } });
    expect(await app.json("lib/pad.pad")).toMatchObject([{ import: 'import { pad } from "lib/pad"' }]);
  });
});
