import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const MAKE = `declare function make(a: string): make.Made;
  declare namespace make { interface Made { ok: boolean } const version: string }
  export = make;`;
const PARTS = Array.from({ length: 20 }, (_, n) => n);

/** Each has the files of the package `kit`, or its index.d.ts, and the phrases that some queries must give. */
const SHAPES = [
  {
    title: "export = of a function with a namespace",
    kit: MAKE,
    answers: {
      "kit.default": ['import make from "kit"', "function make(a: string): make.Made"],
      "kit.make": ["function make(a: string)"],
      "kit.Made.ok": ['import type { Made } from "kit"', "ok: boolean"],
    },
  },
  {
    title: "export = of a class",
    kit: "declare class App { constructor(port: number); use(fn: () => void): this; static create(): App } export = App;",
    answers: {
      "kit.use": ["method kit.App.use", 'import App from "kit"'],
      "kit.App": ["constructor(port: number)", "static create(): App"],
      "kit.App.constructor": ["constructor(port: number)", "!unknown"],
    },
  },
  {
    title: "export = of a namespace",
    kit: "declare namespace Lib { function go(): void } export = Lib;",
    answers: { "kit.go": ['import { go } from "kit"'] },
  },
  {
    title: "export = of an object that another file adds to",
    kit: {
      "index.d.ts": `/// <reference path="more.d.ts" />
        declare const _: _.Static; declare namespace _ { interface Static { one(): 1 } } export = _;`,
      "more.d.ts": `import _ = require("./index");
        declare module "./index" { interface Static { /** Added later. */ two(): 2 } }`,
    },
    answers: { "kit.two": ["function kit.two", "Added later."] },
  },
  {
    title: "a default export with members",
    kit: "declare const client: { get(url: string): string }; export { client as default };",
    answers: { "kit.get": ["method kit.get", 'import client from "kit"'] },
  },
  {
    title: "re-exports",
    kit: {
      "index.d.ts": `import legacy = require("old");
        export * from "./barrel.js";
        export * as tools from "./tools.js";
        export { legacy };
        export type { Hidden as TypeOnly } from "./tools.js";
        /** @deprecated Use helper. */
        export { helper as oldHelper } from "./tools.js";`,
      "barrel.d.ts": 'export * from "./cycle.js"; export declare const fromBarrel: 1;',
      "cycle.d.ts": 'export * from "./barrel.js"; export declare const fromCycle: 2;',
      "tools.d.ts": "export declare function helper(): void; export declare class Hidden {}",
    },
    others: installed("old", MAKE),
    answers: {
      "kit.fromCycle": ["const fromCycle: 2"],
      "kit.tools.helper": ['import { tools } from "kit"'],
      "kit.legacy.version": ["const version: string"],
      "kit.TypeOnly": ["import type { TypeOnly }"],
      "kit.oldHelper": ["[deprecated]", "Use helper.", "function oldHelper()"],
    },
  },
  {
    title: "a barrel of namespaces",
    kit: {
      "index.d.ts": PARTS.map((n) => `export * as Part${n} from "./p${n}.js";`).join("\n"),
      ...Object.fromEntries(PARTS.map((n) => [`p${n}.d.ts`, `export declare function run${n}(): ${n};`])),
    },
    answers: { "kit.Part7.run7": ["run7(): 7"], "kit.run12": ["kit.Part12.run12"] },
  },
  {
    title: "a bundler's names, and a type that is not exported",
    kit: `declare class Map$1<K> { clone(): Map$1<K> }
      interface Secret { token: string }
      declare function _enum(): void;
      declare function open(secret: Secret): Map$1<string>;
      export { Map$1 as Map, _enum as enum, open };`,
    answers: {
      "kit.Map": ["class Map<K>", "clone(): Map<K>", "!$1"],
      "kit.open": ["open(secret: Secret): Map<string>"],
      "kit.open().clone": ["method kit.open.clone", "in the result of kit.open", "clone(): Map<string>"],
      "kit.enum": ["import { enum as enum_ }"],
      "kit.Secret": ["not exported", "token: string", "!import {", "!import type"],
    },
  },
  {
    title: "two unexported types of one name",
    kit: {
      "index.d.ts": 'export * from "./a.js"; export * from "./b.js";',
      "a.d.ts": "interface Options { a: 1 } export declare function first(options: Options): void; export {};",
      "b.d.ts": "interface Options { b: 2 } export declare function second(options: Options): void; export {};",
    },
    answers: {
      "kit.Options": ["2 candidates", "kit.first.Options", "kit.second.Options"],
      "kit.second.Options": ["b: 2"],
    },
  },
  {
    title: "a mixin",
    kit: `declare class Root { /** From the root. */ root(): void; protected guard(): void }
      declare const Mixed_base: (new (...args: any[]) => { mixed(): number }) & typeof Root;
      declare class Mixed extends Mixed_base {}
      export { Mixed };`,
    answers: {
      "kit.Mixed.mixed": ["mixed(): number"],
      "kit.Mixed.root": ["inherited from Root", "From the root."],
      "kit.Mixed": ["!guard", "!extends Mixed_base"],
      "-p kit.Mixed.guard": ["[protected]"],
    },
  },
  {
    title: "a class that is merged with an interface and a namespace",
    kit: `import { Emitter } from "base";
      export declare abstract class Client extends Emitter { on(event: "ready"): this }
      export interface Client { merged(): void }
      export declare namespace Client { const version: string }`,
    others: installed("base", "export declare class Emitter { /** Listens. */ on(event: string): this }"),
    answers: {
      "kit.Client": ["abstract class Client extends Emitter", "merged()", "const version"],
      "kit.Client.on": ['on(event: "ready")', "Listens."],
    },
  },
  {
    title: "every sort of member",
    kit: `declare class Client {
        static parse(text: string): Client;
        parse(): string;
        get size(): number;
        set size(value: number);
        private key;
        /** @internal */
        debug(): void;
        chat: { completions: Completions };
        signal?: AbortSignal;
        "content-type": string;
        [Symbol.iterator](): Iterator<string>;
      }
      declare class Completions { create(body: string): void }
      export { Client };`,
    answers: {
      "kit.Client": ["!key", "!debug"],
      "-p kit.Client": ["key", "[private]", "debug(): void  [internal]"],
      "-p -b kit": ["kit.Completions\n"],
      "kit.Client.parse": ["static parse(text: string)", "instances have kit.Client.prototype.parse: parse(): string"],
      "kit.Client.prototype.parse": ["\nparse(): string"],
      "kit.Client.size": ["get size(): number", "set size(value: number)"],
      "kit.Client.chat.completions.create": ["method kit.Client.chat.completions.create", "body: string"],
      "kit.Client.signal.aborted": ["globalThis.AbortSignal.aborted"],
      'kit.Client["content-type"]': ['kit.Client."content-type"'],
      "kit.Client[Symbol.iterator]": ["[Symbol.iterator](): Iterator<string>"],
    },
  },
  {
    title: "what is called without being a function",
    kit: `export interface Callable { (text: string): number; new (size: number): Date; readonly [key: string]: unknown }
      interface Maker { /** By name. */ (name: string): void; /** By id. */ (id: number): void }
      export declare const maker: Maker;
      type Component<P> = (props: P) => string;
      export declare const button: Component<{ label: string }>;
      export {};`,
    answers: {
      "kit.Callable": ["(text: string): number", "new (size: number): Date", "readonly [key: string]: unknown"],
      "kit.maker": ["const maker: Maker", "maker(name: string): void", "By name.", "Overload 2: By id."],
      "kit.button": ["button(props: { label: string }): string"],
    },
  },
  {
    title: "types that are computed from others",
    kit: `interface Secret { token: string }
      export type Options = { /** How deep. */ depth: number } & Secret;
      export type Loose = Partial<Options>;
      export type Promised = { [K in keyof Secret]: Promise<Secret[K]> };
      interface Box<T> { value: T }
      export interface TextBox extends Box<string> {}
      export {};`,
    answers: {
      "kit.Options": ["depth: number", "How deep.", "Inherited from Secret", "token: string"],
      "kit.Loose.depth": ["depth?: number", "How deep."],
      "kit.Promised.token": ["token: Promise<string>"],
      "kit.TextBox.value": ["value: string"],
    },
  },
  {
    title: "a type and a value of one name",
    kit: `export declare enum Level { Low = 1, High }
      export declare namespace Level { function parse(text: string): Level }
      export interface Schema { check(): void }
      export declare const Schema: { new (): Schema; of(): Schema };`,
    answers: {
      "kit.Level": ["Low = 1", "High", "function parse(text: string)"],
      "kit.Schema": ["interface Schema", "new (): Schema", "check(): void", "static of(): Schema"],
    },
  },
  {
    title: "a recursive type",
    kit: "export interface Tree { children: Tree[]; parent?: Tree }",
    answers: { "kit.Tree.parent.parent.children": ["children: Tree[]"] },
  },
  {
    title: "a type over several lines",
    kit: `export interface Spread { shape: { a: 1 // first
      b: | "x" | "y" } }`,
    answers: { "kit.Spread.shape": ['shape: { a: 1; b: "x" | "y" }', "!first"] },
  },
  {
    title: "a subpath that adds to its own package",
    kit: {
      "package.json": { name: "kit", version: "1.0.0", exports: { ".": "./index.d.ts", "./plugin": "./plugin.d.ts" } },
      "index.d.ts": "export interface App { core(): void }",
      "plugin.d.ts":
        'import "./index.js"; declare module "./index.js" { interface App { plugged(): void } } export {};',
    },
    answers: { "kit/plugin.App.plugged": ["plugged(): void"] },
  },
];

describe.concurrent.each(SHAPES)("$title", ({ kit, others, answers }) => {
  const app = project({ ...installed("kit", kit), ...others });

  test.each(Object.entries(answers))("%s", async (command, phrases) => {
    expectPhrases(await app.text(...command.split(" ")), phrases);
  });

  test("every path pastes back", async () => {
    const listed = await app.json("-r", "kit");
    const found = await app.json(...listed.map(({ path }) => path));
    const essence = ({ path, kind, signature }) => ({ path, kind, signature });
    expect(found.map(essence)).toEqual(listed.map(essence));
  });
});

test("an @internal member is not found without -p", async () => {
  const app = project(installed("kit", "export declare class Client {\n/** @internal */\ndebug(): void }"));
  await app.error(1, "kit.Client.debug");
});
