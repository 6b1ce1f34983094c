import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { expectPhrases, installed, link, project } from "../support/project.js";

const KIT = {
  "index.d.ts": `
export declare class Span { private constructor(); private ms: number; static seconds(count: number): Span }
export interface Usage { inputUnits: number; cost: number }
export declare function run(options: { task: string; /** When to end. */ stopAfter?: number; mode?: "dry" | "live"; wait?: Span; key?: string }): Usage;
export declare function open(settings: { path: string; readOnly?: boolean }): void;
export declare function open(path: string): void;
/** @deprecated Use \`run\` now. */
export declare function start(): void;
export declare function Link(props: { href: string; tone?: "plain" | "loud" }): null;
export declare function Link(props: { tone?: "plain" | "loud" }): null;
export interface Letter { text: string }`,
  "CHANGELOG.md":
    "# 2.0.0\n\n- Rename `Note` to `Letter`.\n- Replace `retries` with `attempts`.\n- Each id is now a key of the table.\n- Use `legacyMode` instead of `mode`.",
  "docs/migrating.md":
    "# Moving on\n\n## Turns\n\nMuch is new. The `maxTurns` option was\nreplaced by `stopAfter`.\n\n```ts\n// topSpeed was renamed to `mode`\n```",
};
const STRICT = { "tsconfig.json": { compilerOptions: { strict: true, module: "preserve" } } };
const CASES = {
  replaced: [
    'run({ task: "", maxTurns: 1 })',
    [
      "kit.run (kit 1.0.0) has no option maxTurns",
      '"The `maxTurns` option was replaced by `stopAfter`."  kit/docs/migrating.md#turns',
      "stopAfter?: number  // When to end.",
    ],
  ],
  replacedByNothing: ['run({ task: "", retries: 1 })', ["!attempts", "it has: task, stopAfter"]],
  plainWords: ['run({ task: "", id: 1 })', ["!CHANGELOG"]],
  otherWayRound: ['run({ task: "", legacyMode: 1 })', ["!CHANGELOG", "a guess: mode?"]],
  inCode: ['run({ task: "", topSpeed: 1 })', ["!migrating"]],
  guessed: [
    'run({ task: "" }).promptUnits',
    ["kit.Usage (kit 1.0.0) has no member promptUnits", "a guess: inputUnits: number"],
  ],
  value: ['run({ task: "", mode: "wet" })', ['mode?: "dry" | "live"']],
  instance: ['run({ task: "", wait: 5 })', ["Span.seconds("]],
  required: ["run({})", ["needs task", "task: string"]],
  overload: ['open({ path: "", readonly: true })', ["closest is overload 1 of 2", "a guess: readOnly?: boolean"]],
  severalUnknown: ['run({ task: "", one: 1, two: 2 })', ["has no option one (nor two)"]],
  noObject: ["run(1)", ["has task, stopAfter"]],
  count: ["run()", ["it takes: (options:"]],
};
const app = project({
  ...installed("kit", KIT),
  ...STRICT,
  ...Object.fromEntries(
    Object.entries(CASES).map(([name, [code]]) => [`src/${name}.ts`, `import { open, run } from "kit";\n${code};`]),
  ),
  "src/export.ts": 'export type { Note } from "kit";',
  "old/a.ts": 'import { start } from "kit";\nstart();\nstart();',
  "lost/a.ts": 'import { serve } from "nowhere";\nserve((request) => request);',
  "lost/b.ts": 'export { serve } from "nowhere";',
  "plain.js": "export const a = 1;",
});

async function errorsOf(where, ...args) {
  const { code, stdout, stderr } = await where.run("--check", ...args);
  expect(code, stderr).toBe(1);
  return stdout;
}

