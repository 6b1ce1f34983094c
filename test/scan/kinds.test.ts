import { expect, test } from "vitest";
import { withLib } from "../support/project.js";

const many = Array.from({ length: 30 }, (_none, at) => `m${at}: 1`).join("; ");
const app = withLib(`
  declare function build(): (text: string) => void;
  declare function count(): number;
  declare function object(): void;
  interface Table { run: () => void; size: number }
  interface Crowded { (): void; ${many} }
  interface Maker { new (): Table }
  type Same<T> = T;
  type Handler = (event: string) => void;
  /** marked */ export declare const made: ReturnType<typeof build>;
  /** marked */ export declare const counted: ReturnType<typeof count>;
  /** marked */ export declare const picked: Table["run"];
  /** marked */ export declare const passed: Same<Handler>;
  /** marked */ export declare const chosen: 1 extends number ? Handler : string;
  /** marked */ export declare const maybe: Handler | undefined;
  /** marked */ export declare const either: Handler | string;
  /** marked */ export declare const frozen: Readonly<Handler>;
  /** marked */ export declare const list: Handler[];
  /** marked */ export declare const crowded: Crowded;
  /** marked */ export declare const maker: Maker;
  /** marked */ export declare const arrow: new () => Table;
  /** marked */ export declare const keyword: typeof object;
  /** marked */ export declare const fetcher: typeof fetch;
  export interface Options {
    /** marked */ named?: Handler;
    /** marked */ indexed: Table["run"];
    /** marked */ amount: Table["size"];
    /** marked */ mixed: (() => void) | string;
  }
  export {};`);

const shown = (items) => items.map(({ kind, name }) => `${kind} ${name}`).sort();

test.each([
  ["function", ["chosen", "crowded", "fetcher", "keyword", "made", "maybe", "passed", "picked"]],
  ["class", ["arrow", "maker"]],
  ["method", ["indexed", "named"]],
])("a search for -k %s finds what a listing does", async (kind, names) => {
  const found = await app.json("lib", "-S", "marked", "-k", kind);
  expect(found.map(({ name }) => name).sort()).toEqual(names);
  expect(shown(await app.json("lib", "-r", "-k", kind))).toEqual(expect.arrayContaining(shown(found)));
});

test("a search shows each item with the kind that a listing does", async () => {
  const found = shown(await app.json("lib", "-S", "marked"));
  expect(found).toHaveLength(18);
  expect(found).toEqual(expect.arrayContaining(["function made", "const counted", "const crowded"]));
  expect(shown(await app.json("lib", "-r"))).toEqual(expect.arrayContaining(found));
});

test("a search starts no compiler for items whose text tells their kind", async () => {
  const plain = withLib("type Run = () => void; /** marked */ export declare const run: Run;").withEmptyCache();
  expect(shown(await plain.json("lib", "-S", "marked"))).toEqual(["function run"]);
  expect(plain.entries().filter(({ path }) => path?.length > 0)).toEqual([]);
});
