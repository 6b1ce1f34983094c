import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { declareJavaScript } from "../../src/items/javascript/declare.js";
import { TrackedFiles } from "../../src/store/tracked-files.js";
import { expectPhrases, installed, project, ROOT } from "../support/project.js";

const TYPED = installed(
  "typed",
  "export class Base { id: number }\nexport function make(): Made;\nexport interface Made {}",
);

function appWith(files) {
  return project({ ...installed("lib", typeof files === "string" ? { "index.js": files } : files), ...TYPED });
}

async function expectAnswers(files, answers) {
  const app = appWith(files);
  for (const [command, phrases] of Object.entries(answers))
    expectPhrases(await app.text(...command.split(" ")), phrases);
}

function declare(files, { local = false, withPrivate = false } = {}) {
  const app = appWith(files);
  const dir = join(app.dir, "node_modules/lib");
  const nodeTypes = join(ROOT, "node_modules/@types/node");
  const target = { type: "package", name: "lib", dir, local, nodeTypes, conditions: [] };
  const root = join(dir, "index.js");
  const declared = declareJavaScript(
    { target, roots: [root], paths: { "#/*": [`${target.dir}/*`] }, private: withPrivate },
    new TrackedFiles(),
  );
  const text = declared.files[declared.roots[root]];
  expect(ts.createSourceFile("index.d.ts", text, ts.ScriptTarget.ESNext).parseDiagnostics, text).toEqual([]);
  return text.replaceAll(`${dir}/`, "");
}

