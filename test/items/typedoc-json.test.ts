import { beforeAll, describe, expect, test } from "vitest";
import { emptyFolder, expectPhrases, installed, project } from "../support/project.js";
import { compilerOptions, expectPathsPasteBack, typedoc } from "../support/typedoc.js";

const KETTLE = `
export interface Heats { heat(): void }
export abstract class Appliance<T> {
  /** Plugs it in. */
  plug(socket: T): this { return this }
  protected fuse = 1;
}
/**
 * Boils water for {@link brew}, as {@link Heats | any heater} does.
 * @example
 * \`\`\`ts
 * new Kettle(2).boil()
 * \`\`\`
 */
export class Kettle extends Appliance<number> implements Heats {
  constructor(readonly litres: number, lid = true) { super() }
  heat(): void {}
  /**
   * Brings it to the boil.
   * @param options - How to boil.
   * @returns The temperature.
   */
  boil(options?: BoilOptions): Promise<number>;
  /** @deprecated Use options. */
  boil(degrees: number, ...rest: string[]): Promise<number>;
  boil(): any {}
  fill(): void {}
  static fill(): Kettle { return null! }
  *[Symbol.iterator](): Iterator<number> {}
}
export interface BoilOptions {
  /**
   * The target.
   * @default 100
   */
  degrees?: number;
  whistle: { loud: boolean };
}
export class Burnt extends Error {}
export const kettle: Kettle = null!;
export { brew, brew as steep } from "./tea";
export * as teas from "./tea";
/** @internal */
export const secret = 1;
`;

/** A name, its declaration, and phrases that its view must hold. */
const SHAPES = [
  ["Pair", "export interface Pair { a: 1 }\nexport const Pair = 1", ["const Pair: 1\ninterface Pair"]],
  ["both.inner", "export function both(): void {}\nexport namespace both { export const inner = 1 }", ["inner: 1"]],
  ["Heat.High", 'export enum Heat { Low, High = "h" }', ['High = "h"']],
  ["Event.kind", 'export type Event = { kind: "a"; x: 1 } | { kind: "b" }', ['kind: "a" | "b"', "!only in"]],
  ["Result.data", "export type Result = { data: 1 } | { data?: never }", ["data?: 1\n"]],
  ["Maybe.x", "export type Maybe = { x: 1 } | { y: 2 }", ["only in the variants #1"]],
  ["Joined.degrees", "export type Joined = BoilOptions & { z: 1 }", ["inherited from BoilOptions"]],
  [
    "make.litres",
    "export declare function make(): Kettle;\nexport declare function make(a: 1): Burnt",
    ["litres: number"],
  ],
  [
    "fetcher",
    "export type Fetcher = {\n/** Gets it. */\n(url: string): 1; abort(): void };\nexport declare const fetcher: Fetcher",
    ["const fetcher: Fetcher\nfetcher(url: string): 1", "Gets it."],
  ],
  ["Init.body", 'export interface Init extends Omit<RequestInit, "mode"> {}', ["inherited from RequestInit"]],
  [
    "serve.port",
    "export declare function serve(at: {\n/** Where to listen. */\nport: number }): void",
    ["Where to listen."],
  ],
];

/** Types that must be printed as they are written. */
const TYPES = [
  "{ readonly [K in keyof T]-?: T[K] }",
  "(<const U extends string = never>(a?: U, ...b: T[]) => void) | null",
  "abstract new (a: T) => T",
  "T extends (infer U)[] ? [first: U, second?: T] : readonly (T | 1)[]",
  "{ readonly a?: T; b(c: T): c is T }[]",
  "(keyof T)[]",
];

const README =
  "# Kitchen\n\nAll for tea.\n\n## Install\n\nUnpack it.\n\n## boil\n\n```ts\n# no heading\nbrew('green')\n```\n";
const GUIDE = "---\ntitle: Kettle\n---\nUse vinegar.\n\n## How often?\n\nMonthly.\n\n## How often\n\nOr yearly.\n";

