import { describe, expect, test } from "vitest";
import { expectPhrases, installed, link, project } from "../support/project.js";
import { release, startMock } from "../support/registry.js";

const tsconfig = (options, rest) => ({
  "tsconfig.json": { compilerOptions: { module: "preserve", strict: true, ...options }, ...rest },
});
const compilerAt = (version) => ({ "node_modules/typescript/package.json": { name: "typescript", version } });
const NODE_TYPES = installed("@types/node", "declare function setTimeout(run: () => void): { unref(): void };");

describe("source is read as its tsconfig says:", () => {
  test.each([
    ["noUncheckedIndexedAccess", tsconfig({ noUncheckedIndexedAccess: true }), "[1][0]", "number | undefined"],
    ["strict, off", tsconfig({ strict: false }), "new Map<1, string>().get(1)", "string"],
    ["types", { ...tsconfig({ types: [] }), ...NODE_TYPES }, "setTimeout(() => {})", "number"],
    [
      "lib",
      { ...tsconfig({ types: ["node"], lib: ["es2022"] }), ...NODE_TYPES },
      "setTimeout(() => {})",
      "{ unref(): void }",
    ],
    [
      "TypeScript 5 is loose",
      { ...compilerAt("5.9.3"), "tsconfig.json": { compilerOptions: { target: "es2020" } } },
      "new Map<1, string>().get(1)",
      "string",
    ],
    [
      "TypeScript 5 loads all @types",
      { ...compilerAt("5.9.3"), ...tsconfig(), ...installed("@types/tide", "declare const tide: bigint;") },
      "tide",
      "bigint",
    ],
    [
      "TypeScript 7 loads none",
      { ...compilerAt("7.1.2"), ...tsconfig(), ...installed("@types/tide", "declare const tide: bigint;") },
      "tide",
      "unresolved",
    ],
    [
      "baseUrl",
      { ...compilerAt("5.9.3"), ...tsconfig({ baseUrl: "src" }), "src/sea/depth.ts": "export const metres = 1n + 1n;" },
      '({} as typeof import("sea/depth")).metres',
      "bigint",
    ],
    [
      "backslashes in paths",
      { ...tsconfig({ paths: { "~/*": [".\\src\\*"] } }), "src/depth.ts": "export let metres = 1n;" },
      '({} as typeof import("~/depth")).metres',
      "bigint",
    ],
    [
      "rootDirs",
      { ...tsconfig({ rootDirs: [".", ".made"] }), ".made/src/$types.d.ts": "export let slug: string;" },
      '({} as typeof import("./$types")).slug',
      "string",
    ],
    [
      "JSON",
      { ...tsconfig(), "src/tide.json": { high: true } },
      '({} as typeof import("./tide.json")).high',
      "boolean",
    ],
    [
      "references, each with options of its own",
      {
        "tsconfig.json": { files: [], references: [{ path: "./tools.json" }, { path: "./app.json" }] },
        "tools.json": { include: ["tools"] },
        "app.json": { compilerOptions: { noUncheckedIndexedAccess: true }, include: ["src"] },
        "tools/build.ts": "export {};",
      },
      "[1][0]",
      "number | undefined",
    ],
    [
      "a global from a module that this one never imports",
      {
        ...tsconfig(),
        "src/far.ts": 'import "tide";',
        ...installed("tide", "export {}; declare global { const tide: bigint }"),
      },
      "tide",
      "bigint",
    ],
  ])("%s", async (_, files, expression, type) => {
    const app = project({ ...files, "src/a.ts": `export function read() { return ${expression}; }` });
    expect(await app.text("./src/a.ts::read", "--offline")).toContain(`read(): ${type}\n`);
  });

  test("JSX and React's namespace need no import", async () => {
    const app = project({
      ...tsconfig({ jsx: "react-jsx" }),
      ...installed("@types/react", {
        "index.d.ts": `export = React; export as namespace React;
          declare namespace React { interface Attributes { title?: string }
            namespace JSX { interface Element { key: string } interface IntrinsicElements { hr: Attributes } } }`,
        "jsx-runtime.d.ts": 'export { JSX } from "./index";',
      }),
      "rule.tsx": "export const Rule = (props: React.Attributes & { thick: boolean }) => <hr />;",
    });
    expectPhrases(await app.text("Rule"), ["thick: boolean", "title", "Element", "!unresolved", "!cannot resolve"]);
  });

  test("a member is read from source, with its own aliases, inside the app's program", async () => {
    const app = project({
      "package.json": { workspaces: ["app", "ui"] },
      "node_modules/ui": link("ui"),
      "ui/package.json": { name: "ui", types: "dist/index.d.ts" },
      "ui/tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "ui/dist/index.d.ts": "export declare const size: 'built';",
      "ui/src/index.ts": 'export * from "@/size";',
      "ui/src/size.ts": "export const size = 'of ui';",
      "app/package.json": { name: "app", dependencies: { ui: "*" } },
      "app/tsconfig.json": { compilerOptions: { module: "nodenext", paths: { "@/*": ["./src/*"] } } },
      "app/src/size.ts": "export const size = 'of app';",
      "app/src/a.ts": 'import { size } from "ui"; export const chosen = size;',
    }).in("app");
    expect(await app.text("chosen")).toContain("of ui");
  });

  test("an alias with defaults is filled in, after another question has used the program", async () => {
    const app = project({ ...tsconfig(), "a.ts": "export const a = 1; export type Box<T = { id: 1 }> = Partial<T>;" });
    expect(await app.text("./a.ts::a", "./a.ts::Box")).toContain("id?: 1");
  });

  test("the types of a script's @typedef are globals", async () => {
    const app = project({
      ...tsconfig({ allowJs: true }),
      "crate.js": "/**\n * @typedef {object} Crate\n * @property {number} litres\n */",
    });
    expectPhrases(await app.text("./crate.js::Crate"), ["litres: number", "!import "]);
  });

  test("a generated file is found where `rootDirs` makes it seem to be", async () => {
    const app = project({
      ...tsconfig({ rootDirs: [".", ".made"] }),
      ".made/src/$types.d.ts": "export type Slug = 'a';",
    });
    expect(await app.text("./src/$types.Slug")).toContain("type Slug = 'a'");
  });

  test("JavaScript follows the aliases too", async () => {
    const app = project({
      ...tsconfig({ allowJs: true, paths: { "~/*": ["./src/*"] } }),
      "src/a.js": 'import { depth } from "~/b.js"; export const read = () => depth;',
      "src/b.js": "export let depth = 1n;",
    });
    expect(await app.text("read")).toContain("bigint");
  });

  test("what both git and the tsconfig leave out is not source", async () => {
    const app = project({
      ...tsconfig({}, { include: ["src"] }),
      ".gitignore": "site\nsrc/made\n",
      "site/bundle.js": "export function bundled() {}",
      "src/made/routes.ts": "export function generated() {}",
      "tools/.gitignore": "*.ts\n!kept.ts",
      "tools/kept.ts": "export function kept() {}",
      "tools/scratch.ts": "export function scratch() {}",
    });
    expectPhrases(await app.text("-r"), ["generated", "kept", "!bundled", "!scratch"]);
    expect(await app.text("./site/bundle.js::bundled")).toContain("bundled()");
  });
});