/** On one line, without the places and the stars inside comments. */
function flat(text) {
  return text
    .replace(/\/\*@at .*?\*\//g, "")
    .replace(/\n *\*(?!\/)/g, "")
    .replace(/\s+/g, " ");
}

describe("declarations for JavaScript", () => {
  // A row has the code, phrases of its declarations, and where the command is run too, those of its answers.
  test.each([
    [
      "JSDoc, line comments and what nobody typed",
      `/**
        * @typedef {Object} Settings
        * @property {number} width - In columns.
        */
       /** Pads.
        * @param {String} text
        * @param {Settings} [settings]
        * @param {number} [times=3]
        * @returns {Missing<string>} */
       function pad(text, settings, times) {}
       // Trims both ends.
       function trim(text) { return text.trim(); }
       module.exports = { pad, trim };`,
      [
        "function pad(text: string, settings?: Settings, times: number = 3): Missing<string>;",
        "/** Trims both ends. */ declare function trim(text);",
        "type Settings = { /** In columns. */ width: number; };",
        "export { pad }; export { trim }; export { Settings }; }",
        "export = _default;",
      ],
      {
        "lib.pad": ["types from its JavaScript and JSDoc", "pad(text: string, settings?: Settings, times: number = 3)"],
        "lib.trim": ["function trim(text)", "Trims both ends."],
        "lib.Settings.width": ["width: number", "In columns."],
      },
    ],
    [
      "an ES5 class",
      `var util = require("util"), Emitter = require("events").EventEmitter;
       /** @param {number} start */
       function Counter(start) { this.count = start; }
       util.inherits(Counter, Emitter);
       /** Adds one. */
       Counter.prototype.add = function () {};
       Counter.prototype.plus = Counter.prototype.add;
       Object.assign(Counter.prototype, { reset(to) {} });
       Counter.zero = function () { return new Counter(0); };
       exports.Counter = Counter;`,
      [
        'import { EventEmitter } from "events";',
        "class Counter extends EventEmitter {",
        "constructor(start: number); count: number; /** Adds one. */ add(): void;",
        "plus(): void; reset(to): void; static zero(): Counter; }",
      ],
      { "lib.Counter": ["class Counter", "constructor(start: number)", "add(): void", "count: number"] },
    ],
    [
      "an ES module",
      "/** @param {number} n */\nexport const half = (n) => n / 2;\nexport default class Timer { /** Stops. */ stop() {} }",
      ["function half(n: number): number;", "export { Timer as default };"],
      { "lib.half": ["half(n: number): number"], "lib.stop": ['import Timer from "lib"', "Stops."] },
    ],
    [
      "classes as tsc and Babel build them for ES5",
      `var A = (function () { function A(x) {} A.prototype.a = function () {}; return A; })();
       var B = (function (_super) { __extends(B, _super); function B() {} _createClass(B, [{ key: "b", value: function (y) {} }]); return B; })(A);
       exports.A = A; exports.B = B;`,
      ["class A { constructor(x); a(): void; }", "class B extends A { constructor(); b(y): void; }"],
    ],
    [
      "exports beside module.exports",
      "module.exports = run; module.exports.stop = stop; run.version = 1;\nfunction run() {} function stop() {}",
      [
        "function run(): void;",
        "namespace run {",
        "export { stop };",
        "export { version };",
        "export = run;",
        "!exports",
      ],
    ],
    [
      "a factory",
      {
        "index.js": 'module.exports = require("./setup")();',
        "setup.js":
          "module.exports = function () { function log() {} log.enable = enable;\n/** Turns it on.\n * @param {string} scope */\nfunction enable(scope) {} return log; };",
      },
      ["function log(): void;", "Turns it on. @param {string} scope */ declare function enable(scope: string)"],
      { "lib.enable": ["enable(scope: string)", "Turns it on."] },
    ],
    [
      "Babel's CommonJS and a late assignment",
      {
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
      },
      [
        "/** Checks. */ declare function check(text)",
        "/** Renders. */ declare function render(view)",
        "export = tools",
      ],
      { "lib.check": ["check(text)", "Checks."], "lib.render": ["render(view)", "Renders."] },
    ],
    [
      "esbuild's and tsc's CommonJS",
      {
        "index.js": `var src_exports = {}; __export(src_exports, { bundled: () => bundled }); module.exports = __toCommonJS(src_exports);
          __exportStar(require("./star"), exports); __exportStar(require("typed"), exports);
          /** From a bundler. */
          function bundled() {}`,
        "star.js":
          "function starred() {}\nfunction assigned() {}\nexports.starred = starred;\nObject.assign(exports, { assigned });",
      },
      ["/** From a bundler. */ declare function bundled", "{ starred }", "{ assigned }", '* from "typed"', "!export ="],
      { lib: ["bundled", "From a bundler.", "starred", "assigned"] },
    ],
    [
      "a UMD factory that fills its exports",
      `!function (g, f) { "object" == typeof exports ? f(exports) : f(g.lib = {}) }(this, function (e) {
         function t(text) {} e.parse = t, e.LIMIT = 3; });`,
      ["function t(text): void;", "export { t as parse };", "export { LIMIT };"],
    ],
    [
      "a UMD factory that returns its value",
      `(function (root, factory) { if (typeof module === "object") module.exports = factory(); })(this, function () {
         function Pen() {} Pen.prototype.draw = function () {}; return Pen; });`,
      ["class Pen { constructor(); draw(): void; }", "export = Pen;"],
    ],
    [
      "a build that is passed on whole",
      { "index.js": 'module.exports = require("./build");', "build.js": "exports.now = function () {};" },
      ["namespace _default { export { now }; }", "export = _default;"],
    ],
    [
      "a value's name as a type, and this",
      "const FAST = 1;\nexport class Car {\n/** @param {FAST} speed */\ngo(speed) { return this; }\nwrap() { return { car: this }; } }",
      ["go(speed: typeof FAST): this;", "wrap(): { car: Car; };"],
    ],
    [
      "malformed JSDoc and long text cost nothing else",
      `/** @param {{a: } a
        * @param {string|} b
        * @param {Array<} c
        * @param {module:x/y~Z} d
        * @returns {function(} */
       export function broken(a, b, c, d) {}
       export const shader = "${"x".repeat(2000)}";
       export function after() {}`,
      ["function broken(", "const shader: string;", "function after(): void;"],
    ],
    [
      "overloads, generic classes and imported types",
      {
        "index.js": `/** @import { Item } from "./item.js" */
          /** @import { Made } from "typed" */
          /** By name.
           * @overload
           * @param {string} key
           * @returns {Item} */
          /** By place.
           * @overload
           * @param {number} key
           * @returns {import("./item.js").Item | Made} */
          /** @param {any} key */
          export function find(key) {}
          /** @template T */
          export class Box {
            /** @param {T} value */
            constructor(value) {
              /** What it holds. */
              this.value = value;
            }
          }
          /** @extends {Box<string>} */
          export class Text extends Box {}
          /** @enum {number} */
          export const Level = { Low: 1 };`,
        "item.js": "/** @typedef {{ id: number }} Item */\nexport {};",
      },
      [
        "@returns {Item} */ declare function find(key: string): Item;",
        "function find(key: number): Item | Made;",
        "type Item = { id: number };",
        "class Box<T> {",
        "/** What it holds. */ value: T; }",
        "class Text extends Box<string> { }",
        "type Level = number;",
        "const Level: { Low: 1; };",
      ],
    ],
    [
      "members of an object that a call made",
      "var res = Object.create(null);\nmodule.exports = res;\n/** Sets it. */\nres.status = function (code) {};",
      ["/** Sets it. */ declare function status(code): void;", "export = res;"],
    ],
    [
      "templates, defaults and callbacks",
      `/**
        * @template {string} [K="a"]
        * @typedef {object} Conf
        * @property {K} key
        * @property {number} [depth=3] How deep.
        */
       /**
        * Hears of it.
        * @callback Listener
        * @param {?Error} error What failed.
        * @param {...Array.<*>} rest
        * @returns {Object<string, function(number): string>}
        */
       export {};`,
      [
        'type Conf<K extends string = "a"> = { key: K; /** How deep. @default 3 */ depth?: number; };',
        "Hears of it. @param {?Error} error What failed.",
        "type Listener = (error: Error | null, ...rest: any[][]) => Record<string, (arg0: number) => string>;",
      ],
    ],
    [
      "JSDoc on a wrapped function",
      `/** @returns {Function} */
       const wrap = (f) => f;
       /** @param {string} text
        * @param {number} times
        * @returns {string} */
       export const repeat = wrap((text, times) => text.repeat(times));`,
      ["function repeat(text: string, times: number): string;", "!wrap"],
    ],
    [
      "the comment of an assigned property",
      "/** Runs a test. */\nexport const test = () => {};\n/** Leaves a test out. */\ntest.skip = () => {};",
      ["/** Runs a test. */ declare function test()", "/** Leaves a test out. */ declare function skip()"],
    ],
    [
      "typed packages",
      `import { Base, make } from "typed";
       export { make };
       export default class Timer extends Base { #id;
/** @private */ tick() {} get made() { return make(); } }`,
      [
        'import { make } from "typed";',
        'import { Made } from "typed";',
        "class Timer extends Base { #id; /** @private */ private tick(): void; readonly made: Made; }",
        "export { Timer as default };",
      ],
    ],
    [
      "an @import of a file that is not shipped, and of a name that its file lacks",
      {
        "index.js": `/** @import { Store } from "./public.js" */
          /** @import { Gone } from "./other.js" */
          /** @param {Store<string>} store
           * @param {Gone} gone */
          export function read(store, gone) {}`,
        "other.js": "export {};",
      },
      ['import { Store } from "./public.js";', "function read(store: Store<string>, gone: Gone)", "!declare const"],
      {
        "lib.read": ["read(store: Store<string>, gone: Gone)", "cannot resolve Store from ./public.js, Gone"],
        "lib -pb": ["lib.read", "!Store", "!Gone"],
      },
    ],
    [
      "exports that are picked at run time",
      {
        "index.js": 'if (process.browser) module.exports = require("./web"); else module.exports = require("./node");',
        "web.js": "exports.log = function () {};",
        "node.js": "exports.log = function () {}; exports.flush = function () {};",
      },
      ["export { log };", "export { flush };"],
      {
        "lib.log": ['import { log } from "lib"', "!use it as"],
        "lib.flush": ['import lib from "lib"', "use it as lib.flush: this package picks its exports at run time"],
      },
    ],
    [
      "a fallback for an addon, whose exports are not known",
      {
        "index.js": 'try { module.exports = require("./a.node"); } catch { module.exports = require("./slow"); }',
        "slow.js": "exports.mask = function () {};",
      },
      ["export { mask };"],
      { "lib.mask": ['import { mask } from "lib"'] },
    ],
    [
      "namesakes and reserved words",
      {
        "index.js":
          'export { Map } from "./map.js";\n/** @returns {Map<1, 2>} */\nconst f = () => {};\nexport { f as delete };',
        "map.js": "export class Map {}",
      },
      ["class Map {", "function f(): globalThis.Map<1, 2>;", "export { f as delete };"],
    ],
  ])("%s", async (_, files, phrases, answers = {}) => {
    expectPhrases(flat(declare(files)), phrases);
    await expectAnswers(files, answers);
  });

  test("each declaration and member has its true place after its comment", () => {
    const text = declare({
      "index.js": 'exports.Pen = require("./pen");',
      "pen.js": "/** Writes. */\nclass Pen {\n  /** Draws. */\n  draw() {\n  }\n}\nmodule.exports = Pen;",
    });
    expectPhrases(text, [
      "/** Writes. */\n/*@at pen.js:2-6*/ declare class Pen",
      "/** Draws. */\n/*@at pen.js:4-5*/ draw()",
    ]);
  });

  test("what is not exported is declared only on request", () => {
    const code = "function hidden(a) {}\nexport function shown() {}";
    expect(declare(code)).not.toContain("hidden");
    expectPhrases(declare(code, { withPrivate: true }), ["declare function hidden(a)", "!export { hidden }"]);
  });

  test("-p lists what a local file declares, and not what it imports", async () => {
    const app = project({
      "src/item.js": "/** @typedef {{ id: number }} Item */\nexport class Pen {}",
      "src/shop.js": `/** @import { Item, Pen } from "./item.js" */
        /** @param {Item} item
         * @param {Pen} pen */
        export function sell(item, pen) {}
        const till = 1;`,
    });
    expect(await app.paths("./src/shop.js", "-pb")).toEqual(["./src/shop.js::sell", "./src/shop.js::till"]);
  });

  test("a local project's types are inferred from Node's and from its TypeScript files", () => {
    const files = {
      "index.js": `import { join } from "node:path"; import { open } from "#/inner/door";
        export const where = () => join("a"); export const door = open();`,
      "inner/door.ts": "export interface Door {}\nexport const open = (): Door => ({});",
    };
    expectPhrases(flat(declare(files, { local: true })), [
      "function where(): string;",
      "const door: Door;",
      "{ Door } from",
    ]);
  });
});