describe("--check", () => {
  test.each(Object.entries(CASES))("%s", async (name, [, phrases]) =>
    expectPhrases(await errorsOf(app, `src/${name}.ts`), [`src/${name}.ts:2:`, "1 error; 1 file checked", ...phrases]),
  );

  test("holds an element against each overload", async () => {
    const page = project({
      ...installed("kit", KIT),
      "tsconfig.json": { compilerOptions: { module: "preserve", jsx: "preserve" } },
      "link.tsx": 'import { Link } from "kit";\n<Link tone="soft" />;',
    });
    expectPhrases(await errorsOf(page), ['  tone?: "plain" | "loud"\n', "overload 2 of 2", "!needs href"]);
  });

  test("quotes a changelog on an export", async () =>
    expect(await errorsOf(app, "src/export.ts")).toContain('"Rename `Note` to `Letter`."  kit/CHANGELOG.md:3'));

  test("deprecations alone exit 0", async () =>
    expectPhrases(await app.text("--check", "old"), [
      "old/a.ts:2:1",
      '"Use `run` now."  kit/index.d.ts:7',
      "old/a.ts:3:1",
      "No errors",
    ]));

  test("tells one cause once, and has a JSON line for each error", async () => {
    expect(await errorsOf(app, "lost")).toMatch(
      /^lost\/a.ts:1:23 {2}TS2307 .*\n {2}also at lost\/a.ts:2:8, lost\/b.ts:1:23\n3 errors/,
    );
    const lines = (await errorsOf(app, "lost", "-j"))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines.map(({ code, cause }) => [code, cause])).toEqual([
      [2307, undefined],
      [7006, "lost/a.ts:1:23"],
      [2307, "lost/a.ts:1:23"],
    ]);
  });

  test.each([50, 200, 600])("keeps to %i tokens, with the total and the way on", async (tokens) => {
    const text = await errorsOf(app, "--max-tokens", String(tokens));
    expect(text.length).toBeLessThanOrEqual(tokens * 4);
    expectPhrases(text, ["tsgrox --check -d", "17 errors"]);
  });

  test.each([
    ["none.ts", "no file at none.ts"],
    ["plain.js", "does not check plain.js"],
    ["package.json", "not TypeScript"],
  ])("%s exits 2", async (file, phrase) => expect(await app.error(2, "--check", file)).toContain(phrase));

  test("sees an edit, and a file that an import lacked", async () => {
    const small = project({ ...STRICT, "a.ts": 'export { b } from "./b";' });
    await errorsOf(small);
    expect(await small.write({ "b.ts": "export const b = 1;" }).text("--check")).toBe("No errors; 2 files checked\n");
    expect(await errorsOf(small.write({ "b.ts": "export const b: 2 = 1;" }))).toContain("b.ts:1:14  TS2322");
  });

  test("sees a member that is not built as tsc does, and adds no types of Node.js", async () => {
    const workspace = project({
      "package.json": { name: "root", workspaces: ["packages/*"] },
      "node_modules/part": link("packages/part"),
      "packages/part/package.json": { name: "part", types: "dist/index.d.ts" },
      "packages/part/tsconfig.json": { compilerOptions: { outDir: "dist", rootDir: "src" } },
      "packages/part/src/index.ts": "export const one = 1;",
      "packages/use/package.json": { name: "use" },
      "packages/use/tsconfig.json": STRICT["tsconfig.json"],
      "packages/use/a.ts": 'export { one } from "part";\nBuffer.from("");',
    });
    expectPhrases(await errorsOf(workspace), [
      "packages/use/a.ts:1:21  TS2307",
      "packages/use/a.ts:2:1",
      "2 files checked",
    ]);
  });

  test("the library gives the errors, and does not reject", async () => {
    const { query } = createRequire(import.meta.url)("../../dist/index.cjs");
    const [{ severity, path, mend }] = await query("src/replaced.ts", { check: true, cwd: app.dir });
    expect([severity, path, mend.fits[0].name]).toEqual(["error", "kit.run", "stopAfter"]);
  });
});

describe("a miss", () => {
  test("quotes what took the name's place, by a path that is a query", async () => {
    expectPhrases(await app.error(1, "kit.run.maxTurns"), [
      "kit/docs/migrating.md#turns",
      "See: kit.run.options.stopAfter",
    ]);
    expect(await app.text("kit/docs/migrating.md#turns")).toContain("Much is new.");
  });
  test("does so for an export", async () => expect(await app.error(1, "kit.Note")).toContain("See: kit.Letter"));
  test("only guesses where no text says", async () =>
    expectPhrases(await app.error(1, "kit.Usage.promptUnits"), ["Did you mean: kit.Usage.inputUnits", "!See:"]));
});