describe("a package is resolved under the project's options:", () => {
  const builds = (...names) => Object.fromEntries(names.map((name) => [name, `export function build(): "${name}";`]));

  test.each([
    [
      "no `module` means a bundler",
      { ...compilerAt("7.1.2"), "tsconfig.json": {} },
      installed("lib", builds("node.d.ts", "any.d.ts"), { exports: { node: "./node.d.ts", default: "./any.d.ts" } }),
      "any.d.ts",
    ],
    [
      "node10 does not read `exports`",
      { ...compilerAt("5.9.3"), ...tsconfig({ module: "commonjs", moduleResolution: "node" }) },
      installed("lib", builds("plain.d.ts", "mapped.d.ts"), { types: "plain.d.ts", exports: "./mapped.d.ts" }),
      "plain.d.ts",
    ],
    [
      "under nodenext, CommonJS requires what it imports",
      { ...tsconfig({ module: "nodenext" }), "package.json": { type: "module", dependencies: { lib: "*" } } },
      {
        ...installed("lib", 'export * from "both";'),
        ...installed("both", builds("a.d.mts", "a.d.cts"), { exports: { import: "./a.d.mts", require: "./a.d.cts" } }),
      },
      "a.d.cts",
    ],
    [
      "the project's own declarations stand in its place",
      { ...tsconfig(), "shims.d.ts": 'declare module "lib" { export function build(): "shim" }' },
      installed("lib", { "index.js": "exports.build = () => {};" }),
      "shim",
    ],
  ])("%s", async (_, files, lib, picked) => {
    const app = project({ ...lib, ...files });
    expect(await app.text("lib.build")).toContain(`build(): "${picked}"`);
    expect(await app.text("lib", "-r")).toContain(`"${picked}"`);
  });

  test("and is read strictly all the same", async () => {
    const app = project({
      ...tsconfig({ strict: false }),
      ...installed("lib", "export const found: [string | null][0];"),
    });
    expect(await app.text("lib.found")).toContain("string | null");
  });
});

