import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { KINDS } from "../../src/model/item.js";
import { emptyFolder, installed, project, writeTree } from "../support/project.js";
import { release, startMock } from "../support/registry.js";
import { isInstalled, openTerminal } from "./tmux.js";

const app = project({
  ...installed(
    "shop",
    {
      "index.d.ts": `
        export declare class Product { price(): number; private cost; $ref(): void; "content-type": string; "a\\nb": 1 }
        export interface Odd { "x; touch ran $(touch ran)"(): void }
        export declare function readFile(): void;`,
      "cart.d.ts": "export declare function add(): void;",
    },
    { exports: { ".": "./index.d.ts", "./cart": "./cart.d.ts" } },
  ),
  ...installed("@acme/kit", "declare const kit: { get(): void }; export default kit;"),
  ...installed("socket.io", "export declare class Server {}"),
  ...installed("@types/plain", "export declare function typed(): void;"),
  "src/util.ts": "export function pad() {}",
  "src/notes.txt": "",
  "my app/package.json": { name: "inner" },
});

async function complete(typed, from = app) {
  const lines = (await from.text("--complete", "zsh", `tsgrox ${typed}`)).split("\n").filter(Boolean);
  return lines.map((line) => /^\w+ ((?:\\.|[^:])*)/.exec(line)[1].replace(/\\(.)/g, "$1"));
}

describe.concurrent("candidates", () => {
  test.each([
    ["", ["@acme/kit", "app", "plain", "shop", "socket.io", "node:"]],
    ["--us", ["--uses", "--used"]],
    ["-k ", [...KINDS]],
    ["shop -bk cl", ["class"]],
    ["--kind=int", ["--kind=interface"]],
    ["--conditions require,br", ["require,browser"]],
    ["--completion ", ["bash", "zsh", "fish"]],
    ["--manifest-path my\\ app/", ["my app/package.json"]],
    ["-S sh", []],
    ["-S text sh", ["shop"]],
    ["shop/", ["shop/cart"]],
    ["shop/cart.", ["shop/cart.add"]],
    ["shop.Product.p", ["shop.Product.price"]],
    ["shop::Product#p", ["shop::Product#price"]],
    ["shop@1.0.0.r", ["shop@1.0.0.readFile"]],
    ["shop.Product.c", []],
    ["-p shop.Product.c", ["shop.Product.cost"]],
    ["'shop.Product.\"", ['shop.Product."content-type"', 'shop.Product."a\\nb"']],
    ["@acme/kit.g", ["@acme/kit.get"]],
    ["socket.", ["socket.io"]],
    ["socket.io.", ["socket.io.Server"]],
    ["plain.", ["plain.typed"]],
    ["node:fs/", ["node:fs/promises"]],
    ["node:path.basen", ["node:path.basename"]],
    ["structuredCl", ["structuredClone"]],
    ["Array.flatM", ["Array.flatMap"]],
    ["./src/", ["./src/util.ts"]],
    ["./src/util.ts::", ["./src/util.ts::pad"]],
    ["src/ut", ["src/util.ts"]],
    ["src/util.ts::p", ["src/util.ts::pad"]],
    ["@acme/kit.k", ["@acme/kit.kit"]],
    ["shop.Nothing.", []],
    ["shop..", []],
  ])("tsgrox %s", async (typed, words) => {
    expect((await complete(typed)).sort()).toEqual(words.toSorted());
  });

  test("come from the project that the line names", async () => {
    expect(await complete(`--manifest-path '${app.dir}' shop.r`, emptyFolder())).toEqual(["shop.readFile"]);
  });

  test("include the members of a workspace", async () => {
    const root = project({ "package.json": { workspaces: ["libs/*"] }, "libs/a/package.json": { name: "@my/a" } });
    expect(await complete("@m", root)).toEqual(["@my/a"]);
  });

  test("are never fetched", async () => {
    let requests = 0;
    const registry = await startMock(release({ name: "far", version: "1.0.0" }, "export const away: 1;"), () => {
      requests++;
    });
    const user = project({ "package.json": { dependencies: { far: "1" } } })
      .withEmptyCache()
      .with({ npm_config_registry: registry.url });
    for (const typed of ["far.", "far/", "far@1.a", "npm:far.", "other."])
      expect(await complete(typed, user)).toEqual([]);
    expect(requests).toBe(0);
    await user.text("far");
    await registry.stop();
    expect(await complete("far.", user)).toEqual(["far.away"]);
  });

  test("an unknown shell is refused", async () => {
    expect(await app.error(2, "--completion", "csh")).toContain("Use one of: bash, zsh, fish.");
  });
});

