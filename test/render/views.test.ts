import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** A framework that the library builds on. */
const ui = installed(
  "ui",
  `export interface Element { tag: string }
   export interface Attributes { onClick?(): void; ${times(30, (n) => `"aria-a${n}"?: string;`).join(" ")} }
   export interface Plumbing { key?: string }
   export interface Exotic<P> { (props: P & Plumbing): Element; $$typeof: symbol; displayName?: string }
   export declare class Component<P> { props: P; render(): Element; setState(state: object): void }
   export interface Defined<P, E> { new (): { $props: P & Plumbing; $emit: E } }
   export interface Compiled<P> { (internals: object, props: P): {} }`,
);

function library(types) {
  return project({ ...ui, ...installed("lib", `import * as ui from "ui";\n${types}`) });
}

/** Each row is a name, the declarations of `lib`, the query, and the phrases that the answer must hold or lack. */
function cases(rows) {
  test.concurrent.each(rows)("%s", async (_name, types, query, phrases) => {
    const text = await library(types).text(query);
    expectPhrases(text, phrases);
    expect(text.length).toBeLessThanOrEqual(3200);
  });
}

const PROPS =
  'type Size = "s" | "l"; interface P { /** @default "s" */ size?: Size; /** Shown text. */ label: string }';
const SHOWN = ['\n  label: string  // Shown text.\n  size?: "s" | "l" = "s"'];

describe("a component shows its props", () => {
  cases([
    ["a function", `${PROPS} export declare function Chip(all: P): ui.Element;`, "lib.Chip", ["Props (P):", ...SHOWN]],
    [
      "a wrapped one, without its plumbing",
      `${PROPS} export declare const Chip: ui.Exotic<P>;`,
      "lib.Chip",
      [...SHOWN, "!$$typeof", "!displayName", "!key?"],
    ],
    [
      "a class",
      `${PROPS} export declare class Chip extends ui.Component<P> { focus(): void }`,
      "lib.Chip",
      [...SHOWN, "focus(): void", "!setState"],
    ],
    [
      "a polymorphic one, by its plain overload",
      `${PROPS} export declare const Chip: { <C>(props: P & { as: C }): ui.Element; (props: P): ui.Element };`,
      "lib.Chip",
      [...SHOWN, "!\n  as: C"],
    ],
    [
      "a generic one, whose props hold the framework's",
      `${PROPS} export declare const Chip: <T>(__gen_props: P & ui.Plumbing, __gen_context?: T, setup?: 1) => ui.Element;`,
      "lib.Chip",
      ["Props", ...SHOWN, "!key?", "!Result"],
    ],
    [
      "one with $props and emits",
      `${PROPS} export declare const Chip: ui.Defined<P, ((e: "open") => void) & ((e: "close") => void)>;`,
      "lib.Chip",
      [...SHOWN, 'emits: "open" | "close"'],
    ],
    ["one that takes its props second", `${PROPS} export declare const Chip: ui.Compiled<P>;`, "lib.Chip", SHOWN],
    [
      "a prop is a path",
      `${PROPS} export declare const Chip: ui.Exotic<P>;`,
      "lib.Chip.size",
      ["property lib.Chip.size", "a prop of lib.Chip", '"s" | "l"'],
    ],
    [
      "attributes fold into one line",
      `${PROPS} export declare const Chip: ui.Exotic<P & ui.Attributes>;`,
      "lib.Chip",
      [...SHOWN, "[32 more members: tsgrox lib.Chip.props -b]", "!aria-a3"],
    ],
    [
      "a module shows its default export's",
      `${PROPS} export default function Chip(props: P): ui.Element; export declare const other: 1;`,
      "lib",
      ["Props of Chip:", ...SHOWN],
    ],
    [
      "a function with a lower-case name is none",
      `${PROPS} export declare function useChip(props: P): void;`,
      "lib.useChip",
      ["Options (props: P):", "!Props"],
    ],
  ]);

  test("the command on the folded line lists what was folded", async () => {
    const paths = await library(`${PROPS} export declare const Chip: ui.Exotic<P & ui.Attributes>;`).paths(
      "lib.Chip.props",
      "-b",
    );
    expect(paths).toEqual(expect.arrayContaining(["lib.Chip.onClick", 'lib.Chip."aria-a3"', "lib.Chip.label"]));
  });
});

