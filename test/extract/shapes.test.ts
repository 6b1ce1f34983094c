import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const app = project({
  ...installed(
    "eq-fn",
    "declare function make(a: string): make.Made; declare namespace make { interface Made { ok: boolean } const version: string } export = make;",
  ),
  ...installed(
    "eq-class",
    "declare class App { constructor(port: number); use(fn: () => void): this; static create(): App } export = App;",
  ),
  ...installed("eq-space", "declare namespace Lib { function go(): void } export = Lib;"),
  ...installed("eq-object", {
    "index.d.ts":
      '/// <reference path="more.d.ts" />\ndeclare const _: _.Static; declare namespace _ { interface Static { one(): 1 } } export = _;',
    "more.d.ts":
      'import _ = require("./index"); declare module "./index" { interface Static { /** Added later. */ two(): 2 } }',
  }),
  ...installed("base", "export declare class Emitter { /** Listens. */ on(event: string): this }"),
  ...installed("kit", {
    "index.d.ts": `
      import { Emitter } from "base";
      import legacy = require("eq-fn");
      export * from "./barrel.js";
      export * as tools from "./tools.js";
      export { legacy };
      export type { Hidden as TypeOnly } from "./tools.js";
      /** @deprecated Use helper. */
      export { helper as oldHelper } from "./tools.js";
      declare class Map$1<K> { clone(): Map$1<K> }
      interface Secret { token: string }
      declare function _enum(): void;
      declare function open(secret: Secret): Map$1<string>;
      declare class Root { /** From the root. */ root(): void; protected guard(): void }
      declare const Mixed_base: (new (...args: any[]) => { mixed(): number }) & typeof Root;
      declare class Mixed extends Mixed_base {}
      declare abstract class Client extends Emitter {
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
        on(event: "ready"): this;
      }
      declare class Completions { create(body: string): void }
      interface Client { merged(): void }
      declare namespace Client { const version: string }
      interface Callable { (text: string): number; new (size: number): Client; readonly [key: string]: unknown }
      interface Maker { /** By name. */ (name: string): void; /** By id. */ (id: number): void }
      declare const maker: Maker;
      declare const button: Component<{ label: string }>;
      type Component<P> = (props: P) => string;
      type Options = { /** How deep. */ depth: number } & Secret;
      type Loose = Partial<Options>;
      type Promised = { [K in keyof Secret]: Promise<Secret[K]> };
      interface Box<T> { value: T }
      interface TextBox extends Box<string> {}
      declare enum Level { Low = 1, High }
      declare namespace Level { function parse(text: string): Level }
      interface Schema { check(): void }
      declare const Schema: { new (): Schema; of(): Schema };
      interface Tree { children: Tree[]; parent?: Tree }
      interface Spread { shape: { a: 1 // first
        b: | "x" | "y" } }
      declare const client: { get(url: string): string };
      export { Map$1 as Map, _enum as enum, open, Mixed, Client, Callable, maker, button, Options, Loose, Promised, TextBox, Level, Schema, Tree, Spread, client as default };`,
    "barrel.d.ts": 'export * from "./cycle.js"; export declare const fromBarrel: 1;',
    "cycle.d.ts": 'export * from "./barrel.js"; export declare const fromCycle: 2;',
    "tools.d.ts": "export declare function helper(): void; export declare class Hidden {}",
  }),
  ...installed("twins", {
    "index.d.ts": 'export * from "./a.js"; export * from "./b.js";',
    "a.d.ts": "interface Options { a: 1 } export declare function first(options: Options): void; export {};",
    "b.d.ts": "interface Options { b: 2 } export declare function second(options: Options): void; export {};",
  }),
  ...installed(
    "host",
    {
      "index.d.ts": "export interface App { core(): void }",
      "plugin.d.ts":
        'import "./index.js"; declare module "./index.js" { interface App { plugged(): void } } export {};',
    },
    { exports: { ".": "./index.d.ts", "./plugin": "./plugin.d.ts" } },
  ),
  ...installed("barrel", {
    "index.d.ts": Array.from({ length: 20 }, (_, n) => `export * as Part${n} from "./p${n}.js";`).join("\n"),
    ...Object.fromEntries(
      Array.from({ length: 20 }, (_, n) => [`p${n}.d.ts`, `export declare function run${n}(): ${n};`]),
    ),
  }),
  ...installed("js-cjs", {
    "index.js": `
      /**
       * @typedef {Object} Settings
       * @property {number} width - In columns.
       */
      /**
       * Pads text.
       * @param {string} text What to pad.
       * @param {Settings} [settings]
       * @returns {string}
       */
      function pad(text, settings) { return text; }
      // Trims both ends.
      function trim(text) { return text.trim(); }
      /** @param {number} start */
      function Counter(start) { this.count = start; }
      /** Adds one. */
      Counter.prototype.increment = function () {};
      module.exports = { pad, trim, Counter };`,
  }),
  ...installed(
    "js-esm",
    {
      "index.js":
        "/** @param {number} n */\nexport const half = (n) => n / 2;\nexport default class Timer { /** Stops. */ stop() {} }",
    },
    { type: "module" },
  ),
  ...installed("js-factory", {
    "index.js": 'module.exports = require("./setup")();',
    "setup.js":
      "module.exports = function () { function log() {} log.enable = enable;\n/** Turns it on.\n * @param {string} scope */\nfunction enable(scope) {} return log; };",
  }),
  ...installed("js-babel", {
    "index.js": `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = void 0;
      var _check = _interopRequireDefault(require("./check"));
      var tools = { check: _check.default, render: undefined };
      /** Renders. */
      tools.render = function (view) {};
      var _default = exports.default = tools; module.exports = exports.default; module.exports.default = exports.default;`,
    "check.js": `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = check;
      /** Checks. */
      function check(text) {}
      module.exports = exports.default; module.exports.default = exports.default;`,
  }),
  ...installed("js-built", {
    "index.js": `var src_exports = {}; __export(src_exports, { bundled: () => bundled }); module.exports = __toCommonJS(src_exports);
      __exportStar(require("./star"), exports);
      /** From a bundler. */
      function bundled() {}`,
    "star.js":
      "function starred() {}\nfunction assigned() {}\nexports.starred = starred;\nObject.assign(exports, { assigned });",
  }),
});

