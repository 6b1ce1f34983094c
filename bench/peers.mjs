import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { installPackages } from "../test/support/corpus.mjs";
import { node, ROOT, scratch } from "./measure.mjs";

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

/** Stock TypeDoc, given the entry point that the compiler finds. */
export function stockTypedoc(module, corpus) {
  const options = {
    module: "preserve",
    target: "esnext",
    allowJs: true,
    maxNodeModuleJsDepth: 3,
    skipLibCheck: true,
    types: [],
  };
  const parsed = ts.convertCompilerOptionsFromJson(options, corpus).options;
  const entry = ts.resolveModuleName(module, join(corpus, "index.ts"), parsed, ts.sys).resolvedModule.resolvedFileName;
  const tsconfig = join(scratch, "tsconfig.json");
  writeFileSync(
    tsconfig,
    JSON.stringify({
      compilerOptions: { ...options, typeRoots: [join(corpus, "node_modules/@types")] },
      files: [entry],
    }),
  );
  return node(
    join(ROOT, "node_modules/typedoc/bin/typedoc"),
    "--json",
    join(scratch, "typedoc.json"),
    "--skipErrorChecking",
    "--tsconfig",
    tsconfig,
    entry,
  );
}
