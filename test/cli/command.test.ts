import { describe, expect, test } from "vitest";
import { emptyFolder, expectPhrases, installed, project } from "../support/project.js";

const app = project({
  ...installed(
    "shop",
    {
      "index.d.ts": `
        export interface Priced { price(): number }
        export interface Named { name: string }
        /** Something to sell. */
        export declare class Product implements Priced, Named { constructor(name: string); name: string; price(): number; close(): void }
        export declare class Book extends Product { close(): void }
        export declare class Novel extends Book {}
        /** Loads a product from disk.
         * @example
         * readFile("a.json");
         */
        export declare function readFile(path: string): Promise<Product>;
        /** Will read any file and sell it. */
        export declare function sell(product: Product): void;
        export declare function unblock(): void;
        /** Takes the lock. */
        export declare function acquire(): void;
        export declare const featured: Product;
        export declare namespace util { namespace text { function slug(text: string): string } }
        export { sell as trade };`,
      "cart.d.ts":
        'import { Product } from "./index.js"; export declare class Bundle extends Product {} export declare function add(item: Product): void;',
      "Readme.markdown":
        "# Shop\n\n## Selling\n\n```js\nsell(book);\n```\n\n```js\nother(); // sell\n```\n\n```sh\nsell now\n```\n",
    },
    { exports: { ".": "./index.d.ts", "./cart": "./cart.d.ts" }, description: "A shop." },
  ),
  ...installed(
    "locks",
    "/** Guards a resource. */ export declare class Mutex { acquire(): void } export declare class Builder {}",
  ),
  ...installed(
    "forms",
    "export interface Builder { field(): void } export interface Partial {} export declare function useForm(): void;",
  ),
  "src/main.ts": "/** Finds the lock file. */ export function findLock() {}",
});

describe.concurrent("the five stages", () => {
  test.each([
    ["shop.Product.price", "shop.Product.price"],
    ["shop::Product::price", "shop.Product.price"],
    ["shop.Product#price", "shop.Product.price"],
    ["shop.product.PRICE", "shop.Product.price"],
    ["shop.text.slug", "shop.util.text.slug"],
    ["shop.slug", "shop.util.text.slug"],
    ["shop.Bundle", "shop/cart.Bundle"],
    ["shop.trade", "shop.trade"],
  ])("%s finds %s", async (query, path) => {
    expect(await app.paths(query)).toEqual([path]);
  });

  test("items that match equally are listed", async () => {
    expect(await app.paths("shop.close")).toEqual(["shop.Product.close", "shop.Book.close"]);
  });

  test.each([
    ["shop.Prodcut", "Did you mean: shop.Product"],
    ["shop.Product.prize", "Did you mean: shop.Product.price"],
    ["shop.Nothing.price", "no item Nothing.price"],
    ["shop/crat", "does not export a module shop/crat"],
    ["useFrom", "Did you mean: useForm"],
    ["Mutex.acquir", "Did you mean: locks.Mutex.acquire"],
  ])("%s exits 1", async (query, phrase) => {
    expect(await app.error(1, query)).toContain(phrase);
  });
});

describe.concurrent("queries with no package", () => {
  test.each([
    ["useForm", ["forms.useForm"]],
    ["mutex", ["locks.Mutex"]],
    ["Mutex.acquire", ["locks.Mutex.acquire"]],
    ["Builder", ["forms.Builder", "locks.Builder"]],
    ["Bundle", ["shop/cart.Bundle"]],
    ["findLock", ["./src/main.ts::findLock"]],
    ["Partial", ["globalThis.Partial"]],
    ["readFile", ["shop.readFile", "node:fs.readFile", "node:fs/promises.readFile"]],
  ])("%s", async (query, paths) => {
    expect(await app.paths(query)).toEqual(paths);
  });

  test("only a dependency that has the name is indexed", async () => {
    const fresh = app.withEmptyCache();
    await fresh.text("useForm");
    const indexes = fresh.builtEntries().filter(({ type }) => type === "index");
    expect(indexes.map(({ target }) => target.name)).toEqual(["forms"]);
  });
});