describe("a project with several entry points", () => {
  const kitchen = emptyFolder().write({
    "package.json": { name: "kitchen", version: "1.2.0" },
    "tsconfig.json": { compilerOptions },
    "src/index.ts": [
      KETTLE,
      ...SHAPES.map(([, code]) => code),
      ...TYPES.map((type, at) => `export type T${at}<T> = ${type};`),
    ].join("\n"),
    "src/tea.ts": "/** Brews tea. */\nexport function brew(leaves: string): void {}\nexport default class Pot {}",
    "src/cups.ts": "/** @module kitchen/cups */\n\nexport interface Cup {}",
    "README.md": README,
    "guide.md": GUIDE,
  });
  const entries = ["src/index.ts", "src/tea.ts", "src/cups.ts"];
  beforeAll(() => typedoc(kitchen, "--includeVersion", "--projectDocuments", "guide.md", ...entries));

  test.each([
    [["./api.json"], ["module ./api.json  (kitchen 1.2.0)", "\nModules: ./api.json/", "Kettle", "README", "!secret"]],
    [
      ["api.json::Kettle"],
      ['import { Kettle } from "kitchen"', "for `brew`, as any heater does", "lid: boolean = true"],
    ],
    [
      ["./api.json::Kettle.boil"],
      ["options: How to boil.", "degrees?: number = 100", "string[]): Promise<number>  [deprecated]"],
    ],
    [["./api.json::Kettle.plug"], ["inherited from Appliance", "plug(socket: number): this", "Plugs it in."]],
    [
      ["./api.json::Kettle", "-p"],
      ["fuse: number  [protected]", "[Symbol.iterator]()"],
    ],
    [
      ["./api.json::Kettle", "-d"],
      ["Returns: The temperature.", "!fuse"],
    ],
    [["./api.json::Burnt"], ["Inherited from Error", "!Inherited:"]],
    [["./api.json::steep"], ['import { steep } from "kitchen"', "function steep(leaves: string): void", "Brews tea."]],
    [["./api.json::teas"], ["namespace teas", "class Pot"]],
    [["./api.json/tea::brew"], ["Brews tea.", "!import"]],
    [["./api.json::Cup"], ['import type { Cup } from "kitchen/cups"']],
    [
      ["./api.json::Kettle", "-i"],
      ["Extends (1):\n  class ./api.json::Appliance", "interface ./api.json::Heats"],
    ],
    [["./api.json::Heats", "-i"], ["Implemented by (1):\n  class ./api.json::Kettle"]],
    [["./api.json::BoilOptions", "--uses"], ["Accepted by (1):\n  ./api.json::Kettle.boil"]],
    [["./api.json::Kettle", "--examples"], ["new Kettle(2).boil()"]],
    [
      ["./api.json::brew", "--examples"],
      ["From the README", "brew('green')"],
    ],
    [["./api.json", "--readme"], [README]],
    [
      ["./api.json::Kettle_2.How_often"],
      ["guide ./api.json::Kettle_2.How_often", "How often?\n\nMonthly.", "!yearly", "!import"],
    ],
    [["./api.json", "-S", "vinegar"], ["./api.json::Kettle_2"]],
    ...SHAPES.map(([name, , phrases]) => [[`./api.json::${name}`], phrases]),
    ...TYPES.map((type, at) => [[`./api.json::T${at}`], [`type T${at}<T> = ${type}\n`]]),
  ])("%j", async (args, phrases) => expectPhrases(await kitchen.text(...args), phrases));

  test.each([
    [["./api.json::appliance.PLUG"], ["./api.json::Appliance.plug"]],
    [["./api.json::whistle.loud"], ["./api.json::BoilOptions.whistle.loud"]],
    [["./api.json::boil"], ["./api.json::Kettle.boil"]],
    [["./api.json::boil", "-k", "guide"], ["./api.json::README.boil"]],
    [["./api.json::plug"], ["./api.json::Appliance.plug"]],
    [["./api.json::heat", "-k", "enum"], ["./api.json::Heat"]],
    [["./api.json::fill"], ["./api.json::Kettle.prototype.fill", "./api.json::Kettle.fill"]],
    [["./api.json/index::Burnt"], ["./api.json::Burnt"]],
    [["./api.json::tea.Pot"], ["./api.json/tea::Pot"]],
    [
      ["./api.json/tea", "-b"],
      ["./api.json/tea::default", "./api.json/tea::brew"],
    ],
    [
      ["./api.json/cups", "-r", "-d"],
      ["./api.json/cups", "./api.json/cups::Cup"],
    ],
    [
      ["./api.json", "-b", "-k", "class"],
      ["./api.json::Appliance", "./api.json::Burnt", "./api.json::Kettle"],
    ],
    [["./api.json", "-S", "plugs"], ["./api.json::Appliance.plug"]],
    [
      ["./api.json::README", "-b"],
      ["./api.json::README.Install", "./api.json::README.boil"],
    ],
    [["./api.json::Kettle_2", "-r"], ["", ".How_often", ".How_often_2"].map((end) => `./api.json::Kettle_2${end}`)],
  ])("%j finds %j", async (args, paths) => expect(await kitchen.paths(...args)).toEqual(paths));

  test.each([
    [1, ["./api.json::Kettle.boill"], ["has no member boill", "Did you mean: ./api.json::Kettle.boil"]],
    [1, ["./api.json::Cupp"], ["./api.json/cups::Cup", "only what TypeDoc documented"]],
    [1, ["./api.json/teas"], ["Did you mean: ./api.json/tea"]],
    [1, ["./other.json"], ["at ./other.json"]],
    [2, ["./api.json::brew", "-s"], ["holds no source code", "src/tea.ts:2"]],
    [2, ["./api.json", "--diff", "1.0.0"], ["--diff compares versions of a package"]],
  ])("exit %i for %j", async (code, args, phrases) => expectPhrases(await kitchen.error(code, ...args), phrases));

  test("JSON listings have guides only where they are asked for", async () => {
    const [module] = await kitchen.json("./api.json");
    const listings = await Promise.all(["-b", "-r"].map((flag) => kitchen.json("./api.json", flag)));
    expect([...module.members, ...listings.flat()].map(({ kind }) => kind)).not.toContain("guide");
    expect(await kitchen.paths("./api.json", "-b", "-k", "guide")).toEqual([
      "./api.json::README",
      "./api.json::Kettle_2",
    ]);
    expect(await kitchen.json("./api.json::README.Install")).toMatchObject([{ kind: "guide", doc: "Unpack it." }]);
  });

  test("every path pastes back", async () => {
    await expectPathsPasteBack(kitchen);
    await expectPathsPasteBack(kitchen, "-k", "guide");
  });
});

