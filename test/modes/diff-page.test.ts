import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const numbered = (count, make) => Array.from({ length: count }, (_each, at) => make(at)).join("\n");

function upgrade(before, after) {
  return project({ ...installed("api", before), ...installed("api", after, {}, "next") });
}

describe("a --diff that is longer than the page", () => {
  const api = (isOld) => {
    const old = (text) => (isOld ? text : "");
    return `
      ${numbered(40, (at) => `export interface Helper${at} { ${old(`a${at}?: 1`)} }`)}
      export interface Big { ${old("one?: 1; two?: 1; three?: 1")} }
      ${numbered(12, (at) => `export interface Result${at}<E = ${isOld ? "unknown" : "Error"}> { error: E }`)}
      ${numbered(5, (at) => `export interface Inner${at} { keep?: 1; ${old("stale?: 1")} }`)}
      export interface Settings { inner?: Inner0 | Inner1 | Inner2 | Inner3 | Inner4; ${old("gone?: 1")} }
      export declare function use(settings: Settings): void;`;
  };
  const app = upgrade(api(true), api(false));

  test("starts with the options, says once what repeats, and counts the rest by owner", async () => {
    const page = await app.text("api", "--diff", "./next", "--max-tokens", "200");
    expectPhrases(page, [
      "Breaking (61):\n  Settings [for use]: gone (removed)\n  Inner0, Inner1, 3 more: stale (removed)\n",
      "\n  Result0, Result1, Result2, 9 more (default of E narrowed)\n",
    ]);
    expect(page.length).toBeLessThanOrEqual(800);
    const [, total, tally] = /(\d+) more changes: (.*)/.exec(page);
    const counts = tally.split(", ").map((each) => Number(/(?<![a-z\d])\d+/.exec(each)[0]));
    expect(tally).toMatch(/^Big 3, Helper\d+ 1, .* elsewhere$/);
    expect(counts.reduce((sum, count) => sum + count)).toBe(Number(total));
    expect(page.match(/Helper\d+: a\d+/g).length + Number(total)).toBe(43);
  });

  test("gives a command that shows an owner which it only counts", async () => {
    const page = await app.text("api", "--diff", "./next", "--max-tokens", "200");
    const [, command] = /\[one owner: tsgrox (.*)\]/.exec(page);
    expectPhrases(await app.text(...command.split(" ")), ["Breaking (3):", "api.Big.three  (removed)"]);
  });

  test("names a default export as such, and says once that each subpath lost it", async () => {
    const files = (text) =>
      Object.fromEntries(["index", "a", "b", "c", "d"].map((name) => [`${name}.d.ts`, text(name)]));
    const exports = { ".": "./index.d.ts", "./*": "./*.d.ts" };
    const named = (name) => `export declare function ${name}(): void;`;
    const app = project({
      ...installed(
        "api",
        files((name) => `${named(name)} export default ${name};`),
        { exports },
      ),
      ...installed("api", files(named), { exports }, "next"),
    });
    const page = await app.text("api", "--diff", "./next", "--max-tokens", "60");
    expect(page).toMatch(/\.\/a, \.\/b, .*: default export \(removed\)/);
  });
});

describe("the order of a --diff", () => {
  const names = async (app, query) => (await app.json(query, "--diff", "./next")).map(({ name }) => name);

  test("puts options within options before helper types, and internal names last", async () => {
    const api = (member) => `
      export declare class Client { constructor(options: Options); ${member("_parse")} ${member("send")} info(): Info }
      export interface Info { ${member("size")} }
      export interface Options { http?: Http }
      export interface Http { retry?: Retry }
      export interface Retry { keep?: 1; ${member("limit")} }`;
    const app = upgrade(
      api((name) => `${name}?: 1;`),
      api(() => ""),
    );
    expect(await names(app, "api")).toEqual(["send", "limit", "size", "_parse"]);
  });

  test("puts the item that was asked about before the types that it names", async () => {
    const api = (member) => `
      export interface Options { keep?: 1; ${member("option")} }
      export interface Helper { options: Options; ${member("own")} }
      export declare function use(options: Options): void;`;
    const app = upgrade(
      api((name) => `${name}?: 1;`),
      api(() => ""),
    );
    expect(await names(app, "api.Helper")).toEqual(["own", "option"]);
  });
});
