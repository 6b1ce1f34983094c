import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { forTerminal } from "../../src/cli/terminal/layout.js";
import { installed, project } from "../support/project.js";
import { isInstalled, openTerminal } from "./tmux.js";

const NAMES = { 1: "bold", 2: "dim", 31: "red", 32: "green", 33: "yellow", 34: "blue", 35: "magenta", 36: "cyan" };

/** Writes colours as `cyan‹text›`. */
function painted(text) {
  return forTerminal(text, { width: 200, hasColour: true, isMarkdown: false })
    .split("\x1b[")
    .map((part, at) =>
      at === 0 ? part : part.replace(/^(\d+)m/, (_all, code) => (NAMES[code] ? `${NAMES[code]}‹` : "›")),
    )
    .join("");
}

function wrapped(text, isMarkdown = false) {
  return forTerminal(text, { width: 40, hasColour: false, isMarkdown });
}

describe("highlighting", () => {
  test.each([
    [
      "a title",
      "class kit.A  (kit 2.0.0)  [deprecated]",
      "cyan‹class› bold‹kit.A›dim‹  (kit 2.0.0)›yellow‹  [deprecated]›",
    ],
    ["an import", 'import { a } from "kit"', 'magenta‹import› { a } magenta‹from› green‹"kit"›'],
    [
      "a signature, and not the prose after it",
      "method kit.A.get  (kit 2.0.0)\n\nget(type: string): A | null\n\nReturns: this new `type` for a string",
      "blue‹get›(type: cyan‹string›): cyan‹A› | yellow‹null›\n\nReturns: this new cyan‹`type`› for a string",
    ],
    ["no module's prose", "module kit  (kit 2.0.0)\n\nA new class of tools.", "\n\nA new class of tools."],
    [
      "any section of code",
      'Props (kit.DialogProps):\n  size?: "a  // b" = 1  // Its type.\n  also: type, in\n  and the attributes of <div>  [271 more: tsgrox kit.P -b]',
      'bold‹Props (kit.DialogProps):›\n  size?: green‹"a  // b"› = yellow‹1›dim‹  // Its type.›\n  also: type, in\n  and the attributes of <div>  dim‹[271 more: tsgrox kit.P -b]›',
    ],
    [
      "variants",
      'One of, by type:\n  "text"   text: string\nIn all: id: number',
      'bold‹One of, by type:›\n  green‹"text"›   text: cyan‹string›\nbold‹In all:› id: cyan‹number›',
    ],
    ["no parameter's prose", "Parameters:\n  name: a string for this", "\n  name: a string for this"],
    ["no list in prose", "It may be:\n  - a string, if new", "\n  - a string, if new"],
    [
      "an example",
      "```js\n/* a\nb */ await f(1)\n```\nif so",
      "dim‹/* a›\ndim‹b */› magenta‹await› blue‹f›(yellow‹1›)\ndim‹```›\nif so",
    ],
    ["no other language", "```sh\nexport A=1\n```", "\nexport A=1\n"],
    [
      "source",
      "a.js:1-3  (original source)\n\nreturn a.default\n[2 more lines: tsgrox a -s -d]",
      "magenta‹return› a.default\ndim‹[2 more",
    ],
    [
      "a listing's summary as prose",
      "function kit.f  Makes a new string.",
      "cyan‹function› bold‹kit.f›  Makes a new string.",
    ],
    ["a listing's signature", "const kit.n  const n: number", "bold‹kit.n›  magenta‹const› n: cyan‹number›"],
    [
      "a change",
      "Changed (1):\n  property kit.A.b\n    - b: 1\n    + b: 2",
      "red‹    - ›b: yellow‹1›\ngreen‹    + ›b: yellow‹2›",
    ],
    [
      "members after one with a long comment",
      "Members:\n  a: 1\n    A new one.\n\n    ```js\n    a\n    ```\n  b: string",
      "    A new one.\n\ndim‹    ```js›\n    a\ndim‹    ```›\n  b: cyan‹string›",
    ],
  ])("%s", (_name, text, expected) => {
    expect(painted(text)).toContain(expected);
  });
});

