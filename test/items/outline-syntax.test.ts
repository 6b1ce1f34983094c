import { describe, test } from "vitest";
import { compare } from "../support/outline.js";

describe("the reader of declaration files agrees with TypeScript's parser on", () => {
  test.each([
    [
      "members parted by line breaks alone",
      "interface A {\n a: B\n [c]: D\n (e: 1): F\n <G>(h: G): void\n is: 1\n extends: 2\n}",
    ],
    [
      "members called as modifiers are",
      "declare class A { readonly; static(): void; get?: 1; static readonly set: 2; get new(): 3 }",
    ],
    [
      "conditional and inferred types",
      "interface A { b: C extends (infer D extends E)[] ? (f: D) => G extends H ? 1 : 2 : new () => I; j: 1 }",
    ],
    [
      "brackets in strings, templates and comments",
      // biome-ignore lint/suspicious/noTemplateCurlyInString: the template is that of a type.
      'interface A { b(c: ")", /* ) */ d: `)${E<"}">}//`): void; f: G<() => H>; i: 1 }',
    ],
    ["enums that shift bits", "declare enum A { B = 1 << 2, C = (B >> 1) | 4, 'd-e' = -1e-7 }"],
    ["predicates and negative literals", "interface A { b(c: unknown): asserts c is -1; d(): this is E; f: -2n }"],
    [
      "every form of import and export",
      'import type, { type as as, type g } from "a"; import b = require("b"); import c = b.d; export * as e from "e" with { type: "json" }; export default class {} export as namespace F;',
    ],
    [
      "nested namespaces and blocks",
      'declare namespace a.b { const c: 1, d: 2 } declare module "e"; declare module "f" { global { var g: 1 } }',
    ],
  ])("%s", (_name, text) => compare("case.d.ts", text));
});
