import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const comment = (name, text) =>
  `/**\n * ${text.replaceAll("\n", "\n * ")}\n */\nexport declare function ${name}(a: string): void;\n`;
const FENCE = "```";

const COMMENTS = {
  tagged: `Does it.\n@param a - The input.\n@param {number} [b=3] Extra.\n@returns Nothing.\n@throws {TypeError} When a is bad.\n@default "x"\n@since 2.1.0\n@see https://example.com/docs\n@remarks One remark.\n@remarks Another remark.`,
  colons: "@typeParam T: Its type.\n@param a: The input.",
  described: "@name described\n@category Helpers\n@summary Short form.\n@description\nLong form.",
  linked:
    "See {@link tagged}, {@link Foo#bar | the bar}, [that]{@link baz} and {@link https://example.com site}. Read [the guide](./guide.md).",
  unknown:
    "Ask @maintainer about @scope/pkg.\n@custom {a: 1} keeps its words\n@internalish also kept\n@license MIT and this",
  html: "<p>First <b>bold</b> &amp; <code>code</code>.</p>\n<ul><li><p>one</p></li><li>two</li></ul>\nRenders a <div> and a Promise<T>.",
  markdown: "# Title\n\nSome **strong** and _soft_ text, `**kept**`, __proto__ and snake_case_name.",
  typeset: "Some “_soft_” text—**strong**, with `code`.",
  underlined: "Title\n=====\n\nText.",
  quoted: "Notes:\n\n1. > First\n- > Second\n\n> Third",
  fenced: `Uses it.\n@example Title here\n${FENCE}ts\n@Component({ a: 1 })\nconst re = /\\/{2}/; // *\\/\n\n  indented(**x**);\n${FENCE}`,
  bare: "@example\n@Injectable()\nclass A { b = `c` }",
  dropped: "Old.\n@deprecated Use {@link tagged}.",
  trial: "New.\n@experimental",
  controls: "Red \x1b[31malert\x1b[0m \x1b]0;title\x07 \x9b \u202e end.",
  long: `${"This sentence is one of very many. ".repeat(150)}\n@example\n${FENCE}ts\n${"call();\n".repeat(600)}${FENCE}`,
};

const app = project(
  installed(
    "docs",
    `${Object.entries(COMMENTS)
      .map(([name, text]) => comment(name, text))
      .join("")}
    /** Shared words. */ export declare function shared(a: string): void;
    /** Shared words. */ export declare function shared(a: number): void;
    /** For text. */ export declare function each(a: string): void;
    /** For numbers.
     * @deprecated Pass text. */
    export declare function each(a: number): void;`,
  ),
);

describe.concurrent("comments", () => {
  test.each([
    [
      "tagged",
      [
        "a: The input.",
        "b: Extra. (default: 3)",
        "Returns: Nothing.",
        "Throws: TypeError - When a is bad.",
        'Default: "x"',
        "@since 2.1.0",
        "See: https://example.com/docs",
        "One remark.",
        "Another remark.",
      ],
    ],
    ["colons", ["  <T>: Its type.\n  a: The input."]],
    ["described", ["Short form.\n\nLong form.", "!@name", "!Helpers"]],
    ["linked", ["See `tagged`, the bar, that and site (https://example.com). Read the guide."]],
    [
      "unknown",
      [
        "Ask @maintainer about @scope/pkg.",
        "@custom {a: 1} keeps its words",
        "@internalish also kept",
        "@license MIT and this",
      ],
    ],
    ["html", ["First bold & `code`.", "- one\n- two", "Renders a <div> and a Promise<T>."]],
    ["markdown", ["\nTitle\n", "Some strong and soft text, `**kept**`, __proto__ and snake_case_name."]],
    ["typeset", ["Some “soft” text—strong, with `code`."]],
    ["underlined", ["\nTitle\n\nText.", "!=="]],
    ["quoted", ["1. First", "- Second", "\nThird", "!> "]],
    [
      "fenced",
      [
        `Example: Title here\n${FENCE}ts\n@Component({ a: 1 })\nconst re = /\\/{2}/; // */\n\n  indented(**x**);\n${FENCE}`,
      ],
    ],
    ["bare", ["@Injectable()\nclass A { b = `c` }"]],
    ["dropped", ["[deprecated]", "Deprecated: Use `tagged`."]],
    ["trial", ["[experimental]"]],
    [
      "each",
      [
        "Overload 1: For text.",
        "(a: number): void  [deprecated]",
        "Pass text.",
        "For numbers.",
        "!1.0.0)  [deprecated]",
      ],
    ],
  ])("%s", async (name, phrases) => {
    expectPhrases(await app.text(`docs.${name}`), phrases);
  });

  test("a comment that overloads share shows once", async () => {
    expect((await app.text("docs.shared")).match(/Shared words/g)).toHaveLength(1);
  });

  test.each([[[]], [["-j"]], [["-s", "-d"]]])("control characters never reach the terminal, with %j", async (flags) => {
    const text = await app.text("docs.controls", ...flags);
    expect(text).toContain("alert");
    expect([...text].filter((char) => "\x1b\x07\x9b\u202e".includes(char))).toEqual([]);
  });

  test("cuts fall between sentences, never in an example, and name the command that shows the rest", async () => {
    const text = await app.text("docs.long");
    expect(text.length).toBeLessThanOrEqual(3200);
    expect(text).toMatch(/very many\.\n\[\d+ more characters: tsgrox docs\.long -d\]/);
    expectPhrases(text, ["[1 example: tsgrox docs.long --examples -d]", "!call();"]);
    expect((await app.text("docs.long", "-d")).match(/call\(\);|very many/g)).toHaveLength(750);
  });

  test("--max-tokens sets another budget", async () => {
    expect((await app.text("docs.long", "--max-tokens", "100")).length).toBeLessThanOrEqual(400);
    expect((await app.text("docs.long", "--max-tokens", "5000")).match(/call\(\);/g)).toHaveLength(600);
  });
});

test("the comment on a renaming export serves where that is the only name", async () => {
  const types = `declare const try_: () => 1; export declare const plain: 1;
    export {\n/** Tries it. */\ntry_ as try,\n/** Only about the alias. */\nplain as other };`;
  const { members } = (await project(installed("lib", types)).json("lib"))[0];
  const summaries = Object.fromEntries(members.map(({ name, summary }) => [name, summary]));
  expect(summaries).toMatchObject({ try: "Tries it.", plain: "" });
});

test("a comment keeps its margin of stars although a long example below has none", async () => {
  const example = "<p>Text</p>\n".repeat(9);
  const text = `/**\n * Adds a class.\n * @example\n${FENCE}html\n${example}${FENCE}\n */ export declare function add(): void;`;
  expect(await project(installed("lib", text)).json("lib.add")).toMatchObject([{ summary: "Adds a class." }]);
});