describe.concurrent("modes", () => {
  test.each([
    [["shop"], ["module shop  (shop 1.0.0)", "A shop.", "Subpaths: shop/cart", "Classes:", "Functions:"]],
    [
      ["shop.Product", "-b"],
      ["shop.Product.price\n", "!number"],
    ],
    [
      ["shop.Product", "-k", "method"],
      ["price()", "!name: string\n"],
    ],
    [
      ["shop", "-k", "fn", "-b"],
      ["shop.sell", "!Product"],
    ],
    [
      ["shop", "-k", "mod"],
      ["shop/cart", "!sell"],
    ],
    [
      ["shop", "-d"],
      ["Will read any file and sell it.", 'readFile("a.json")'],
    ],
    [
      ["shop", "-r"],
      ["method shop.Product.price", "function shop/cart.add", "shop.util.text.slug"],
    ],
    [
      ["shop", "-r", "-b"],
      ["\nshop/cart.add\n", "!function"],
    ],
    [
      ["shop.util", "-r", "-d"],
      ["function slug(text: string): string", "import { util }"],
    ],
    [
      ["shop.util", "-r", "-s"],
      ["shop/index.d.ts:", "function slug"],
    ],
    [
      ["shop.Book", "-i"],
      ["Extends (1):\n  class shop.Product", "Implements (2)", "Extended by (1):\n  class shop.Novel"],
    ],
    [
      ["shop.Priced", "-i"],
      ["Implemented by (1):\n  class shop.Product", "shop/cart.Bundle"],
    ],
    [
      ["shop.Book", "--impls-of", "Priced"],
      ["shop.Priced", "!Named", "!Novel"],
    ],
    [
      ["shop", "--impls-of", "Book", "-b"],
      ["shop.Novel\n", "!Bundle"],
    ],
    [
      ["shop.Product", "--uses"],
      [
        "Returned by (2):\n  shop.Product.constructor",
        "shop.readFile",
        "Held by (1):\n  shop.featured",
        "shop.sell",
        "shop/cart.add",
      ],
    ],
    [
      ["shop.Product", "--uses", "-k", "const"],
      ["shop.featured", "!sell"],
    ],
    [
      ["shop.readFile", "--examples"],
      ['readFile("a.json");', "!Loads", "!README"],
    ],
    [
      ["shop.sell", "--examples"],
      ['From the README, under "Selling":', "sell(book);", "!other()", "!sell now"],
    ],
    [["shop", "--readme"], ["# Shop"]],
    [["shop.sell", "--readme"], ["# Shop"]],
    [["--help"], ["Examples:", "--impls-of", "Exit codes"]],
  ])("%j", async (args, phrases) => {
    expectPhrases(await app.text(...args), phrases);
  });

  test("search ranks names above docs, and splits camelCase", async () => {
    expect(await app.paths("shop", "-S", "read file")).toEqual(["shop.readFile", "shop.sell"]);
    expect(await app.paths("shop", "-S", "lock")).toEqual(["shop.acquire", "shop.unblock"]);
    expect((await app.paths("shop", "-S", "slug|bundle")).slice(0, 2)).toEqual([
      "shop/cart.Bundle",
      "shop.util.text.slug",
    ]);
    expect(await app.paths("shop", "-S", "price", "-k", "interface")).toEqual(["shop.Priced"]);
    await app.error(1, "shop", "-S", "read nonsense");
  });

  test("search with no query ranks the project and its dependencies together", async () => {
    expect(await app.paths("-S", "lock|resource")).toEqual([
      "./src/main.ts::findLock",
      "locks.Mutex",
      "shop.acquire",
      "shop.unblock",
    ]);
  });

  test("JSON has the promised fields", async () => {
    const [line] = await app.json("shop.readFile");
    expect(line).toEqual({
      result: expect.objectContaining({ type: "Product", path: "shop.readFile.returns" }),
      parameters: [{ name: "path", path: "shop.readFile.path", type: "string", members: [] }],
      name: "readFile",
      path: "shop.readFile",
      kind: "function",
      package: "shop",
      version: "1.0.0",
      signature: "function readFile(path: string): Promise<Product>",
      summary: "Loads a product from disk.",
      doc: "Loads a product from disk.",
      import: 'import { readFile } from "shop"',
      signatures: [
        {
          signature: "function readFile(path: string): Promise<Product>",
          doc: "Loads a product from disk.",
          deprecated: false,
        },
      ],
      members: [],
      examples: ['readFile("a.json");'],
      deprecated: false,
      source: { file: "index.d.ts", first: 12, last: 12 },
      types: "own",
      exported: true,
      inheritedFrom: null,
    });
  });

  test.each([["-b"], ["-r"], ["-i"], ["--uses"], ["-s"], ["--readme"], ["-S", "price"]])(
    "-j combines with %s",
    async (...flags) => {
      const lines = await app.json("shop.Product", ...flags);
      expect(lines.length).toBeGreaterThan(0);
      for (const line of lines)
        expect(Object.keys(line).slice(0, 7)).toEqual([
          "name",
          "path",
          "kind",
          "package",
          "version",
          "signature",
          "summary",
        ]);
    },
  );

  test("-j marks examples from the README", async () => {
    expect(await app.json("shop.sell", "--examples")).toMatchObject([
      { examples: ["sell(book);"], examplesFrom: "readme" },
    ]);
  });

  test("several queries are all answered, with the worst exit code", async () => {
    const { code, stdout, stderr } = await app.run("shop.sell", "shop.nope", "locks.Mutex");
    expect(code).toBe(1);
    expectPhrases(stdout, ["function shop.sell", "class locks.Mutex"]);
    expect(stderr).toContain("no item nope");
    expect((await app.run("shop.nope", "a..b", "shop.sell")).code).toBe(2);
  });

  test("--manifest-path takes a package.json or its folder", async () => {
    for (const path of [app.dir, `${app.dir}/package.json`]) {
      expect(await emptyFolder().paths("shop.sell", "--manifest-path", path)).toEqual(["shop.sell"]);
    }
  });

  test("--version prints the version", async () => {
    expect(await app.text("--version")).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  test("--warm leaves nothing to index", async () => {
    const fresh = app.withEmptyCache();
    expect((await fresh.run("--warm")).stderr).toContain("indexed 4 of 4 packages");
    const warmed = fresh.builtEntries();
    for (const args of [["shop"], ["shop.sell"], ["shop.Product"], ["shop/cart.add"], ["useForm"], ["-S", "lock"]])
      await fresh.text(...args);
    expect(fresh.builtEntries()).toEqual(warmed);
    expect(await fresh.text("shop.sell", "shop.Book")).toBe(await app.text("shop.sell", "shop.Book"));
  });
});

describe.concurrent("bad input exits 2 and names the cause", () => {
  test.each([
    [["--nope"], "unknown option '--nope'"],
    [["shop", "-k", "widget"], 'unknown kind "widget"'],
    [["shop", "--max-tokens", "many"], "--max-tokens takes a whole number"],
    [["shop", "-S"], "argument missing"],
    [["shop", "--uses", "--readme"], "cannot be combined"],
    [["shop..sell"], "cannot read the query"],
    [["shop@"], "no version"],
    [["shop/../x"], "climbing"],
    [["@scope"], "does not start with a package name"],
    [["shop@not a range"], "is not a version, range or tag"],
    [["shop", "--manifest-path", "missing"], "no package.json at"],
  ])("%j", async (args, cause) => {
    expect(await app.error(2, ...args)).toContain(cause);
  });

  test("a broken package.json", async () => {
    expect(await project({ "package.json": "{ oops" }).error(2, "shop")).toMatch(/package\.json is not valid JSON/);
  });

  test("no query outside a project", async () => {
    expect(await emptyFolder().error(2)).toContain("no package.json");
  });
});