describe("a call shows what it takes and gives", () => {
  const watch = `interface O { /** @default 3 */ tries?: number; stop: boolean } interface H { stop(): void }
    export declare function watch(path: string, options?: O): Promise<H>;`;
  cases([
    [
      "the options of the overload that leaves most to the caller",
      "export declare class Db { constructor(config: { url: string; log?: boolean }); constructor(parts: { a: 1; b: 1; c: 1 }) }",
      "lib.Db",
      ["\n  log?: boolean"],
    ],
    [
      "a callback that is only one of a parameter's choices",
      "type Column = string | ((row: 1) => string); export declare function by(column: Column): void;",
      "lib.by",
      ["column: string | ((row: 1) => string)"],
    ],
    [
      "which overload's parameter some values are for",
      'type A = "a" | "b"; type C = "c" | "d"; export declare function go(to: A): 1; export declare function go(to: C): 2;',
      "lib.go",
      ['to (A): "a" | "b"', 'to (C): "c" | "d"'],
    ],
    [
      "an emitter's own on, and not the static of its base",
      `import { EventEmitter } from "node:events";
       export declare class Job extends EventEmitter { on<E extends "done" | "failed">(event: E): this }`,
      "lib.Job.on",
      ["(event: E): this", "!static"],
    ],
    [
      "options and result",
      watch,
      "lib.watch",
      ["Options (options: O):\n  stop: boolean\n  tries?: number = 3", "Result (H):\n  stop(): void"],
    ],
    [
      "an option's path names its parameter",
      watch,
      "lib.watch.tries",
      ["property lib.watch.options.tries", "an option of lib.watch"],
    ],
    [
      "a class's constructor options",
      "export declare class Pool { constructor(o: { max: number }); end(): void }",
      "lib.Pool",
      ["Options (o):\n  max: number", "end(): void"],
    ],
    [
      "no built-in result, instance parameter or own class",
      "export declare class A { b(x: A, d: Date): A; c(): Map<string, 1> }",
      "lib.A.b",
      ["!Options", "!Result"],
    ],
    [
      "a named callback's parameters",
      "type Cb<T> = (error: Error, value: T) => void; export declare function on(cb: Cb<number>): void;",
      "lib.on",
      ["cb: (error: Error, value: number) => void"],
    ],
    [
      "an alias of a callback",
      "type Cb<T> = (value: T) => void; export type OnText = Cb<string>;",
      "lib.OnText",
      ["(value: string): void"],
    ],
    [
      "literal values behind an alias",
      'type Unit = "day" | "hour"; export declare function add(n: number, unit?: Unit): void;',
      "lib.add",
      ['unit: "day" | "hour"'],
    ],
    [
      "the keys that a type parameter may be",
      "interface Events { open: 1; close: 2 } export declare function on<K extends keyof Events>(name: K): void;",
      "lib.on",
      ['name: "close" | "open"'],
    ],
    [
      "overloads by a literal become a list",
      `export interface E { ${times(5, (n) => `on(event: "e${n}", cb: () => void): this;`).join(" ")} }`,
      "lib.E.on",
      ['event is one of:\n  "e0" | "e1" | "e2" | "e3" | "e4"  cb: () => void'],
    ],
    [
      "type parameters give way first",
      `export declare function f<${times(200, (n) => `Type${n} extends object = {}`)}>(first: string): Last; interface Last {}`,
      "lib.f",
      ["function f<…>(first: string): Last"],
    ],
  ]);

  test("-j has them as new fields, and members keeps its meaning", async () => {
    const [line] = await library(watch).json("lib.watch");
    expect(line).toMatchObject({
      members: [],
      options: [
        {
          name: "options",
          type: "O",
          members: [{ path: "lib.watch.options.tries", optional: true, default: "3" }, { name: "stop" }],
        },
      ],
      result: { type: "H", members: [{ path: "lib.watch.returns.stop", signature: "stop(): void" }] },
    });
  });
});

