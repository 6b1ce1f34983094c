import { describe, expect, test } from "vitest";
import { expectPhrases, installed, project } from "../support/project.js";

const BUFFER = `declare module "node:buffer" { export class Buffer { /** Writes text. */ write(text: string): number } }`;
const INDEX = `/// <reference path="./buffer.d.ts" />
  declare module "node:fs" {
    import { Buffer } from "node:buffer";
    export type PathLike = string | Buffer;
    /** Writes a file. */ export function writeFile(path: PathLike): void;
  }
  declare module "node:fs/later" { /** Writes later. */ export function writeLater(): void }`;

function app() {
  return project({
    ...installed("@types/node", INDEX, { version: "99.0.0" }),
    "node_modules/@types/node/buffer.d.ts": BUFFER,
  }).withEmptyCache();
}

describe.concurrent("the project's own @types/node", () => {
  test("says which modules there are", async () => {
    const own = app();
    expectPhrases(await own.text("node:", "-k", "module"), ["node:fs/later", "!node:sqlite"]);
    expect(await own.error(1, "node:sqlite")).toContain("no module sqlite (@types/node 99.0.0)");
  });

  test("is searched in one module and those below it, without the members of other modules' types", async () => {
    const own = app();
    expect((await own.paths("node:fs", "-S", "write")).sort()).toEqual([
      "node:fs.writeFile",
      "node:fs/later.writeLater",
    ]);
    expect(await own.error(1, "node:fs.writeFil")).toContain("Did you mean: node:fs.writeFile\n");
    const ofAll = own.entries().filter(({ extent, subpaths }) => extent === "listing" && subpaths.length === 0);
    expect(ofAll.map(({ path }) => path)).not.toContainEqual([]);
  });
});