const PATIENCE = { timeout: 120_000, interval: 50 };
const TO_LINE_START = "\x01";

describe.each([
  ["bash", "bash --norc", 'eval "$(tsgrox --completion bash)"'],
  ["zsh", "zsh -f", 'bindkey -e; autoload compinit; compinit -u; eval "$(tsgrox --completion zsh)"'],
  ["zsh", "zsh -f", "bindkey -e; tsgrox --completion zsh >~/_tsgrox; fpath+=(~); autoload compinit; compinit -u"],
  ["fish", "fish --no-config", "tsgrox --completion fish | source"],
])("in %s (%s), after %s", (shell, command, setUp) => {
  const real = test.skipIf(!isInstalled(shell) || !isInstalled("tmux"));
  let terminal;
  let lines = 0;

  /** Runs a line whose output goes to a file, and returns that once the prompt is back. */
  async function enter(keys, before) {
    const file = join(terminal.home, `out-${++lines}`);
    terminal.type(`${keys} >${file}; echo done-${lines}${TO_LINE_START}${before}\r`);
    await vi.waitFor(() => expect(terminal.screen()).toMatch(new RegExp(`^done-${lines}\\n.`, "m")), PATIENCE);
    return readFileSync(file, "utf8");
  }

  beforeAll(async () => {
    if (!isInstalled(shell) || !isInstalled("tmux")) return;
    terminal = openTerminal(app, command, { width: 300 });
    writeTree(terminal.home, { "elsewhere/package.json": {} });
    await vi.waitFor(() => expect(terminal.screen()).not.toBe(""), PATIENCE);
    terminal.type(`${setUp}; echo set-up\r`);
    await vi.waitFor(() => expect(terminal.screen()).toMatch(/^set-up\n./m), PATIENCE);
  });
  afterAll(() => terminal?.close());

  // What follows a tab shows whether the shell put a space after the word.
  real.each([
    ["--rec\tx", ["--recursive", "x"]],
    ["-k cl\tx", ["-k", "class", "x"]],
    ["--kind=cl\t", ["--kind=class"]],
    ["sh\t.Pro\t.pr\tx", ["shop.Product.price", "x"]],
    ["@ac\t.g\t", ["@acme/kit.get"]],
    ["shop/c\t.a\t", ["shop/cart.add"]],
    ["shop@1.0.0.rea\t", ["shop@1.0.0.readFile"]],
    ["nod\tfs/p\t.readFi\t", ["node:fs/promises.readFile"]],
    ["./sr\tu\t::p\t", ["./src/util.ts::pad"]],
    ["shop.Product.\\$\t", ["shop.Product.$ref"]],
    ["'shop.Product.pr\t", ["shop.Product.price"]],
    ["shop.Odd.\t", ['shop.Odd."x; touch ran $(touch ran)"']],
    ["--manifest-path my\tp\t", ["--manifest-path", "my app/package.json"]],
    ["--manifest-path ~/else\tp\t", ["--manifest-path", expect.stringMatching(/^\/.*\/elsewhere\/package\.json$/)]],
    ["-S sr\t", ["-S", "sr"]],
  ])("%j", async (keys, words) => {
    const printed = await enter(`tsgrox ${keys}`, "printf '%s\\n' ");
    expect(printed.trimEnd().split("\n")).toEqual(["tsgrox", ...words]);
    expect(existsSync(join(app.dir, "ran"))).toBe(false);
  });
});
