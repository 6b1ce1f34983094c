import ts from "typescript";
import { describe, expect, test } from "vitest";
import { findSources } from "../../src/analysis/implementation/find.js";
import { TrackedFiles } from "../../src/store/tracked-files.js";
import { expectPhrases, installed, project } from "../support/project.js";

const ORIGINAL =
  "export const first = 1;\n\nexport function greet(name: string): string {\n  return 'original ' + name;\n}\n";
const TYPES = "export declare function greet(name: string): string;";
const options = { module: ts.ModuleKind.ESNext, sourceMap: true, inlineSources: true, declarationMap: true };
const built = ts.transpileModule(ORIGINAL, { fileName: "index.ts", compilerOptions: options });
const declared = ts.transpileDeclaration(ORIGINAL, { fileName: "index.ts", compilerOptions: { declarationMap: true } });
const MINIFIED = `${"var a=1;function b(c){return c}".repeat(40)}export{b as greet};`;

/** Each has a package, and the phrases that -s must give for some of its items. */
const CASES = [
  {
    files: installed(
      "declaration-map",
      {
        "dist/index.d.ts": declared.outputText,
        "dist/index.d.ts.map": declared.sourceMapText.replace('"index.ts"', '"../src/index.ts"'),
        "src/index.ts": ORIGINAL,
      },
      { types: "dist/index.d.ts" },
    ),
    answers: {
      "declaration-map.greet": [
        "declaration-map/src/index.ts:3-5  (original source)",
        "name: string): string {",
        "!first",
      ],
    },
  },
  {
    files: installed("source-map", {
      "index.d.ts": TYPES,
      "index.js": built.outputText,
      "index.js.map": built.sourceMapText,
    }),
    answers: { "source-map.greet": ["source-map/index.ts:3-5  (original source)", "name: string): string {"] },
  },
  {
    files: installed(
      "bundle",
      {
        "types/all.d.ts": TYPES,
        "main.js": 'export { hello as greet } from "./chunk.js";',
        "chunk.js": "function greet() { return 'namesake'; }\nexport function hello(name) {\n  return 'bundled';\n}",
      },
      { main: "main.js", types: "types/all.d.ts" },
    ),
    answers: {
      "bundle.greet": ["bundle/chunk.js:2-4  (implementation, from the shipped JavaScript)", "'bundled'", "!namesake"],
    },
  },
  {
    files: {
      ...installed("server", {
        "index.js": 'exports.response = require("./response");',
        "response.js":
          "var res = module.exports = Object.create(null);\nres.status = function status(code) {\n  return this;\n};",
      }),
      ...installed("@types/server", "export interface Response { status(code: number): this }"),
    },
    answers: { "server.Response.status": ["server/response.js:2-4", "return this;"] },
  },
  {
    files: installed("classes", {
      "index.d.ts":
        "export declare class A { run(): void; static run(): void }\nexport declare class B { run(): void }\nexport interface Hooks { run(): void }\nexport declare function parse(): void;\nexport declare namespace util {\n  function parse(): void;\n}",
      "index.js":
        "export class A {\n  run() { 'a' }\n  static run() { 'static' }\n}\nexport class B {\n  run() { 'b' }\n}\nexport function parse() { 'top' }\nexport var util;\n(function (util) {\n  function parse() { 'nested' }\n  util.parse = parse;\n})(util);",
    }),
    answers: {
      "classes.B.run": ["'b'", "!'a'"],
      "classes.A.run": ["'static'", "!'a'"],
      "classes.A.prototype.run": ["'a'", "!'static'"],
      "classes.util.parse": ["'nested'", "!'top'"],
      "classes.Hooks.run": ["classes/index.d.ts:3-3  (declaration only)"],
    },
  },
  {
    files: installed("picked", {
      "index.d.ts": TYPES,
      "index.js": 'import all from "./all.js";\nconst {\n  greet,\n} = all;\nexport { greet };',
      "all.js": "function greet() {\n  return 'picked';\n}\nexport default { greet };",
    }),
    answers: { "picked.greet": ["picked/all.js:1-3", "'picked'"] },
  },
  {
    files: installed("rows", {
      "index.d.ts":
        "export class Row { get(key: string): unknown; fresh: boolean; find(): void; static find(): void; close(): void }",
      "index.js": `function Row() {}
      Object.defineProperty(Row.prototype, "fresh", {
        get: function () { return 'descriptor'; },
      });
      Row.find = function () { 'static' };
      Row.prototype.find = function () { 'instance' };
      Row.prototype.open = function () { return { close() { 'of the result' } }; };
      Row.prototype.get = function (key) { return this.cells[key]; };
      exports.Row = Row;`,
    }),
    answers: {
      "rows.Row.get": ["this.cells[key]", "!descriptor"],
      "rows.Row.fresh": ["rows/index.js:2-4", "'descriptor'"],
      "rows.Row.find": ["'static'", "!'instance'"],
      "rows.Row.prototype.find": ["'instance'", "!'static'"],
      "rows.Row.close": ["(declaration only)", "!of the result"],
    },
  },
  {
    files: installed(
      "kin",
      {
        "types.d.ts":
          "export interface PortInit { send(): void }\nexport interface AppPort { send(): void }\nexport interface Options { depth: number }",
        "index.js": "export class Port { send() { 'port' } }\nconst defaults = { options: { depth: 1 } };",
      },
      { types: "types.d.ts" },
    ),
    answers: {
      "kin.AppPort.send": ["'port'"],
      "kin.PortInit.send": ["(declaration only)"],
      "kin.Options.depth": ["(declaration only)"],
    },
  },
  {
    files: installed("overrides", {
      "index.d.ts":
        "export class Live<K, V> extends Map<K, V> {}\nexport class Base { run(): void }\nexport class Sub extends Base {}\nexport class Plain extends Base {}",
      "index.js":
        "export class Live extends Map {\n  get(key) { 'live' }\n}\nexport class Base {\n  run() { 'base' }\n}\nexport class Sub extends Base {\n  run() { 'sub' }\n}\nexport class Plain extends Base {}",
    }),
    answers: {
      "overrides.Live.get": ["'live'"],
      "overrides.Live.set": ["(declaration only)"],
      "overrides.Sub.run": ["'sub'", "!'base'"],
      "overrides.Plain.run": ["'base'", "!'sub'"],
    },
  },
  {
    files: installed(
      "readable-twin",
      {
        "index.d.ts": "export class Day { diff(): number }",
        "day.min.js": MINIFIED,
        "esm/index.js":
          "var Day = function () {\n  function Day() {}\n  var _proto = Day.prototype;\n  _proto.diff = function diff() { 'readable' };\n  return Day;\n}();",
      },
      { main: "day.min.js" },
    ),
    answers: { "readable-twin.Day.diff": ["readable-twin/esm/index.js:4-4", "'readable'"] },
  },
  {
    files: installed(
      "readable-module",
      { "packed.js": MINIFIED, "modern.mjs": "export function greet() { 'readable' }" },
      { main: "packed.js", module: "modern.mjs" },
    ),
    answers: { "readable-module.greet": ["readable-module/modern.mjs:1-1", "'readable'"] },
  },
  {
    files: installed("looped", {
      "index.d.ts":
        "export class Client { get(): void; put(): void; putSync(): void; head(): void; sum(): void; tail(): void; skip(): void }",
      "index.js": `export class Client {}
      const READS = ["get", "head"];
      each(READS, function (verb) { Client.prototype[verb] = function () { 'reads' }; });
      for (const verb of ["put"]) {
        Client.prototype[verb] = function () { 'writes' };
        Client.prototype[verb + "Sync"] = function () {};
      }
      "sum max".split(" ").forEach((name) => { Client.prototype[name] = function () { 'counts' }; });
      Client.prototype.head = function () { 'by name' };
      ["tail"].forEach((name) => { if (other) Client.prototype[name] = function () {}; });
      ["skip"].forEach((name) => { if (other) return; Client.prototype[name] = function () {}; });`,
    }),
    answers: {
      "looped.Client.get": ["looped/index.js:3-3", "'reads'"],
      "looped.Client.put": ["looped/index.js:4-7", "'writes'"],
      "looped.Client.putSync": ["looped/index.js:4-7"],
      "looped.Client.sum": ["'counts'"],
      "looped.Client.head": ["'by name'", "!'reads'"],
      "looped.Client.tail": ["(declaration only)"],
      "looped.Client.skip": ["(declaration only)"],
    },
  },
  {
    files: installed("aliases", {
      "index.d.ts":
        "export interface Clock { add(): void; plus(): void; tick(): void; ring(): void; [Symbol.iterator](): void }\nexport declare namespace Safe {\n  function call(): void;\n}",
      "index.js": `function Clock() {}
      function add() { 'of the clock' }
      function add$1() { 'of another' }
      var tick;
      tick = makeTicker('late');
      var proto = Clock.prototype;
      proto.add = add;
      proto.plus = proto.add;
      proto.tick = tick;
      function ring() { 'outer' }
      function install(ring) { proto.ring = ring; }
      Object.assign(proto, { *[ Symbol.iterator ]() { 'spaced' } });
      var Safe;
      (function (Safe) {
        function call() { 'inner' }
        Safe.call = call;
      })(Safe || (Safe = {}));
      const call = Safe.call;`,
    }),
    answers: {
      "aliases.Clock.add": ["'of the clock'", "!'of another'"],
      "aliases.Clock.plus": ["'of the clock'"],
      "aliases.Clock.tick": ["makeTicker('late')"],
      "aliases.Clock.ring": ["(declaration only)"],
      "aliases.Clock.[Symbol.iterator]": ["'spaced'"],
      "aliases.Safe.call": ["'inner'"],
    },
  },
  {
    files: installed("sides", {
      "index.d.ts": `export class Big { abs(): Big; static abs(x: number): Big }
      export interface Model {
        new (): object;
        find(): void;
        check(): void;
      }
      export const Model: Model;
      export interface Mixed {
        new (): Mixed;
        run(): void;
      }`,
      "index.js": `var P = {};
      P.abs = function () { 'instance' };
      function Big() {}
      Big.prototype = P;
      Big.abs = function (x) { 'static' };
      function Model() {}
      Model.prototype.check = function () { 'instance' };
      Model.check = function () { 'static' };
      Model.find = function () { 'finds' };
      function Mixed() {}
      Mixed.prototype.run = function () { 'runs' };
      module.exports = { Big, Model, Mixed };`,
    }),
    answers: {
      "sides.Big.prototype.abs": ["'instance'", "!'static'"],
      "sides.Big.abs": ["'static'", "!'instance'"],
      "sides.Model.find": ["'finds'"],
      "sides.Model.check": ["'static'", "!'instance'"],
      "sides.Mixed.run": ["'runs'"],
    },
  },
  {
    files: installed(
      "alike",
      {
        "types.d.ts": `export interface AlikeChain { add(): void }
        export interface Table { get(key: string): void }
        export interface RouteOptions { handler(): void }
        export interface LogStream { write(): void; flush(): void; end(): void }
        export interface BaseRequest { header(): void }
        export interface Observer { next(): void }
        export interface Link { open(): void }
        export interface Blob { size(): void }`,
        "alike.js": `require("./request"); require("./link"); require("./a/blob"); require("./b/blob");
        function Cache() {}
        Cache.prototype.add = function () {};
        function Table() {}
        describeAll(Table.prototype, (value) => ({ get: () => value }));
        const EMPTY_OBSERVER = { next() {} };
        const options = { handler() {} };
        const stream = { flush: given || fallback };
        stream.end = function () { 'ends' };
        function onError() { stream.write = function () {}; }`,
        "request.js": "module.exports = { header() { 'header' } };",
        "link.js": "function Native() {}\nNative.prototype.open = function () { 'opens' };\nmodule.exports = Native;",
        "a/blob.js": "function Schema() {}\nSchema.prototype.size = function () {};\nmodule.exports = Schema;",
        "b/blob.js": "const mixin = { size() {} };",
      },
      { main: "alike.js", types: "types.d.ts" },
    ),
    answers: {
      "alike.AlikeChain.add": ["(declaration only)"],
      "alike.Table.get": ["(declaration only)"],
      "alike.RouteOptions.handler": ["(declaration only)"],
      "alike.Observer.next": ["(declaration only)"],
      "alike.LogStream.write": ["(declaration only)"],
      "alike.LogStream.flush": ["(declaration only)"],
      "alike.LogStream.end": ["'ends'"],
      "alike.BaseRequest.header": ["'header'"],
      "alike.Link.open": ["'opens'"],
      "alike.Blob.size": ["(declaration only)"],
    },
  },
  {
    files: installed("itself", {
      "index.d.ts": "export function log(): void;\nexport namespace log {\n  function open(): void;\n}",
      "index.js":
        "function log() {}\nmodule.exports = log;\nmodule.exports.open = () => { 'opens' };\nmodule.exports.default = log;\nmodule.exports.log = log;",
    }),
    answers: { "itself.log.open": ["'opens'"] },
  },
  {
    files: installed("annotated", {
      "index.d.ts": TYPES,
      "index.js": '/** @type {function} */\nexports.greet = require("./make");',
      "make.js": "module.exports = function (name) { 'made' };",
    }),
    answers: { "annotated.greet": ["annotated/make.js:1-1", "'made'"] },
  },
  {
    files: installed(
      "rooted",
      {
        "types.d.ts": `declare namespace kit {
          interface KitStatic { date(): void; ref(): void; at(): void; delete(): void }
          interface KitResponse { send(): void }
          interface AnySchema { check(): void }
          interface QueryBuilder { column(): void }
          interface ViewBuilder { column(): void }
        }
        declare const kit: kit.KitStatic;
        export = kit;`,
        "index.js": `require("./helpers"); require("./query-builder");
        module.exports = (function build() {
          function kit() {}
          kit.at = function () { 'static' };
          kit.prototype.at = function () { 'instance' };
          kit["delete"] = function () { 'quoted' };
          return finish(kit);
        })();`,
        "helpers.js": `const internals = { rules: { schema: { check() {} } } };
        internals.date = function () {};
        exports.ref = function () {};
        const kit = { send() {} };`,
        "query-builder.js": "module.exports = class Builder { column() { 'of a query' } };",
      },
      { types: "types.d.ts" },
    ),
    answers: {
      "rooted.at": ["'static'", "!'instance'"],
      "rooted.delete": ["'quoted'"],
      "rooted.date": ["(declaration only)"],
      "rooted.ref": ["(declaration only)"],
      "rooted.KitResponse.send": ["(declaration only)"],
      "rooted.AnySchema.check": ["(declaration only)"],
      "rooted.QueryBuilder.column": ["'of a query'"],
      "rooted.ViewBuilder.column": ["(declaration only)"],
    },
  },
  {
    files: installed("literals", {
      "index.d.ts": "export function script(): string;\nexport function pattern(): RegExp;",
      "index.js": `export function script() {\n  return "${"a();b();".repeat(30)}";\n}\nexport function pattern() {\n  return /${"[0-9a-f]{4}-".repeat(20)}/;\n}`,
    }),
    answers: { "literals.script": ["literals/index.js:1-3"], "literals.pattern": ["literals/index.js:4-6"] },
  },
  {
    files: installed("minified", { "index.d.ts": TYPES, "index.js": MINIFIED }),
    answers: { "minified.greet": ["(declaration only)", TYPES, "!var a=1"] },
  },
  {
    files: installed("minified-untyped", { "index.js": MINIFIED }),
    answers: { "minified-untyped.greet": ["the code is minified", "!var a=1"] },
  },
  {
    files: installed("long", { "index.js": `export function big() {\n${"  step();\n".repeat(1000)}}` }),
    answers: { "long.big": ["more lines: tsgrox long.big -s -d]"] },
  },
];