describe("what any file of the program adds to a type shows:", () => {
  const editor = installed("editor", "export interface Commands { undo(): void }");
  const bold = installed(
    "bold",
    'import "editor"; declare module "editor" { interface Commands { bold(): void } } export interface Bold {}',
    { peerDependencies: { editor: "*" } },
  );
  const withKit = (dependencies) =>
    project({
      ...tsconfig(),
      ...editor,
      ...bold,
      ...installed("kit", 'import { Bold } from "bold"; export const kit: Bold;', { dependencies }),
      "package.json": { dependencies: { editor: "*", kit: "*" } },
      "main.ts": 'import "kit";',
    });

  test("through a bundle of plugins, on the type's page too", async () => {
    expect(await withKit({ editor: "*", bold: "*" }).text("editor.Commands")).toContain(
      "bold(): void  [added by bold]",
    );
  });

  test("through a package that never names the host, before a miss", async () => {
    const app = withKit({ bold: "*" });
    expect(await app.text("editor.Commands.bold")).toContain("[added by bold]");
    expect(await app.text("Commands.bold")).toContain("[added by bold]");
    await app.error(1, "editor.Commands.italic");
  });

  test("through an alias", async () => {
    const app = project({
      ...tsconfig({ paths: { "~/*": ["./*"] } }),
      "theme.ts": "export interface Theme { ink: 1 }",
      "dark.ts": 'export {}; declare module "~/theme" { interface Theme { glow: 2 } }',
    });
    expect(await app.text("Theme")).toContain("glow: 2");
  });

  test("on the page of a value that is built from that type", async () => {
    const app = project({
      ...tsconfig(),
      ...installed(
        "boat",
        `export interface Plans { deck(): {} } type Deck = ReturnType<Plans["deck"]>; type Hull = { beam: 1 };
        export declare const boat: { deck: Deck; hull: Hull };`,
      ),
      "plans.ts": 'import "boat";\ndeclare module "boat" { interface Plans { deck(): { masts?: number } } }',
    });
    expectPhrases(await app.text("boat.boat"), ["deck: Deck\n    masts?: number", "!beam"]);
  });

  test("from generated types, in a module that the package makes by a block", async () => {
    const app = project({
      ...tsconfig({}, { include: ["env.d.ts"] }),
      ...installed(
        "router",
        `declare module "router" { import type { Routes } from "#routes"; export function go(to: keyof Routes): void; export const all: Routes }
         declare module "#routes" { export interface Routes {} }`,
      ),
      "env.d.ts": 'import "router"; import "./.made/routes";',
      ".made/routes.d.ts": 'export {}; declare module "#routes" { interface Routes { "/shop": 1 } }',
    });
    expect(await app.text("router.all")).toContain("/shop");
  });
});

describe("a module that only a block makes", () => {
  const files = {
    ...tsconfig(),
    ...installed(
      "frame",
      `declare module "frame" { export interface Submit {} }
       declare module "$frame/forms" { /** Sends a form quietly. */ export function submit(form: object): void }
       declare module "frame:pages" { export const count: number }
       declare module "virtual:*" { export const id: string }
       declare module "plain-name" { export const flag: boolean }`,
    ),
    "env.d.ts": '/// <reference types="frame" />\ndeclare module "build-info" { export const commit: string }',
  };

  test.each([
    [
      ["$frame/forms.submit"],
      ["function $frame/forms.submit  (frame 1.0.0)\n", 'import { submit } from "$frame/forms"'],
    ],
    [["$frame/forms"], ["module $frame/forms", "submit"]],
    [["$frame/forms", "-r"], ["$frame/forms.submit"]],
    [["frame:pages.count"], ['import { count } from "frame:pages"']],
    [["virtual:icons/home.id"], ['import { id } from "virtual:icons/home"']],
    [["plain-name.flag"], ["flag: boolean"]],
    [["build-info::commit"], ["(app 0.0.1)", "commit: string"]],
    [["submit"], ['from "$frame/forms"']],
    [["-S", "form quietly"], ["$frame/forms.submit"]],
    [["$frame/forms", "-S", "quietly"], ["$frame/forms.submit"]],
    [["$frame/forms.submit", "-s"], ["export function submit"]],
    [["--complete", "zsh", "tsgrox \\$fra"], ["$frame/forms"]],
  ])("is found by %j, and no registry is asked", async (args, phrases) => {
    const asked = [];
    const registry = await startMock(
      release({ name: "submit", version: "1.0.0" }, ""),
      ({ req }) => void asked.push(req.url),
    );
    const app = project(files).with({ npm_config_registry: registry.url });
    expectPhrases(await app.text(...args).finally(registry.stop), phrases);
    expect(asked).toEqual([]);
  });

  test("wins over the project's name in another case", async () => {
    expect(await project({ ...files, "a.ts": "export class Submit {}" }).text("submit")).toContain(
      "$frame/forms.submit",
    );
  });

  test("is suggested for a misspelt one", async () => {
    expect(await project(files).error(1, "$frame/form.submit")).toContain("It has: $frame/forms");
  });

  test("suggests its exports", async () => {
    expect(await project(files).error(1, "$frame/forms.sumbit")).toContain("Did you mean: $frame/forms.submit");
  });
});
