import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project, sh, withLib } from "../support/project.js";

/** Each row is a name, the package `lib`, the arguments, and the phrases that the answer must hold or lack. */
function cases(rows) {
  test.concurrent.each(rows)("%s", async (_name, files, args, phrases) => {
    expectPhrases(await withLib(files).text(...args.split(" ")), phrases);
  });
}

describe("a default export with no name of its own", () => {
  const anonymous = "declare const e: { get(url: string): void }; export default e;";
  cases([
    ["is found by the name in its import line", anonymous, "lib.lib", ['import lib from "lib"', "get(url: string)"]],
    ["and so are its members", anonymous, "lib.lib.get", ["method lib.get ", "get(url: string)"]],
  ]);
});

describe("a mapped type", () => {
  const types = `export declare class Box { get size(): number; set size(value: number | string); get id(): 1 }
    export type Loose = Partial<Box>; export type Fixed = Readonly<Box>; export type Open = { -readonly [K in keyof Box]: Box[K] };`;
  cases([
    ["makes accessors optional properties", types, "lib.Loose", ["size?: number\n", "readonly id?: 1", "!set "]],
    ["or read-only ones", types, "lib.Fixed", ["readonly size: number\n", "!set "]],
    ["or ones that can be written", types, "lib.Open", ["\n  id: 1", "!get "]],
  ]);
});

describe("readonly", () => {
  const types = `interface Fixed { readonly id: string } interface Open { id: string; more: 1 }
    export type Both = Fixed & Open; export type Either = Open | Fixed;`;
  cases([
    ["is lifted by one side of an intersection", types, "lib.Both.id", ["\nid: string"]],
    ["holds for a union where one variant has it", types, "lib.Either.id", ["\nreadonly id: string"]],
  ]);
});

describe("an item that only -p shows", () => {
  const lib = withLib(`/** @internal */ interface Shape { code: number } export type { Shape as PublicShape };
    export declare class Box { protected lid: 1 }`);
  test.each([
    ["lib.PublicShape", "marked @internal"],
    ["lib.PublicShape.code", "marked @internal"],
    ["lib.Box.lid", "protected"],
  ])("%s is not said to be missing", async (path, why) => {
    expectPhrases(await lib.error(1, path), [`${path} exists, but is ${why}`, `Show it with: tsgrox ${path} -p`]);
    expect(await lib.paths(path, "-p")).toEqual([path]);
  });
});

