import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { installPackages } from "../test/support/corpus.mjs";

let denoBinary;

/** The binary itself: the npm package's launcher would add a start of Node.js to each of its times. */
function findDeno() {
  const platforms = join(installPackages({ deno: "2.9.6" }), "node_modules/@deno");
  return readdirSync(platforms)
    .flatMap((name) => ["deno", "deno.exe"].map((file) => join(platforms, name, file)))
    .find(existsSync);
}

export function denoDoc(module, symbol) {
  denoBinary ??= findDeno();
  return [denoBinary, "doc", "--no-lock", "--filter", symbol, `npm:${module}`];
}
