import { describe, expect, test } from "vitest";
import { installed, project } from "../support/project.js";

const FILES = {
  "package.json": JSON.stringify({ name: "lib", version: "1.0.0", main: "dist/index.js" }, null, 2),
  "tsconfig.json": '{\n  // comment\n  "compilerOptions": { "paths": { "~/*": ["./src/*"], }, },\n}',
  "src/index.ts": 'export * from "~/größe";\n',
  "src/größe.ts":
    "/**\n * Misst die Größe.\n * @example\n * 大小(1);\n * 大小(2);\n */\nexport function 大小(wert: number) {\n  return wert;\n}\n",
  "Readme.markdown": "# Größe\n\nText.\n",
};
const CALLS = [["lib.大小"], ["lib.大小", "-s"], ["./src/größe.ts::大小", "-j"], ["--readme"]];

const answers = (save, prefix) => {
  const app = project(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])), prefix);
  return Promise.all(CALLS.map((args) => app.text(...args)));
};

describe("files as people save them", () => {
  const clean = answers((text) => text);

  test("clean ones", async () => {
    expect((await clean)[0]).toContain("function 大小(wert: number): number\n\nMisst die Größe.");
  });

  test.each([
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["big-endian UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["Windows-1252, where it has the letters", (text) => (text.includes("大") ? text : Buffer.from(text, "latin1"))],
    ["spaces and accents in the path", (text) => text, "my projét (1) "],
  ])("%s", async (_name, save, prefix) => {
    expect(await answers(save, prefix)).toEqual(await clean);
  });
});

describe.concurrent("queries as people type them", () => {
  const app = project(
    installed("ui", "export declare function useState(): void; export declare class Store<K, V> { get(): V }"),
  );

  test.each([
    ["useState()", "ui.useState"],
    ["ui.useState(0, () => [1, 2]);", "ui.useState"],
    ['ui.useState("a.b")', "ui.useState"],
    ["Map<K, V>", "globalThis.Map"],
    ["new Store<string, Array<number>>()", "ui.Store"],
    ["ui.Store<K, V>?.get()", "ui.Store.get"],
    ["ui.Store.", "ui.Store"],
    ["ui/", "ui"],
    ["  `ui.Store`  ", "ui.Store"],
    ["node:fs/", "node:fs"],
  ])("%s", async (query, path) => {
    expect(await app.paths(query)).toEqual([path]);
  });
});