describe.concurrent("-s", () => {
  for (const { files, answers } of CASES) {
    const app = project(files);
    test.each(Object.entries(answers))("%s", async (query, phrases) => {
      const text = await app.text(query, "-s");
      expectPhrases(text, phrases);
      expect(text.length).toBeLessThanOrEqual(3200);
    });
  }

  test("with -j and -k", async () => {
    const app = project(
      installed("classes", {
        "index.d.ts": "export declare class B { size: number; run(): void }",
        "index.js": "export class B {\n  run() { 'b' }\n}",
      }),
    );
    expect(await app.json("classes.B", "-s", "-k", "method")).toMatchObject([
      {
        path: "classes.B.run",
        source: { form: "javascript", file: "classes/index.js", first: 2, last: 2, text: "  run() { 'b' }" },
      },
    ]);
  });

  test("the printed path opens from the current folder", async () => {
    const below = project({ ...installed("p", { "index.js": "export function greet() {}" }), "src/main.js": "" });
    expect(await below.text("p.greet", "-s")).toContain("\nnode_modules/p/index.js:1-1");
    expect(await below.in("src").text("p.greet", "-s")).toContain("\n../node_modules/p/index.js:1-1");
  });

  test("it says where another condition has other code", async () => {
    const app = project(
      installed(
        "platforms",
        {
          "index.d.ts": "export function where(): void;\nexport function same(): void;",
          "server.js": "export function where() { 'server' }\nexport function same() { 1 }",
          "web.js": "export function where() { 'web' }\nexport function same() {\n  1;\n}",
        },
        { exports: { types: "./index.d.ts", browser: "./web.js", default: "./server.js" } },
      ),
    );
    const { stdout, stderr } = await app.run("platforms.where", "-s");
    expect(stdout).toContain("'server'");
    expect(stderr).toContain("--conditions browser, platforms.where is other code, in node_modules/platforms/web.js");
    expect((await app.run("platforms.where", "-s", "--conditions", "browser")).stderr).toContain("--conditions node");
    expect((await app.run("platforms.same", "-s")).stderr).not.toContain("other code");
  });

  test("a single-file component is shown whole", () => {
    const text = '<script setup lang="ts">\ndefineProps<{ title: string }>();\n</script>\n<template />';
    const { dir } = project({ "src/page.vue": `${text}\n` });
    const target = { type: "package", name: "app", dir, local: true, nodeTypes: "", conditions: [] };
    const locations = [{ package: 0, file: "src/page.vue", first: 1, last: 1 }];
    const request = { path: ["Page"], subpath: "", name: "Page", nature: "value", packageDir: dir, locations };
    expect(findSources({ type: "source", target, requests: [request] }, new TrackedFiles())).toMatchObject([
      { form: "original", file: "src/page.vue", first: 1, last: 4, text },
    ]);
  });

  test("a patched implementation shows in the next answer", async () => {
    const patched = project(installed("p", { "index.d.ts": TYPES, "index.js": "export function greet() { 'old' }" }));
    expect(await patched.text("p.greet", "-s")).toContain("'old'");
    patched.write({ "node_modules/p/index.js": "export function greet() { 'new' }" });
    expect(await patched.text("p.greet", "-s")).toContain("'new'");
  });
});