describe("wrapping", () => {
  const LONG = "one two three four five six seven eight nine ten";

  test.each([
    [LONG, "one two three four five six seven eight\nnine ten"],
    [`- ${LONG}`, "- one two three four five six seven\n  eight nine ten"],
    [`Parameters:\n  a: ${LONG}`, "Parameters:\n  a: one two three four five six seven\n    eight nine ten"],
    [
      `Options (k.O):\n  a: 1  // ${LONG}`,
      "Options (k.O):\n  a: 1\n    // one two three four five six seven\n    // eight nine ten",
    ],
    [`Inherited from A: ${LONG}`, "Inherited from A: one two three four\n  five six seven eight nine ten"],
    [`  method kit.A.b  (${LONG})`, "  method kit.A.b  (one two three four\n      five six seven eight nine ten)"],
    [`See https://example.com/${"a".repeat(40)} now`, `See\nhttps://example.com/${"a".repeat(40)}\nnow`],
    ["日本語日本語 日本語日本語 日本語日本語 日本語", "日本語日本語 日本語日本語 日本語日本語\n日本語"],
    [
      "and the attributes of <div>  [271 more: tsgrox kit.P -b]",
      "and the attributes of <div>\n[271 more: tsgrox kit.P -b]",
    ],
  ])("%j", (text, expected) => {
    expect(wrapped(text)).toBe(expected);
  });

  test.each([
    [`\`\`\`sh\n${LONG}\n\`\`\``],
    [`| ${LONG} |`],
    [`a.ts:1-1  (original source)\n\n// ${LONG}`],
    ["function k.f  (k 1.0.0)\n\nfunction f(one: string, two: string, three: string): void  // 1"],
  ])("leaves %j whole", (text) => {
    expect(wrapped(text)).toBe(text);
  });

  test("reads a README as Markdown alone", () => {
    expect(wrapped(`Usage:\n  ${LONG}\n\n    ${LONG}`, true)).toBe(
      `Usage:\n  one two three four five six seven\n  eight nine ten\n\n    ${LONG}`,
    );
  });

  test("loses no character of any text", () => {
    const pieces = [
      "\n",
      "\n\n",
      "  ",
      " ",
      "```",
      "`",
      '"',
      "/*",
      "${",
      "<a>",
      "  // ",
      "Members:",
      "- ",
      "class k.A",
      "  (k 1)",
    ];
    const more = ["a.ts:1-2  (x)", "[1 more: tsgrox a]", "  [deprecated]", "word", "f(a: b)", "é", "\u2028", "\t"];
    const text = fc.array(fc.constantFrom(...pieces, ...more), { maxLength: 30 }).map((parts) => parts.join(""));
    const letters = (any) => any.replace(/[\s/]/g, "");
    fc.assert(
      fc.property(text, fc.boolean(), (plain, isMarkdown) => {
        const show = (width) => stripVTControlCharacters(forTerminal(plain, { width, hasColour: true, isMarkdown }));
        expect(show(1000)).toBe(plain);
        expect(letters(show(30))).toBe(letters(plain));
      }),
      { numRuns: 3000, seed: 1 },
    );
  });
});

describe("the command", () => {
  const PROSE = "Says hello to whoever is named, politely, and then waits for a reply.";
  const app = project(installed("pkg", `/** ${PROSE} */ export declare function greet(name: string): void;`));
  const HEAD = 'function pkg.greet  (pkg 1.0.0)\nimport { greet } from "pkg"\n\nfunction greet(name: string): void\n\n';

  test("gives a pipe plain text, whatever the environment says of the terminal", async () => {
    expect(await app.with({ COLUMNS: "40", FORCE_COLOR: "1" }).text("pkg.greet")).toBe(`${HEAD}${PROSE}\n`);
  });

  test.skipIf(!isInstalled("tmux"))("wraps the help's options on a narrow terminal", async () => {
    const terminal = openTerminal(app, "tsgrox --help; echo end; read line", { width: 60 });
    try {
      await vi.waitFor(() => expect(terminal.screen()).toMatch(/^end$/m), { timeout: 120_000 });
      expect(terminal.screen("-S", "-")).toMatch(/the implementation, with\n +file:first-last\n/);
    } finally {
      terminal.close();
    }
  });

  test.skipIf(!isInstalled("tmux")).each([
    [{}, true],
    [{ NO_COLOR: "1" }, false],
  ])("wraps on a terminal with %j, and leaves no progress behind; colour: %s", async (env, hasColour) => {
    const terminal = openTerminal(app.withEmptyCache(), "tsgrox pkg.greet; echo end; read line", { width: 40, env });
    try {
      await vi.waitFor(() => expect(terminal.screen()).toMatch(/^end$/m), { timeout: 120_000 });
      expect(terminal.screen()).toBe(
        `${HEAD}Says hello to whoever is named,\npolitely, and then waits for a reply.\nend`,
      );
      expect(terminal.screen("-e").includes("\x1b[36mstring")).toBe(hasColour);
    } finally {
      terminal.close();
    }
  });
});