test("a sole entry point is the file itself, also beside documents", async () => {
  const kitchen = emptyFolder().write({
    "package.json": { name: "kitchen" },
    "tsconfig.json": { compilerOptions },
    "main.ts": "export function brew(): void {}",
    "README.md": "# Kitchen\n\n[![Build](https://example.com/b.svg)](https://example.com)\n\nAll for tea.",
    "guide.md": GUIDE,
  });
  await typedoc(kitchen, "--projectDocuments", "guide.md", "main.ts");
  expectPhrases(await kitchen.text("./api.json"), ["function brew()", "README  // All for tea.", "!api.json/"]);
});

describe("the packages strategy", () => {
  const member = (name, files) => {
    const all = { ...files, "tsconfig.json": { compilerOptions }, "README.md": `About ${name}.` };
    const options = { entryPoints: Object.keys(files), includeVersion: true };
    return installed(`@shop/${name}`, { ...all, "typedoc.json": options }, {}, `packages/${name}`);
  };
  const shop = emptyFolder().write({
    "package.json": { name: "shop" },
    ...member("cart", {
      "src/index.ts": "export class Cart { pay(): void {} }",
      "src/tax.ts": "export const rate = 1",
    }),
    ...member("till", { "src/extra.ts": "export class Till { pay(): void {} }" }),
  });
  beforeAll(() => typedoc(shop, "--entryPointStrategy", "packages", "packages/*"));

  test.each([
    ["Cart.pay", "./api.json/@shop/cart::Cart.pay", "@shop/cart", 'import { Cart } from "@shop/cart"'],
    ["rate", "./api.json/@shop/cart/tax::rate", "@shop/cart", null],
    ["Till", "./api.json/@shop/till::Till", "@shop/till", null],
  ])("%s has its package, and an import only where the JSON tells it", async (name, path, owner, line) => {
    expect(await shop.json(`./api.json::${name}`)).toMatchObject([
      { path, package: owner, version: "1.0.0", import: line },
    ]);
  });

  test("a name in two packages gives candidates", async () => {
    expect(await shop.paths("./api.json::pay")).toEqual([
      "./api.json/@shop/cart::Cart.pay",
      "./api.json/@shop/till::Till.pay",
    ]);
  });

  test.each([
    ["./api.j", "open ./api.json\n"],
    ["./api.json/@shop/t", "open ./api.json/@shop/till:module\n"],
    ["./api.json::Ti", "open ./api.json\\:\\:Till:class\n"],
  ])("%s completes", async (typed, reply) => {
    expect(await shop.text("--complete", "zsh", `tsgrox ${typed}`)).toBe(reply);
  });

  test("each package has its own readme", async () => {
    expect(await shop.text("./api.json::rate", "--readme")).toBe("About cart.\n");
    expect(await shop.error(1, "./api.json", "--readme")).toContain("shop has no README");
  });

  test("every path pastes back", () => expectPathsPasteBack(shop));
});