describe("unions", () => {
  const shapes = `export type Shape =
    /** Round. */
    | { kind: "disc"; id: string; size: number; /** From the middle. */ radius: number }
    | /** Cornered. */ { kind: "box"; id: string; size: [number, number] }
    | "none";`;
  const states = `interface Base { /** Where it stands. */ state: string }
    /** It works. */ interface Up extends Base { /** Always up. */ state: "up"; ok: true }
    interface Down extends Base { /** Always down. */ state: "down"; ok: false; cause: Error }
    export type Link = Up | Down;`;
  cases([
    [
      "every variant shows, by its discriminant",
      shapes,
      "lib.Shape",
      [
        "One of, by kind:",
        '"disc"  size: number; radius: number  // Round.',
        '"box"  size: [number, number]  // Cornered.',
        'or "none"',
        "In all:\n  id: string",
      ],
    ],
    ["a common member has the union of its types", shapes, "lib.Shape.size", ["size: number | [number, number]"]],
    ["true and false make a boolean", states, "lib.Link.ok", ["ok: boolean"]],
    [
      "a member of some variants says which",
      shapes,
      "lib.Shape.radius",
      ['only where kind is "disc"', "From the middle."],
    ],
    [
      "with no discriminant, variants go by name",
      "interface A { a: 1 } interface B { b: 2 } export type U = A | B;",
      "lib.U.b",
      ["only in the variants B"],
    ],
    [
      "one variant's comment does not speak for all",
      states,
      "lib.Link.state",
      ["\n\nWhere it stands.", "In Up: Always up.", "In Down: Always down."],
    ],
    ["a named variant keeps its comment", states, "lib.Link", ['"up" (Up)', "It works."]],
  ]);

  const jobs = `export type Job =
    | { kind: "a"; /** By name. */ run(x: string): void; stop(now: boolean): void; read(): string; log(x: string): void; on(x: 1): void; on(x: 2): void }
    | { kind: "b"; /** By number. */ run(x: number): void; stop(_now: boolean): void; read(): number; log: (x: number) => void; on(x: 1): void };`;
  const run = "run: ((x: string) => void) | ((x: number) => void)";
  cases([
    [
      "methods that differ make a union of functions",
      jobs,
      "lib.Job.run",
      [run, "By name.", "By number.", "!Overload"],
    ],
    [
      "each variant shows its own form of such a method",
      jobs,
      "lib.Job",
      ['"a"  run(x: string): void', '"b"  run(x: number): void', run, "\n  stop(now: boolean): void\n"],
    ],
    ["the names of parameters make no difference", jobs, "lib.Job.stop", ["stop(now: boolean): void", "!_now"]],
    ["methods that take the same return a union", jobs, "lib.Job.read", ["read(): string | number"]],
    ["a method joins a property", jobs, "lib.Job.log", ["log: ((x: string) => void) | ((x: number) => void)"]],
    [
      "overloads stay with their variant",
      jobs,
      "lib.Job.on",
      ["on: { (x: 1): void; (x: 2): void } | ((x: 1) => void)"],
    ],
    [
      "one generic method differs by its type arguments",
      "interface Sink<T> { put(item: T): void } export type Either = Sink<string> | Sink<number>;",
      "lib.Either.put",
      ["put: ((item: string) => void) | ((item: number) => void)"],
    ],
    [
      "an optional intersection keeps its constructor",
      "export interface Host { Worker?: { new (url: string): object } & { limit: number } }",
      "lib.Host.Worker.constructor",
      ["new (url: string): object"],
    ],
  ]);

  const tasks = `interface A { run(options: { a: 1 }): { left: 1; both: 1 }; stop(options: { now?: 1 }): Promise<{ left: 1 }> }
    interface B { run(options: { b: 1 }): { right: 1; both: 2 }; stop(options: { now?: 1 }): Promise<{ right: 1 }> }
    export type Task = A | B;`;
  cases([
    [
      "a union of functions has the union of their results, and not the options of one",
      tasks,
      "lib.Task.run",
      ["\n  both: 1 | 2", "by both:\n  1  left: 1\n  2  right: 1", "!Options"],
    ],
    ["options that they share are shown", tasks, "lib.Task.stop", ["Options (options):\n  now?: 1\n\nResult"]],
    ["a path goes on into the options of any of them", tasks, "lib.Task.run.b", ["b: 1"]],
    ["and into what any of them promises", tasks, "lib.Task.stop.right", ["right: 1", "only in the variants"]],
  ]);

  test("-j gives a union of functions as one signature of a method", async () => {
    const [line] = await withLib(jobs).json("lib.Job.run");
    expect(line).toMatchObject({ kind: "method", signature: run, signatures: [{ signature: run }] });
  });

  test("-j keeps members to those that all variants have", async () => {
    const [line] = await withLib(shapes).json("lib.Shape");
    expect(line.members.map(({ name }) => name)).toEqual(["kind", "id", "size"]);
    expect(line.variants.map(({ label, members }) => [label, members.map(({ signature }) => signature)])).toEqual([
      ['"disc"', ["size: number", "radius: number"]],
      ['"box"', ["size: [number, number]"]],
    ]);
  });
});

describe("type arguments", () => {
  const bag = "interface Bag<T> { add(item: T, note?: Note): Bag<T>; first?: T } type Note = string | 0;";
  const names = Array.from({ length: 60 }, (_, n) => `a_rather_long_key_${n}`);
  cases([
    [
      "fill an inherited method, and the author's text stays where it holds",
      `${bag} export interface Names extends Bag<string> {}`,
      "lib.Names.add",
      ["\nadd(item: string, note?: Note): Bag<string>", "inherited from Bag, as add(item: T, note?: Note): Bag<T>"],
    ],
    [
      "fill a member along a path",
      `${bag} export declare const pets: { cats: Bag<Date> };`,
      "lib.pets.cats.first",
      ["\nfirst?: Date"],
    ],
    [
      "stay as they are in the generic type itself",
      `export ${bag}`,
      "lib.Bag.add",
      ["add(item: T, note?: Note): Bag<T>", "!inherited"],
    ],
    [
      "come from defaults where members depend on them",
      "export type Of<T = { a: 1 }> = { own: 0 } & Partial<T>;",
      "lib.Of",
      ["a?: 1", "own: 0", "with its default type arguments"],
    ],
    [
      "stay open where members do not",
      "export type Box<T = string> = { value: T };",
      "lib.Box",
      ["value: T", "!default type"],
    ],
    [
      "of the web are not lost",
      "declare class B<P> { constructor(p: P) } export declare class C extends B<Element | undefined> {}",
      "lib.C",
      ["constructor(p: Element | undefined)"],
    ],
    [
      "an alias shows the literals that it computes to",
      'declare const all: readonly ["a", "b"]; export type One = (typeof all)[number];',
      "lib.One",
      ['Computes to:\n  "a" | "b"'],
    ],
    [
      "an alias shows the object that it computes to",
      "export type Flags = { [K in 'has_x' | 'has_y']: boolean };",
      "lib.Flags",
      ["has_x: boolean", "has_y: boolean"],
    ],
    [
      "a mapped type's modifiers hold",
      "interface A { a?: string } export type R = Readonly<Required<A>>;",
      "lib.R.a",
      ["\nreadonly a: string\n"],
    ],
    [
      "-d elides nothing",
      `interface K { ${names.join(": 1; ")}: 1 } export interface Big { keys: { a: 1; b: 1; c: 1; d: 1; e: 1 } } export type Keys = (keyof K)[][];`,
      "lib.Big lib.Keys -d",
      ["e: 1", "!…", "!more"],
    ],
  ]);
});

