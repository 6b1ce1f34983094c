import { describe, expect, test } from "vitest";
import { installed, project, sh } from "../support/project.js";

const F = "export declare function f(): string;";
const config = (compilerOptions) => ({ "tsconfig.json": { compilerOptions }, "main.ts": "export {};" });
const manifest = (more) => ({ "package.json": { name: "app", private: true, dependencies: { lib: "*" }, ...more } });
const inNode = { ...config({ module: "nodenext" }), ...manifest({ type: "module" }) };

describe("an import line runs in Node.js", () => {
  test.each([
    [
      "a default that was compiled to CommonJS",
      installed("lib", {
        "index.d.ts": "export default function f(): string;",
        "index.js": 'exports.__esModule = true; exports.default = () => "ran";',
      }),
      "lib.f",
    ],
    [
      "a map that adds no ending",
      installed(
        "lib",
        { "out/a.d.ts": F, "out/a.js": 'export const f = () => "ran";' },
        { type: "module", exports: { "./*": { types: "./out/*.d.ts", default: "./out/*" } } },
      ),
      "lib/a.f",
    ],
    [
      "a folder with a manifest",
      installed("lib", {
        "out/a.d.ts": F,
        "out/a.js": 'exports.f = () => "ran";',
        "a/package.json": { main: "../out/a.js", types: "../out/a.d.ts" },
      }),
      "lib/a.f",
    ],
  ])("%s", async (_name, files, query) => {
    const app = project({ ...files, ...inNode });
    const [{ import: line, usage = "f" }] = await app.json(query);
    expect(await sh(app.dir, process.execPath, "--input-type=module", "-e", `${line}; console.log(${usage}())`)).toBe(
      "ran\n",
    );
  });

  test("a module that require cannot load", async () => {
    const files = installed(
      "lib",
      { "index.d.ts": F, "index.js": 'export const f = () => "ran";' },
      { type: "module", exports: { import: "./index.js" } },
    );
    const app = project({ ...files, ...config({ module: "nodenext" }) });
    const [{ import: line }] = await app.json("lib.f");
    expect(await sh(app.dir, process.execPath, "-e", `(async () => { ${line}; console.log(f()) })()`)).toBe("ran\n");
  });
});

describe("an import line is in the project's style", () => {
  const pad = { "src/ui/pad.ts": "export function pad(): void {}", "src/ui/other.ts": "export {};" };
  const importing = (specifier) => ({ ...pad, "src/home.ts": `import {} from "${specifier}";` });
  const paths = { module: "preserve", paths: { "@/*": ["./src/*"] } };
  test.each([
    ["under require", { ...pad, ...config({ module: "commonjs" }) }, "./src/ui/pad"],
    ["under Node.js", { ...pad, ...inNode }, "./src/ui/pad.js"],
    [
      "with the ending that it uses",
      { ...importing("./ui/other.js"), ...config({ module: "preserve" }) },
      "./src/ui/pad.js",
    ],
    ["by an alias that it uses", { ...importing("@/ui/other"), ...config(paths) }, "@/ui/pad"],
    ["and not by one that it never does", { ...importing("./ui/other"), ...config(paths) }, "./src/ui/pad"],
    [
      "by its imports map",
      {
        ...importing("#src/ui/other.ts"),
        ...manifest({ type: "module", imports: { "#src/*": "./src/*" } }),
        ...config({ module: "preserve" }),
      },
      "#src/ui/pad.ts",
    ],
  ])("%s", async (_name, files, specifier) => {
    expect(await project(files).json("./src/ui/pad.ts::pad")).toMatchObject([
      { import: `import { pad } from "${specifier}"` },
    ]);
  });

  test.each([
    [
      "a bundler reads `module`",
      { "umd.js": "(function (e) { e.f = 1 })(exports);", "esm.js": "export const f = 1;" },
      { main: "umd.js", module: "esm.js" },
    ],
    ["JavaScript that tells nothing leaves it to the types", { "index.js": "" }, {}],
  ])("%s", async (_name, code, fields) => {
    const app = project({
      ...installed("lib", { "index.d.ts": F, ...code }, { types: "index.d.ts", ...fields }),
      ...config({ module: "preserve" }),
    });
    expect(await app.json("lib.f")).toMatchObject([{ import: 'import { f } from "lib"' }]);
  });
});
