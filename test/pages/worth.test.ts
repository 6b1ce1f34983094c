import { describe, expect, test } from "vitest";
import { abridged } from "../../src/model/abridge.js";
import { installed, project, withLib } from "../support/project.js";
import { pages, script, source, times } from "./cases.js";

const filler = times(90, (n) => `setting${n}?: Record<string, number[]>;`);
const jsx = installed(
  "ui",
  `export interface ReactElement { type: string; props: unknown }
   export interface DOMAttributes { ${times(170, (n) => `onThing${n}?: () => void;`)} }
   export interface Input { name?: string; ${times(20, (n) => `"aria-a${n}"?: string;`)} }`,
);
const withUi = (types) => ({ ...jsx, ...installed("lib", `import * as ui from "ui"; ${types}`) });

describe("when room runs out", () => {
  pages([
    [
      "what the README uses keeps its line",
      installed("lib", {
        "index.d.ts": `export declare function start(o: { ${filler} port?: number; host?: string }): void;`,
        "README.md": "```js\nstart({ port: 80 });\n```",
      }),
      "lib.start",
      ["\n  port?: number", "!host?: string"],
    ],
    [
      "a deprecated name is marked",
      `export declare function start(o: { /** @deprecated */ old?: 1; ${filler} }): void;`,
      "lib.start",
      ["old (deprecated)"],
    ],
    [
      "also among a module's names",
      `/** @deprecated */ export declare const old: 1; ${times(200, (n) => `export declare const value${n}: string;`)}`,
      "lib",
      ["old (deprecated)"],
    ],
    [
      "handlers that repeat the DOM's give way",
      withUi(
        `export declare function Plot(props: { ${times(170, (n) => `onThing${n}?: (at: 1) => void;`)} field?: string }): ui.ReactElement;`,
      ),
      "lib.Plot",
      ["\n  field?: string", "!onThing99"],
    ],
    [
      "but not an attribute that is required",
      withUi("export declare function Field(props: ui.Input & { name: string }): ui.ReactElement;"),
      "lib.Field",
      ["\n  name: string"],
    ],
    [
      "the props that a whole library shares come last",
      `interface Styles { ${times(70, (n) => `margin${n}?: "small" | "medium" | "large";`)} } interface Base { label?: string }
       interface Props extends Styles, Base { value?: number } export declare function Dial(props: Props): Element;`,
      "lib.Dial",
      ["\n  value?: number", "\n  label?: string"],
    ],
    [
      "statics are marked among inherited names",
      source({ "src/index.ts": "export class Oops extends Error {}" }),
      "lib.Oops",
      ["static captureStackTrace"],
    ],
  ]);

  test("a long type is shortened from the inside, and keeps its null", () => {
    const wide = `{ ${times(30, (n) => `field${n}: string;`)} }`;
    expect(abridged(`who(token: string, more: ${wide}): Promise<${wide} | null>`, 80)).toBe(
      "who(token: string, more: { … }): Promise<{ … } | null>",
    );
  });
});

describe("nothing to wade through", () => {
  pages([
    [
      "no mapped type that the checker spelled out",
      `type Flat<T> = { [K in keyof T]: T[K] } & {}; interface Api<C> { config: C }
       type Make<A> = { <B extends object>(use: Api<Flat<A & B>>): void }; export declare const make: Make<{ a: 1 }>; export {};`,
      "lib.make",
      ["!in keyof"],
    ],
    [
      "no result that repeats the options",
      "interface C { port?: 1 } export declare function define(c: C): C;",
      "lib.define",
      ["port?: 1", "!Result"],
    ],
    [
      "no inheritance from a value",
      source({ "src/index.ts": "const base = { a: 1 }; export type Form = { [K in keyof typeof base]?: string };" }),
      "lib.Form",
      ["a?: string", "!Inherited"],
    ],
    [
      "a base goes by the name that it is exported under",
      source({
        "src/base.ts": "class Pipe<A, B> { next(): Pipe<A, B> { return this } } export { Pipe as BasePipe };",
        "src/index.ts": 'import { BasePipe } from "./base"; export class Pipe<A> extends BasePipe<A, 1> {}',
      }),
      "lib.Pipe",
      ["Inherited from BasePipe", "next(): BasePipe<A, 1>"],
    ],
    [
      "a shim that restates a base adds nothing",
      {
        ...installed("shim", "interface Element {} interface HTMLElement extends Element {}"),
        ...installed("lib", "export declare class Dial extends HTMLElement {}"),
      },
      "lib.Dial.classList",
      ["!shim"],
    ],
  ]);
});