describe("paths go on through", () => {
  const row = "interface Row { /** Its key. */ id: number }";
  cases([
    [
      "an array",
      `${row} export interface T { rows: readonly Row[] }`,
      "lib.T.rows.id",
      ["property lib.T.rows.id", "in each element of lib.T.rows"],
    ],
    ["a record", `${row} export interface T { rows: Record<string, string | Row> }`, "lib.T.rows.id", ["Its key."]],
    ["a promise of an array", `${row} export declare function all(): Promise<Row[]>;`, "lib.all.id", ["Its key."]],
    ["an optional union", `${row} export interface T { row?: false | Row | null }`, "lib.T.row.id", ["Its key."]],
    [
      "an array's own methods, filled in",
      `${row} export interface T { rows: Row[] }`,
      "lib.T.rows.at",
      ["at(index: number): Row | undefined"],
    ],
  ]);
});

describe("what cannot be resolved", () => {
  const gappy = withLib(`import type { Base, Part } from "absent";
    interface Middle extends Base {}
    export interface Whole extends Middle { own: 1 }
    export type Less = Omit<Base, "a">;
    export interface Holder { part: Part; other: 1 }`);

  test.concurrent.each(["lib.Whole.deep", "lib.Less.deep", "lib.Holder.part.deep"])(
    "makes a miss of %s exit 2",
    async (query) => {
      expectPhrases(await gappy.error(2, query), ["cannot tell whether", "Install absent"]);
    },
  );

  test.concurrent("is named, and the list is called incomplete", async () => {
    expectPhrases(await gappy.text("lib.Whole"), [
      "cannot resolve Base from absent, so the members shown are incomplete",
    ]);
    expect(await gappy.json("lib.Whole")).toMatchObject([
      { incomplete: true, unresolved: [{ name: "Base", from: "absent" }] },
    ]);
  });

  test.concurrent("leaves a miss in a whole list at exit 1", async () => {
    await gappy.error(1, "lib.Holder.deep");
  });

  test.concurrent("is never printed as any", async () => {
    const app = project({ "a.ts": 'import { make } from "absent"; export const made = make();' });
    expectPhrases(await app.text("./a.ts::made", "--offline"), ["const made: unresolved", "make from absent", "!any"]);
  });
});

describe("declarations", () => {
  cases([
    [
      "a member called default keeps its name",
      "export interface Field { default(value: string): this }",
      "lib.Field.default",
      ["\ndefault(value: string)"],
    ],
    [
      "a setter that takes more shows in a listing",
      "export declare class P { get w(): number; set w(v: number | string) }",
      "lib.P",
      ["get w(): number; set w(v: number | string)"],
    ],
    [
      "a package's globals are found",
      'declare module "lib" { export function f(): void }\n/** A cell. */\ndeclare function $cell(): void;',
      "$cell",
      ["function lib.$cell", "A cell.", "!import"],
    ],
    [
      "globals beside exports are found",
      "export declare function f(): void; declare global { var counter: number }",
      "lib.counter",
      ["var counter: number"],
    ],
    [
      "referenced files are found",
      {
        "index.d.ts": '/// <reference path="./env.d.ts" />\nexport declare const a: 1;',
        "env.d.ts": "interface Env { mode: string }",
      },
      "lib.Env.mode",
      ["mode: string"],
    ],
    [
      "Node's types join where a file needs them",
      'import { EventEmitter } from "events"; export declare class Bus extends EventEmitter { data: Buffer }',
      "lib.Bus.once",
      ["inherited from EventEmitter (@types/node)"],
    ],
  ]);
});