describe.concurrent("shapes of declarations", () => {
  test.each([
    ["eq-fn.default", ['import make from "eq-fn"', "function make(a: string): make.Made"]],
    ["eq-fn.make", ["function make(a: string)"]],
    ["eq-fn.Made.ok", ['import type { Made } from "eq-fn"', "ok: boolean"]],
    ["eq-class.use", ["method eq-class.App.use", 'import App from "eq-class"']],
    ["eq-class.App", ["constructor(port: number)", "static create(): App"]],
    ["eq-space.go", ['import { go } from "eq-space"']],
    ["eq-object.two", ["function eq-object.two", "Added later."]],
    ["kit.get", ["method kit.get", 'import client from "kit"']],
    ["kit.fromCycle", ["const fromCycle: 2"]],
    ["kit.tools.helper", ['import { tools } from "kit"']],
    ["kit.legacy.version", ["const version: string"]],
    ["kit.TypeOnly", ["import type { TypeOnly }"]],
    ["kit.oldHelper", ["[deprecated]", "Use helper.", "function oldHelper()"]],
    ["kit.Map", ["class Map<K>", "clone(): Map<K>", "!$1"]],
    ["kit.open", ["open(secret: Secret): Map<string>"]],
    ["kit.enum", ["import { enum as enum_ }"]],
    ["kit.Secret", ["not exported", "token: string", "!import {", "!import type"]],
    ["kit.Mixed.mixed", ["mixed(): number"]],
    ["kit.Mixed.root", ["inherited from Root", "From the root."]],
    ["kit.Mixed", ["!guard", "!extends Mixed_base"]],
    ["kit.Client", ["abstract class Client extends Emitter", "merged()", "const version", "!key", "!debug"]],
    ["kit.Client.on", ['on(event: "ready")', "Listens."]],
    ["kit.Client.parse", ["static parse(text: string)", "instances have kit.Client.prototype.parse: parse(): string"]],
    ["kit.Client.prototype.parse", ["\nparse(): string"]],
    ["kit.Client.size", ["get size(): number", "set size(value: number)"]],
    ["kit.Client.chat.completions.create", ["method kit.Client.chat.completions.create", "body: string"]],
    ["kit.Client.signal.aborted", ["globalThis.AbortSignal.aborted"]],
    ['kit.Client["content-type"]', ['kit.Client."content-type"']],
    ["kit.Client[Symbol.iterator]", ["[Symbol.iterator](): Iterator<string>"]],
    ["kit.Callable", ["(text: string): number", "new (size: number): Client", "readonly [key: string]: unknown"]],
    ["kit.maker", ["const maker: Maker", "maker(name: string): void", "By name.", "Overload 2: By id."]],
    ["kit.button", ["button(props: { label: string }): string"]],
    ["kit.Options", ["depth: number", "How deep.", "Inherited from Secret", "token: string"]],
    ["kit.Loose.depth", ["depth?: number", "How deep."]],
    ["kit.Promised.token", ["token: Promise<string>"]],
    ["kit.TextBox.value", ["value: string"]],
    ["kit.Level", ["Low = 1", "High", "function parse(text: string)"]],
    ["kit.Schema", ["interface Schema", "new (): Schema", "check(): void", "static of(): Schema"]],
    ["kit.Tree.parent.parent.children", ["children: Tree[]"]],
    ["kit.Spread.shape", ['shape: { a: 1; b: "x" | "y" }', "!first"]],
    ["kit.open().clone", ["method kit.open.clone", "in the result of kit.open", "clone(): Map<string>"]],
    ["twins.Options", ["2 candidates", "twins.first.Options", "twins.second.Options"]],
    ["twins.second.Options", ["b: 2"]],
    ["host/plugin.App.plugged", ["plugged(): void"]],
    ["barrel.Part7.run7", ["run7(): 7"]],
    ["barrel.run12", ["barrel.Part12.run12"]],
    [
      "js-cjs.pad",
      ["types from its JavaScript and JSDoc", "pad(text: string, settings?: Settings): string", "text: What to pad."],
    ],
    ["js-cjs.trim", ["function trim(text)", "Trims both ends."]],
    ["js-cjs.Settings.width", ["width: number", "In columns."]],
    ["js-cjs.Counter", ["class Counter", "constructor(start: number)", "increment()", "count: number"]],
    ["js-esm.half", ["half(n: number): number"]],
    ["js-esm.stop", ['import Timer from "js-esm"', "Stops."]],
    ["js-factory.enable", ["enable(scope: string)", "Turns it on."]],
    ["js-babel.check", ["check(text)", "Checks."]],
    ["js-babel.render", ["render(view)", "Renders."]],
    ["eq-class.App.constructor", ["constructor(port: number)", "!unknown"]],
    ["js-built", ["bundled", "From a bundler.", "starred", "assigned"]],
  ])("%s", async (query, phrases) => {
    expectPhrases(await app.text(query), phrases);
  });

  test("-p adds private, protected, internal and unexported items", async () => {
    expectPhrases(await app.text("-p", "kit.Client"), ["key", "[private]", "debug(): void  [internal]"]);
    expectPhrases(await app.text("-p", "kit.Mixed.guard"), ["[protected]"]);
    expect(await app.paths("-p", "-b", "kit")).toContain("kit.Completions");
    await app.error(1, "kit.Client.debug");
  });

  test.each(["kit", "twins", "eq-fn", "eq-class", "eq-object", "barrel", "js-cjs", "host"])(
    "every path in %s pastes back",
    async (name) => {
      const listed = await app.json("-r", name);
      const found = await app.json(...listed.map(({ path }) => path));
      const essence = ({ path, kind, signature }) => ({ path, kind, signature });
      expect(found.map(essence)).toEqual(listed.map(essence));
    },
  );
});