describe("components", () => {
  const angular = `type Directive<A, B, C, D, E> = unknown;
    export declare class Base { static ɵdir: Directive<Base, never, never, { "off": { "alias": "off"; "required": false; }; }, {}> }
    export declare class Tip extends Base { static ɵdir: Directive<Tip, "[uiTip]", ["tip"], { "text": { "alias": "uiTip"; "required": true; }; }, { "shown": "uiShown"; }> }`;
  pages([
    [
      "Angular's template names",
      angular,
      "lib.Tip",
      [
        "selector: [uiTip]",
        "exportAs: tip",
        "inputs: [uiTip] is text (required), [off]",
        "outputs: (uiShown) is shown",
      ],
    ],
    [
      "Vue's slots",
      "export declare const List: new () => { $props: {}; $slots: { row(scope: { at: number }): unknown } };",
      "lib.List",
      ["Slots:\n  row(scope: { at: number })"],
    ],
    [
      "a custom element's tag and slots",
      '/**\n * @slot - The text.\n */\nexport declare class Chip extends HTMLElement {} declare global { interface HTMLElementTagNameMap { "ui-chip": Chip } }',
      "lib.Chip",
      ["tag: <ui-chip>", "@slot (default) - The text."],
    ],
    [
      "defaultProps",
      source({
        "src/index.ts": "export function Gap(props: { size?: number }) { return null } Gap.defaultProps = { size: 4 };",
      }),
      "lib.Gap",
      ["size?: number = 4"],
    ],
  ]);
});

describe("classes and comments", () => {
  pages([
    [
      "an abstract class's constructor says so",
      "export declare abstract class Job { constructor(id: string) }",
      "lib.Job.constructor",
      ["only a subclass calls it"],
    ],
  ]);

  const decorated = source({
    "src/index.ts": 'declare const Get: any; export class Shop { @Get("baskets") list(): void {} }',
  });
  const overloads =
    "/**\n * @overload\n * @param {1} a\n */\n/**\n * @overload\n * @param {2} a\n */\n/**\n * Counts it.\n * @param {any} a\n */\nexport function count(a) {}";
  pages([
    [
      "what a subclass must implement, and may override",
      "export declare abstract class Job { protected abstract work(): void; protected cleanUp(): void }",
      "lib.Job",
      ["must implement: protected work(): void", "may override (-p): cleanUp"],
    ],
    [
      "a base's namespace",
      "export declare class A {} export declare namespace A { function of(): A } export declare class B extends A {}",
      "lib.B.of",
      ["of(): A"],
    ],
    ["decorators", decorated, "lib.Shop.list", ['@Get("baskets")\nlist(): void']],
    ["which search finds", decorated, "-S baskets", ["lib.Shop.list"]],
    [
      "a comment on a parameter",
      "export declare function nap(/** In seconds. */ time: number): void;",
      "lib.nap",
      ["time: In seconds."],
    ],
    [
      "a tag that is only spoken of",
      "/** Strips @internal members out. */ export declare function strip(): void;",
      "lib.strip",
      ["members out."],
    ],
    [
      "index signatures are no overloads",
      "export interface A {\n/** Any. */\n[a: string]: 1;\n/** Numbered. */\n[n: number]: 1 }",
      "lib.A",
      ["Numbered.", "!Overload"],
    ],
    [
      "a comment on a re-export",
      source({
        "src/index.ts": 'export {\n/** For guests. */\nmake as guest } from "./a";',
        "src/a.ts": "export function make() {}",
      }),
      "lib.guest",
      ["For guests."],
    ],
    [
      "each name of a namespace has its own",
      source({
        "src/index.ts": '/** New. */\nexport * as a from "./a";\n/** Old. */\nexport * as b from "./a";',
        "src/a.ts": "export const c = 1;",
      }),
      "lib.b",
      ["Old.", "!New."],
    ],
    [
      "a deprecated name for a function",
      source({
        "src/index.ts": "/** Opens. */\nexport function a() {}\n/** @deprecated Use a. */\nexport const b = a;",
      }),
      "lib.b",
      ["[deprecated]"],
    ],
    ["a comment after @overload blocks", script(overloads), "lib.count", ["Counts it."]],
    [
      "Object.defineProperties",
      script(
        "export function Bag() {} Bag.prototype.add = function () {}; Object.defineProperties(Bag.prototype, { empty: { get: () => true } });",
      ),
      "lib.Bag.empty",
      ["empty"],
    ],
    [
      "a constant that shares a type's name",
      "export interface Id {} export declare const Id: { of(): Id };",
      "lib -k const",
      ["Constants:"],
    ],
    [
      "search ignores accents",
      "/** Calcule le coût. */ export declare function price(): 1;",
      "lib -S cout",
      ["lib.price"],
    ],
    ["in the words too", "/** Calcule le cout. */ export declare function price(): 1;", "lib -S coût", ["lib.price"]],
  ]);
});

describe("namesakes elsewhere", () => {
  test("a type that a subpath only mentions is found where the root exports it", async () => {
    const files = {
      "index.d.ts": "export declare class Car {}",
      "park.d.ts": 'import { Car } from "./index"; export declare function park(car: Car): void;',
    };
    expect(await withLib(files).json("lib/park.Car")).toMatchObject([{ path: "lib.Car", exported: true }]);
  });

  test("a package's page names the project's export of that name", async () => {
    const app = project({ ...installed("mail", "export type A = 1;"), "src/send.ts": "export const mail = 1;" });
    expect((await app.run("mail")).stderr).toContain("./src/send.ts::mail");
  });
});