describe("when room runs out", () => {
  const many = times(145, (n) => `/** Says a lot about option number ${n}. */ option${n}?: Record<string, 1>;`).join(
    "\n",
  );
  cases([
    [
      "required members and literal values keep their types, and every name stays",
      `type Mode = "a" | "b"; export declare function f(o: { ${many} mode?: Mode; id: number }): void;`,
      "lib.f",
      ["\n  id: number\n", '\n  mode?: "a" | "b"\n', "option144", "!Says a lot"],
    ],
    [
      "an emitter's members fold",
      'import { EventEmitter } from "node:events"; export declare class Bus extends EventEmitter { send(): void }',
      "lib.Bus",
      ["send(): void", "Inherited from EventEmitter", "!setMaxListeners("],
    ],
  ]);
});

test("a component has the props of the library that types it, and folds only the framework's", async () => {
  const attributes = times(60, (n) => `attribute${n}?: string;`).join(" ");
  const app = project({
    ...installed("frame", `export interface Attributes { key?: string; ${attributes} } export interface Element {}`),
    ...installed(
      "kit",
      `import { Attributes, Element } from "frame";
      export interface Icon { (props: { size?: "small" | "large" } & Attributes): Element }`,
    ),
    ...installed("icons", 'import { Icon } from "kit"; export declare const Add: Icon;'),
  });
  expectPhrases(await app.text("icons.Add"), ['\n  size?: "small" | "large"\n', "!attribute59?: string"]);
});

test("a result whose conditional types multiply out to thousands of choices is shown as written", async () => {
  const pieces = times(13, (n) => `(I extends { has${n}: 1 } ? { a${n}(): void } : { b${n}(): void })`).join(" & ");
  const app = project(installed("lib", `export declare function derive<I>(from: I): ${pieces};`));
  const [{ signature, result }] = await app.json("lib.derive");
  expect(signature).toContain("(I extends { has0: 1 } ? { a0(): void } : { b0(): void }) &");
  expect(result).toBeUndefined();
});

describe("options beside an instance", () => {
  const types = `export declare class Span { days: number; toText(): string }
    export declare function plus(amount: Span | { days?: number; weeks?: number } | number): void;`;
  cases([
    [
      "get lines, and the instance the way to get one",
      types,
      "lib.plus",
      ["\n  weeks?: number", "from new Span()", "!toText"],
    ],
    ["a path still leads to those", types, "lib.plus.toText", ["toText(): string"]],
  ]);
});

describe("a type that is looked up in another", () => {
  const types = `interface Schemas { name: string; size?: number | null; on: boolean; tags: string[] }
    export interface Form { name: Schemas["name"]; size: Schemas["size"]; on?: Schemas["on"]; tags: Schemas["tags"] }`;
  cases([
    ["shows its primitives", types, "lib.Form", ["name: string\n", "on?: boolean\n", 'tags: Schemas["tags"]']],
    ["with all that it may be", types, "lib.Form.size", ['size: Schemas["size"]', "number", "null", "undefined"]],
  ]);
});

describe("a type that is looked up in a type parameter", () => {
  const types = `interface Base { timeout?: number; signal?: AbortSignal; id: string | null; data: unknown }
    export declare class Queue<Options extends Base = Base> { add(options?: Partial<Options>): void }
    export declare function frozen<T extends Base>(options: Readonly<T>): void;
    export interface Context<T extends Base> { limit: T["timeout"] }
    export interface Child<T extends Base> extends Partial<Context<T>> {}`;
  cases([
    [
      "shows what the constraint allows",
      types,
      "lib.Queue.add",
      ["timeout?: number\n", "signal?: AbortSignal\n", "id?: string | null\n", "data?: unknown"],
    ],
    ["but stays where the author wrote it", types, "lib.Context", ['limit: T["timeout"]']],
    ["even through a mapped type", types, "lib.Child", ['limit?: T["timeout"]']],
    ["also where it is required", types, "lib.frozen", ["  id: string | null\n"]],
    [
      "and on its own page, under the default type arguments",
      types,
      "lib.Queue.add.options.signal",
      ["signal?: AbortSignal", "shown with its default type arguments"],
    ],
  ]);
});

describe("a default that is a link", () => {
  const types = `export interface Options {
    /** @default [process.env](https://example.com/api/process.html#processenv) */ env?: object;
    /** @default "https://example.com/v1" */ base?: string }`;
  cases([
    ["shows its text in a list", types, "lib.Options", ["env?: object = process.env\n", '= "https://example.com/v1"']],
    ["keeps its address on its own page", types, "lib.Options.env", ["https://example.com/api/process.html"]],
  ]);
});