describe("comments", () => {
  const sum =
    "/** Adds.\n * @param n Numbers.\n * @deprecated Old. */ export declare function sum(n: number[]): number;";
  cases([
    [
      "@inheritDoc takes its target's, but no deprecation",
      `${sum} /** {@inheritDoc sum} */ export declare function total(n: number[]): number;`,
      "lib.total",
      ["Adds.", "n: Numbers.", "!deprecated"],
    ],
    [
      "@inheritDoc takes a member of a type",
      "interface A { /** Runs. */ run(): void } /** {@inheritDoc A.run} */ export declare function go(): void;",
      "lib.go",
      ["Runs."],
    ],
    [
      "@inheritDoc keeps the tags beside it",
      "interface A { /** Runs. */ run(): void } export interface B extends A { /** @inheritDoc\n * @throws When late. */ run(): void }",
      "lib.B.run",
      ["Runs.", "Throws: When late."],
    ],
    [
      "a link keeps its address",
      "/** See [the list](https://example.com/a) first. */ export declare const a: 1;",
      "lib.a",
      ["See the list (https://example.com/a) first."],
    ],
    [
      "an inline object's comments show",
      "export declare function f(o: { /** Least. */ min: number }): void;",
      "lib.f -d",
      ["min: number\n    Least."],
    ],
    [
      "an alias's deprecation stays with the alias",
      "declare function a(): void; export { a,\n/** @deprecated Use a. */\na as b };",
      "lib.a lib.b",
      ["function lib.a  (lib 1.0.0)\n", "function lib.b  (lib 1.0.0)  [deprecated]"],
    ],
  ]);

  test("a property's comment stays with the property", async () => {
    const app = project({ "a.ts": "/** Runs. */\nexport const it = () => {};\n/** Skips. */\nit.skip = () => {};" });
    expect(await app.json("./a.ts::it", "./a.ts::it.skip")).toMatchObject([{ doc: "Runs." }, { doc: "Skips." }]);
  });
});

describe("import lines", () => {
  const app = project({
    ...installed("made", {
      "index.d.ts":
        "declare function made(): void; declare namespace made { function late(): 1; class Shape {} const enum Mode { A } } export = made;",
      "index.js": "module.exports = (() => { const f = () => {}; f.late = () => 1; return f; })();",
    }),
    ...installed("plain", {
      "index.d.ts": "export declare function seen(): 2;",
      "index.js": "exports.seen = () => 2;",
    }),
    ...installed(
      "esm",
      {
        "index.d.ts": "export declare class Ghost {} export declare const real: 3;",
        "index.js": "export const real = 3;",
      },
      { type: "module" },
    ),
  });

  test.concurrent.each([
    ["made.late", 'import made from "made"', "made.late()", "1"],
    ["plain.seen", 'import { seen } from "plain"', "seen()", "2"],
    ["esm.real", 'import { real } from "esm"', "real", "3"],
  ])("%s runs", async (query, line, use, value) => {
    expect((await app.json(query))[0].import).toBe(line);
    expect(
      await sh(app.dir, process.execPath, "--input-type=module", "-e", `${line}; console.log(String(${use}))`),
    ).toBe(`${value}\n`);
  });

  test.concurrent.each(["made.Shape", "made.Mode", "esm.Ghost"])(
    "%s has no value, and is imported as a type",
    async (query) => {
      expect((await app.json(query))[0].import).toMatch(/^import type \{/);
    },
  );
});

test("a class of the web is no options object", async () => {
  const text = await project({}).text("globalThis.fetch");
  expect(text).toContain("Options (init: RequestInit)");
  expect(text).not.toContain("Options (input");
});

describe("members that are joined to a list or a string", () => {
  const joined = `export type Page = string[] & { /** Of all pages. */ total: number };
    export type Html = string & { isEscaped: true };
    export interface Config { Socket?: new (url: string) => object }
    export declare function show(html: Html): void;`;
  cases([
    [
      "are listed before the list's own",
      joined,
      "lib.Page",
      ["total: number  // Of all pages.", "Inherited from Array"],
    ],
    ["are found", joined, "lib.Html.isEscaped", ["isEscaped: true"]],
    ["make no options of a parameter", joined, "lib.show", ["show(html: Html)", "!Options"]],
    ["and so is the constructor of an optional member", joined, "lib.Config.Socket.constructor", ["new (url: string)"]],
  ]);
});

test("a type that unfolds to megabytes is abbreviated, even with -d, and a long one beside it is not", async () => {
  const wide = (inner) => `{ [K in Key]: ${inner} }`;
  const app = withLib(`type Key = ${Array.from({ length: 30 }, (_none, at) => `"key${at}"`).join(" | ")};
    interface Box<T> { open(content: T): void }
    export interface Huge extends Box<${wide(wide(wide("1")))}> {}
    export interface Long extends Box<${wide("1")}> {}`);
  const listed = await app.json("lib", "-r", "-d");
  const signatureOf = (path) => listed.find((each) => each.path === path).members[0].signature;
  expect(signatureOf("lib.Huge")).toMatch(/^open\(content: .{20,2000}\.\.\. \d+ more \.\.\..{0,2000}$/);
  expect(signatureOf("lib.Long")).toMatch(/key0: 1; key1: 1;.* key29: 1/);
});
