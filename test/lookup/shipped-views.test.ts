import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const PATHS = ["Array", "Array.map", "Promise.all", "Intl", "Intl.DateTimeFormat", "fetch", "Response.clone", "Record"];

function indexesOf(app) {
  return app.entries().filter(({ type }) => type === "index");
}

describe.concurrent("the shipped views of the globals", () => {
  test("answer without the compiler, and as it would", async () => {
    const plain = project(installed("lib", "export {};")).withEmptyCache();
    // These names add to nothing, but a scan of the text cannot tell that.
    const namesakes = PATHS.map((path) => `interface ${path.split(".")[0]} {}`).join(" ");
    const doubtful = project({ "env.d.ts": `declare namespace Elsewhere { ${namesakes} }` }).withEmptyCache();
    const queries = PATHS.map((path) => `globalThis.${path}`);
    expect(await plain.text(...queries)).toBe(await doubtful.text(...queries));
    expect(await plain.json(...queries)).toEqual(await doubtful.json(...queries));
    expect(indexesOf(plain)).toEqual([]);
    expect(indexesOf(doubtful)).toHaveLength(PATHS.length);
  });

  test("give way once the project adds to a type, or to a type that a view shows", async () => {
    const app = project({ "main.ts": "export {};" });
    expect(await app.text("Array.map", "fetch")).not.toContain("./main.ts");
    app.write({
      "main.ts": `export {}; declare global {
        interface Array<T> { map(key: keyof T): unknown[] } interface RequestInit { retries?: number } }`,
    });
    expectPhrases(await app.text("Array.map"), ["map(key: keyof T)", "./main.ts"]);
    expect(await app.text("fetch")).toContain("retries?: number");
  });

  test("give way once a dependency that adds to a type is installed", async () => {
    const app = project(installed("lib", "export {};"));
    expect(await app.text("JSON.parse")).not.toContain("text: Uint8Array");
    app.write(installed("lib", "interface JSON { parse(text: Uint8Array): unknown }", { version: "2.0.0" }));
    expect(await app.text("JSON.parse")).toContain("text: Uint8Array");
  });

  test("give way to another version of @types/node, for what either version declares", async () => {
    const types = `declare module "node:timers" { global { function setTimeout(own: true): 1 } }
      interface Array<T> { join(own: true): T }`;
    const app = project(installed("@types/node", types, { version: "99.0.0" })).withEmptyCache();
    expect(await app.text("Array.map", "Partial")).toContain("callbackfn");
    expect(indexesOf(app)).toEqual([]);
    expectPhrases(await app.text("setTimeout"), ["setTimeout(own: true): 1", "!NodeJS.Timeout"]);
    expect(await app.text("Array.join")).toContain("join(own: true)");
    expect(await app.text("Error")).not.toContain("captureStackTrace");
    await app.error(1, "globalThis.Error.captureStackTrace");
  });
});