describe("the file", () => {
  const json = (text, changes = {}) => {
    const comment = { summary: [{ kind: "text", text }] };
    const children = [{ id: 1, name: "a", variant: "declaration", kind: 32, flags: {}, comment }];
    const root = { schemaVersion: "2.0", id: 0, name: "p", variant: "project", kind: 1, flags: {}, children };
    return JSON.stringify({ ...root, symbolIdMap: {}, files: { entries: {}, reflections: {} }, ...changes });
  };

  test.each([
    ["empty", " ", "the file is empty"],
    ["cut short", json("x").slice(0, 50), "not valid JSON"],
    ["null", "null", "not the output of TypeDoc"],
    ["TypeDoc's settings", '{"name":"p","entryPoints":[]}', "not the output of TypeDoc"],
    ["old", json("x", { schemaVersion: undefined }), "from before TypeDoc 0.28"],
    ["newer", json("x", { schemaVersion: "3.0" }), 'its schema is "3.0"'],
    ["damaged", json("x", { children: [{ variant: "other" }] }), "damaged or was edited"],
  ])("is refused where it is %s", async (_what, text, cause) => {
    const message = await emptyFolder().write({ "api.json": text }).error(2, "./api.json");
    expectPhrases(message, ["./api.json", cause, "--json api.json"]);
  });

  test("is refused above the size limit", async () => {
    const folder = emptyFolder().write({ "api.json": json("x".repeat(2 ** 20)) });
    const message = await folder.with({ TSGROX_JSON_LIMIT_MB: "0.5" }).error(2, "./api.json");
    expectPhrases(message, ["has 1 MB", "is 0.5 MB", "raise TSGROX_JSON_LIMIT_MB"]);
  });

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${json("Thé.")}`), ""],
    ["UTF-16", Buffer.from(`\uFEFF${json("Thé.")}`, "utf16le"), ""],
    ["Latin-1", Buffer.from(json("Thé."), "latin1"), "read as Latin-1"],
  ])("may be in %s", async (_encoding, bytes, warning) => {
    const { stdout, stderr } = await emptyFolder().write({ "api.json": bytes }).run("./api.json::a");
    expect(stdout).toContain("Thé.");
    expect(stderr.match(/read as Latin-1/g) ?? []).toEqual(warning ? [warning] : []);
  });

  test("shows an edit in the next answer", async () => {
    const folder = emptyFolder();
    for (const text of ["One.", "Two."])
      expect(await folder.write({ "api.json": json(text) }).text("./api.json::a")).toContain(text);
  });

  test("does not hide a dependency's export called json", async () => {
    const app = project({ ...installed("web", "export function json(): void"), "web.json": json("x") });
    expect(await app.paths("web.json")).toEqual(["web.json"]);
  });
});
