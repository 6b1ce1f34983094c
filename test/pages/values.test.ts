import { describe } from "vitest";
import { pages, script } from "./cases.js";

const money = `export declare class Money {
  static readonly FREE: Money; static cents(amount: number): Money; static parse(text: string): number;
  /** @deprecated */ static pence(amount: number): Money; private constructor(); add(other: Money): Money }`;
const sinks = `export declare abstract class Sink { abstract write(line: string): void }
  export declare class FileSink extends Sink { constructor(path: string); write(line: string): void }
  export declare class Clock { now(): number }
  export declare function nullSink(): Sink;
  export declare function log(options: { to: Sink }): void;`;

describe("values go by the names that one types", () => {
  pages([
    [
      "those of an accessor",
      'type Edge = "top" | "left"; export declare class Tip { get edge(): Edge }',
      "lib.Tip",
      ['get edge(): "top" | "left"'],
    ],
    [
      "an enum's members",
      "export declare enum Tide { Low, High } export declare function wait(until: Tide): void;",
      "lib.wait",
      ["until: Tide.Low | Tide.High"],
    ],
    [
      "with their comments on an option's page",
      "export declare enum Tide { /** All out. */ Low, High } export declare function wait(o: { until?: Tide }): void;",
      "lib.wait.until",
      ["Tide.Low | Tide.High", "Tide.Low  // All out."],
    ],
    [
      "constants that hold numbers",
      `export declare const Front: 0; export declare const Back: 1; export type Side = typeof Front | typeof Back;
       export declare function paint(o: { side?: Side }): void;`,
      "lib.paint",
      ["side?: Front | Back", "!0 | 1"],
    ],
    [
      "the members of an object of constants",
      `export declare const Level: { readonly Soft: 10; readonly Loud: 20 }; export type Level = (typeof Level)[keyof typeof Level];
       export declare function play(level: Level): void;`,
      "lib.play",
      ["level: Level.Soft | Level.Loud"],
    ],
    [
      "a pattern",
      "type Size = `\u0024{number}px`; export declare function grow(by: Size): void;",
      "lib.grow",
      ["by: `\u0024{number}px`"],
    ],
    [
      "a tuple",
      "type Point = [x: number, y: number]; export declare function go(to: Point): void;",
      "lib.go",
      ["to: [x: number, y: number]"],
    ],
    [
      "a symbol, by its constant",
      "export declare const none: unique symbol; interface Box<T> { put(value: T | typeof none): void } export declare const box: Box<1>;",
      "lib.box.put",
      ["typeof none", "!unique symbol"],
    ],
    [
      "the comments of literals",
      'export type Mode =\n/** Adds. */\n| "a"\n/** Replaces. */\n| "w";',
      "lib.Mode",
      ['"a"  // Adds.', '"w"  // Replaces.'],
    ],
    [
      "the values of a JSDoc enum",
      script("/** @enum {number} */\nexport const Gear = { LOW: 11, TOP: 55 };"),
      "lib.Gear",
      ["LOW: 11", "TOP: 55"],
    ],
  ]);
});

describe("an instance comes with the ways to get one", () => {
  pages([
    [
      "static instances and factories",
      `${money} export declare function pay(o: { tip?: Money }): void;`,
      "lib.pay",
      ["tip?: Money\n    from Money.FREE, Money.cents(amount)\n", "!parse", "!pence", "!new Money"],
    ],
    [
      "on the option's own page",
      `${money} export declare function pay(o: { tip?: Money }): void;`,
      "lib.pay.tip",
      ["Get one from:\n  Money.FREE"],
    ],
    ["subtypes and functions of its module", sinks, "lib.log", ["from new FileSink(path), nullSink()", "!Clock"]],
    ["a constructor that cannot be called", money, "lib.Money", ["constructor: private", "get one from: Money.FREE"]],
  ]);
});

describe("an object", () => {
  const key = 'interface Key { column: string; order?: "up" | "down" }';
  pages([
    [
      "that is required shows its members, and a small optional one their names",
      `${key} export declare function sort(o: { by: Key; then?: Key }): void;`,
      "lib.sort",
      ['  by: Key\n    column: string\n    order?: "up" | "down"\n  then?: Key\n    has column, order\n'],
    ],
    [
      "but not where it is one choice of several",
      `${key} export declare function sort(o: { by: Key | string }): void;`,
      "lib.sort",
      ["!column: string"],
    ],
    [
      "that only its library can make is none to write",
      "declare const mark: unique symbol; interface Ref { value: 1; [mark]: true } export declare function watch(source: Ref): void; export {};",
      "lib.watch",
      ["!Options", "!value: 1"],
    ],
    [
      "may be a class of plain data",
      "export declare class Form { email: string } export declare function send(form: Form): void;",
      "lib.send",
      ["\n  email: string"],
    ],
  ]);
});
