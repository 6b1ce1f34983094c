import fc from "fast-check";
import { expect, test } from "vitest";
import { parseArguments, readArguments } from "../../src/cli/arguments.js";
import { FLAGS } from "../../src/cli/flags.js";
import { parseOrExplain } from "../../src/cli/usage.js";
import { KINDS } from "../../src/model/item.js";
import { installed, project } from "../support/project.js";

test("the quick parser reads a line as commander does, or leaves it to commander", () => {
  const flags = FLAGS.flatMap(({ name, short }) => [`--${name}`, `--${name}=x`, `--${name}=`, `-${short ?? "b"}`]);
  const others = [
    "zod",
    "a b",
    "",
    "-",
    "--",
    "-1",
    "-bp",
    "-bSx",
    "-Sx",
    "-k=fn",
    "-b-p",
    "-b-",
    "--nope",
    "100",
    "a,b",
  ];
  const word = fc.oneof(fc.constantFrom(...flags), fc.constantFrom(...others));
  fc.assert(
    fc.property(fc.array(word, { maxLength: 5 }), (argv) => {
      const { queries, flags, isWellFormed } = readArguments(argv);
      fc.pre(isWellFormed);
      expect({ queries, flags }).toEqual(parseOrExplain(argv));
    }),
    { numRuns: 2000, seed: 1 },
  );
});

test.each([
  [["--diff", "latest", "--used"], { diff: "latest", used: true }],
  [["-k", "Class"], { kind: "class" }],
  [["-S", "-x"], { search: "-x" }],
  [["--conditions", "a,b", "--conditions=c", "--max-tokens=90"], { conditions: ["a", "b", "c"], maxTokens: 90 }],
])("%j", async (argv, flags) => {
  expect(await parseArguments(argv)).toEqual({ queries: [], flags });
});

test("a misspelt option gets a suggestion", async () => {
  await expect(parseArguments(["--brif"])).rejects.toThrow("Did you mean --brief?");
});

test("the help names every kind", async () => {
  const [kinds] = /--kind[\s\S]*--private/.exec((await parseArguments(["--help"])).printed);
  for (const kind of [...KINDS, "guide"]) expect(kinds).toContain(kind);
});

test("a query loads no code for options, the terminal or MCP, and common options load no commander", async () => {
  const app = project({
    ...installed("pkg", "export declare function greet(): void;"),
    "loaded.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const loaded = async (...args) => {
    await app.text(...args);
    return (await app.with({ NODE_OPTIONS: "--require ./loaded.cjs" }).run(...args)).stderr;
  };
  expect(await loaded("pkg.greet")).not.toMatch(/cli-(?:arguments|usage|layout|reply|server)/);
  expect(await loaded("pkg", "-S", "greet", "-bk", "fn")).not.toContain("cli-usage");
  expect(await loaded("--help")).toContain("cli-usage");
});
